#' A progressively censored design
#'
#' A test of `length(removed) + sum(removed)` units is planned to see m = `length(removed)`
#' failures, and at the i-th of them `removed[i]` survivors are withdrawn at random. Without `time`
#' that is progressive Type II censoring. With it, a clock changes the plan.
#'
#' Authors differ in what they call these schemes, so check the rule. X(i) is the time of the i-th
#' failure. Whatever is still on test at the stop is withdrawn then.
#'
#' | `scheme` | Withdrawals | The test stops at |
#' | --- | --- | --- |
#' | `"hybrid"` | As planned | min(X(m), `time`) |
#' | `"generalized_hybrid"` | As planned | max(X(`min_failures`), min(X(m), `time`)) |
#' | `"adaptive"` | None after `time` | X(m) |
#' | `"improved_adaptive"` | None after `time[1]` | min(X(m), `time[2]`) |
#'
#' With `group_size`, groups of that many units are put on test and withdrawn, and a group leaves
#' the test at its first failure. This is progressive first-failure censoring, under any scheme.
#'
#' @param removed Whole numbers: how many units, or groups, are to be withdrawn at each failure.
#'   A list of such plans gives a [grid][life_design_grid].
#' @param time `NULL`, or a number; for `"improved_adaptive"`, two rising numbers.
#' @param scheme A string from the table, which needs `time`. The default is `"hybrid"`.
#' @param min_failures For `"generalized_hybrid"`, a whole number up to m.
#' @param group_size A whole number of units.
#' @return A design of class [life_design].
#' @seealso [progressive_data()] for the data of such a test, and [design_cost()] for its length.
#' @examples
#' design_progressive(c(2, 0, 0, 4))
#' adaptive <- design_progressive(c(2, 2, 2, 2, 2), time = 0.3, scheme = "adaptive")
#' draw_sample(adaptive, life_dist("weibull", shape = 1.5, scale = 1), seed = 1)
#' @export
design_progressive <- function(removed, time = NULL, scheme = NULL, min_failures = NULL,
                               group_size = 1) {
  if (is.list(removed) && !is.object(removed) && length(removed) > 0) {
    return(design_grid(
      design_progressive, list(removed = removed, min_failures = min_failures), time = time,
      scheme = scheme, group_size = group_size
    ))
  }
  removed <- check_removed(removed)
  if (!is.null(scheme) || !is.null(time)) {
    if (is.null(scheme)) scheme <- "hybrid"
    scheme <- check_choice(scheme, "scheme", progressive_schemes)
    time <- check_scheme_times(time, scheme)
  }
  if (identical(scheme, "generalized_hybrid")) {
    min_failures <- as.double(check_count(min_failures, "min_failures", max = length(removed)))
  } else if (!is.null(min_failures)) {
    abort_input("`min_failures` is only for `scheme = \"generalized_hybrid\"`. Leave it out.")
  }
  new_design(kind = "progressive", removed = removed, optional = list(
    scheme = scheme, time = time, min_failures = min_failures,
    group_size = check_group_size(group_size)
  ))
}

progressive_schemes <- c("hybrid", "generalized_hybrid", "adaptive", "improved_adaptive")

# `scheme` is one of those strings.
check_scheme_times <- function(time, scheme) {
  if (is.null(time)) abort_input("`scheme = \"", scheme, "\"` needs `time`.")
  if (scheme != "improved_adaptive") {
    return(check_number(time, "time"))
  }
  if (!is.numeric(time) || length(time) != 2) {
    abort_argument("time", "two numbers: when withdrawals end, and when the test does", time)
  }
  check_rising_times(time, "time")
}

# NULL stands for single units.
check_group_size <- function(group_size) {
  group_size <- check_count(group_size, "group_size", max = limits$set_size)
  if (group_size > 1) as.double(group_size)
}

# The list `withdrawals_end`, `stop` and `min_failures` of a progressive design or part, `x`. A
# time that never comes is infinite.
progressive_clock <- function(x) {
  scheme <- c(x[["scheme"]], "none")[1]
  list(
    withdrawals_end = if (endsWith(scheme, "adaptive")) x$time[1] else Inf,
    stop = if (scheme %in% c("none", "adaptive")) Inf else max(x$time),
    min_failures = max(0, x[["min_failures"]])
  )
}

# How many of the rising `failures` (numeric) a progressive `design` would see.
count_seen_failures <- function(design, failures) {
  clock <- progressive_clock(design)
  seen <- max(clock$min_failures, sum(failures <= clock$stop))
  min(seen, length(failures), length(design$removed))
}

# The part that a progressive `design` gives, if it sees just these rising `failures` (numeric).
progressive_part <- function(design, failures) {
  clock <- progressive_clock(design)
  planned <- design$removed
  seen <- length(failures)
  removed <- planned[seq_len(seen)] * (failures <= clock$withdrawals_end)
  survivors <- length(planned) + sum(planned) - seen - sum(removed)
  rule <- design_part(design)
  part <- c(rule["kind"], list(x = failures), rule[-1])
  if (seen == length(planned) || any(failures > clock$stop)) {
    removed[seen] <- removed[seen] + survivors
    return(replace(part, "removed", list(removed)))
  }
  rows <- list(c(failures, clock$stop), c(removed, survivors), rep(c(1, 0), c(seen, 1)))
  replace(part, c("x", "removed", "status"), rows)
}

# `x` is a progressive design or part, and `planned` (number) counts its planned failures. Gives a
# clause, or NULL without a clock.
describe_clock <- function(x, planned) {
  if (is.null(x[["scheme"]])) {
    return(NULL)
  }
  clock <- progressive_clock(x)
  paste0(
    if (clock$withdrawals_end < Inf) {
      paste(", no withdrawals after time", format(clock$withdrawals_end))
    },
    ", until failure ", format_count(planned),
    if (clock$stop < Inf) paste(" or time", format(clock$stop)),
    if (clock$min_failures > 0) paste(" but at least failure", format_count(clock$min_failures))
  )
}

# The `n` (number) units or groups that a progressive design or part, `x`, puts on test.
describe_on_test <- function(x, n) {
  size <- x[["group_size"]]
  if (is.null(size)) count_of(n, "unit") else paste(count_of(n, "group"), "of", format_count(size))
}

describe_progressive_design <- function(design) {
  if (is.null(design[["scheme"]])) {
    return(paste("progressive censoring,", describe_withdrawals(design)))
  }
  planned <- length(design$removed)
  paste0(
    chartr("_", " ", design$scheme), " progressive censoring, ",
    describe_on_test(design, planned + sum(design$removed)), describe_clock(design, planned)
  )
}

# `x` is a progressive part, or a design without a clock.
describe_withdrawals <- function(x) {
  is_stopped <- any(x[["status"]] == 0)
  failures <- length(x$removed) - is_stopped
  paste0(
    count_of(failures, "failure"), " among ", describe_on_test(x, failures + sum(x$removed)),
    if (!is.null(x[["scheme"]])) {
      describe_clock(x, length(x$planned))
    } else if (is_stopped) {
      paste(", stopped at time", format(max(x$x)))
    }
  )
}

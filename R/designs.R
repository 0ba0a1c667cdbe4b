# A design is a plain list with a `kind`, whose numbers are doubles and whose optional fields (in
# brackets) may be NULL:
#
#   srs          n
#   rss          rank, set_size, cycle (one entry a measured unit), rho, scheme, cycles, [from_set],
#                [stages], [time]
#   records      m, type, k, [within], [series], [index]
#   progressive  removed, [scheme], [time], [min_failures], [group_size]
#   censored     n, [failures], [time], [stop]
#   inspection   n, inspections
#   groups       designs (a list of the kinds above), covariates (a data frame, one row a group)

# `optional` (named list) has fields that are left out where they are NULL.
new_design <- function(..., optional = list()) {
  fields <- with_fields(list(...), optional)
  new_object(fields, "life_design", if (has_later_scheme(list(fields))) 4L else 1L)
}

# `fields` with those of `optional` that are not NULL. Both are named lists.
with_fields <- function(fields, optional) c(fields, optional[lengths(optional) > 0])

# Whether any of `parts` (list of parts or designs) has a scheme that needs format 4.
has_later_scheme <- function(parts) {
  for (part in parts) {
    later <- switch(part$kind,
      rss = c("from_set", "stages", "time"),
      records = "index",
      progressive = c("time", "status", "group_size"),
      censored = ,
      inspection = c("stop", "inspections")
    )
    if (any(later %in% names(part))) {
      return(TRUE)
    }
  }
  FALSE
}

check_design <- function(design, name = "design") {
  if (is_grid(design)) refuse_grid(design, name)
  check_class(design, name, "life_design", "a design function such as `design_rss()`")
  check_version(design, "design")
}

# The number of observations in a sample from `design`; the most, if a clock may stop it.
design_size <- function(design) {
  switch(design$kind,
    srs = ,
    inspection = ,
    censored = design$n,
    rss = length(design$rank),
    records = if (is.null(design[["index"]])) design$m else length(design$index),
    progressive = length(design$removed),
    groups = sum(vapply(design$designs, design_size, 0))
  )
}

check_design_size <- function(value, name) {
  as.double(check_count(value, name, max = limits$sample_size))
}

#' Sampling designs
#'
#' A design says how a sample will be observed. [draw_sample()] draws from one. [design_rss()] and
#' [design_progressive()] have their own pages, and [design_groups()] joins designs at different
#' covariates. A vector of sizes gives a [grid][life_design_grid] of designs, for a study.
#'
#' * `design_srs()`: `n` independent values.
#' * `design_records()`: the first `m` records of a series. With `within`, the values alone of a
#'   series of that length which has exactly `m` records. With `scheme = "ranked"`, a record ranked
#'   set: each cycle has `m` independent series, and keeps only the i-th record of the i-th.
#' * `design_censored()`: `n` units on test until `failures` have failed (Type II censoring) or
#'   until `time` (Type I). With both, the test stops at whichever comes first (Type I hybrid
#'   censoring), or with `stop = "last"` at whichever comes last (Type II hybrid censoring).
#' * `design_inspection()`: `n` units that are all inspected at `times`. A failure is known only to
#'   have come since the inspection before, and the test ends at the last one.
#'
#' @param n A whole number of units, or several for a grid.
#' @param m A whole number of records, or several for a grid.
#' @inheritParams record_data
#' @param within `NULL`, or a whole number: the length of the series. Only for `k = 1`, and
#'   `m * within` may be at most 10,000,000.
#' @param scheme A string: `"series"` or `"ranked"`.
#' @param cycles For a record ranked set, a whole number of cycles.
#' @param failures `NULL`, or a whole number up to `n`.
#' @param time `NULL`, or a number.
#' @param stop A string: `"first"` or `"last"`.
#' @param times Rising numbers.
#' @param x A design.
#' @param ... Unused.
#' @return A design of class `life_design`. `format()` describes one in a line.
#' @examples
#' design_srs(20)
#' design_srs(c(20, 50, 100))
#' design_records(8, within = 20)
#' design_records(4, scheme = "ranked", cycles = 3)
#' design_censored(30, failures = 20, time = 1000)
#' design_censored(30, failures = 20, time = 1000, stop = "last")
#' design_inspection(30, times = c(250, 500, 1000))
#' @name life_design
NULL

#' @rdname life_design
#' @export
design_srs <- function(n) {
  if (has_sizes(n)) {
    return(design_grid(design_srs, list(n = n)))
  }
  new_design(kind = "srs", n = check_design_size(n, "n"))
}

#' @rdname life_design
#' @export
design_records <- function(m, type = "upper", k = 1, within = NULL, scheme = "series",
                           cycles = 1) {
  if (has_sizes(m, within, cycles)) {
    sized <- list(m = m, within = within, cycles = cycles)
    return(design_grid(design_records, sized, type = type, k = k, scheme = scheme))
  }
  m <- check_design_size(m, "m")
  k <- check_record_k(k)
  cycles <- check_design_size(cycles, "cycles")
  ranked <- list()
  if (check_choice(scheme, "scheme", c("series", "ranked")) == "ranked") {
    if (!is.null(within)) abort_input("`within` is only for one series. Leave it out.")
    check_sample_size(m * cycles, "This design")
    ranked <- list(series = seq_len(m * cycles), index = rep(seq_len(m), cycles))
  } else if (cycles > 1) {
    abort_input("`cycles` is only for `scheme = \"ranked\"`. Leave it out.")
  }
  if (!is.null(within)) {
    if (k > 1) {
      abort_input("`within` is only for ordinary records, but `k` is ", k, ". Leave it out.")
    }
    within <- as.double(check_count(within, "within", min = m))
    if (m * within > limits$sample_size) {
      abort_input(
        "`m * within` must be at most ", format_count(limits$sample_size), ", not ",
        format_count(m * within), ". Use a shorter series."
      )
    }
  }
  new_design(
    kind = "records", m = m, type = check_record_type(type), k = k, within = within,
    optional = lapply(ranked, as.double)
  )
}

#' @rdname life_design
#' @export
design_censored <- function(n, failures = NULL, time = NULL, stop = "first") {
  if (has_sizes(n, failures)) {
    return(design_grid(design_censored, list(n = n, failures = failures), time = time, stop = stop))
  }
  n <- check_design_size(n, "n")
  if (!is.null(failures)) failures <- as.double(check_count(failures, "failures", max = n))
  if (!is.null(time)) time <- check_number(time, "time")
  is_last <- check_choice(stop, "stop", c("first", "last")) == "last"
  if (is_last && (is.null(failures) || is.null(time))) {
    abort_input("`stop = \"last\"` needs both `failures` and `time`.")
  }
  new_design(
    kind = "censored", n = n, failures = failures, time = time,
    optional = list(stop = if (is_last) "last")
  )
}

#' @rdname life_design
#' @export
design_inspection <- function(n, times) {
  if (missing(times)) abort_input("`times` is missing. Give the time of each inspection.")
  if (has_sizes(n)) {
    return(design_grid(design_inspection, list(n = n), times = times))
  }
  n <- check_design_size(n, "n")
  new_design(kind = "inspection", n = n, inspections = check_rising_times(times, "times"))
}

# `name` (string) is the argument's.
check_rising_times <- function(times, name) {
  times <- check_values(times, name, "entry")
  refuse_step(
    diff(times) <= 0, times, paste0("`", name, "` must rise"), "entry",
    "Give each time once, in order."
  )
  times
}

describe_stopping <- function(design) {
  rules <- c(
    if (!is.null(design$failures)) paste("failure", format_count(design$failures)),
    if (!is.null(design$time)) paste("time", format(design$time))
  )
  if (!is.null(design[["stop"]])) {
    return(paste("both", rules[1], "and", rules[2]))
  }
  if (is.null(rules)) "all fail" else paste(rules, collapse = " or ")
}

#' @rdname life_design
#' @export
format.life_design <- function(x, ...) {
  switch(x$kind,
    srs = paste("simple random sampling,", count_of(x$n, "value")),
    rss = paste0(describe_rss_scheme(x), ", ", describe_sets(x)),
    records = describe_records(x, design_size(x), x$within),
    progressive = describe_progressive_design(x),
    censored = paste(count_of(x$n, "unit"), "on test until", describe_stopping(x)),
    inspection = paste0(
      count_of(x$n, "unit"), " inspected at ", toString(format_numbers(x$inspections), width = 60)
    ),
    groups = describe_groups(x)
  )
}

#' @rdname life_design
#' @export
print.life_design <- function(x, ...) {
  cat("<life_design> ", format(check_design(x, "x")), "\n", sep = "")
  print_list <- function(label, counts) {
    cat(label, ": ", toString(format_count(utils::head(counts, 40)), width = 70), "\n", sep = "")
  }
  if (x$kind == "rss") {
    first <- x$cycle == 1
    print_list(paste(count_of(x$cycles, "cycle"), "of ranks"), x$rank[first])
    if (any(x$set_size != x$set_size[1])) print_list("from sets of", x$set_size[first])
  }
  if (x$kind == "progressive") print_list("removed", x$removed)
  if (is_grouped(x)) print_groups(x)
  invisible(x)
}

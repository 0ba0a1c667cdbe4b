#' A progressively censored sample
#'
#' At the i-th failure, `removed[i]` of the surviving units are withdrawn at random. The test began
#' with as many units as failed or were withdrawn.
#'
#' # A test with a clock
#' The likelihood needs only what happened. If the clock stopped the test, end `x` with that time,
#' `removed` with the number still working, and `status` with 0.
#'
#' The bootstrap, [gof()] and [stats::simulate()] run the test again, and so need its rule: give the
#' `design`. Then `x` alone will do, since the withdrawals and the stop follow from the failures. A
#' sample from [draw_sample()] has its design already. Without one, the withdrawals that happened
#' are taken as the plan, with none at any later failure.
#'
#' @param x A numeric vector or `difftime` of failure times, in the order in which they occurred.
#' @param removed Whole numbers, one for each entry of `x`. The last counts the units still working
#'   when the test ended.
#' @param test `NULL`, or a vector of labels, one for each entry of `x`: which of several
#'   independent tests it belongs to. Their rows may be interleaved.
#' @param group_size A whole number. Above 1, groups of that many units were on test, `x` has each
#'   group's first failure, and `removed` counts groups.
#' @param status `NULL` if the test ended at a failure. Otherwise a numeric or logical vector: 1 for
#'   each failure, and 0 for the stop by the clock, which is the test's last row.
#' @param design `NULL`, or the [design_progressive()] that the test followed, with its times in the
#'   unit of `x`. Without `removed` it may also be a [design_censored()], which gives a censored
#'   sample.
#' @return A sample of class [life_data]. A stop by the clock is one of its rows.
#' @family samples
#' @examples
#' progressive_data(c(0.19, 0.78, 1.31, 2.78), removed = c(2, 0, 0, 4))
#'
#' # Stopped at time 2, after three of the four planned failures
#' progressive_data(c(0.19, 0.78, 1.31, 2), c(2, 0, 0, 5), status = c(1, 1, 1, 0))
#' progressive_data(c(0.19, 0.78, 1.31), design = design_progressive(c(2, 0, 0, 4), time = 2))
#' @export
progressive_data <- function(x, removed, test = NULL, group_size = 1, status = NULL,
                             design = NULL) {
  unit <- time_unit(x)
  x <- in_unit(x)
  if (!is.null(design)) {
    design <- check_test_design(design, if (!missing(group_size)) group_size)
    if (missing(removed) && is.null(test) && is.null(status)) {
      return(with_unit(run_by_design(design, x), unit))
    }
  }
  x <- check_values(x, "x", "failure")
  if (missing(removed)) {
    abort_input("`removed` is missing. Give the number of units withdrawn at each failure.")
  }
  removed <- check_length(check_removed(removed), "removed", length(x), "failure")
  if (!is.null(status)) status <- check_status(status, "status", length(x))
  one_test <- function(rows) {
    sample <- progressive_table(x[rows], removed[rows], status[rows], group_size)
    if (is.null(design)) sample else with_test_design(sample$parts[[1]], design)
  }
  if (is.null(test)) {
    return(with_unit(one_test(seq_along(x)), unit))
  }
  with_unit(labelled_series(test, "test", length(x), "failure", one_test), unit)
}

check_removed <- function(removed) check_counts(removed, "removed", min = 0, item = "failure")

# `x` is numeric, and `remedy` a string.
check_failure_order <- function(x, remedy) {
  refuse_step(diff(x) < 0, x, "`x` must be in order of failure", "failure", remedy)
}

# One test. `x`, `removed` and `status` (or NULL) are doubles of one length.
progressive_table <- function(x, removed, status, group_size) {
  check_failure_order(x, "Sort `x` and `removed` together.")
  is_stop <- status == 0
  refuse_entries(
    is_stop & seq_along(x) < length(x), status, "status", "1 in all but a test's last row", "row",
    "For units withdrawn at other times than failures, give each unit a row in `as_life_data()`."
  )
  refuse_entries(
    is_stop & removed == 0, removed, "removed", "at least 1 where the clock stopped the test",
    "row", "If no unit was left, leave that row out."
  )
  optional <- list(status = if (any(is_stop)) status, group_size = check_group_size(group_size))
  new_life_data(list(with_fields(list(kind = "progressive", x = x, removed = removed), optional)))
}

# `group_size` is the user's, or NULL if none was given.
check_test_design <- function(design, group_size) {
  design <- check_design(design)
  if (!design$kind %in% c("progressive", "censored")) {
    abort_input(
      "`design` must come from `design_progressive()` or `design_censored()`; it is ",
      format(design), "."
    )
  }
  if (!is.null(group_size) && !identical(check_group_size(group_size), design[["group_size"]])) {
    abort_input(
      "`group_size` is ", group_size, ", but the design's is ", max(1, design[["group_size"]]),
      ". Give it in the design alone."
    )
  }
  design
}

# The sample of a life test that followed `design` and saw the failures `x`, of which there may be
# none.
run_by_design <- function(design, x) {
  x <- if (is.numeric(x) && length(x) == 0) double() else check_values(x, "x", "failure")
  check_failure_order(x, "Sort it.")
  # No failure comes after those that were seen.
  lives <- c(x, rep(Inf, design_size(design)))[seq_len(design_size(design))]
  is_progressive <- design$kind == "progressive"
  seen <- if (is_progressive) count_seen_failures(design, lives) else count_failures(design, lives)
  if (seen != length(x)) {
    abort_input(
      "`x` has ", count_of(length(x), "failure"), ", but this design would have ",
      if (seen < length(x)) paste("stopped after", format_count(seen)) else "waited for more",
      ": ", format(design), ". Correct one of them."
    )
  }
  if (is_progressive) new_life_data(list(progressive_part(design, x))) else stop_test(design, lives)
}

# The sample of `part` with its `design`, if the two agree.
with_test_design <- function(part, design) {
  if (design$kind != "progressive") {
    abort_input("A `design_censored()` withdraws no units. Give only `x` with it.")
  }
  is_failure <- if (is.null(part[["status"]])) TRUE else part$status == 1
  sample <- run_by_design(design, part$x[is_failure])
  ruled <- sample$parts[[1]]
  if (!identical(ruled[c("x", "removed")], part[c("x", "removed")])) {
    abort_input(
      "The rows do not follow `design`. After these failures it gives `removed` = ",
      toString(format_count(ruled$removed), width = 60), ", and ends at time ",
      format(max(ruled$x), digits = 15), ". Correct one of them, or give only the failures."
    )
  }
  sample
}

# How many units leave a progressive `part` at each row, besides the one that the row stands for.
withdrawn_units <- function(part) {
  size <- max(1, part[["group_size"]])
  failed <- if (is.null(part[["status"]])) 1 else part$status
  size * (part$removed + failed) - 1
}

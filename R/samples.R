#' A simple random sample
#'
#' Independent, fully observed values. The fitting functions treat a plain numeric vector the same
#' way.
#'
#' @param x A numeric vector of finite values, or a `difftime`, whose unit is kept. They are checked
#'   against the family's support when the sample is fitted.
#' @return A sample of class [life_data].
#' @family samples
#' @examples
#' srs_data(window_glass)
#' @export
srs_data <- function(x) {
  with_unit(single_part(kind = "srs", x = check_values(in_unit(x), "x")), time_unit(x))
}

#' A ranked set sample
#'
#' Each measured unit comes from its own set of `set_size` units, in which it was judged to have
#' rank `rank`. Any allocation of ranks is allowed, balanced or not. Judgement post-stratified data
#' have the same likelihood, given their ranks.
#'
#' @inheritParams srs_data
#' @param rank Whole numbers, one for each unit or one for all. Rank 1 is the smallest of its set.
#' @param set_size Whole numbers, one for each unit or one for all.
#' @param rho A number from 0 (ranking at random) to 1 (perfect ranking): the Gaussian-copula
#'   correlation between the ranking variable and the lifetime. `NA` means that the fit estimates
#'   it.
#' @param status `NULL` if every unit failed. Otherwise a numeric or logical vector, one entry a
#'   unit: 1 if it failed at `x`, 0 if it was still working then. A factor or text may say
#'   the same in words, such as failed and censored; see [as_life_data()].
#' @return A sample of class [life_data].
#' @family samples
#' @examples
#' rss_data(c(0.31, 1.69, 0.77, 2.59, 0.53), rank = 1:5, set_size = 5)
#'
#' # Set minima, ranked by eye; the last unit outlived the test
#' rss_data(c(4.1, 2.7, 9), rank = 1, set_size = 3, rho = 0.8, status = c(1, 1, 0))
#' @export
rss_data <- function(x, rank, set_size, rho = 1, status = NULL) {
  unit <- time_unit(x)
  x <- check_values(in_unit(x), "x")
  if (missing(rank)) abort_input("`rank` is missing. Give each unit's rank within its set.")
  if (missing(set_size)) {
    abort_input("`set_size` is missing. Give the number of units that were ranked in each set.")
  }
  sets <- check_ranks(rank, set_size, length(x))
  if (!is.null(status)) status <- check_status(status, "status", length(x))
  sample <- single_part(
    kind = "rss", x = x, rank = sets$rank, set_size = sets$set_size, rho = check_sample_rho(rho),
    status = if (any(status == 0)) status
  )
  with_unit(sample, unit)
}

# `requirement` (string) is what the message asks for.
check_rho <- function(rho, requirement = "a number from 0 to 1") {
  check_number(rho, "rho", requirement, function(v) v >= 0 && v <= 1)
}

check_sample_rho <- function(rho) {
  unknown <- (is.logical(rho) || is.numeric(rho)) && length(rho) == 1 && is.na(rho) && !is.nan(rho)
  if (unknown) NA_real_ else check_rho(rho, "a number from 0 to 1, or NA to estimate it")
}

#' A progressively Type II censored sample
#'
#' At the i-th failure, `removed[i]` of the surviving units are withdrawn at random. The test began
#' with `length(x) + sum(removed)` units.
#'
#' @param x A numeric vector or `difftime` of failure times, in the order in which they occurred.
#' @param removed Whole numbers, one for each failure. The last counts the units still working when
#'   the test ended.
#' @param test `NULL`, or a vector of labels, one a failure: which of several independent tests it
#'   belongs to. Their rows may be interleaved.
#' @return A sample of class [life_data].
#' @family samples
#' @examples
#' progressive_data(c(0.19, 0.78, 1.31, 2.78), removed = c(2, 0, 0, 4))
#' @export
progressive_data <- function(x, removed, test = NULL) {
  unit <- time_unit(x)
  x <- check_values(in_unit(x), "x", "failure")
  if (missing(removed)) {
    abort_input("`removed` is missing. Give the number of units withdrawn at each failure.")
  }
  removed <- check_length(check_removed(removed), "removed", length(x), "failure")
  if (!is.null(test)) {
    one_test <- function(rows) progressive_data(x[rows], removed[rows])
    return(with_unit(labelled_series(test, "test", length(x), "failure", one_test), unit))
  }
  refuse_step(
    diff(x) < 0, x, "`x` must be in order of failure", "failure",
    "Sort `x` and `removed` together."
  )
  with_unit(single_part(kind = "progressive", x = x, removed = removed), unit)
}

check_removed <- function(removed) check_counts(removed, "removed", min = 0, item = "failure")

# Refuses the first step between neighbouring `values` (numeric) for which `bad` (logical, one
# shorter) holds. `rule`, `item` and `remedy` are strings.
refuse_step <- function(bad, values, rule, item, remedy) {
  i <- match(TRUE, bad)
  if (!is.na(i)) {
    abort_input(
      rule, "; ", item, " ", format_count(i + 1), " has ", describe_value(values[i + 1]), " after ",
      describe_value(values[i]), ". ", remedy
    )
  }
}

# Units that failed between `lower` and `upper` (doubles, infinite at an open end) and were seen
# only because they outlived `entry` (doubles or NULL). `rows` (numbers or NULL) places the units
# in a user's table.
censored_data <- function(lower, upper, entry = NULL, rows = NULL) {
  refuse <- function(bad, problem) {
    i <- match(TRUE, bad)
    if (!is.na(i)) {
      place <- if (is.null(rows)) paste("of unit", format_count(i)) else paste("in row", rows[i])
      abort_input(
        "The lifetime ", place, " (from ", describe_value(lower[i]), " to ",
        describe_value(upper[i]), ") ", problem, ". Correct or remove it."
      )
    }
  }
  refuse(!is.finite(lower) & !is.finite(upper), "has no finite bound")
  refuse(lower > upper, "has its bounds in the wrong order")
  if (!is.null(entry)) {
    # A unit that was seen to fail at 0 shows that entry at 0 excluded nobody.
    if (any(upper == 0) && starts_at_zero(lower, entry)) entry[entry == 0] <- -Inf
    is_left_censored <- lower %in% c(-Inf, 0) & lower < upper & upper < Inf
    refuse((entry > lower & !is_left_censored) | entry >= upper, "does not follow its entry time")
    lower <- pmax(lower, entry)
  }
  single_part(kind = "censored", lower = lower, upper = upper, entry = entry)
}

# Whether 0 is the origin of time for units with these `lower` bounds and `entry` times (doubles).
starts_at_zero <- function(lower, entry) !any(lower < 0 & lower > -Inf, entry < 0 & entry > -Inf)

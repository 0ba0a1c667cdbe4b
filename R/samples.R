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
#' Units with the same `from_set` were measured from one set, as in neoteric sampling. With
#' `stages = 2`, each unit's set was itself a balanced ranked set sample, as in double ranked set
#' sampling. [design_rss()] has both rules. Their likelihoods are exact, and need a `rho` of 1 or 0.
#' Where two values from one set are equal, each unit ranked between them takes the density there.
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
#' @param from_set `NULL`, or a vector of labels, one a unit: the set that it came from. Any units
#'   that were still working must then share one time, with no failure after it.
#' @param stages 1, or 2 for double ranked sets, whose `set_size` may be up to 15.
#' @return A sample of class [life_data].
#' @family samples
#' @examples
#' rss_data(c(0.31, 1.69, 0.77, 2.59, 0.53), rank = 1:5, set_size = 5)
#'
#' # Set minima, ranked by eye; the last unit outlived the test
#' rss_data(c(4.1, 2.7, 9), rank = 1, set_size = 3, rho = 0.8, status = c(1, 1, 0))
#'
#' # Two sets of nine, with three units measured from each
#' rss_data(c(1.2, 1.6, 2.1, 0.4, 1.6, 3.7), rep(c(2, 5, 8), 2), 9, from_set = rep(1:2, each = 3))
#' @export
rss_data <- function(x, rank, set_size, rho = 1, status = NULL, from_set = NULL, stages = 1) {
  unit <- time_unit(x)
  x <- check_values(in_unit(x), "x")
  if (missing(rank)) abort_input("`rank` is missing. Give each unit's rank within its set.")
  if (missing(set_size)) {
    abort_input("`set_size` is missing. Give the number of units that were ranked in each set.")
  }
  sets <- check_ranks(rank, set_size, length(x))
  if (!is.null(status)) status <- check_status(status, "status", length(x))
  part <- list(
    kind = "rss", x = x, rank = sets$rank, set_size = sets$set_size, rho = check_sample_rho(rho),
    status = if (any(status == 0)) status
  )
  if (!is.null(from_set)) part <- with_shared_sets(part, from_set)
  stages <- check_stages(stages, sets$set_size, part[["from_set"]])
  with_unit(new_life_data(list(with_fields(part, list(stages = stages)))), unit)
}

# A ranked `part` whose units came from the sets that `labels` (vector) names.
with_shared_sets <- function(part, labels) {
  labels <- check_labels(labels, "from_set", length(part$x), "unit")
  if (!anyDuplicated(labels)) {
    return(part)
  }
  pairs <- successive_rows(labels, part$rank)
  refuse <- function(bad, ...) refuse_pair(bad, pairs, labels, "set", "units", ...)
  changes <- function(column) column[pairs$after] - column[pairs$before]
  refuse(changes(part$set_size) != 0, "differ in `set_size`. Give each set its own label.")
  refuse(changes(part$rank) == 0, "have the same rank. Give each set its own label.")
  is_working <- part[["status"]] == 0
  if (identical(part$rho, 1)) {
    refuse(
      changes(part$x) < 0 | if (any(is_working)) changes(is_working) < 0 else FALSE,
      "failed in the opposite order to their ranks, which perfect ranking rules out. Correct ",
      "them, or give a `rho` and no `from_set`."
    )
  }
  refuse_entries(
    is_working & part$x < max(part$x), part$x, "x",
    paste0("the end of the test (", describe_value(max(part$x)), ") for a unit still working"),
    "unit", "Make a sample of each test, and pool them with `c()`."
  )
  with_fields(part, list(from_set = label_ids(labels), time = if (any(is_working)) max(part$x)))
}

# `requirement` (string) is what the message asks for.
check_rho <- function(rho, requirement = "a number from 0 to 1") {
  check_number(rho, "rho", requirement, function(v) v >= 0 && v <= 1)
}

check_sample_rho <- function(rho) {
  unknown <- (is.logical(rho) || is.numeric(rho)) && length(rho) == 1 && is.na(rho) && !is.nan(rho)
  if (unknown) NA_real_ else check_rho(rho, "a number from 0 to 1, or NA to estimate it")
}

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

#' Intervals for parameters
#'
#' @section Maximum likelihood:
#' * `"profile"`, the default, inverts the likelihood-ratio test. An end that the data do not
#'   bound is the end of the parameter's range.
#' * `"wald"` is the estimate plus and minus a multiple of its standard error.
#' * `"boot_p"` and `"boot_t"` are the percentile and studentised parametric bootstrap. Samples are
#'   redrawn through the sample's own design. Refits that fail are counted in the attribute
#'   `failed_refits`, with a warning. The result is the same for any number of threads.
#' * `"pivot"` is the default for the power function's `scale`, where the theory of the others
#'   fails and they warn. It is exact: in closed form for a simple random sample, and otherwise up
#'   to the simulation of the pivot (approximate, if a test stops at a set time). For this
#'   parameter `"boot_t"` is the same interval. Other parameters get their profile interval.
#'
#'   It is also the default where another end of a support is estimated by an observed time, as a
#'   shifted exponential's threshold is. There the log-likelihood's fall to the truth is exponential
#'   in large samples, and not half a chi-squared, and the profile is cut accordingly.
#'
#' @section Spacings and distances:
#' These have the bootstraps, and spacings have `"wald"` too. [fit_mps()] gives the defaults.
#'
#' @section Redrawing censored data:
#' The bootstrap, [gof()] and [simulate()][life_fit] observe each new sample as the data were
#' observed. Unless the data carry their design, the scheme is inferred from them, for each part of
#' a pooled sample, and the result's attribute `assumed` says what it was. Entry times are kept, and
#' inspections and censoring are taken to be independent of the lifetimes.
#'
#' | The data show | Redrawn with |
#' | --- | --- |
#' | All survivors at the last failure | A stop at that number of failures (Type II) |
#' | All survivors at one later age, or time since entry | A stop at that time (Type I) |
#' | Survivors at several times | Random censoring |
#' | Exact and left-censored values | One detection limit, or several |
#' | Only left- and right-censored units | One inspection of each unit, at its own time |
#' | Intervals of one width, or one ratio | Those bins, the empty ones too |
#' | Intervals between shared times | That schedule of inspections |
#' | Other intervals | Inspections at each unit's own bounds, and on at that spacing |
#' | Exact times, all before or all after the intervals | Exact times at those ages |
#' | Exact times among the intervals | Exact times for those units |
#'
#' These combine. A censored unit keeps its own limit or censoring time. Any other draws one from
#' the Kaplan-Meier estimate of those times, beyond its own value. If some limits exceed some
#' censoring times, enough of the censored units count as inspected once for the share of censored
#' units to match the data's.
#'
#' An interval shows only two of a unit's inspections, so redrawing units with inspections of their
#' own is an approximation. It is refused, with an `ordlife_error_input`, if the widths change
#' strongly with age and follow no schedule. Pool groups that were observed differently with `c()`.
#'
#' @section Bayesian fits:
#' `"hpd"`, the default, is the shortest interval with the given probability; from draws it is Chen
#' and Shao's. `"equal_tailed"` leaves the same probability on each side.
#'
#' @param object A fit.
#' @param parm Names (character) or positions (numeric) of free parameters or effects; by default
#'   all.
#' @param level Number: the interval's probability or confidence.
#' @param method String, or `NULL` for the default. See below.
#' @param reps Whole number: bootstrap samples.
#' @param seed Whole number, or `NULL` to take one from R's random stream.
#' @param threads Whole number: threads for the bootstrap.
#' @param ... Not used.
#' @param side String: `"both"` for an interval, or `"lower"` or `"upper"` for a one-sided bound,
#'   which leaves `1 - level` beyond it. The other end is then that of the range.
#' @return A matrix with a row for each parameter, and its lower and upper ends as columns.
#'   After a bootstrap of censored data, the attribute `assumed` says how they were redrawn.
#' @examples
#' fit <- fit_mle(appliances, "chen")
#' confint(fit)
#' confint(fit, method = "boot_t", seed = 1)
#' confint(fit_bayes(appliances, "chen"), level = 0.9)
#' @export
confint.life_fit <- function(object, parm = NULL, level = 0.95, method = NULL, reps = 2000,
                             seed = NULL, threads = 2, ..., side = "both") {
  check_no_dots(...)
  fit <- as_fit(object)
  parm <- check_parm(parm, fit$free)
  level <- check_level(level)
  side <- check_side(side)
  methods <- interval_methods(method, parm, fit)
  warn_if_irregular(fit, methods[parm %in% irregular_parameters(fit)])
  warn_if_on_edge(fit, methods)
  warn_if_beyond_double(fit, "interval", shown_as_log(fit) & fit$free %in% parm)
  positions <- match(parm, fit$free)
  if (identical(unique(methods), "hpd") && level == 0.95 && side == "both") {
    answers <- lapply(kept_answers(fit, "mean"), `[`, positions)
  } else {
    fit <- with_simulation(fit, methods, reps, seed, threads)
    questions <- parameter_questions(positions, list(loss_absolute()), methods, level, side)
    answers <- ask(fit, questions, parm, estimates = FALSE)
  }
  ends <- cbind(answers$lower, answers$upper)
  dimnames(ends) <- list(parm, end_names(methods[1], level, side))
  if (any(startsWith(methods, "boot"))) attr(ends, "failed_refits") <- answers$failed_refits
  attr(ends, "assumed") <- fit[["assumed"]]
  ends
}

# The names of an interval's ends. `method` and `side` are strings, and `level` is a number.
end_names <- function(method, level, side) {
  if (method == "hpd") {
    return(c("lower", "upper"))
  }
  tails <- switch(side,
    both = (1 + c(-level, level)) / 2,
    lower = c(1 - level, 1),
    upper = c(0, level)
  )
  paste(format(100 * tails, trim = TRUE, digits = 4), "%")
}

# `free` (character) names the parameters to choose from.
check_parm <- function(parm, free) {
  if (is.null(parm)) {
    return(free)
  }
  chosen <- if (is.numeric(parm)) free[match(parm, seq_along(free))] else parm
  if (!is.character(chosen) || length(chosen) == 0 || !all(chosen %in% free)) {
    abort_argument("parm", paste("among the free parameters,", enumerate(free)), parm)
  }
  chosen
}

# `fit` with the settings of a simulation, if any of `methods` (character) needs one, and what
# it has `assumed`. Otherwise R's random stream is left alone.
with_simulation <- function(fit, methods, reps, seed, threads) {
  parts <- fit$data$parts
  is_simple <- length(parts) == 1 && parts[[1]]$kind == "srs" && !is_regression(fit)
  simulates_pivot <- !is_simple && !is.null(support_parameter(fit))
  if (any(methods %in% c("boot_p", "boot_t", if (simulates_pivot) "pivot"))) {
    fit$settings <- simulation_settings(reps, seed, threads)
    fit$assumed <- redraw_assumptions(fit)
  }
  fit
}

# `methods` (character) are about to be used on something that depends on an end of the support.
warn_if_irregular <- function(fit, methods, failing = c("wald", "profile", "boot_p")) {
  irregular <- irregular_parameters(fit)
  is_top <- !is.null(support_parameter(fit))
  # Only an end that sits on the data has an interval with a theory of its own.
  has_pivot <- is_top || is_mle(fit) && all(irregular %in% fit$free[fit[["on_data"]]])
  if (!is_top) failing <- c(failing, "boot_t", if (!has_pivot) "pivot")
  if (length(irregular) > 0 && any(methods %in% failing)) {
    method <- sub("pivot", "profile", intersect(methods, failing)[1])
    cause <- if (is_top) "the top of the support" else "at a steep end of the support"
    warn(
      "nonregular", "The theory of the \"", method, "\" interval fails for ", enumerate(irregular),
      ", ", cause, ", and for what depends on it. Use ",
      if (has_pivot) "the default interval of `confint()`, or ", "`fit_bayes()`."
    )
  }
}

# `methods` (character) are about to be used on `fit`.
warn_if_on_edge <- function(fit, methods) {
  failing <- intersect(methods, c("wald", "boot_p", "boot_t"))
  if (any(fit$on_edge) && length(failing) > 0) {
    warn(
      "nonregular", "The theory of the \"", failing[1], "\" interval fails at the end of a range, ",
      "where the estimate of ", enumerate(fit$free[fit$on_edge]), " lies. Use the profile ",
      "intervals of `", if (is_mle(fit)) "confint" else "fit_mle", "()`, or `fit_bayes()`."
    )
  }
}

#' Goodness of fit
#'
#' The Kolmogorov-Smirnov, Anderson-Darling and Cramer-von Mises tests, for any design. For an
#' uncensored sample the statistics are computed on the [residuals][life_fit], from which the design
#' has been removed.
#'
#' Under censoring they measure the distance from the model to the nonparametric estimate, which is
#' Kaplan and Meier's or Turnbull's, over the range that was observed. Between two inspections the
#' estimate follows the model's shape, and ranked units are pooled. Where few units are at risk the
#' estimate is mostly noise, so in both curves the hazard is weighted by the share of the unfailed
#' units that are at risk. That share is 1 under one detection limit, under Type I or II censoring,
#' and in bins. Under random censoring or truncation the distances are therefore smaller than the
#' gaps in a plot. Distances compare families on one sample, and not one sample with another.
#'
#' A [regression] is tested through its Cox-Snell residuals, each row's cumulative hazard, which
#' under the model are a standard exponential sample with the same design.
#'
#' Against a known distribution, or a fit to other data, an uncensored sample gets the classical
#' p-values. On a fit's own data those would be far too large, so they come from a parametric
#' bootstrap that estimates the parameters again from each sample; a Bayesian fit is tested at the
#' maximum-likelihood estimate of its model. Censored samples always use simulation, and are
#' redrawn as [confint()][confint.life_fit] describes.
#'
#' @inheritParams confint.life_fit
#' @param object A fit or a [life_dist()].
#' @param x A sample that was not used for the fit, as for [fit_mle()]; or `NULL` for the fit's own.
#'   The fit's [coef()] then count as known. For a regression it is a data frame like the fit's
#'   `data`, or a sample with covariates.
#' @param reps Whole number: simulated samples, where they are needed.
#' @return A data frame with the columns `test` (`"ks"`, `"ad"`, `"cvm"`), `statistic` and
#'   `p_value`. After a simulation, the attribute `failed_refits` counts the samples left out.
#'   If the scheme of censoring was inferred, the attribute `assumed` says how, and is printed.
#' @examples
#' gof(fit_mle(appliances, "chen"), seed = 1)
#' gof(life_dist("chen", beta = 0.5, lambda = 0.25), appliances)
#'
#' # Failures counted at four inspections
#' counts <- data.frame(lower = 0:4, upper = c(1:4, Inf), qty = c(3, 11, 19, 14, 23))
#' gof(fit_mle(counts, "exponential"), seed = 1)
#' @export
gof <- function(object, x = NULL, reps = 1000, seed = NULL, threads = 2) {
  fit <- as_fit(object)
  if (!is_regression(fit) && !is_own_data(x, fit)) x <- other_sample(fit, x, "x", weighted = TRUE)
  if (is_own_data(x, fit)) {
    if (fit$method == "known") abort_input("`x` is missing. Give the sample to test.")
    return(simulated_tests(as_frequentist(fit), simulation_settings(reps, seed, threads)))
  }
  known <- plug_in_spec(fit)
  if (is_regression(fit)) {
    other <- with_new_rows(fit, x, "x", weighted = TRUE)
    known[c("data", "predictors")] <- other[c("data", "predictors")]
  } else {
    known$data <- x
  }
  if (has_unknown_rho(known$data)) {
    abort_input("`x` has an unknown `rho`. Give its value, or test a fit to `x` itself.")
  }
  if (all(vapply(known$data$parts, has_exact_residuals, NA))) {
    return(classical_tests(known))
  }
  simulated_tests(known, simulation_settings(reps, seed, threads))
}

is_own_data <- function(x, fit) {
  is.null(x) || identical(x, fit$data) || identical(x, fit[["inputs"]][["data"]]) ||
    (inherits(x, "life_data") && identical(without_kept_columns(x), fit$data))
}

# The distribution at the estimates of `fit` (from as_fit()), in the form of a fit.
plug_in_spec <- function(fit) {
  if (fit$method == "known") {
    return(fit)
  }
  if (is_regression(fit)) {
    return(plug_in_regression(fit))
  }
  # On an edge the estimate is a limit, and only the links beside it can be computed with.
  estimate <- if (any(fit$on_edge)) links_to_values(rbind(free_links(fit)), fit)[1, ] else coef(fit)
  values <- c(estimate[names(estimate) != "rho"], fit$fixed)
  spec <- list(family = fit$family, fixed = values, method = "known")
  c(spec, list(link = core_link(spec)))
}

# The coefficients pass as links, since a double may not hold them.
plug_in_regression <- function(fit) {
  link <- free_links(fit)
  if (is_bayesian(fit)) link <- values_to_links(coef(fit), fit)
  if (!all(is.finite(link))) {
    abort_input(
      "`", fit$free[!is.finite(link)][1], "` has no posterior mean to test at. Centre the ",
      "covariates, or test a fit from `fit_mle()`."
    )
  }
  names <- c(names(fit$family$pars), effect_names(fit))
  values <- c(links_to_values(rbind(link), fit)[1, ], fit$fixed)
  spec <- list(family = fit$family, fixed = values[names], method = "known")
  spec[c("regression", "predictors")] <- fit[c("regression", "predictors")]
  spec$link <- replace(fit$link, match(fit$free, c(names, "rho")), link)
  spec
}

has_exact_residuals <- function(part) {
  lengths <- lengths(part[c("status", "times", "within", "count")])
  has_clock <- part$kind != "censored" && !is.null(part[["time"]])
  all(lengths == 0) && !has_clock && all(part[["removed"]] == 0) &&
    (part$kind != "censored" || all(part$lower == part$upper))
}

test_table <- function(statistic, p_value) {
  data.frame(test = c("ks", "ad", "cvm"), statistic = statistic, p_value = p_value)
}

gof_statistics <- function(fit) {
  fit$settings <- list(reps = 0)
  core_gof(fit)$statistic
}

classical_tests <- function(known) {
  statistic <- gof_statistics(known)
  uniform <- -expm1(-core_residuals(known))
  n <- length(uniform)
  # With ties ks.test() warns, and falls back on the large-sample p-value.
  ks <- suppressWarnings(stats::ks.test(uniform, stats::punif))
  p_value <- c(
    ks$p.value,
    if (is.finite(statistic[2])) goftest::pAD(statistic[2], n, lower.tail = FALSE) else 0,
    goftest::pCvM(statistic[3], n, lower.tail = FALSE)
  )
  test_table(statistic, pmin(pmax(p_value, 0), 1))
}

# `settings` come from simulation_settings().
simulated_tests <- function(fit, settings) {
  fit$settings <- settings
  assumed <- redraw_assumptions(fit)
  warn_if_saturated(fit)
  found <- core_gof(fit)
  warn_of_failed_refits(found$failed, settings$reps, "The p-values come from the rest.")
  structure(
    test_table(found$statistic, found$p_value), failed_refits = found$failed, assumed = assumed,
    class = c(if (!is.null(assumed)) "life_tests", "data.frame")
  )
}

# Counts at k inspections are matched exactly by almost any family with k parameters.
warn_if_saturated <- function(fit) {
  parts <- fit$data$parts
  is_counted <- function(part) part$kind == "censored" && all(part$lower < part$upper)
  if (!all(vapply(parts, is_counted, NA))) {
    return()
  }
  times <- unique(unlist(lapply(parts, `[`, c("lower", "upper", "entry"))))
  inspections <- sum(times > fit$family$support[1] & times < Inf)
  groups <- if (is_regression(fit)) length(distinct_rows(fit)) else 1
  if (inspections * groups <= length(fit$free)) {
    warn(
      "nonregular", "With ", count_of(inspections, "inspection time"), " and ",
      count_of(length(fit$free), "free parameter"), ", nothing is left to test the ",
      fit$family$name, " family against. Hold a parameter with `fixed`, or test a `life_dist()`."
    )
  }
}

#' @export
print.life_tests <- function(x, ...) {
  NextMethod()
  print_assumptions(x)
  invisible(x)
}

#' Test whether ranking was perfect
#'
#' A test that assumes no family. Its statistic is the share of pairs of units whose values are in
#' the opposite order to their ranks, each taken as `rank / (set_size + 1)`. The p-value is
#' simulated under perfect ranking, with the sample's own design and ties.
#'
#' @inheritParams gof
#' @param x An uncensored ranked set sample with at least two different ranks; see [rss_data()].
#' @return An object of class `htest`. A small p-value says that units were misranked: fit with
#'   `rho = NA`.
#' @examples
#' truth <- life_dist("weibull", shape = 2, scale = 10)
#' ranking_test(draw_sample(design_rss(4, cycles = 10, rho = 0.5), truth, seed = 1), seed = 1)
#' @export
ranking_test <- function(x, reps = 2000, seed = NULL) {
  name <- deparse1(substitute(x), nlines = 1)
  data <- without_kept_columns(as_sample(x))
  part <- data$parts[[1]]
  usable <- length(data$parts) == 1 && part$kind == "rss" && is.null(part[["status"]])
  if (!usable || length(unique(part$rank / (part$set_size + 1))) < 2) {
    abort_input("`x` must be one uncensored ranked set sample with at least two different ranks.")
  }
  if (has_later_scheme(data$parts)) {
    abort_input(
      "The test needs one unit from each set, ranked once and watched until it fails, but `x` is ",
      "a ", format(data), "."
    )
  }
  if (has_counts(data) || any(vapply(data[["covariates"]], function(z) NROW(unique(z)) > 1, NA))) {
    abort_input(
      "`x` has weights or covariates, but the test needs single units from one distribution. ",
      "Test each group alone, or fit with `rho = NA`."
    )
  }
  found <- core_rank_test(data, simulation_settings(reps, seed, 1))
  structure(class = "htest", list(
    method = "Simulation test of perfect ranking", data.name = name, p.value = found$p_value,
    statistic = c("share of discordant pairs" = found$statistic),
    null.value = c("share of discordant pairs" = signif(found$expected, 3)), alternative = "greater"
  ))
}

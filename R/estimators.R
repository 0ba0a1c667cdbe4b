#' Estimators for a study
#'
#' Each describes a way to analyse a sample, for [run_study()]. One fit serves all of an
#' estimator's losses, intervals and targets.
#'
#' `est_function()` wraps your own R function. It runs in R, one replicate at a time, on the same
#' samples as the other estimators and with a seed of its own for each. An error counts as a failed
#' replicate, and [study_failures()] has the first one's text; [study_warnings()] counts warnings.
#' A bare function in `estimators` is wrapped for you.
#'
#' @inheritParams fit_bayes
#' @inheritParams fit_ebayes
#' @param loss One of the [losses], or a list of them. It sets a Bayes estimate, and for any
#'   estimator the risk that is reported.
#' @param interval Character: one or more methods of [confint()][confint.life_fit], or `"none"`.
#'   `NULL` gives the default. A target that has no such interval gets its usual one.
#' @param level Number: the intervals' probability or confidence.
#' @param family The family to fit, as for [fit_mle()]; by default the truth's.
#' @param rho The ranking correlation to assume for ranked sets: a number, `NA` to estimate it, or
#'   `NULL` for the design's.
#' @param reps Whole number: bootstrap samples within each replicate.
#' @param ... Settings of the method, as in [fit_bayes()]: `draws`, `warmup`, `chains`, `thin`,
#'   `proposal` and `proposal_sd`.
#' @param fun A function of a sample. It returns numbers named by their targets, such as
#'   `c(shape = 2.1)` or `c("reliability(5)" = 0.8)`; or a list with such an `estimate`, and
#'   optionally `lower` and `upper` in the same order.
#' @return An object of class `life_estimator`.
#' @examples
#' moments <- function(sample) c(rate = 1 / mean(as.data.frame(sample)$x))
#' run_study(
#'   life_dist("exponential", rate = 2), design_rss(5),
#'   list(mle = est_mle(interval = c("wald", "profile")), bayes = est_bayes(), moments = moments),
#'   reps = 200, seed = 1
#' )
#' @export
est_mle <- function(fixed = NULL, interval = NULL, level = 0.95, family = NULL, rho = NULL,
                    reps = 1000, loss = loss_squared()) {
  reps <- check_count(reps, "reps", min = 2, max = limits$draws)
  new_estimator("mle", loss, interval, level, family, rho, fixed = fixed, reps = reps)
}

#' @rdname est_mle
#' @export
est_bayes <- function(prior = NULL, fixed = NULL, method = NULL, loss = loss_squared(),
                      interval = NULL, level = 0.95, family = NULL, rho = NULL, ...) {
  settings <- list(...)
  if (length(settings) > 0 && (is.null(names(settings)) || "seed" %in% names(settings))) {
    abort_input("Name each setting of `est_bayes()`, and give `seed` to `run_study()`.")
  }
  new_estimator(
    "bayes", loss, interval, level, family, rho,
    fixed = fixed, prior = prior, method = method, settings = settings
  )
}

#' @rdname est_mle
#' @export
est_ebayes <- function(hyperprior, fixed = NULL, loss = loss_squared(), interval = NULL,
                       level = 0.95, family = NULL, rho = NULL) {
  if (missing(hyperprior)) abort_input("`hyperprior` is missing. Make one with `hyperprior()`.")
  new_estimator(
    "ebayes", loss, interval, level, family, rho, fixed = fixed, hyperprior = hyperprior
  )
}

#' @rdname est_mle
#' @export
est_function <- function(fun, loss = loss_squared()) {
  if (!is.function(fun)) abort_argument("fun", "a function of a sample", fun)
  new_estimator("function", loss, NULL, 0.95, NULL, NULL, fun = fun)
}

# `kind` is a string; `...` are the kind's own fields, which are checked against each truth.
new_estimator <- function(kind, loss, interval, level, family, rho, ...) {
  known <- c(if (kind == "mle") frequentist_intervals else bayesian_intervals, "none")
  if (!is.null(interval)) {
    if (length(interval) == 0) abort_argument("interval", "a method or \"none\"", interval)
    interval <- unique(vapply(interval, check_choice, "", "interval", known, USE.NAMES = FALSE))
  }
  fields <- list(
    kind = kind, losses = as_losses(loss), interval = interval, level = check_level(level),
    family = if (!is.null(family)) as_family(family),
    rho = if (!is.null(rho)) check_sample_rho(rho),
    ...
  )
  new_object(fields, "life_estimator")
}

#' @export
format.life_estimator <- function(x, ...) {
  words <- c(
    mle = "maximum likelihood", bayes = "Bayes", ebayes = "E-Bayes", "function" = "R function"
  )
  details <- c(x$family$name, x$method, paste(names(x$losses), "loss"), x$interval)
  paste0(words[[x$kind]], " (", toString(details), ")")
}

#' @export
print.life_estimator <- function(x, ...) print_labelled(x, "Estimator")

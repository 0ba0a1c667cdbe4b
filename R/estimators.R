#' Estimators for a study
#'
#' Each describes a way to analyse a sample, for [run_study()]. One fit serves all of an
#' estimator's losses, intervals and targets.
#'
#' `est_function()` wraps your own R function. It runs in R, one replicate at a time, on the same
#' samples as the other estimators and with a seed of its own for each. An error counts as a failed
#' replicate, and [study_failures()] has the first one's text; [study_warnings()] counts warnings.
#' A bare function in `estimators` is wrapped for you. Under [design_groups()] its sample has
#' `covariates`, and can be the `data` of a formula.
#'
#' @inheritParams fit_bayes
#' @inheritParams fit_ebayes
#' @param loss One of the [losses], or a list of them. It sets a Bayes estimate, and for any
#'   estimator the risk that is reported.
#' @param interval Character: one or more methods of [confint()][confint.life_fit], or `"none"`.
#'   `NULL` gives the default; but spacings and distances, whose default may be a bootstrap, then
#'   get none unless it is Wald's. A target that has no such interval gets its usual one.
#' @param criterion String: a distance of [fit_distance()].
#' @param level Number: the intervals' probability or confidence.
#' @param side String: `"both"` for intervals, or `"lower"` or `"upper"` for one-sided bounds.
#' @param family The family to fit, as for [fit_mle()]; by default the truth's.
#' @param rho The ranking correlation to assume for ranked sets: a number, `NA` to estimate it, or
#'   `NULL` for the design's.
#' @param reps Whole number: bootstrap samples within each replicate.
#' @param ... Settings of the method, as in [fit_bayes()]: `draws`, `warmup`, `chains`, `thin`,
#'   `proposal`, `proposal_sd` and `target_acceptance`.
#' @param formula,anc,acts_on The regression to fit, as in [life_model()]. By default it is the
#'   truth's. `formula = ~ 1` ignores the covariates, and `anc = list()` drops the truth's `anc`, as
#'   any `formula` does.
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
                    reps = 1000, loss = loss_squared(), formula = NULL, anc = NULL,
                    acts_on = NULL, side = "both") {
  reps <- check_count(reps, "reps", min = 2, max = limits$draws)
  estimator <- new_estimator("mle", loss, interval, level, family, rho, fixed = fixed, reps = reps)
  with_own_model(with_side(estimator, side), formula, anc, acts_on)
}

#' @rdname est_mle
#' @export
est_mps <- function(fixed = NULL, interval = NULL, level = 0.95, family = NULL, rho = NULL,
                    reps = 1000, loss = loss_squared(), side = "both") {
  estimator <- new_estimator("mps", loss, interval, level, family, rho, fixed = fixed)
  with_own_criterion(with_side(estimator, side), "spacings", reps)
}

#' @rdname est_mle
#' @export
est_distance <- function(criterion = "ad", fixed = NULL, interval = NULL, level = 0.95,
                         family = NULL, rho = NULL, reps = 1000, loss = loss_squared(),
                         side = "both") {
  estimator <- new_estimator("distance", loss, interval, level, family, rho, fixed = fixed)
  with_own_criterion(with_side(estimator, side), check_distance(criterion), reps)
}

# `estimator` with its `criterion` (string) and the size `reps` of its bootstrap.
with_own_criterion <- function(estimator, criterion, reps) {
  estimator$criterion <- criterion
  estimator$reps <- check_count(reps, "reps", min = 2, max = limits$draws)
  estimator$version <- max(estimator$version, method_version(estimator$kind))
  estimator
}

#' @rdname est_mle
#' @export
est_bayes <- function(prior = NULL, fixed = NULL, method = NULL, loss = loss_squared(),
                      interval = NULL, level = 0.95, family = NULL, rho = NULL, ...,
                      formula = NULL, anc = NULL, acts_on = NULL, side = "both") {
  settings <- list(...)
  if (length(settings) > 0 && (is.null(names(settings)) || "seed" %in% names(settings))) {
    abort_input("Name each setting of `est_bayes()`, and give `seed` to `run_study()`.")
  }
  estimator <- new_estimator(
    "bayes", loss, interval, level, family, rho,
    fixed = fixed, prior = prior, method = method, settings = settings
  )
  is_for_nuts <- !is.null(settings[["target_acceptance"]])
  estimator$version <- max(estimator$version, method_version(if (is_for_nuts) "nuts" else method))
  with_own_model(with_side(estimator, side), formula, anc, acts_on)
}

#' @rdname est_mle
#' @export
est_ebayes <- function(hyperprior, fixed = NULL, loss = loss_squared(), interval = NULL,
                       level = 0.95, family = NULL, rho = NULL, formula = NULL, anc = NULL,
                       acts_on = NULL, side = "both") {
  if (missing(hyperprior)) abort_input("`hyperprior` is missing. Make one with `hyperprior()`.")
  estimator <- new_estimator(
    "ebayes", loss, interval, level, family, rho, fixed = fixed, hyperprior = hyperprior
  )
  with_own_model(with_side(estimator, side), formula, anc, acts_on)
}

#' @rdname est_mle
#' @export
est_function <- function(fun, loss = loss_squared()) {
  if (!is.function(fun)) abort_argument("fun", "a function of a sample", fun)
  new_estimator("function", loss, NULL, 0.95, NULL, NULL, fun = fun)
}

# `kind` is a string; `...` are the kind's own fields, which are checked against each truth.
new_estimator <- function(kind, loss, interval, level, family, rho, ...) {
  offered <- switch(kind,
    mle = frequentist_intervals,
    mps = c("wald", "boot_p", "boot_t"),
    distance = c("boot_p", "boot_t"),
    bayesian_intervals
  )
  known <- c(offered, "none")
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
  new_object(fields, "life_estimator", newest_version(c(fields$losses, fields[["prior"]])))
}

# `estimator` with the `side` (string) of its bounds, unless that is the usual one.
with_side <- function(estimator, side) {
  if (check_side(side) == "both") {
    return(estimator)
  }
  estimator$side <- side
  estimator$version <- max(estimator$version, 4L)
  estimator
}

# `estimator` with those of the other arguments that are given. They are checked in full against
# each truth and design.
with_own_model <- function(estimator, formula, anc, acts_on) {
  if (!is.null(formula)) {
    if (!inherits(formula, "formula")) abort_argument("formula", "a formula or NULL", formula)
    estimator$formula <- with_left_side(formula, NULL)
  }
  if (!is.null(anc) && !is.list(anc)) abort_argument("anc", "a named list of formulas", anc)
  if (!is.null(acts_on) && !is_string(acts_on)) abort_argument("acts_on", "a string", acts_on)
  estimator$anc <- anc
  estimator$acts_on <- acts_on
  if (any(c("formula", "anc", "acts_on") %in% names(estimator))) {
    estimator$version <- max(estimator$version, 2L)
  }
  estimator
}

#' @export
format.life_estimator <- function(x, ...) {
  words <- c(
    mle = "maximum likelihood", bayes = "Bayes", ebayes = "E-Bayes", "function" = "R function",
    mps = method_words[["mps"]], distance = "minimum distance"
  )
  model <- c(
    if (!is.null(x$formula)) deparse1(x$formula), if (!is.null(x$acts_on)) paste("on", x$acts_on),
    paste(names(x$anc), vapply(x$anc, deparse1, ""))
  )
  bound <- if (!is.null(x[["side"]])) paste(x$side, "bound")
  method <- c(x$method, setdiff(x[["criterion"]], "spacings"))
  details <- c(x$family$name, model, method, paste(names(x$losses), "loss"), x$interval, bound)
  paste0(words[[x$kind]], " (", toString(details), ")")
}

#' @export
print.life_estimator <- function(x, ...) print_labelled(x, "Estimator")

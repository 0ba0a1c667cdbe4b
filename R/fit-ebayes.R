#' Expected Bayes estimation
#'
#' Estimates one positive parameter whose gamma prior has a prior of its own. Each estimate is the
#' Bayes estimate, averaged over that hyperprior. Under squared loss and a conjugate model it has a
#' closed form; otherwise it is integrated by ever finer rules until two agree, with a warning if
#' none do. Intervals and variances are those of the posterior averaged in the same way.
#'
#' @inheritParams fit_mle
#' @param hyperprior A [hyperprior()].
#' @param fixed Named numbers: the known values of all the parameters but one.
#' @param weights `NULL`, or numbers from zero up, one an observation: how many units it stands for.
#' @param ... Not used.
#' @return A fit of class `life_ebayes`, which works like that of [fit_bayes()]. [posterior_risk()]
#'   gives its expected posterior risk.
#' @examples
#' x <- record_data(c(1.087, 1.345, 1.418, 1.445, 1.452, 1.546, 1.556, 1.579))
#' fit <- fit_ebayes(x, "chen", hyperprior(0.5, 0.5, 12, "decreasing"), fixed = c(beta = 2))
#' coef(fit)
#' posterior_risk(fit)
#' @export
fit_ebayes <- function(x, ...) UseMethod("fit_ebayes")

#' @rdname fit_ebayes
#' @export
fit_ebayes.default <- function(x, family, hyperprior, fixed = NULL, ..., weights = NULL) {
  if (inherits(x, "formula") || (inherits(x, "life_fit_data") && is_regression(x))) {
    abort_input("E-Bayes takes no formula. Give it a sample, or use `fit_bayes()` for covariates.")
  }
  check_no_dots(...)
  spec <- fit_spec(x, family, fixed, weights)
  compute_posterior(ebayes_spec(spec, hyperprior), c("life_ebayes", "life_bayes"))
}

# Adds the `hyperprior` to `spec` (from model_spec()).
ebayes_spec <- function(spec, hyperprior) {
  if (missing(hyperprior) || is.null(hyperprior)) {
    abort_input("`hyperprior` is missing. Make one with `hyperprior()`.")
  }
  check_class(hyperprior, "hyperprior", "life_hyperprior", "`hyperprior()`")
  if (!identical(unname(free_domains(spec)), "positive")) {
    abort_input(
      "E-Bayes needs exactly one free parameter, a positive one, but this model leaves ",
      enumerate(spec$free), " free. Hold the others with `fixed`."
    )
  }
  spec$method <- "ebayes"
  spec$settings <- list(hyperprior = check_version(hyperprior, "hyperprior"))
  # Searches start from the mode under this prior.
  spec$prior <- stats::setNames(list(prior_gamma(1, 0)), spec$free)
  spec
}

#' Posterior risk and marginal likelihood
#'
#' `posterior_risk()` is the posterior expected loss of each parameter's Bayes estimate. For an
#' E-Bayes fit it is averaged over the hyperprior. `marginal_likelihood()` is the probability
#' density of the data under the model and its priors, from which Bayes factors are made.
#'
#' @param fit A fit from [fit_bayes()] or [fit_ebayes()].
#' @param loss One of the [losses].
#' @param log Flag: whether to give the log.
#' @return `posterior_risk()` gives named numbers, and `marginal_likelihood()` one number. The
#'   latter needs proper priors, and beyond three parameters `method = "importance"`.
#' @examples
#' fit <- fit_bayes(bank_waits, "shanker", prior = list(theta = prior_gamma(2, 10)))
#' posterior_risk(fit, loss_linex(1))
#' marginal_likelihood(fit)
#' @export
posterior_risk <- function(fit, loss = loss_squared()) {
  fit <- as_bayes_fit(fit)
  loss <- check_loss(loss)
  answers <- core_risk(fit, parameter_questions(seq_along(fit$free), loss, "none"))
  risk <- answers$risk
  if (loss[[1]]$kind == "squared" && fit$method != "ebayes") risk <- unname(diag(fit$vcov))
  causes <- replace(answers$cause, answers$cause == "none", "no_moment")
  warn_of_causes(ifelse(is.na(risk), causes, "none"), paste("the risk of", fit$free))
  warn_if_inexact(answers)
  stats::setNames(risk, fit$free)
}

#' @rdname posterior_risk
#' @export
marginal_likelihood <- function(fit, log = TRUE) {
  fit <- as_bayes_fit(fit)
  if (is.na(fit$log_evidence)) {
    abort_input(
      "This fit has no marginal likelihood. That needs `fit_bayes()` with a proper prior for ",
      "every free parameter, and beyond three of them method = \"importance\"."
    )
  }
  if (check_flag(log, "log")) fit$log_evidence else exp(fit$log_evidence)
}

as_bayes_fit <- function(fit, name = "fit") {
  as_fit(check_class(fit, name, "life_bayes", "`fit_bayes()` or `fit_ebayes()`"))
}

#' Use a fit
#'
#' Fits from [fit_mle()], [fit_bayes()] and [fit_ebayes()] have R's usual methods. They are plain
#' lists, so [saveRDS()] keeps them whole. See also [confint()][confint.life_fit],
#' [predict()][predict.life_fit], [summary()][summary.life_fit], [plot()][plot.life_fit] and
#' [gof()].
#'
#' * `coef()` gives the free parameters: for a Bayesian fit the Bayes estimates under `loss`.
#' * `vcov()` gives the inverse of the observed information, or the posterior covariance.
#' * `logLik()` includes the design's combinatorial constant, and adds none for `Surv` data.
#' * `residuals()` removes the design: under the model they are independent standard exponentials,
#'   even for records. A censored unit gets the median of its residual, given its bounds.
#' * `simulate()` draws new samples through the sample's own design, as the bootstrap does.
#' * `update()` fits again with some arguments changed.
#'
#' For a Bayesian fit, `logLik()`, `residuals()` and `simulate()` use the posterior mode of the
#' parameters on their unbounded scale, which is the log for a positive one.
#'
#' @param object A fit.
#' @param loss One of the [losses]. A maximum-likelihood estimate does not depend on it.
#' @param type String: `"exponential"`, or the same residuals as `"uniform"` or `"normal"` values.
#' @param nsim Whole number: how many samples to draw.
#' @param seed Whole number, or `NULL` to take one from R's random stream.
#' @param ... For `update()`, named arguments of the fitting function. Otherwise not used.
#' @return `simulate()` gives a list of samples, with the attribute `seed` of [stats::simulate()],
#'   and `update()` a fit. The rest give what they give for other models.
#' @examples
#' fit <- fit_mle(bank_waits, "shanker")
#' AIC(fit, update(fit, family = "weibull"))
#' simulate(fit, seed = 1)[[1]]
#' @name life_fit
#' @importFrom stats confint logLik predict residuals simulate update vcov
NULL

#' @rdname life_fit
#' @export
coef.life_fit <- function(object, loss = loss_squared(), ...) {
  check_no_dots(...)
  fit <- as_fit(object)
  loss <- check_loss(loss)
  if (fit$method == "mle") {
    return(fit$estimate)
  }
  kept <- c(squared = "mean", absolute = "median")[loss[[1]]$kind]
  if (is.na(kept)) {
    answers <- ask(fit, parameter_questions(seq_along(fit$free), loss, "none"), fit$free)
  } else {
    answers <- kept_answers(fit, kept)
    warn_of_estimates(answers, fit$free)
  }
  stats::setNames(answers$estimate, fit$free)
}

#' @rdname life_fit
#' @export
vcov.life_fit <- function(object, ...) {
  fit <- as_fit(object)
  lacking <- fit$free[is.na(diag(fit$vcov))]
  if (length(lacking) > 0) {
    is_mle <- fit$method == "mle"
    warn(
      if (is_mle) "nonregular" else "no_moment",
      "NA stands for the variance of ", enumerate(lacking, ""), ": ",
      if (is_mle) "an estimate on a bound has none" else "it needs an infinite expectation",
      ". `confint()` still gives an interval."
    )
  }
  fit$vcov
}

#' @rdname life_fit
#' @export
logLik.life_fit <- function(object, ...) {
  fit <- as_fit(object)
  structure(fit$log_likelihood, df = length(fit$free), nobs = nobs(fit), class = "logLik")
}

#' @rdname life_fit
#' @export
nobs.life_fit <- function(object, ...) nobs(object$data)

#' @rdname life_fit
#' @export
residuals.life_fit <- function(object, type = "exponential", ...) {
  check_no_dots(...)
  type <- check_choice(type, "type", c("exponential", "uniform", "normal"))
  residuals <- core_residuals(as_fit(object))
  switch(type,
    exponential = residuals,
    uniform = -expm1(-residuals),
    normal = stats::qnorm(-residuals, lower.tail = FALSE, log.p = TRUE)
  )
}

#' @rdname life_fit
#' @export
simulate.life_fit <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  fit <- as_fit(object)
  nsim <- check_count(nsim, "nsim")
  check_sample_size(nsim * as.double(nobs(fit)), "That simulation")
  assumed <- redraw_assumptions(fit)
  origin <- seed_attribute(seed)
  samples <- lapply(core_draw(fit, NULL, resolve_seed(seed), seq_len(nsim)), function(drawn) {
    new_life_data(Map(fill_part, fit$data$parts, drawn))
  })
  structure(samples, seed = origin, assumed = assumed)
}

# What stats::simulate() records for `seed` (whole number or NULL), so that it can be repeated.
seed_attribute <- function(seed) {
  if (!is.null(seed)) {
    return(structure(seed, kind = as.list(RNGkind())))
  }
  if (is.null(globalenv()[[".Random.seed"]])) stats::runif(1)
  globalenv()[[".Random.seed"]]
}

#' @rdname life_fit
#' @export
update.life_fit <- function(object, ...) {
  fit <- as_fit(object)
  changes <- list(...)
  if (length(changes) > 0 && (is.null(names(changes)) || !all(nzchar(names(changes))))) {
    abort_input("Name each argument to `update()`, as in `update(fit, family = \"weibull\")`.")
  }
  arguments <- list(x = fit$data, family = fit$family, fixed = fit$fixed)
  fitter <- switch(fit$method,
    mle = fit_mle,
    ebayes = fit_ebayes,
    fit_bayes
  )
  if (identical(fitter, fit_bayes)) {
    chosen <- setdiff(fit$free, c(fit$default_priors, names(changes$fixed)))
    arguments <- c(arguments, list(prior = fit$prior[chosen], method = fit$method))
  }
  if (is.null(changes$method) || identical(changes$method, fit$method)) {
    arguments <- c(arguments, fit$settings)
  }
  arguments[names(changes)] <- changes
  do.call(fitter, arguments)
}

#' Use a fit
#'
#' Fits from [fit_mle()], [fit_mps()], [fit_bayes()] and the rest have R's usual methods. They are
#' plain lists, so [saveRDS()] keeps them whole. See also [confint()][confint.life_fit],
#' [predict()][predict.life_fit], [summary()][summary.life_fit], [plot()][plot.life_fit] and
#' [gof()].
#'
#' * `coef()` gives the free parameters: for a Bayesian fit the Bayes estimates under `loss`.
#' * `vcov()` gives the inverse of the observed information, or the posterior covariance.
#' * `logLik()` includes the design's combinatorial constant, and adds none for `Surv` data.
#' * `residuals()` removes the design: under the model they are independent standard exponentials,
#'   even for records. A censored unit gets the median of its residual, given its bounds.
#' * `simulate()` draws new samples through the sample's own design, as the bootstrap does.
#'   Those of a regression carry their covariates.
#' * `update()` fits again with some arguments changed. A formula such as `. ~ . + batch` needs no
#'   name, and a sample from `simulate()` may be the new `data`.
#' * `fitted()` gives each row's median life. For ranked sets and records it is that of a unit with
#'   the row's covariates, whatever its rank.
#' * `formula()` gives the main formula, with any dot spelled out, or `~ 1`. `terms()` gives its
#'   terms.
#' * `model.frame()` gives the rows that were used: the left side, the variables of every formula,
#'   and any counts as `(weights)`. A left side that makes a sample is a data frame in one column.
#' * `nobs()` is the number of observations, or the sum of their counts. `weights()` gives each
#'   row's count, or `NULL` if all are 1.
#'
#' `residuals()` and `fitted()` have one entry a row, in the order given and whatever its weight. It
#' is `NA` where the weight is zero or [na.exclude()] left the row out.
#'
#' For a Bayesian fit, `logLik()`, `residuals()`, `fitted()` and `simulate()` use the posterior mode
#' of the parameters on their unbounded scale, which is the log for a positive one.
#'
#' @param object,x,formula A fit.
#' @param loss One of the [losses]. Only a Bayes estimate depends on it.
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
  if (is_regression(fit)) warn_if_beyond_double(fit, "estimate", beyond_double(fit))
  if (is_frequentist(fit)) fit$estimate else bayes_estimates(fit, loss)
}

# The estimates of `fit` under `loss` (a list of one), with NA for those that are not `wanted`
# (logical).
bayes_estimates <- function(fit, loss, wanted = TRUE) {
  positions <- seq_along(fit$free)[wanted]
  estimates <- stats::setNames(rep(NA_real_, length(fit$free)), fit$free)
  if (length(positions) == 0) {
    return(estimates)
  }
  kept <- c(squared = "mean", absolute = "median")[loss[[1]]$kind]
  if (is.na(kept)) {
    answers <- ask(fit, parameter_questions(positions, loss, "none"), fit$free[positions])
  } else {
    answers <- lapply(kept_answers(fit, kept), `[`, positions)
    warn_of_estimates(answers, fit$free[positions])
  }
  replace(estimates, positions, answers$estimate)
}

#' @rdname life_fit
#' @export
vcov.life_fit <- function(object, ...) {
  fit <- as_fit(object)
  if (!has_standard_errors(fit)) refuse_standard_errors(fit)
  warn_if_beyond_double(fit, "variance", beyond_double(fit, largest_log / 2))
  lacking <- fit$free[is.na(diag(fit$vcov)) & !shown_as_log(fit)]
  if (length(lacking) > 0) {
    cause <- if (is_bayesian(fit)) "no_moment" else "nonregular"
    reasons <- c(
      no_moment = "it needs an infinite expectation", nonregular = "an estimate on a bound has none"
    )
    warn(
      cause, "NA stands for the variance of ", enumerate(lacking, ""), ": ", reasons[[cause]],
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
  fit <- as_fit(object)
  residuals <- for_user_rows(core_residuals(fit), fit)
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
  check_sample_size(nsim * as.double(drawn_size(fit$data)), "That simulation")
  assumed <- redraw_assumptions(fit)
  origin <- seed_attribute(seed)
  samples <- lapply(core_draw(fit, NULL, resolve_seed(seed), seq_len(nsim)), function(drawn) {
    drawn_sample(fit$data$parts, drawn, fit$data[["covariates"]], fit$data[["order"]])
  })
  structure(samples, seed = origin, assumed = assumed)
}

# The fewest rows that a redrawn `sample` can have. Only censored units can stay in counts.
drawn_size <- function(sample) {
  sum(vapply(sample$parts, function(part) {
    if (part$kind == "censored") part_size(part) else sum(part_counts(part))
  }, 0))
}

# What stats::simulate() records for `seed` (whole number or NULL), so that it can be repeated.
seed_attribute <- function(seed) {
  if (!is.null(seed)) {
    return(structure(seed, kind = as.list(RNGkind())))
  }
  if (is.null(globalenv()[[".Random.seed"]])) stats::runif(1)
  globalenv()[[".Random.seed"]]
}

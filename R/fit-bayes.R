#' Fit a Bayesian model
#'
#' Computes the posterior for any family and sample. Every method reports an improper posterior as
#' an error of class `ordlife_error_improper`, and an infinite expectation as `NA` with a warning of
#' class `ordlife_warning_no_moment`. The median always exists.
#'
#' @section Methods:
#' * `"quadrature"` is deterministic, and takes up to three free parameters. It aims at a relative
#'   error of 1e-6 in means and 1e-4 in interval ends, and warns if its own error estimate says
#'   that it missed. Over the long plateau that a vague prior can leave among three parameters,
#'   means are good to about 2e-5. A gamma posterior is computed in closed form.
#' * `"nuts"` is the no-U-turn sampler, and the default beyond three free parameters. It follows
#'   exact gradients, with a metric that starts from the curvature at the mode and is refined in the
#'   warm-up. A step is divided where the posterior is steep. If 16 parts are not enough, the
#'   transition is divergent: the draws may then miss a narrow region, and the fit warns
#'   (`ordlife_warning_divergence`). It also warns if more than 1% of the trajectories stop at the
#'   depth limit, 127 steps. The fit's `trajectories` has each chain's counts of both, and of its
#'   gradients, after the warm-up.
#' * `"mcmc"` is random-walk Metropolis-Hastings, tuned during the warm-up. Beyond three free
#'   parameters it is the default if a `proposal` is given.
#' * `"gibbs"` updates one parameter at a time: exactly where its conditional is a gamma, and
#'   otherwise by a Metropolis step.
#' * `"lindley"` is Lindley's expansion about the maximum-likelihood estimate, with exact third
#'   derivatives. It gives expectations only: medians, variances and intervals come from
#'   quadrature, or beyond three parameters from importance sampling. Where the power function's
#'   `scale` lies on the largest value, the expansion is one-sided: the excess of `scale` over that
#'   value is taken to be exponential. An estimate that leaves the parameter's range is `NA`, with
#'   a warning.
#' * `"tierney_kadane"` takes each expectation as the ratio of two Laplace approximations, on the
#'   parameters' own scale, for up to 30 free parameters. See the next section.
#' * `"importance"` draws from a mixture of Student t's on a scale where no parameter has a bound,
#'   and weights the draws. It warns if they miss mass that quadrature finds.
#'
#' The random methods warn (`ordlife_warning_accuracy`) when R-hat is above 1.01 or the effective
#' sample size is below 400.
#'
#' Any call that passes two seconds shows its progress in an interactive session, and can be
#' interrupted. `options(ordlife.progress = FALSE)` hides the progress, and `TRUE` shows it in
#' scripts too.
#'
#' @section The Tierney-Kadane approximation:
#' Let `L` be the log posterior density of the parameters, and `Lu = L + log(u)` for a positive
#' function `u` of them. Then `E(u)` is about `sqrt(det(H) / det(Hu)) * exp(max(Lu) - max(L))`,
#' where `H` and `Hu` are the negative Hessians at the two maxima. The relative error is of order
#' `1 / n^2`. Every loss but the absolute one is a function of such expectations.
#'
#' * For a quantity whose range includes negative values, such as `meanlog`, an effect or a
#'   difference in [derive()], the mean is the slope of `log(E(exp(s * u)))` at `s = 0`.
#' * Medians, variances, intervals, the marginal likelihood and whether an expectation exists come
#'   from the exact posterior, as for `"lindley"`. So does `E(u^2)` if `u` does go below zero.
#' * In a regression, a parameter with the default prior is taken at the mean of the distinct rows
#'   of covariates, so that no answer depends on where a covariate has its zero.
#' * If `L` has no smooth maximum inside the ranges, the fit is an `ordlife_error_nonregular`. That
#'   is usual for the power function with a free `scale`. If `Lu` has none, or an estimate leaves
#'   its range, that estimate is `NA`, with an `ordlife_warning_nonregular`.
#' * Each expectation is compared with the exact one. An error beyond about a fifth of a posterior
#'   standard deviation gives an `ordlife_warning_accuracy`.
#' * Each expectation is approximated by itself, so a `"reliability"` and a `"cdf"` add up to 1 only
#'   within the method's error.
#'
#' @inheritParams fit_mle
#' @param prior A named list of [priors]. A positive parameter that is not named gets the prior
#'   1 / value, and any other, like a regression's effects, a flat one.
#' @param method String: one of the methods below.
#' @param draws Whole number: the draws to keep, over all chains. It is rounded up to a multiple of
#'   `chains`. The default is 20,000, but for `"nuts"` 8,000, or 4,000 in a large problem: one with
#'   more than 50 coefficients or 250 rows.
#' @param warmup Whole number: each chain's steps before any is kept. The default is 1,000, but for
#'   `"nuts"` 500, or 200 in a large problem.
#' @param chains Whole number: how many chains to run.
#' @param thin Whole number: the steps between kept draws. In a regression by `"mcmc"`, the
#'   defaults of `thin` and `warmup` grow with the number of coefficients.
#' @param seed Whole number, or `NULL` to take one from R's random stream.
#' @param proposal String. `"adaptive"` tunes itself. `"normal"` and `"truncated_normal"` are fixed
#'   proposals for the parameters themselves, the second cut off at their bounds.
#' @param proposal_sd Named positive numbers: the standard deviations of a fixed proposal. The
#'   default is that of the posterior's normal approximation.
#' @param target_acceptance Number between 0 and 1: the mean chance of accepting a step that
#'   `"nuts"` tunes for. A higher one gives shorter steps, and fewer divergences. The default is
#'   0.9, or 0.8 in a large problem.
#' @param threads Whole number: how many chains of `"nuts"` run at once. The result is the same for
#'   any number.
#' @return A fit of class `life_bayes`. See [life_fit] for what to do with it.
#' @examples
#' x <- rss_data(c(0.31, 1.69, 0.77, 2.59, 0.53), rank = 1:5, set_size = 5)
#' prior <- list(beta = prior_gamma(3, 2), lambda = prior_gamma(3, 2))
#' fit <- fit_bayes(x, "chen", prior = prior)
#' summary(fit, loss = list(loss_squared(), loss_linex(1)))
#'
#' summary(fit_bayes(x, "chen", prior = prior, method = "mcmc", seed = 1))
#'
#' fit_bayes(time ~ log(voltage / 30), "weibull", insulating_fluid)
#'
#' fit_bayes(dist ~ speed, "weibull", cars, anc = list(shape = ~ speed), seed = 1)
#' @export
fit_bayes <- function(x, ...) {
  if (has_named_formula(...)) UseMethod("fit_bayes", ~1) else UseMethod("fit_bayes")
}

#' @rdname fit_bayes
#' @export
fit_bayes.default <- function(x, family, prior = NULL, fixed = NULL, method = "quadrature",
                              draws = NULL, warmup = NULL, chains = NULL, thin = NULL, seed = NULL,
                              proposal = NULL, proposal_sd = NULL, ..., weights = NULL,
                              target_acceptance = NULL, threads = 2) {
  check_no_dots(...)
  threads <- check_count(threads, "threads", max = limits$threads)
  given <- list(
    draws = draws, warmup = warmup, chains = chains, thin = thin, seed = seed,
    proposal = proposal, proposal_sd = proposal_sd, target_acceptance = target_acceptance
  )
  fit <- fit_spec(x, family, fixed, weights)
  fit <- bayes_spec(fit, prior, if (!missing(method)) method, given)
  if (!is.null(fit$settings$draws)) fit$settings$seed <- resolve_seed(seed)
  fit <- compute_posterior(fit, "life_bayes", threads)
  warn_if_inseparable(fit)
  warn_of_trajectories(fit)
  warn_if_unmixed(fit)
  warn_if_mass_is_missed(fit)
  warn_if_mean_is_off(fit)
  warn_if_lindley_is_irregular(fit)
  fit
}

#' @rdname fit_bayes
#' @export
fit_bayes.formula <- function(formula, family, data = NULL, ..., anc = NULL, acts_on = NULL,
                              weights = NULL, subset = NULL, na.action = NULL) {
  inputs <- list(
    formula = formula, data = data, anc = anc, acts_on = acts_on, na.action = na.action,
    weights = row_argument(substitute(weights), weights, data),
    subset = row_argument(substitute(subset), subset, data)
  )
  fit_bayes.default(formula_data(inputs, family), family, ...)
}

# Adds what the core finds to `fit` (a specification), and gives it `class` (character).
# `threads` (number) cannot change the result, so the fit does not keep it.
compute_posterior <- function(fit, class, threads = 1) {
  p <- length(fit$free)
  questions <- parameter_questions(
    c(seq_len(p), seq_len(p)), rep(list(loss_squared(), loss_absolute()), each = p), "none"
  )
  questions$interval[seq_len(p)] <- "hpd"
  problem <- fit
  problem$settings$threads <- threads
  found <- core_fit_bayes(problem, questions)
  fit <- c(fit, found[names(found) != "sampling"], found$sampling)
  dimnames(fit$vcov) <- list(fit$free, fit$free)
  if (!is.null(fit$diagnostics)) {
    dimnames(fit$diagnostics) <- list(fit$free, c("rhat", "ess_bulk", "ess_tail", "mcse_mean"))
  }
  if (!is.null(fit[["trajectories"]])) {
    colnames(fit$trajectories) <- c("divergent", "at_depth_limit", "gradients")
  }
  warn_if_inexact(found$answers)
  new_fit(fit, class)
}

# The answers that a Bayesian `fit` keeps. `which` is "mean", with its HPD interval, or "median".
kept_answers <- function(fit, which) {
  rows <- seq_along(fit$free) + if (which == "median") length(fit$free) else 0
  lapply(
    fit$answers[c("estimate", "lower", "upper", "estimate_cause", "interval_cause")], `[`, rows
  )
}

warn_if_inseparable <- function(spec) {
  inseparable <- describe_inseparable(spec)
  if (!is.null(inseparable)) warn("unidentified", inseparable, " Only the prior tells them apart.")
}

# A sentence's end that names another method for `fit`, and one that can take its parameters.
other_method <- function(fit) {
  if (length(fit$free) <= quadrature_size) {
    "method = \"quadrature\"."
  } else if (is.null(fit$settings$chains)) {
    "method = \"nuts\"."
  } else {
    "a larger `thin` and `warmup`."
  }
}

# How many transitions of `fit`, a no-U-turn sampler's, ended as `how` (string) says: "3 of 8,000".
count_transitions <- function(fit, how) {
  transitions <- fit$settings$draws * as.double(fit$settings$thin)
  paste(format_count(sum(fit$trajectories[, how])), "of", count_of(transitions, "transition"))
}

warn_of_trajectories <- function(fit) {
  if (fit$method != "nuts") {
    return()
  }
  shares <- colSums(fit$trajectories) / fit$settings$draws / fit$settings$thin
  if (shares[["divergent"]] > 0) {
    warn(
      "divergence", count_transitions(fit, "divergent"), " diverged, so the draws may miss a ",
      "narrow part of the posterior. Raise `target_acceptance` from ",
      fit$settings$target_acceptance, " towards 1, or give more informative priors."
    )
  }
  if (shares[["at_depth_limit"]] > 0.01) {
    warn(
      "accuracy", count_transitions(fit, "at_depth_limit"), " stopped at the depth limit, so the ",
      "chains move slowly. Give more informative priors, or a larger `thin`."
    )
  }
}

warn_if_unmixed <- function(fit) {
  diagnostics <- fit$diagnostics
  if (is.null(diagnostics)) {
    return()
  }
  size <- min(diagnostics[, c("ess_bulk", "ess_tail")])
  weighted <- fit$method == "importance"
  rhat <- if (weighted) 1 else max(diagnostics[, "rhat"])
  if (isTRUE(rhat <= 1.01 && size >= 400)) {
    return()
  }
  warn(
    "accuracy",
    if (weighted) "The weights are too uneven: " else "The chains have not mixed: R-hat is ",
    if (!weighted) paste(sprintf("%.3f", rhat), "and "), "the effective sample size is ",
    round(size), ". Take more `draws`, or use ", other_method(fit)
  )
}

# Weights cannot show a region that no draw reached, but quadrature's total mass does.
warn_if_mass_is_missed <- function(fit) {
  if (fit$method != "importance") {
    return()
  }
  error <- sqrt(max(1 / fit$diagnostics[1, "ess_bulk"] - 1 / fit$settings$draws, 0))
  if (isTRUE(1 - fit$mass_found > 4 * error + 1e-3)) {
    warn(
      "accuracy", "The draws missed about ", round(100 * (1 - fit$mass_found), 1),
      "% of the posterior. Use ", other_method(fit)
    )
  }
}

# Chains that agree may all have missed a second mode, and an approximation sees only one.
warn_if_mean_is_off <- function(fit) {
  reference <- fit$reference_means
  has_warned <- isTRUE(fit$answers[["is_poor"]])
  if (length(reference) == 0 || has_warned) {
    return()
  }
  means <- kept_answers(fit, "mean")
  allowed <- if (is.null(fit$diagnostics)) {
    means$upper - means$lower
  } else {
    6 * fit$diagnostics[, "mcse_mean"] + 1e-3 * abs(reference)
  }
  off <- which(abs(means$estimate - reference) > allowed)[1]
  if (!is.na(off)) {
    warn(
      "accuracy", "The mean of `", fit$free[off], "` is ", format(means$estimate[off], digits = 3),
      " by this method, but about ", format(reference[off], digits = 3), " by integration. Use ",
      "method = \"quadrature\"."
    )
  }
}

warn_if_lindley_is_irregular <- function(fit) {
  top <- support_parameter(fit)
  if (fit$method == "lindley" && !is.null(top) && !is.na(refit_mle(fit)$se[[top]])) {
    warn(
      "nonregular", "The likelihood is far from normal in `", top, "`, the top of the support, so ",
      "Lindley's expansion may be poor. Use ", other_method(fit)
    )
  }
}

# The maximum-likelihood fit of the same model to the same data.
refit_mle <- function(fit) {
  if (inherits(fit, "life_mle")) fit else fit_mle(new_fit_data(fit), fit$family, user_fixed(fit))
}

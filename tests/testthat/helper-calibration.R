# Simulation-based calibration. If the truth is drawn from the prior, a right posterior's intervals
# hold it as often as they claim, at every level. tools/calibrate.R runs the full set.

calibration_designs <- list(
  srs = design_srs(8), rss = design_rss(4, 2), records = design_records(8, k = 2)
)

draw_from_prior <- function(prior) {
  values <- as.list(prior$parameters)
  if (prior$kind == "inverse_gamma") {
    return(1 / rgamma(1, values$shape, values$scale))
  }
  do.call(paste0("r", sub("(norm)al|(unif)orm", "\\1\\2", prior$kind)), c(1, values))
}

# The p-value of a chi-squared test, for each parameter, that the truth falls evenly into the ten
# posterior deciles. `distort` changes each sample before it is fitted.
calibration_p_values <- function(family, design, method, reps, distort = identity) {
  fixed <- usual_fixed(family)
  prior <- priors_about(family, usual_parameters[[family]], fixed)
  settings <- switch(method,
    quadrature = NULL, nuts = list(draws = 1000, warmup = 200, threads = 1), list(draws = 2000)
  )
  deciles <- vapply(seq_len(reps), FUN.VALUE = double(length(prior)), function(i) {
    truth <- vapply(prior, draw_from_prior, 0)
    data <- distort(draw_sample(design, life_dist(family, c(truth, fixed))))
    fit <- suppressWarnings(
      do.call(fit_bayes, c(list(data, family, prior, fixed, method), settings))
    )
    inner <- lapply(1:4 / 5, function(level) confint(fit, level = level, method = "equal_tailed"))
    rowSums(cbind(do.call(cbind, inner), coef(fit, loss_absolute())) < truth)
  })
  decile_p_values(rbind(deciles))
}

# `deciles` (matrix) has a row of numbers from 0 to 9 for each quantity.
decile_p_values <- function(deciles) {
  apply(deciles, 1, function(found) chisq.test(tabulate(found + 1, 10))$p.value)
}

# Models beyond quadrature: a `family`, its `prior`, a `design`, any regression's formulas, and
# any condition that the truth `holds`.
calibration_models <- function() {
  about <- function(...) lapply(c(...), function(value) prior_gamma(6, 6 / value))
  effects <- function(...) sapply(c(...), function(name) prior_normal(0, 0.5), simplify = FALSE)
  positive <- function(...) sapply(c(...), function(name) "positive")
  covariates <- expand.grid(z = c(-1, 0, 2), w = 0:1)
  groups <- function(design) design_groups(design, covariates)
  list(
    censored_regression = list(
      family = "weibull", formula = ~ z + w, anc = list(shape = ~w),
      prior = c(about(shape = 2, scale = 3), effects("z", "w", "shape(w)")),
      design = groups(design_censored(5, failures = 3))
    ),
    ranked_regression = list(
      family = "lognormal", formula = ~ z * w,
      prior = c(effects("meanlog"), about(sdlog = 1), effects("z", "w", "z:w")),
      design = groups(design_rss(3))
    ),
    records_regression = list(
      family = "chen", formula = ~ z + w,
      prior = c(about(beta = 0.7, lambda = 0.5), effects("z", "w")),
      design = groups(design_records(3))
    ),
    moving_support_regression = list(
      family = "powerfn", formula = ~ z + w,
      prior = c(about(shape = 2, scale = 3), effects("z", "w")), design = groups(design_srs(3))
    ),
    kumaraswamy_weibull = list(
      family = life_family(
        "kumaraswamy_weibull", survival = ~ (1 - (1 - exp(-(x / s)^k))^a)^b,
        pars = positive("a", "b", "k", "s")
      ),
      prior = about(a = 2, b = 1.5, k = 1.5, s = 2), design = design_rss(4, 8)
    ),
    weibull_mixture = list(
      family = life_family(
        "weibull_mixture", survival = ~ p * exp(-(x / s1)^k1) + (1 - p) * exp(-(x / s2)^k2),
        pars = c(p = "unit", positive("k1", "s1", "k2", "s2"))
      ),
      prior = c(list(p = prior_beta(4, 4)), about(k1 = 1.5, s1 = 1, k2 = 4, s2 = 8)),
      design = design_censored(30, failures = 27)
    ),
    shifted = list(
      family = family_shifted("weibull"), design = design_rss(3, 4),
      prior = c(about(shape = 2.5, scale = 2), list(threshold = prior_uniform(0, 2)))
    ),
    cured = list(
      family = family_cured("lognormal"), design = design_censored(25, time = 3),
      prior = c(effects("meanlog"), about(sdlog = 0.7), list(cured = prior_beta(2, 4)))
    ),
    defective = list(
      family = "defective_gompertz", design = design_censored(20, time = 3),
      prior = c(effects("shape"), about(rate = 0.7))
    ),
    like_components = list(
      family = family_mixture("exponential", "exponential"), design = design_srs(20),
      prior = list(
        rate1 = prior_gamma(2, 1), rate2 = prior_gamma(2, 1), weight1 = prior_beta(3, 3)
      ),
      holds = function(truth) truth[["rate1"]] > truth[["rate2"]]
    ),
    modes = list(
      family = family_series(a = "weibull", b = "weibull"), design = design_censored(20, time = 3),
      prior = about(a.shape = 0.8, a.scale = 4, b.shape = 3, b.scale = 3)
    ),
    inverse_gamma_regression = list(
      family = "weibull", formula = ~ z + w, design = groups(design_censored(4, failures = 3)),
      prior = c(about(shape = 2), list(scale = prior_inverse_gamma(4, 9)), effects("z", "w"))
    )
  )
}

# The same test for one of calibration_models(). The log-likelihood is ranked too, since it shows
# errors in the joint posterior that no marginal does. `fitted_prior` may be wrong on purpose.
model_p_values <- function(model, method, reps, fitted_prior = model$prior) {
  deciles <- replicate(reps, {
    repeat {
      truth <- vapply(model$prior, draw_from_prior, 0)
      if (is.null(model$holds) || model$holds(truth)) break
    }
    fit <- function(...) {
      suppressWarnings(fit_bayes(
        ..., prior = fitted_prior, method = method, draws = 400, chains = 2, warmup = 200, thin = 2,
        threads = 1
      ))
    }
    posterior <- if (is.null(model$formula)) {
      fit(draw_sample(model$design, life_dist(model$family, truth)), model$family)
    } else {
      data <- draw_sample(model$design, life_model(model$family, model$formula, truth, model$anc))
      fit(model$formula, model$family, data, anc = model$anc)
    }
    links <- rbind(values_to_links(truth[posterior$free], posterior), posterior$draws)
    values <- cbind(links, log_likelihood = core_log_likelihood(posterior, links))
    apply(values, 2, function(x) floor(10 * sum(x[-1] < x[1]) / length(x)))
  })
  decile_p_values(deciles)
}

# The coverage of each frequentist interval, as a study's summary.
interval_coverage <- function(family, designs, reps, refits) {
  intervals <- c("wald", "profile", "boot_p", "boot_t")
  estimator <- est_mle(usual_fixed(family), intervals, reps = refits)
  summary(run_study(usual_truth(family), designs, estimator, reps, seed = 1))
}

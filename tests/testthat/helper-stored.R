# The objects that users may save, and what each must still give when it is read again.

stored_study <- function(...) {
  estimators <- list(mle = est_mle(), bayes = est_bayes(loss = loss_linex(1)))
  run_study(
    life_dist("shanker", theta = 0.5), design_rss(3), estimators, 100, seed = 1, keep = TRUE, ...
  )
}

# The formulas belong to the global environment, as a script's do, so no helper is saved with them.
stored_formula <- function(text) stats::as.formula(text, globalenv())

stored_regression_study <- function(...) {
  truth <- life_model("weibull", stored_formula("~ z"), c(shape = 2, scale = 3, z = -0.5))
  design <- design_groups(list(design_censored(8, 6), design_rss(3, 2)), data.frame(z = 0:1))
  run_study(truth, design, list(mle = est_mle()), 100, seed = 1, keep = TRUE, ...)
}

# Four coefficients, and the default method unless `method` names one.
stored_chain_study <- function(..., method = NULL) {
  truth <- life_model(
    "lognormal", stored_formula("~ z + w"), c(meanlog = 1, sdlog = 0.5, z = -0.5, w = 0.2)
  )
  design <- design_groups(design_srs(5), expand.grid(z = 0:1, w = 0:1))
  estimator <- est_bayes(method = method, draws = 100, warmup = 50, chains = 2)
  run_study(truth, design, list(bayes = estimator), 100, seed = 1, keep = TRUE, ...)
}

stored_composed_study <- function(...) {
  family <- family_cured(family_series(early = "exponential", wear = "exponential"))
  truth <- life_dist(family, early.rate = 1, wear.rate = 2, cured = 0.2)
  design <- design_progressive(rep(0:1, 15), time = 2, scheme = "hybrid")
  targets <- list(ratio = stored_formula("~ reliability(1) / reliability(0.5)"))
  estimator <- est_mle(interval = "wald", side = "lower")
  suppressWarnings(run_study(
    truth, design, list(mle = estimator), 100, seed = 1, targets = targets, keep = TRUE, ...
  ))
}

stored_population_study <- function(...) {
  designs <- list(srs = design_srs(c(6, 12)), rss = design_rss(3, c(2, 4)))
  estimators <- list(
    mps = est_mps(family = "weibull"), ad = est_distance(family = "weibull"),
    bayes = est_bayes(
      list(shape = prior_gamma(4, 2), scale = prior_inverse_gamma(3, 60)),
      method = "tierney_kadane", loss = loss_precautionary(), interval = "none", family = "weibull"
    )
  )
  suppressWarnings(run_study(
    datasets::trees, designs, estimators, 100, seed = 1:2, keep = TRUE, value = "Volume",
    rank_by = "Girth", ...
  ))
}

# The study whose checkpoint is stored for each format.
stored_studies <- list(
  `format-1` = stored_study, `format-2` = stored_regression_study, `format-3` = stored_chain_study,
  `format-4` = stored_composed_study, `format-5` = stored_population_study
)

# Objects that need format 5.
estimators_to_store <- function() {
  ranked <- rss_data(c(0.3, 0.5, 2.2, 0.9, 1.1, 3.4), c(1, 1, 3, 1, 1, 3), 3)
  prior <- list(shape = prior_gamma(4, 2), scale = prior_inverse_gamma(3, 4))
  waits <- ordlife::bank_waits
  list(
    spacings = fit_mps(ranked, "weibull"), distance = fit_distance(waits, "gamma", "wls"),
    approximation = fit_bayes(waits, "weibull", prior, method = "tierney_kadane"),
    by_spacings = est_mps(), by_distance = est_distance("percentile"),
    precautionary = est_bayes(loss = loss_precautionary()), grid = design_rss(3, c(2, 4)),
    study = stored_population_study()
  )
}

# Objects that need format 4.
composed_to_store <- function() {
  by_density <- life_family(
    "shifted_rayleigh", density = ~ 2 * (x - shape) / scale^2 * exp(-((x - shape) / scale)^2),
    pars = list(shape = c(-5, 5), scale = "positive"), support = list(~shape, Inf)
  )
  series <- family_series(seal = "weibull", rod = "lognormal")
  mixture <- family_mixture("exponential", "lindley")
  modes <- mode_data(c(1, 3, 4, 6, 7, 9, 9), c("seal", "rod", "seal", "rod", "seal", NA, NA))
  adaptive <- design_progressive(c(2, 0, 1, 3), time = 0.3, scheme = "adaptive", group_size = 2)
  truth <- life_dist("weibull", shape = 2, scale = 1)
  list(
    family = by_density, sample = modes, modes = fit_mle(modes, series), design = adaptive,
    neoteric = design_rss(3, 2, "neoteric"), double = design_rss(3, 2, stages = 2),
    records = design_records(3, scheme = "ranked"), inspections = design_inspection(9, 1:3 / 2),
    tested = fit_mle(draw_sample(adaptive, truth, seed = 1), "weibull"),
    mixture = life_dist(mixture, rate1 = 3, theta2 = 1, weight1 = 0.4),
    study = stored_composed_study()
  )
}

# Objects that need format 3.
nuts_to_store <- function() {
  fit <- function(...) suppressWarnings(fit_bayes(..., draws = 100, seed = 1))
  list(
    plain = fit(chen_rss, "chen", chen_priors, method = "nuts"),
    regression = fit(stored_formula("time ~ z + g"), "lognormal", regression_table(24)),
    study = stored_chain_study()
  )
}

# Objects that need format 2.
regressions_to_store <- function() {
  table <- regression_table(24)
  formula <- stored_formula("time ~ poly(z, 2) + g")
  study <- stored_regression_study()
  series <- stored_formula("record_data(x, series = site) ~ load")
  list(
    model = study$truths[[1]], design = study$designs[[1]], sample = study_sample(study, 1),
    mle = fit_mle(
      formula, "weibull", table, anc = list(shape = stored_formula("~ z")), weights = table$count
    ),
    records = fit_mle(series, "weibull", records_table()),
    weighted = fit_bayes(table$time, "gamma", weights = table$count),
    quadrature = fit_bayes(stored_formula("time ~ I(z - 2)"), "lognormal", table),
    mcmc = suppressWarnings(
      fit_bayes(formula, "lognormal", table, method = "mcmc", draws = 100, seed = 1)
    ),
    study = study
  )
}

# Objects that format 1 holds.
objects_to_store <- function() {
  family <- life_family(
    "lomax", survival = ~ (1 + x / scale)^-shape, pars = c(shape = "positive", scale = "positive")
  )
  truth <- life_dist(family, shape = 2, scale = 3)
  sample <- c(
    srs_data(c(0.2, 9)), rss_data(c(0.4, 2, 30), 1:3, 3, 0.9, c(1, 0, 1)),
    extract_records(c(1, 0.5, 4)),
    progressive_data(c(0.1, 0.7), c(1, 2)), censored_data(c(1, 2), c(3, Inf), c(0.5, 0))
  )
  prior <- list(shape = prior_gamma(4, 2), scale = prior_lognormal(1, 0.5))
  bayes <- function(...) suppressWarnings(fit_bayes(sample, family, prior, seed = 1, ...))
  list(
    family = family, distribution = truth, sample = sample, design = design_rss(3, 2, rho = 0.8),
    estimator = est_bayes(prior, loss = loss_entropy(1)), mle = fit_mle(sample, family),
    quadrature = bayes(), lindley = bayes(method = "lindley"),
    mcmc = bayes(method = "mcmc", draws = 100),
    importance = bayes(method = "importance", draws = 100),
    ebayes = fit_ebayes(sample, "exponential", hyperprior(2, 3, 1)), study = stored_study(),
    comparison = fit_all(sample, c("weibull", "gamma")),
    plan = plan_design(truth, "shape", 1, 1, 10, budget = 500, max_set_size = 3)
  )
}

use_study <- function(study) {
  table <- summary(study)
  size <- table[["size"]][1]
  results <- list(
    table[c("target", "bias", "mse_mcse", "coverage")],
    as.data.frame(study, replicates = TRUE)$estimate,
    as.data.frame(study_sample(study, 7, size = size))
  )
  if (is.null(size)) {
    return(results)
  }
  c(results, list(table[c("mae", "mre_mcse")], study_table(study, "mse", rank = TRUE)))
}

use_object <- function(object) {
  truth <- life_dist("weibull", shape = 2, scale = 1)
  switch(utils::tail(setdiff(class(object), "data.frame"), 1),
    life_family = predict(life_dist(object, shape = 1, scale = 2), at = 1),
    life_model = predict(object, "mrl", at = 1, newdata = data.frame(z = 2)),
    life_dist = predict(object, "mrl", at = 1),
    life_data = list(as.data.frame(object), coef(fit_mle(object, "weibull"))),
    life_design = as.data.frame(draw_sample(object, truth, seed = 1)),
    life_design_grid = design_efficiency(object, truth),
    life_estimator = summary(run_study(truth, design_srs(5), object, 5, 1))$mean,
    life_fit = {
      # The column `median` is later than the oldest results.
      predicted <- predict(object, at = 1, seed = 1)
      list(summary(object)$coefficients, predicted[names(predicted) != "median"], logLik(object))
    },
    life_study = use_study(object),
    life_comparison = lapply(attr(object, "fits"), coef),
    life_plan = list(format(object$design), object$se)
  )
}

# Two samples from each fit among `objects` (named list), as tables.
simulated_tables <- function(objects) {
  fits <- Filter(function(object) inherits(object, "life_fit"), objects)
  lapply(fits, function(fit) lapply(simulate(fit, 2, seed = 1), as.data.frame))
}

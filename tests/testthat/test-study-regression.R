use_loads <- data.frame(load = c(0, 2.5))

test_that("two exponential groups have their exact bias, error and coverage", {
  study <- run_study(
    life_model("exponential", ~z, coef = c(rate = 2, z = 0.5)),
    design_groups(list(design_srs(12), design_srs(5)), data.frame(z = 0:1)),
    list(mle = est_mle(), bayes = est_bayes(interval = "equal_tailed")),
    reps = 4000, seed = 1
  )
  rows <- subset(summary(study), target == "z")
  bias <- digamma(12) - log(12) - digamma(5) + log(5)
  expect_lt(abs(rows$bias[1] - bias), 4 * rows$bias_mcse[1])
  expect_lt(abs(rows$mse[1] - bias^2 - trigamma(12) - trigamma(5)), 4 * rows$mse_mcse[1])
  # Under the default priors the posterior is that of a pivot.
  expect_lt(abs(rows$bias[2]), 4 * rows$bias_mcse[2])
  expect_lt(abs(rows$coverage[2] - 0.95), 4 * rows$coverage_mcse[2])
  expect_identical(study$version, 2L)
})

# Each replicate of `estimator` must be what `fitter` (function) gives for its sample.
# `tolerance` (numbers) is for the estimate and the ends, as a share of the interval's width.
expect_single_fits <- function(design, estimator, fitter, tolerance, method = NULL,
                               truth = load_model()) {
  study <- run_study(
    truth, design, estimator, 3, 1, 1, list(quantile = 0.1), keep = TRUE, newdata = use_loads
  )
  kept <- as.data.frame(study, replicates = TRUE)
  single <- do.call(rbind, lapply(1:3, function(replicate) {
    fit <- fitter(study_sample(study, replicate))
    predicted <- predict(fit, "quantile", 0.1, method = method, newdata = use_loads)
    rbind(
      cbind(coef(fit), confint(fit, method = method)),
      as.matrix(predicted[c("estimate", "lower", "upper")])
    )
  }))
  errors <- abs(kept[c("estimate", "lower", "upper")] - single) / (single[, 3] - single[, 2])
  testthat::expect_lt(max(t(errors) / tolerance), 1)
}

mixed_groups <- design_groups(
  list(design_censored(9, failures = 6), design_rss(3, 3, rho = 0.8), design_records(4)),
  three_loads
)

test_that("a replicate's maximum is the single fit's, under every design and model", {
  designs <- list(
    design_srs(6), design_rss(3, 2), design_censored(8, time = 6), design_records(4),
    design_progressive(c(2, 0, 0, 1, 3))
  )
  fitter <- function(x) fit_mle(~load, "weibull", x)
  for (design in c(lapply(designs, design_groups, three_loads), list(mixed_groups))) {
    for (method in c("wald", "profile")) {
      expect_single_fits(design, est_mle(interval = method), fitter, 1e-6, method)
    }
  }
  arguments <- list(
    list(fixed = c(load = -0.4)), list(family = "lognormal"), list(acts_on = "hazard"),
    list(formula = ~ load + I(load^2)), list(anc = list(shape = ~load)), list(formula = ~1)
  )
  for (own in arguments) {
    model <- utils::modifyList(list(formula = ~load, family = "weibull"), own)
    fitter <- function(x) do.call(fit_mle, c(unname(model[1]), model[-1], list(data = x)))
    estimator <- do.call(est_mle, c(own, interval = "wald"))
    expect_single_fits(mixed_groups, estimator, fitter, 1e-6, "wald")
  }
})

test_that("a replicate's posterior is the single fit's", {
  prior <- list(
    shape = prior_gamma(8, 4), scale = prior_lognormal(2, 1), load = prior_normal(0, 0.3)
  )
  tolerance <- c(1e-4, 1e-3, 1e-3)
  groups <- design_groups(design_rss(3, 3), three_loads)
  for (method in c("quadrature", "lindley")) {
    fitter <- function(x) fit_bayes(~load, "weibull", x, prior = prior, method = method)
    expect_single_fits(groups, est_bayes(prior, method = method), fitter, tolerance)
  }
  for (method in c("mcmc", "gibbs", "importance")) {
    estimator <- est_bayes(prior, method = method, interval = "none")
    study <- run_study(load_model(), groups, estimator, 2, 1, keep = TRUE)
    fits <- lapply(1:2, function(i) {
      fit_bayes(~load, "weibull", study_sample(study, i), prior = prior, method = method, seed = i)
    })
    error <- sqrt(2) * unlist(lapply(fits, function(fit) fit$diagnostics[, "mcse_mean"]))
    gap <- as.data.frame(study, replicates = TRUE)$estimate - unlist(lapply(fits, coef))
    expect_lt(max(abs(gap / error)), 4)
  }
})

test_that("E-Bayes with a known effect is E-Bayes of the lives that it rescales", {
  hyper <- hyperprior(2, 3, 1)
  study <- run_study(
    life_model("exponential", ~load, c(rate = 1, load = 0.5)),
    design_groups(design_srs(4), three_loads), est_ebayes(hyper, c(load = 0.5)), 1, 1
  )
  table <- as.data.frame(study_sample(study, 1))
  single <- fit_ebayes(table$x * exp(0.5 * table$load), "exponential", hyper)
  expect_equal(summary(study)$mean, unname(coef(single)), tolerance = 1e-4)
})

test_that("an estimator may assume or estimate another ranking", {
  groups <- design_groups(design_rss(3, 10, rho = 0.7), three_loads)
  for (rho in c(1, NA)) {
    study <- run_study(load_model(), groups, est_mle(rho = rho, interval = "none"), 1, 1)
    table <- as.data.frame(study_sample(study, 1))
    assumed <- rho
    fit <- fit_mle(rss_data(x, rank, 3, rho = assumed) ~ load, "weibull", table)
    expect_equal(summary(study)$mean, unname(coef(fit)), tolerance = 1e-6)
  }
  expect_identical(summary(study)$truth, c(2, 10, -0.5, 0.7))
})

test_that("targets are labelled, and have a truth where they have a meaning", {
  estimators <- list(
    same = est_mle(), more = est_mle(formula = ~ load + I(load^2)), none = est_mle(formula = ~1),
    other = est_mle(formula = ~ I(load^2)), hazard = est_mle(acts_on = "hazard"),
    gamma = est_mle(family = "gamma")
  )
  study <- run_study(
    load_model(), design_groups(design_srs(8), three_loads), estimators, 5, 1,
    targets = list(reliability = 4, mean = TRUE), newdata = use_loads
  )
  table <- summary(study)
  expect_identical(table$target[3:7], c(
    "load", "reliability(4) at load = 0", "mean at load = 0", "reliability(4) at load = 2.5",
    "mean at load = 2.5"
  ))
  scale <- 10 * exp(-0.5 * use_loads$load)
  quantities <- c(rbind(pweibull(4, 2, scale, lower.tail = FALSE), scale * gamma(1.5)))
  coefficients <- c(list(c(2, 10, -0.5), c(2, 10, -0.5, 0), c(2, 10)), rep(list(rep(NA, 3)), 3))
  expect_equal(table$truth, unlist(lapply(coefficients, c, quantities)))
  expect_output(print(study), "with scale ~ load")
})

test_that("a truth without covariates gives the size of a test of them", {
  study <- run_study(
    life_dist("lognormal", meanlog = 1, sdlog = 2), design_groups(design_srs(4), three_loads),
    est_mle(formula = ~load, interval = "wald"), 4000, 1
  )
  row <- subset(summary(study), target == "load")
  expect_identical(row$truth, 0)
  exact <- 2 * pt(qnorm(0.975) * sqrt(10 / 12), 10) - 1
  expect_lt(abs(row$coverage - exact), 4 * row$coverage_mcse)
})

test_that("an R function sees the covariates, and survreg agrees with the built-in estimator", {
  skip_if_not_installed("survival")
  by_survreg <- function(sample) {
    table <- as.data.frame(sample)
    fit <- survival::survreg(survival::Surv(lower, upper < Inf) ~ load, table)
    b10 <- predict(fit, data.frame(load = 0), "quantile", p = 0.1)
    c(shape = 1 / fit$scale, coef(fit)["load"], "quantile(0.1) at load = 0" = unname(b10))
  }
  study <- run_study(
    load_model(), design_groups(design_censored(10, failures = 7), three_loads),
    list(ours = est_mle(), survreg = by_survreg), 20, 1,
    targets = list(quantile = 0.1), keep = TRUE, newdata = use_loads
  )
  for (target in c("shape", "load", "quantile(0.1) at load = 0")) {
    kept <- split(replicates_of(study, target)[c("truth", "estimate")], c("ours", "survreg"))
    expect_equal(kept$ours, kept$survreg, tolerance = 1e-6, ignore_attr = TRUE)
  }
})

test_that("future values are drawn at their own covariates, the same for every estimator", {
  label <- paste(future_labels(1, 4), "at load = 2.5")
  estimators <- list(
    full = est_mle(), none = est_mle(formula = ~1), own = function(sample) setNames(1, label)
  )
  study <- run_study(
    load_model(), design_groups(design_srs(10), three_loads), estimators, 300, 1,
    targets = list(future = c(rank = 1, size = 4)), keep = TRUE, newdata = use_loads
  )
  kept <- replicates_of(study, label)
  truths <- split(kept$truth, kept$estimator)
  expect_identical(truths$none, truths$full)
  expect_identical(truths$own, truths$full)
  expect_gt(ks.test(truths$full, pweibull, 2, 10 * exp(-1.25) / 2)$p.value, 0.001)
})

test_that("threads and checkpoints leave no trace, and another model's checkpoint is refused", {
  centre <- 2
  run <- function(..., newdata = use_loads) {
    coefficients <- c(shape = 2, scale = 4, "I(load - centre)" = 1)
    truth <- life_model("weibull", ~ I(load - centre), coefficients)
    estimators <- list(full = est_mle(), none = est_mle(formula = ~1))
    run_study(
      truth, mixed_groups, estimators, 100, 1, ..., targets = list(mean = TRUE), newdata = newdata
    )
  }
  whole <- run(threads = 2)
  path <- withr::local_tempfile()
  expect_identical(summary(run(threads = 1, checkpoint = path)), summary(whole))
  expect_identical(readRDS(path)$version, 2L)
  expect_identical(summary(run(checkpoint = path)), summary(whole))
  expect_refusal(run(checkpoint = path, newdata = data.frame(load = 1)), "`newdata`")
  sample <- study_sample(whole, 7)
  centre <- 0
  expect_refusal(run(checkpoint = path), "`predictors`")
  expect_identical(study_sample(whole, 7), sample)
})

test_that("a group that may have no failure is counted, and can be replayed", {
  truth <- life_model("exponential", ~site, c(rate = 1, siteB = -2))
  groups <- design_groups(design_censored(5, time = 2), data.frame(site = c("A", "B")))
  study <- run_study(truth, groups, est_mle(), 1000, 1)
  failures <- study_failures(study)
  expect_identical(unique(failures$cause), "no_mle")
  chance <- 1 - (1 - exp(-10)) * (1 - exp(-10 * exp(-2)))
  expect_gt(binom.test(failures$count[1], 1000, chance)$p.value, 0.001)
  sample <- study_sample(study, failures$first[1])
  expect_error(fit_mle(~site, "exponential", sample), class = "ordlife_error_no_mle")
})

test_that("a study without covariates keeps the first format", {
  path <- withr::local_tempfile()
  study <- run_study(usual_truth("chen"), design_srs(5), est_mle(), 5, 1, checkpoint = path)
  expect_identical(c(study$version, readRDS(path)$version, est_bayes()$version), rep(1L, 3))
})

test_that("a study that makes no sense is refused before it runs", {
  groups <- design_groups(design_srs(5), three_loads)
  run <- function(estimator = est_mle(), ..., truth = load_model(), design = groups) {
    run_study(truth, design, estimator, 5, 1, ...)
  }
  run_plain <- function(...) run(..., truth = usual_truth("weibull"), design = design_srs(5))
  mean <- list(mean = TRUE)
  expect_refusal(run(design = design_srs(5)), "design_groups()")
  expect_refusal(run_plain(est_mle(formula = ~load)), "design_groups()")
  expect_refusal(run_plain(newdata = use_loads), "no design has any")
  expect_refusal(run(targets = mean), "`newdata`")
  expect_refusal(run(newdata = use_loads), "there are none")
  expect_refusal(run(targets = mean, newdata = data.frame(z = 1)), "no column `load`")
  expect_refusal(run(targets = mean, newdata = data.frame(load = c(1, 1))), "two rows")
  expect_refusal(run(est_mle(formula = ~ scale(load))), "as a whole")
  expect_refusal(run(est_mle(fixed = c(z = 1))), "`z`")
  on_shape <- load_model(acts_on = "shape")
  expect_refusal(run(est_mle(family = "lognormal"), truth = on_shape), "`acts_on`")
  expect_refusal(est_mle(formula = "load"), "`formula`")
  expect_error(
    run(est_mle(formula = ~ load + I(2 * load))), class = "ordlife_error_unidentified"
  )
})

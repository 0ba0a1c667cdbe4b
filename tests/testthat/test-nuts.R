nuts_table <- regression_table(40)
nuts_regression <- function(...) fit_bayes(time ~ z + g, "lognormal", nuts_table, ...)

# The largest distance of the means of `fit` from `expected`, in Monte Carlo standard errors.
mean_error <- function(fit, expected) {
  max(abs(coef(fit) - expected) / fit$diagnostics[, "mcse_mean"])
}

test_that("NUTS agrees with quadrature on every family, and on every kind of sample", {
  families <- names(usual_parameters)
  for (i in seq_along(families)) {
    family <- families[i]
    fixed <- usual_fixed(family)
    prior <- priors_about(family, usual_parameters[[family]], fixed)
    samples <- every_kind_of_sample(usual_truth(family), seed = 11)
    kinds <- names(samples)[if (family == "powerfn") TRUE else i %% length(samples) + 1]
    for (kind in kinds) {
      fit <- function(...) suppressWarnings(fit_bayes(samples[[kind]], family, prior, fixed, ...))
      random <- fit(method = "nuts", draws = 2000, warmup = 100, seed = 1)
      expect_lt(mean_error(random, coef(fit())), 4, label = paste(family, kind))
    }
  }
})

test_that("a lognormal regression's draws follow Student's t and the chi-squared", {
  least_squares <- lm(log(time) ~ z + g, nuts_table)
  p <- c(0.01, 0.1, 0.5, 0.9, 0.99)
  # A low target makes steps so long that many must be divided.
  for (target in c(0.9, 0.3)) {
    draws <- as.matrix(nuts_regression(draws = 40000, target_acceptance = target, seed = 1))
    t <- (t(draws[, -2]) - coef(least_squares)) / sqrt(diag(vcov(least_squares)))
    uniform <- rbind(pt(t, 36), pchisq(deviance(least_squares) / draws[, "sdlog"]^2, 36))
    below <- vapply(p, function(cut) rowMeans(uniform < cut), double(5))
    expect_lt(max(abs(t(below) - p) / sqrt(p * (1 - p) / 10000)), 4)
  }
})

# One survivor and this prior leave a rate that is gamma(`shape`, 1). If that shape is small, the
# log has a long flat tail on one side and a wall on the other.
fit_with_wall <- function(shape, ...) {
  prior <- list(rate = prior_gamma(shape, 0.5))
  fit_bayes(censored_data(0.5, Inf), "exponential", prior, method = "nuts", seed = 1, ...)
}

test_that("divided steps keep a posterior with a steep wall exact", {
  fit <- fit_with_wall(0.2, draws = 2e5, target_acceptance = 0.5)
  expect_identical(sum(fit$trajectories[, "divergent"]), 0)
  p <- c(0.1, 0.5, 0.9, 0.99)
  below <- ecdf(fit$draws)(log(qgamma(p, 0.2)))
  expect_lt(max(abs(below - p) / sqrt(p * (1 - p) / fit$diagnostics[, "ess_bulk"])), 4)
})

test_that("the metric copes with an uncentred calendar year", {
  table <- transform(nuts_table, year = 2000 + 5 * z)
  wide <- prior_normal(0, 1e4)
  prior <- list(meanlog = wide, year = wide, gb = wide, gc = wide)
  fit <- expect_silent(fit_bayes(time ~ year + g, "lognormal", table, prior = prior, seed = 1))
  expect_gt(min(fit$diagnostics[, "ess_bulk"]), 2000)
  expected <- replace(coef(fit), -2, coef(lm(log(time) ~ year + g, table)))
  expect_lt(mean_error(fit, expected), 4)
})

test_that("threads change nothing, in a fit or in a study", {
  fit <- nuts_regression(chains = 5, seed = 1, threads = 1)
  for (threads in c(2, 8)) {
    expect_identical(update(fit, threads = threads)[names(fit)], fit[names(fit)])
  }
  expect_identical(stored_chain_study(threads = 1)$outcomes, stored_chain_study()$outcomes)
})

test_that("NUTS is the default beyond three coefficients, unless a proposal is given", {
  fit <- nuts_regression(seed = 1)
  expect_output(print(fit), "by the no-U-turn sampler.*Divergences: 0 of 8,000 transitions")
  expect_output(print(summary(fit)), "8,000 draws from 4 chains.*Divergences: 0 of")
  expect_identical(nuts_regression(proposal = "adaptive", seed = 1)$method, "mcmc")
  expect_identical(update(fit, proposal = "adaptive", seed = 1)$method, "mcmc")
  expect_identical(update(fit, data = regression_table(251))$settings$draws, 4000)
})

test_that("draws, chains, thin and warmup mean what they do for other chains", {
  fit <- function(...) suppressWarnings(nuts_regression(chains = 3, warmup = 60, seed = 1, ...))
  every <- as.array(fit(draws = 300))
  expect_identical(dim(every), c(100L, 3L, 5L))
  expect_identical(as.array(fit(draws = 150, thin = 2)), every[c(FALSE, TRUE), , ])
  expect_lt(mean_error(nuts_regression(warmup = 0, seed = 1), coef(nuts_regression(seed = 2))), 6)
})

test_that("divergences are counted, printed and warned of, and a higher target cures them", {
  fit <- function(target) fit_with_wall(0.02, target_acceptance = target)
  caught <- catch_conditions(fit(0.5))
  count <- format_count(sum(caught$value$trajectories[, "divergent"]))
  expect_match(
    caught$warnings[["ordlife_warning_divergence"]], paste0("^", count, " of 8,000.*Raise `target")
  )
  expect_output(print(caught$value), paste("Divergences:", count))
  expect_identical(sum(suppressWarnings(fit(0.99))$trajectories[, "divergent"]), 0)

  estimator <- est_bayes(
    list(rate = prior_gamma(0.02, 0.5)), method = "nuts", draws = 2000, target_acceptance = 0.5
  )
  study <- run_study(
    life_dist("exponential", rate = 1e-6), design_censored(1, time = 0.5), estimator, 3, seed = 1
  )
  warnings <- study_warnings(study)
  expect_identical(warnings$count[warnings$class == "ordlife_warning_divergence"], 3)
})

test_that("trajectories that stop at the depth limit are reported", {
  caught <- catch_conditions(fit_with_wall(0.002, draws = 1000, target_acceptance = 0.99))
  expect_match(caught$warnings[["ordlife_warning_accuracy"]], "depth limit")
  expect_output(print(caught$value), "At the depth limit: [1-9]")
})

test_that("bad settings are refused", {
  for (target in list(0, 1, NA, "high", c(0.8, 0.9))) {
    expect_refusal(nuts_regression(target_acceptance = target), "between 0 and 1")
  }
  expect_refusal(nuts_regression(threads = 0), "`threads`")
  expect_refusal(nuts_regression(method = "nuts", proposal = "normal"), "no use for `proposal`")
  expect_refusal(nuts_regression(method = "mcmc", target_acceptance = 0.9), "no use for")
})

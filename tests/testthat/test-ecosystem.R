test_that("tidy(), glance() and augment() give broom's shapes", {
  skip_if_not_installed("generics")
  for (fit in list(fit_mle(chen_rss, "chen"), fit_bayes(chen_rss, "chen", chen_priors))) {
    tidy <- generics::tidy(fit, conf.int = TRUE, conf.level = 0.9)
    expect_named(tidy, c("term", "estimate", "std.error", "conf.low", "conf.high"))
    expect_close(
      as.matrix(tidy[-1]), cbind(coef(fit), sqrt(diag(vcov(fit))), confint(fit, level = 0.9)), 1e-12
    )
    expect_identical(generics::glance(fit)[c("df", "nobs")], data.frame(df = 2L, nobs = 5L))
    expect_identical(generics::augment(fit)$.resid, residuals(fit))
  }
})

test_that("posterior, coda and bayesplot take a fit's draws", {
  for (package in c("posterior", "coda", "bayesplot")) skip_if_not_installed(package)
  exact <- fit_bayes(chen_rss, "chen", chen_priors)
  draws <- posterior::summarise_draws(
    posterior::as_draws(exact, draws = 20000, seed = 1), "mean", "sd"
  )
  expect_close(
    c(as.double(draws$mean), as.double(draws$sd)), c(coef(exact), sqrt(diag(vcov(exact)))), 0.02
  )

  fit <- update(exact, method = "mcmc", chains = 3, thin = 2, seed = 1)
  chains <- coda::as.mcmc.list(fit)
  expect_identical(c(coda::nchain(chains), coda::thin(chains)), c(3, 2))
  expect_close(summary(chains)$statistics[, "Mean"], coef(fit), 1e-10)
  expect_identical(nrow(bayesplot::mcmc_trace(as.array(fit))$data), 2L * 20001L)
})

test_that("loo() estimates the exact leave-one-out density, and refuses records", {
  skip_if_not_installed("loo")
  table <- as.data.frame(draw_sample(design_rss(3, 15), usual_truth("shanker"), seed = 1))
  prior <- list(theta = prior_gamma(4, 8))
  fit <- function(rows) fit_bayes(as_life_data(table[rows, ]), "shanker", prior)
  exact <- marginal_likelihood(fit(1:45)) - vapply(
    -(1:45), function(rows) marginal_likelihood(fit(rows)), 0
  )
  expect_lt(max(abs(loo::loo(fit(1:45), seed = 1)$pointwise[, "elpd_loo"] - exact)), 0.06)
  expect_refusal(loo::loo(fit_bayes(record_data(1:4), "exponential")), "depend on each other")
})

test_that("autoplot() draws the fitted reliability, its band and the data", {
  skip_if_not_installed("ggplot2")
  fit <- fit_mle(appliances, "chen")
  layers <- ggplot2::ggplot_build(ggplot2::autoplot(fit))$data
  expect_close(layers[[1]]$ymax, predict(fit, at = layers[[1]]$x)$upper, 1e-10)
  expect_equal(layers[[3]]$x, sort(appliances))
})

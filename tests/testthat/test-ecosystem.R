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

test_that("tidy() gives the rows that `parm` names, each with its own interval", {
  skip_if_not_installed("generics")
  fit <- fit_mle(bank_waits, "weibull")
  whole <- generics::tidy(fit, conf.int = TRUE)
  expect_equal(generics::tidy(fit, TRUE, parm = 2:1), whole[2:1, ], ignore_attr = TRUE)
  expect_equal(generics::tidy(fit, parm = "scale"), whole[2, 1:3], ignore_attr = TRUE)
})

test_that("augment() gives new observations their residuals under the fit", {
  skip_if_not_installed("generics")
  fit <- fit_mle(as.difftime(c(1, 3), units = "days"), "exponential")
  new <- data.frame(id = 7:8, time = as.difftime(1:2, units = "weeks"), status = 1:0)
  expect_equal(generics::augment(fit, newdata = new), cbind(new, .resid = c(3.5, 7 + log(2))))
  expect_equal(generics::augment(fit, newdata = 4), data.frame(x = 4, .resid = 2))
  expect_equal(generics::augment(fit, new["id"]), data.frame(id = 7:8, .resid = c(0.5, 1.5)))
  expect_refusal(generics::augment(fit, newdata = -1), "Observation 1 is -1")
  expect_refusal(generics::augment(fit, new[1, ]), "as `newdata`")
})

test_that("a matrix, a data frame and coda's mcmc hold the draws", {
  skip_if_not_installed("coda")
  fit <- fit_bayes(chen_rss, "chen", chen_priors, method = "mcmc", seed = 1)
  for (convert in list(as.matrix, as.data.frame, coda::as.mcmc)) {
    expect_equal(colMeans(convert(fit)), coef(fit))
    expect_identical(dim(convert(fit_bayes(1:3, "exponential"), draws = 50)), c(50L, 1L))
    expect_refusal(convert(fit_mle(1:3, "exponential")), "has no draws")
  }
})

test_that("loo_compare() warns of other observations, and not of another form of the same", {
  skip_if_not_installed("loo")
  loo <- function(x, family = "exponential") loo::loo(fit_bayes(x, family), draws = 1000, seed = 1)
  plain <- loo(bank_waits)
  same <- survival::Surv(0 * bank_waits, bank_waits, bank_waits > 0)
  expect_silent(loo::loo_compare(plain, loo(same, "lindley")))
  padded <- expect_silent(loo(survival::Surv(c(bank_waits, 0), c(bank_waits, 0) > 0)))
  expect_close(padded$estimates["elpd_loo", 1], plain$estimates["elpd_loo", 1], 1e-10)
  for (other in list(rev(bank_waits), survival::Surv(bank_waits, bank_waits < 30))) {
    expect_warning(loo::loo_compare(plain, loo(other)), "same y variable")
  }
})

test_that("advice on poor draws names only methods that can take the model", {
  family <- life_family(
    "f", cumhaz = ~ (x / a)^b + (x / c)^d, pars = setNames(rep("positive", 4), letters[1:4])
  )
  prior <- lapply(family$pars, function(domain) prior_gamma(4, 2))
  advice <- function(...) {
    tryCatch(fit_bayes(..., draws = 100, seed = 1), warning = conditionMessage)
  }
  expect_match(advice(appliances, family, prior), "`thin` and `warmup`.$")
  expect_match(advice(appliances, family, prior, method = "importance"), "\"nuts\".$")
  expect_match(advice(appliances, "chen", method = "mcmc"), "\"quadrature\".$")
})

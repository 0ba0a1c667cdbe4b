test_that("fit_all() ranks by AIC, and keeps a failure as a row", {
  table <- fit_all(appliances, c("lognormal", "giw", "chen", "exponential"), reps = 99, seed = 1)
  expect_identical(table$model, c("chen", "exponential", "lognormal", "giw"))
  log_likelihood <- sum(dexp(appliances, 1 / mean(appliances), log = TRUE))
  expect_close(
    table[2, c("aic", "aicc", "bic")], -2 * log_likelihood + c(2, 2 + 4 / 58, log(60)), 1e-12
  )
  expect_close(table$ks[2], ks.test(appliances, pexp, 1 / mean(appliances))$statistic, 1e-10)
  expect_true(table$ad_p_value[1] > 0.2 && table$ad_p_value[3] < 0.02)
  expect_match(table$problem[4], "No data can separate")
  expect_output(print(table), "giw: No data")
  expect_identical(with(fit_all(c(-1, 2, 4)), model[problem == ""]), "normal")
})

test_that("Bayes factors rank fits with proper priors", {
  fit <- function(shape, rate) {
    fit_bayes(c(1, 2, 4), "exponential", list(rate = prior_gamma(shape, rate)))
  }
  evidence <- function(a, b) b^a * gamma(a + 3) / gamma(a) / (b + 7)^(a + 3)
  table <- compare_fits(far = fit(5, 1), near = fit(2, 4))
  expect_identical(table$model, c("near", "far"))
  expect_close(table$bayes_factor, c(1, evidence(5, 1) / evidence(2, 4)), 1e-8)
})

test_that("only fits of the same data are compared", {
  expect_refusal(compare_fits(fit_mle(1:5, "chen"), fit_mle(1:6, "chen")), "other data")
  expect_refusal(
    compare_fits(fit_mle(1:5, "chen"), fit_mle(record_data(1:5), "chen")), "other data"
  )
  expect_identical(
    compare_fits(list(fit_mle(1:5, "chen"), fit_mle(5:1, "chen")))$model[2], "chen 1"
  )
})

test_that("under heavy censoring the distances prefer the true family", {
  x <- withr::with_seed(1, seen_within(rweibull(200, 2), -Inf, runif(200, 0, 1)))
  table <- fit_all(x, c("weibull", "exponential"), reps = 99, seed = 1)
  expect_identical(table$model, c("weibull", "exponential"))
  expect_gt(table$ad[2], 4 * table$ad[1])
  expect_true(table$ad_p_value[1] > 0.05 && table$ad_p_value[2] == 0.01)
  expect_output(print(table), "Redrawn with right-censoring at random")
})

test_that("HQIC is AIC with a penalty of 2 log(log(n))", {
  fit <- fit_mle(appliances, "chen")
  expect_equal(compare_fits(fit)$hqic, AIC(fit, k = 2 * log(log(60))))
})

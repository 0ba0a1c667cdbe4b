test_that("a prior holds its parameters as named doubles", {
  expect_identical(prior_gamma(rate = 2L, shape = c(a = 3))$parameters, c(shape = 3, rate = 2))
  expect_identical(prior_normal(-1, 2)$parameters, c(mean = -1, sd = 2))
  expect_identical(prior_lognormal(-1, 2)$parameters, c(meanlog = -1, sdlog = 2))
  expect_identical(prior_beta(1, 2)$parameters, c(shape1 = 1, shape2 = 2))
  expect_identical(prior_uniform(-1, 2)$parameters, c(min = -1, max = 2))
  expect_identical(prior_flat()$parameters, double())
})

test_that("priors print as they are written", {
  expect_identical(format(prior_gamma(0, 0)), "gamma(0, 0)")
  expect_identical(format(prior_normal(100, 0.25)), "normal(100, 0.25)")
  expect_identical(format(prior_reciprocal()), "reciprocal")
  expect_output(expect_invisible(print(prior_gamma(3, 2))), "Prior: gamma(3, 2)", fixed = TRUE)
})

test_that("an invalid prior is refused with its value", {
  expect_input_error(prior_gamma(-1, 2), "`shape` must be zero or a positive number, not -1.")
  expect_input_error(prior_gamma(1, NA), "`rate`")
  expect_input_error(prior_normal(0, 0), "`sd`")
  expect_input_error(prior_lognormal("0", 1), "`meanlog`")
  expect_input_error(prior_beta(1, 1:2), "`shape2`")
  expect_input_error(prior_uniform(2, 2), "above `min` (2), not 2.")
  expect_input_error(prior_uniform(0, Inf), "not Inf")
})

test_that("an inverse gamma prior on an exponential's scale is conjugate, by every method", {
  x <- c(1, 3, 4, 9, 2, 6, 5, 8, 7, 3, 1, 11)
  fit_by <- function(method) {
    prior <- list(scale = prior_inverse_gamma(3, 16))
    fit_bayes(x, "weibull", prior, c(shape = 1), method, seed = 1)
  }
  fit <- fit_by("quadrature")
  expect_close(coef(fit), 76 / 14, 1e-6)
  expect_close(confint(fit, method = "equal_tailed"), 1 / qgamma(c(0.975, 0.025), 15, 76), 1e-4)
  expect_close(marginal_likelihood(fit), 3 * log(16) - lgamma(3) + lgamma(15) - 15 * log(76), 1e-7)
  for (method in c("mcmc", "gibbs", "nuts", "importance", "tierney_kadane")) {
    expect_close(coef(fit_by(method)), 76 / 14, 0.015)
  }
  # Lindley's expansion is the mean, 5, plus (16 - 2 * 5) / n.
  expect_close(coef(fit_by("lindley")), 5.5, 1e-6)
  expect_output(print(fit), "scale ~ inverse_gamma(3, 16)", fixed = TRUE)
})

test_that("an inverse gamma prior is cut to its parameter's range, and may be improper", {
  x <- c(0.2, 0.5, 0.9)
  bounded <- life_family("bounded", cumhaz = ~ x / s, pars = list(s = c(0.5, 2)))
  prior <- function(s) dgamma(1 / s, 3, 2) / s^2
  mass <- function(f) integrate(f, 0.5, 2, rel.tol = 1e-10)$value
  expect_close(
    marginal_likelihood(fit_bayes(x, bounded, list(s = prior_inverse_gamma(3, 2))), log = FALSE),
    mass(function(s) prior(s) * exp(-sum(x) / s) / s^3) / mass(prior), 1e-6
  )
  improper <- fit_bayes(x, "exponential", list(rate = prior_inverse_gamma(0, 0)))
  expect_close(coef(improper), 3 / sum(x), 1e-6)
  expect_input_error(marginal_likelihood(improper), "proper prior")
  expect_input_error(prior_inverse_gamma(1, -1), "`scale` must be zero or a positive number")
})

test_that("what holds a newer prior or loss has its format", {
  prior <- list(rate = prior_inverse_gamma(3, 2))
  expect_identical(fit_bayes(1:3, "exponential", prior)$version, 5L)
  expect_identical(est_bayes(prior, side = "lower")$version, 5L)
  expect_identical(est_mle(loss = loss_precautionary())$version, 5L)
  expect_identical(est_bayes(list(rate = prior_gamma(3, 2)))$version, 1L)
})

# The average of `estimate(a, b)` over the hyperprior Beta(2, 3) on a, and `slope` on b in (0, k).
over_hyperprior <- function(estimate, k, slope, tolerance = 1e-11) {
  density <- switch(slope,
    uniform = function(b) 1 / k,
    decreasing = function(b) 2 * (k - b) / k^2,
    increasing = function(b) 2 * b / k^2
  )
  over_b <- function(a) {
    integrate(
      Vectorize(function(b) estimate(a, b) * density(b)), 0, k, rel.tol = tolerance, abs.tol = 0
    )$value
  }
  integrate(
    Vectorize(function(a) over_b(a) * dbeta(a, 2, 3)), 0, 1, rel.tol = tolerance, abs.tol = 0
  )$value
}

test_that("conjugate estimates and risks are the averaged gamma formulas, for any k", {
  for (k in c(1e-9, 1.7, 500)) {
    for (slope in c("uniform", "decreasing", "increasing")) {
      fit <- fit_ebayes(c(1, 2, 4), "exponential", hyperprior(2, 3, k, slope))
      average <- function(f) over_hyperprior(function(a, b) f(3 + a, 7 + b), k, slope)
      expect_close(coef(fit), average(function(shape, rate) shape / rate), 1e-11)
      expect_close(
        coef(fit, loss_linex(2)), average(function(shape, rate) shape / 2 * log1p(2 / rate)), 1e-9
      )
      expect_close(posterior_risk(fit), average(function(shape, rate) shape / rate^2), 1e-9)
    }
  }
  expect_close(
    predict(fit, at = 2)$estimate, average(function(shape, rate) (1 + 2 / rate)^-shape), 1e-7
  )
  upper <- confint(fit, method = "equal_tailed")[2]
  expect_close(average(function(shape, rate) pgamma(upper, shape, rate)), 0.975, 1e-8)
  expect_warning(coef(fit, loss_linex(-7.01)), class = "ordlife_warning_no_moment")
})

test_that("a model that is not conjugate is integrated numerically", {
  x <- c(1.2, 3.5, 0.4, 6)
  theta <- exp(seq(-9, 3, length.out = 300))
  likelihood <- vapply(theta, function(t) prod(t^2 * (t + x) * exp(-t * x) / (t^2 + 1)), 0)
  bayes <- function(a, b) weighted.mean(theta, likelihood * theta^a * exp(-b * theta))
  fit <- fit_ebayes(x, "shanker", hyperprior(2, 3, 20, "decreasing"))
  expect_close(coef(fit), over_hyperprior(bayes, 20, "decreasing"), 1e-7)
})

test_that("E-Bayes needs one free positive parameter and a hyperprior", {
  expect_refusal(fit_ebayes(1:3, "chen", hyperprior(1, 1, 1)), "exactly one free parameter")
  expect_refusal(fit_ebayes(1:3, "normal", hyperprior(1, 1, 1), c(sd = 1)), "a positive one")
  expect_refusal(fit_ebayes(1:3, "shanker"), "`hyperprior` is missing")
})

test_that("beyond a power function's largest value, the averaged posterior has an atom", {
  # The scale's posterior is proportional to scale^(a - 4) exp(-b scale), above 4.
  mass <- function(a, b, from, g = function(scale) 1) {
    integrand <- function(y) exp(y * (a - 3) - b * exp(y)) * g(exp(y))
    integrate(integrand, log(from), 25, rel.tol = 1e-11, abs.tol = 0)$value
  }
  average <- function(from, ...) {
    over_hyperprior(function(a, b) mass(a, b, from, ...) / mass(a, b, 4), 1, "uniform", 1e-7)
  }
  fit <- fit_ebayes(c(1, 2, 4), "powerfn", hyperprior(2, 3, 1), fixed = c(shape = 1))
  found <- predict(fit, "reliability", 5, method = "equal_tailed")
  expect_close(found$estimate, average(5, function(scale) 1 - 5 / scale), 1e-6)
  expect_identical(found$lower, 0)
  expect_close(average(5 / (1 - found$upper)), 0.025, 1e-3)
  expect_close(predict(fit, "reliability", 5, 0.975)$upper, found$upper, 1e-8)
  expect_close(coef(fit), average(4, identity), 1e-6)
})

test_that("the rules over the hyperprior are refined, and a miss is reported", {
  # This loss is nearly infinite at b = 0.
  fit <- fit_ebayes(c(1, 2, 4), "exponential", hyperprior(2, 3, 2))
  linex <- function(a, b) -(3 + a) / 6.999 * log1p(-6.999 / (7 + b))
  expect_close(coef(fit, loss_linex(-6.999)), over_hyperprior(linex, 2, "uniform"), 1e-7)
  # With one failure the estimate under this loss is a / (2 + b), and its risk 1 / (2 + b).
  fit <- fit_ebayes(2, "exponential", hyperprior(2, 3, 2))
  expect_close(posterior_risk(fit, loss_weighted()), log(2) / 2, 1e-8)
  # The mean life is (2 + b) / a, whose average is infinite if the density of a is not zero at 0.
  fit <- fit_ebayes(2, "exponential", hyperprior(1, 1, 2))
  expect_warning(predict(fit, "mean"), class = "ordlife_warning")
})

# Twice the fall of `log_likelihood(shape, bound)` from the fit's maximum, at its best shape.
deviance_at <- function(fit, bound, log_likelihood, range = c(-6, 4)) {
  best <- stats::optimize(
    function(link) log_likelihood(exp(link), bound), range,
    maximum = TRUE, tol = 1e-10
  )
  2 * (as.numeric(logLik(fit)) - best$objective)
}

expect_on_cutoff <- function(fit, bounds, log_likelihood, ...) {
  expect_lt(bounds$lower, bounds$estimate)
  expect_gt(bounds$upper, bounds$estimate)
  for (bound in c(bounds$lower, bounds$upper)) {
    expect_equal(deviance_at(fit, bound, log_likelihood, ...), qchisq(0.95, 1), tolerance = 1e-5)
  }
}

test_that("bounds on a Weibull quantile and reliability hold down to two failures", {
  for (x in list(c(41, 97), c(3e5, 4e5, 9e5), survival::ifluid$time)) {
    fit <- fit_mle(x, "weibull")
    through <- function(shape, time, reliability) {
      sum(dweibull(x, shape, time / (-log(reliability))^(1 / shape), log = TRUE))
    }
    expect_on_cutoff(
      fit, predict(fit, "quantile", 0.01, method = "profile"),
      function(shape, bound) through(shape, bound, 0.99), c(-3, 3)
    )
    expect_on_cutoff(
      fit, predict(fit, "reliability", mean(x), method = "profile"),
      function(shape, bound) through(shape, mean(x), bound), c(-3, 3)
    )
  }
})

test_that("bounds hold where two of 502 units have failed", {
  units <- data.frame(time = c(50, 80, 100), status = c(1, 1, 0), qty = c(1, 1, 500))
  fit <- fit_mle(units, "weibull")
  log_likelihood <- function(shape, median) {
    scale <- median / log(2)^(1 / shape)
    sum(dweibull(c(50, 80), shape, scale, log = TRUE)) - 500 * (100 / scale)^shape
  }
  bounds <- predict(fit, "quantile", 0.5, method = "profile")
  expect_on_cutoff(fit, bounds, log_likelihood, c(-3, 3))
})

test_that("a bound leaves the edge on which the maximum lies", {
  x <- qweibull(ppoints(25), 0.7)
  fit <- suppressWarnings(fit_mle(x, "gompertz"))
  expect_identical(coef(fit)[["shape"]], 0)
  log_likelihood <- function(shape, reliability) {
    rate <- -log(reliability) * shape / expm1(shape * 8)
    sum(log(rate) + shape * x - rate * expm1(shape * x) / shape)
  }
  bounds <- suppressWarnings(predict(fit, "reliability", 8, method = "profile"))
  expect_on_cutoff(fit, bounds, log_likelihood, c(-25, 1))
})

test_that("a mean has no upper bound where the likely shapes include infinite means", {
  fit <- fit_mle(exp(qlogis(ppoints(7), scale = 0.65)), "loglogistic")
  expect_lt(confint(fit)["shape", 1], 1)
  bounds <- predict(fit, "mean", method = "profile")
  expect_identical(bounds$upper, Inf)
  expect_gt(bounds$lower, 0)
})

test_that("a quantity that no free parameter moves is its own bound", {
  fit <- fit_mle(c(0.3, 0.9, 1.4, 2.2), "weibull", fixed = c(scale = 1))
  bounds <- predict(fit, "reliability", c(0, 1), method = "profile")
  expect_equal(bounds$lower, exp(-c(0, 1)))
  expect_equal(bounds$upper, exp(-c(0, 1)))
})

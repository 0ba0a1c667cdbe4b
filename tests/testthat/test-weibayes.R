bound_of <- function(...) coef(weibayes(...))[["scale"]]

test_that("the bound is the chi-squared one, whatever makes up the time on test", {
  expected <- function(total, failures, level = 0.95) {
    sqrt(2 * total / qchisq(level, 2 * failures + 2))
  }
  survivors <- data.frame(time = c(5, 7, 9), status = 0)
  expect_equal(bound_of(survivors, 2, 0.9), expected(155, 0, 0.9))
  expect_equal(bound_of(survivors, 2, weights = c(10, 1, 1)), expected(380, 0))
  expect_equal(bound_of(transform(survivors, status = c(1, 0, 1)), 2), expected(155, 2))
  expect_equal(bound_of(cbind(survivors, entry = c(2, 1, 4)), 2), expected(155 - 21, 0))
  expect_equal(bound_of(progressive_data(c(1, 3), c(2, 4)), 2), expected(3 + 45, 2))
  expect_equal(bound_of(record_data(c(1, 2, 4)), 2), expected(16, 3))
  expect_equal(bound_of(data.frame(time = 1e200, status = 0), 50) / 1e200, (-log(0.05))^-0.02)
})

test_that("an interval gets the posterior's bound", {
  likelihood <- function(rate) (exp(-rate) - exp(-4 * rate)) * exp(-9 * rate)
  rate <- bound_of(data.frame(lower = c(1, 3), upper = c(2, Inf)), 2)^-2
  beyond <- integrate(likelihood, rate, Inf)$value / integrate(likelihood, 0, Inf)$value
  expect_equal(beyond, 0.05, tolerance = 1e-4)
})

test_that("a sample without failures is pointed to weibayes()", {
  survivors <- data.frame(time = c(5, 7, 9), status = 0)
  expect_error(fit_mle(survivors, "weibull"), "weibayes", class = "ordlife_error_no_mle")
  expect_error(fit_bayes(survivors, "weibull"), "weibayes", class = "ordlife_error_improper")
  expect_input_error(weibayes(survivors), "`shape` is missing")
  expect_input_error(weibayes(c(-1, 2), 2), "needs positive lifetimes")
})

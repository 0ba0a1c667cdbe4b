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

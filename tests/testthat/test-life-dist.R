test_that("a distribution takes its parameters singly or together", {
  truth <- life_dist("chen", lambda = 2L, beta = c(estimate = 0.5))
  expect_identical(coef(truth), c(beta = 0.5, lambda = 2))
  expect_identical(life_dist("chen", coef(truth)), truth)
  expect_identical(life_dist(beta = 0.5, lambda = 2, family = "chen"), truth)
  expect_output(print(truth), "Distribution: chen(beta = 0.5, lambda = 2)", fixed = TRUE)
})

test_that("a parameter whose name begins the word `family` stays a parameter", {
  own <- new_family("own", c(f = "positive", g = "real"), c(0, Inf))
  forward <- function(...) life_dist(...)
  expect_identical(coef(life_dist(own, f = 2, g = 3)), c(f = 2, g = 3))
  expect_identical(coef(forward(own, g = 3, f = 2)), c(f = 2, g = 3))
  expect_identical(coef(life_dist(family = own, f = 2, g = 3)), c(f = 2, g = 3))
  expect_input_error(life_dist("shanker", f = 2), "unknown parameter `f`")
})

test_that("a distribution needs every parameter, named and in range", {
  expect_input_error(life_dist("chen", beta = 1), "no value for `lambda`")
  expect_input_error(life_dist("chen", 1, 2), "needs a parameter's name")
  expect_input_error(life_dist("shanker", 1), "needs a parameter's name")
  expect_input_error(life_dist("chen", beta = -1, lambda = 1), "not -1")
})

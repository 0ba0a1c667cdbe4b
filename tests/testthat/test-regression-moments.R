# Under the default priors a normal linear model's coefficients have Student's t posterior, on as
# many degrees of freedom as there are observations to spare.
few <- data.frame(
  y = c(1.2, 2.9, 1.7, 3.8, 0.4, 2.2, 3.1), z = c(1, 2, 3, 1, 2, 3, 4), g = c(0, 0, 0, 1, 1, 1, 1)
)

sampled <- function(formula, rows) {
  suppressWarnings(fit_bayes(formula, "normal", few[rows, ], method = "mcmc", seed = 1))
}

test_that("chains give no mean on one degree of freedom, and no variance on two", {
  for (fit in list(sampled(y ~ z, 1:3), sampled(y ~ z + g, 1:4))) {
    expect_warning(means <- coef(fit), "infinite expectation")
    expect_true(all(is.na(means)))
  }
  fit <- sampled(y ~ z + g, 1:5)
  expect_false(anyNA(coef(fit)))
  expect_true(all(is.na(diag(suppressWarnings(vcov(fit))))))
})

test_that("on four degrees of freedom they give both", {
  fit <- sampled(y ~ z + g, 1:7)
  expect_false(anyNA(vcov(fit)))
})

test_that("an effect that only its prior identifies has that prior's mean", {
  fit <- fit_bayes(
    y ~ z + I(2 * z), "weibull", few,
    prior = list(z = prior_normal(0, 1)), seed = 1
  )
  expect_lt(abs(suppressWarnings(coef(fit))[["z"]]), 0.15)
})

test_that("the marginals of an intercept and a slope are Student's t", {
  fit <- fit_bayes(y ~ I(z + 2000), "normal", few)
  found <- confint(fit, c(1, 3), method = "equal_tailed")
  expect_equal(unname(found), unname(confint(lm(y ~ I(z + 2000), few))), tolerance = 1e-5)
})

test_that("a model predicts what its formulas say", {
  coefficients <- c(load = -0.5, "shape(siteB)" = 0.2, scale = 10, shape = 2, siteB = 0.3)
  model <- life_model("weibull", time ~ site + load, coefficients, anc = list(shape = ~site))
  places <- data.frame(site = c("B", "A", "B"), load = c(0, 1, 2.5))
  is_b <- places$site == "B"
  shape <- 2 * exp(0.2 * is_b)
  scale <- 10 * exp(0.3 * is_b - 0.5 * places$load)
  found <- predict(model, "quantile", 0.1, newdata = places)
  expect_named(found, c("site", "load", "at", "estimate", "lower", "upper"))
  expect_equal(found$estimate, qweibull(0.1, shape, scale))
  one <- data.frame(site = factor("B", c("A", "B")), load = 0)
  expect_equal(predict(model, "mean", newdata = one)$estimate, scale[1] * gamma(1 + 1 / shape[1]))
  expect_mapequal(coef(model), coefficients)
  expect_output(print(model), "weibull, scale ~ site + load, shape ~ site", fixed = TRUE)
  expect_identical(model$version, 2L)
})

test_that("time, hazard, offsets and formulas without an intercept are honoured", {
  reliability <- function(model) predict(model, at = 2, newdata = three_loads)$estimate
  gamma_model <- function(on) {
    life_model("gamma", ~load, c(shape = 2, rate = 1, load = 0.3), acts_on = on)
  }
  factor <- exp(0.3 * 1:3)
  expect_equal(reliability(gamma_model("time")), pgamma(2 / factor, 2, lower.tail = FALSE))
  expect_equal(reliability(gamma_model("hazard")), pgamma(2, 2, lower.tail = FALSE)^factor)
  expect_equal(
    reliability(life_model("exponential", ~ offset(log(load)), c(rate = 0.1))), exp(-0.2 * 1:3)
  )
  expect_equal(reliability(life_model("exponential", ~ 0 + load, c(load = 0.3))), exp(-2 * factor))
})

test_that("a fit's coefficients make the model that it predicts by", {
  fit <- fit_mle(time ~ log(voltage), "gamma", insulating_fluid)
  model <- life_model("gamma", formula(fit), coef(fit))
  use <- data.frame(voltage = 25)
  expect_equal(
    predict(model, "mean", newdata = use)$estimate, predict(fit, "mean", newdata = use)$estimate
  )
})

test_that("terms that depend on the whole table are refused", {
  terms <- c("poly(z, 2)", "scale(z)", "I(z - mean(z))", "I(z/max(z))", "cut(z, 3)", "rank(z)")
  for (term in terms) {
    expect_refusal(life_model("exponential", reformulate(term), c(rate = 1, z = 1)), term)
  }
  expect_refusal(load_model(anc = list(shape = ~ scale(load))), "depends on the data as a whole")
  degree <- 2
  expect_refusal(
    predict(
      life_model("exponential", ~ poly(z, degree), c(rate = 1, z = 1)), "mean",
      newdata = data.frame(z = c(1, 2, 4, 8, 9))
    ),
    "depends on the data as a whole"
  )
  raw <- c(rate = 1, "poly(z, 2, raw = TRUE)1" = 1, "poly(z, 2, raw = TRUE)2" = -1)
  model <- life_model("exponential", ~ poly(z, 2, raw = TRUE), raw)
  expect_equal(predict(model, "mean", newdata = data.frame(z = 3))$estimate, exp(6))
})

test_that("a bad model is refused with its cause", {
  model <- function(coef, formula = ~z) life_model("weibull", formula, coef)
  expect_refusal(life_model("weibull", ~z), "`coef`")
  expect_refusal(model(c(shape = 1, scale = 1), ~1), "life_dist()")
  expect_refusal(model(c(1, 1, 1)), "needs the name")
  expect_refusal(model(c(shape = 1, z = 1)), "no value for `scale`")
  expect_refusal(model(c(shape = -1, scale = 1, z = 1)), "`shape` must be a positive")
  expect_refusal(model(c(shape = 1, scale = 1, z = NA)), "`z` must be a finite")
  expect_refusal(model(c(shape = 1, scale = 1, z = 1), ~ 0 + z), "without an intercept")
  mean_at <- function(model, ...) predict(model, "mean", newdata = data.frame(...))
  expect_refusal(mean_at(model(c(shape = 1, scale = 1, y = 1)), z = 1), "but `coef` has `y`")
  expect_refusal(mean_at(model(c(shape = 1, scale = 1, zB = 1)), z = "B"), "model's levels")
  expect_refusal(mean_at(load_model(), other = 1), "needs the covariate `load`")
  expect_refusal(predict(load_model(), "mean"), "`newdata` is missing")
})

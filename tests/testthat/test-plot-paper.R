tested <- data.frame(time = c(3, 5, 8, 9, 12, 12), status = c(1, 1, 0, 1, 0, 0))

test_that("a fit's band has the bounds that predict() gives", {
  fit <- fit_mle(strengths, "gamma")
  for (method in c("wald", "profile")) {
    band <- drawn_by("polygon", probability_plot(fit, level = 0.8, method = method))[[1]]
    bounds <- predict(fit, "quantile", 1 - exp(-exp(band$y[50])), 0.8, method = method)
    expect_equal(band$x[c(50, 151)], ends_of(bounds), tolerance = 1e-4)
  }
  expect_length(drawn_by("polygon", probability_plot(fit, bands = FALSE)), 0)
  groups <- fit_mle(time ~ log(voltage), "weibull", insulating_fluid)
  expect_gt(length(drawn_by("polygon", probability_plot(groups))), 0)
})

test_that("censored units are marked at their ages", {
  marks <- function(x) utils::tail(drawn_by("points.default", probability_plot(x)), 1)[[1]]$x
  expect_equal(marks(tested), c(8, 12))
  expect_equal(marks(progressive_data(c(1, 2, 4), c(2, 0, 3))), c(1, 4))
  expect_equal(marks(data.frame(lower = c(-Inf, 2, 3, 5), upper = c(1, 2, 3, Inf))), c(5, 1))
})

test_that("several samples, fits and distributions share a sheet", {
  sheet <- list(a = strengths, fit_bayes(stresses, "gamma"), weibayes(tested, 2))
  expect_panels(table <- probability_plot(sheet, "lognormal"), 1)
  expect_identical(table$series, rep(c("a", "gamma"), c(9, 7)))
  ranking <- fit_all(strengths, c("weibull", "lognormal"))
  expect_panels(table <- probability_plot(ranking), 1)
  expect_identical(unique(table$series), ranking$model)
  expect_panels(probability_plot(strengths), 1)
  regression <- fit_mle(time ~ voltage, "weibull", insulating_fluid)
  expect_input_error(probability_plot(list(strengths, regression)), "2 of `x` is a regression")
  expect_input_error(probability_plot(strengths, method = "wald"), "is for a maximum-likelihood")
})

test_that("the axis carries the variable's name", {
  expect_identical(time_label(fit_mle(hours ~ 1, "weibull", data.frame(hours = 1:3))), "hours")
  expect_identical(variable_name(quote(survival::Surv(d$miles, d$failed)), "x"), "miles")
  expect_identical(variable_name(quote(Surv(entry, exit, failed)), "x"), "x")
  expect_identical(variable_name(quote(log(hours)), "x"), "x")
})

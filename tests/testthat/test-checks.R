test_that("a near miss is told from a different word", {
  choices <- c("cdf", "hazard", "cumhaz", "boot_p", "boot_t", "tierney_kadane")
  meant <- function(value) choices[near_misses(value, choices)]
  expect_identical(meant("Hazard"), "hazard")
  expect_identical(meant("hazrad"), "hazard")
  expect_identical(meant("Tierney-Kadane"), "tierney_kadane")
  expect_identical(meant("boot"), c("boot_p", "boot_t"))
  for (other in list("pdf", "quantile", "c", "", "\xff", NA_character_, 1, NULL)) {
    expect_identical(meant(other), character())
  }
})

test_that("a wrong choice or argument suggests only what the call takes", {
  fit <- fit_mle(window_glass, "weibull")
  expect_input_error(confint(fit, method = "Wald"), "not \"Wald\". Did you mean \"wald\"?")
  expect_input_error(fit_mle(dist ~ speed, data = cars, family = "exp", inits = 1), "`start`?")
  expect_input_error(fit_mle(window_glass, distr = "weibull"), "Did you mean `family`?")
  expect_input_error(predict(fit, times = 1), "Did you mean `at`?")
  expect_input_error(predict(fit, metod = "wald"), "Did you mean `method`?")
  expect_input_error(predict(fit, se.fit = TRUE), "comes with an interval")
  expect_input_error(fit_mle(window_glass, "weibull", times = 1), "Check the spelling")
})

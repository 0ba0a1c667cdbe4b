test_that("each method's posteriors are calibrated", {
  skip_unless_sweeping()
  withr::local_seed(1)
  methods <- c("quadrature", "mcmc", "gibbs", "importance")
  families <- c("chen", "powerfn", "lgiw", "shanker")
  for (i in 1:4) {
    p_values <- calibration_p_values(
      families[i], calibration_designs[[i %% 3 + 1]], methods[i], 200
    )
    expect_gt(min(p_values), 0.001, label = paste(families[i], methods[i]))
  }
})

test_that("calibration fails for a likelihood that is wrong on purpose", {
  skip_unless_sweeping()
  withr::local_seed(1)
  ignore_design <- function(data) as.data.frame(data)$x
  for (design in calibration_designs[c("rss", "records")]) {
    expect_lt(min(calibration_p_values("shanker", design, "quadrature", 300, ignore_design)), 0.001)
  }
})

test_that("a regression by NUTS is calibrated, unless its prior is wrong on purpose", {
  skip_unless_sweeping()
  withr::local_seed(1)
  model <- calibration_models()$censored_regression
  expect_gt(min(model_p_values(model, "nuts", 100)), 0.001)
  narrow <- replace(model$prior, "z", list(prior_normal(0, 0.1)))
  expect_lt(min(model_p_values(model, "nuts", 50, narrow)), 0.001)
})

test_that("frequentist intervals cover in a sample of moderate size", {
  skip_unless_sweeping()
  table <- interval_coverage("chen", design_rss(5, 12), 600, 200)
  expect_lt(max(abs(table$coverage - 0.95)), 0.035)
})

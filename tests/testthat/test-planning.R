test_that("efficiencies are the published closed forms", {
  # Stokes (1995): per extra unit in a set, the information gains 0.4041 for an exponential's scale,
  # and 0.4805 on 1 and 0.2700 on 2 for a normal's mean and standard deviation.
  gain <- function(truth) (design_efficiency(design_rss(6), truth)$efficiency - 1) / 5
  expect_close(
    c(gain(usual_truth("exponential")), gain(usual_truth("normal"))), c(0.4041, 0.4805, 0.27 / 2),
    3e-4
  )
  designs <- list(
    design_records(8, k = 3), design_progressive(rep(3, 8)), design_censored(8, time = 0.5)
  )
  expect_close(
    design_efficiency(designs, usual_truth("exponential"))$efficiency, c(1, 1, pexp(1)), 3e-3
  )
})

test_that("standard errors match a study's, with imperfect ranking too", {
  truth <- usual_truth("weibull")
  designs <- list(rough = design_rss(4, 60, rho = 0.7), low = design_rss(5, 120, ranks = 1:2))
  targets <- list(quantile = 0.1, reliability = 3)
  planned <- design_efficiency(designs, truth, targets)
  study <- summary(
    run_study(truth, designs, est_mle(interval = "none"), 2000, 1, targets = targets)
  )
  expect_lt(max(abs(planned$se^2 - study$mse) / study$mse_mcse), 4)
})

test_that("a plan is the best of its candidates, and delivers its precision", {
  truth <- usual_truth("weibull")
  plan <- function(...) {
    plan_design(truth, list(quantile = 0.1), 0.9, cost_measure = 20, max_set_size = 5, ...)
  }
  best <- plan(cost_rank = 1, budget = 5000)
  rivals <- lapply(2:5, function(m) design_rss(m, 5000 %/% (m * (m + 20)), rho = 0.9))
  rivals <- design_efficiency(rivals, truth, list(quantile = 0.1))
  expect_close(best$se, min(rivals$se[rivals$target == "quantile(0.1)"]), 1e-9)
  expect_identical(plan(cost_rank = 30, budget = 5000)$design, design_srs(250))

  wanted <- plan(cost_rank = 1, se = 0.06, allocation = "any")
  expect_identical(wanted$ranks, 1)
  expect_true(wanted$se <= 0.06 && wanted$se > 0.059)
  study <- run_study(
    truth, wanted$design, est_mle(interval = "none"), 2000, 1, targets = list(quantile = 0.1)
  )
  expect_close(sqrt(summary(study)$mse[3]), wanted$se, 0.06)
  expect_output(print(wanted), "quantile(0.1)", fixed = TRUE)
  expect_refusal(plan(cost_rank = 1, budget = 10), "No design")
  expect_refusal(plan(cost_rank = 1), "exactly one")
})

test_that("a model with no Fisher information is refused", {
  truth <- usual_truth("powerfn")
  expect_error(design_efficiency(design_rss(3), truth), class = "ordlife_error_nonregular")
  expect_close(design_efficiency(design_srs(9), truth, fixed = "scale")$se, 1.5 / 3, 1e-8)
})

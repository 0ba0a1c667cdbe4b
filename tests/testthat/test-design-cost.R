truth <- life_dist("exponential", rate = 2)

expect_cost <- function(cost, failures, duration) {
  expect_lte(abs(cost$failures - failures), 4 * cost$failures_mcse)
  expect_lte(abs(cost$duration - duration), 4 * cost$duration_mcse)
}

test_that("costs agree with the closed forms for an exponential law", {
  at_risk <- c(9, 6, 4)
  cost <- design_cost(design_progressive(c(2, 1, 3), group_size = 2), truth, seed = 1)
  expect_cost(cost, 3, sum(1 / (4 * at_risk)))
  expect_equal(cost$duration_mcse, sqrt(sum((4 * at_risk)^-2) / 10000), tolerance = 0.05)

  all_fail_first <- pexp(0.5, 2)^3
  expect_cost(
    design_cost(design_inspection(3, c(0.5, 1)), truth, seed = 1), 3 * pexp(1, 2),
    1 - 0.5 * all_fail_first
  )
})

test_that("groups run side by side, and a real data set can be the truth", {
  groups <- design_groups(design_srs(2), data.frame(z = 0:1))
  expect_cost(design_cost(groups, truth, seed = 1), 4, sum(1 / (2 * 1:4)))
  expect_cost(design_cost(design_censored(2, time = 2), c(1, 2, 5), seed = 1), 4 / 3, 2 - 1 / 9)
})

test_that("a test that may never end has an infinite duration", {
  cured <- life_dist(family_cured("exponential"), rate = 1, cured = 0.5)
  designs <- list(waits = design_censored(3, 2), stops = design_censored(3, 2, time = 1))
  cost <- design_cost(designs, cured, seed = 1)
  expect_identical(cost$design, names(designs))
  expect_identical(is.finite(cost$duration), c(FALSE, TRUE))
  expect_equal(cost$unfinished, c(0.5, 0), tolerance = 0.04)
  expect_equal(cost$failures[1], sum(pmin(0:3, 2) * dbinom(0:3, 3, 0.5)), tolerance = 0.02)
})

test_that("what is no life test, or no truth, is refused", {
  expect_input_error(design_cost(design_records(3), truth), "Records have no failures")
  expect_input_error(design_cost(design_srs(3), "weibull"), "`truth` must be")
})

log_f <- function(x) dweibull(x, 1.7, 1.3, log = TRUE)
log_s <- function(x) pweibull(x, 1.7, 1.3, lower.tail = FALSE, log.p = TRUE)
failures <- c(0.2, 0.5, 0.9)
plan <- c(2, 1, 1, 3)

test_that("the likelihood counts every unit of every group, and those left at the stop", {
  sample <- progressive_data(c(failures, 1), c(2, 1, 0, 5), group_size = 3, status = c(1, 1, 1, 0))
  expected <- log(33 * 24 * 18) + sum(log_f(failures), c(8, 5, 2) * log_s(failures), 15 * log_s(1))
  expect_equal(log_likelihood_of(sample), expected)
  expect_identical(
    format(sample),
    "progressively censored sample, 3 failures among 11 groups of 3, stopped at time 1"
  )
})

test_that("a design turns the failures into withdrawals and a stop", {
  rows <- function(x, ...) {
    as.list(as.data.frame(progressive_data(x, design = design_progressive(plan, ...))))
  }
  expect_identical(
    rows(failures, 1), list(x = c(failures, 1), removed = c(2, 1, 1, 4), status = c(1, 1, 1, 0))
  )
  expect_identical(rows(double(), 0.1), list(x = 0.1, removed = 11, status = 0))
  expect_identical(rows(failures, 0.3, "generalized_hybrid", 3)$removed, c(2, 1, 5))
  expect_identical(rows(c(failures, 2), 0.5, "adaptive")$removed, c(2, 1, 0, 4))
  expect_identical(rows(failures, c(0.3, 1), "improved_adaptive")$removed, c(2, 0, 0, 6))
  expect_identical(
    progressive_data(failures, design = design_progressive(1:3)), progressive_data(failures, 1:3)
  )

  last <- progressive_data(failures, design = design_censored(5, 2, 1, stop = "last"))
  expect_identical(as.data.frame(last)$lower, c(failures, 1, 1))
  expect_equal(log_likelihood_of(last), sum(log_f(failures), 2 * log_s(1)))
})

test_that("the rule leaves the likelihood as it is", {
  design <- design_progressive(plan, c(0.3, 1), "improved_adaptive")
  table <- list(c(failures, 1), c(2, 0, 0, 6), status = c(1, 1, 1, 0))
  with_rule <- do.call(progressive_data, c(table, list(design = design)))
  expect_identical(with_rule, progressive_data(failures, design = design))
  without <- do.call(progressive_data, table)
  expect_equal(log_likelihood_of(with_rule), log_likelihood_of(without))
})

test_that("a stop without its design is redrawn on assumptions that are stated", {
  fit <- fit_mle(progressive_data(c(failures, 1), c(2, 1, 0, 5), status = c(1, 1, 1, 0)), "weibull")
  samples <- simulate(fit, 50, seed = 1)
  expect_match(attr(samples, "assumed"), "none at later ones, and a stop at 1", fixed = TRUE)
  for (part in lapply(samples, function(sample) sample$parts[[1]])) {
    expect_equal(sum(part$removed) + length(part$x) - any(part$status == 0), 11)
    expect_lte(max(part$x), 1)
  }
})

test_that("a test without failures adds its survivors, and has no estimate alone", {
  none <- progressive_data(0.1, 11, status = 0)
  expect_equal(log_likelihood_of(none), 11 * log_s(0.1))
  expect_error(fit_mle(none, "weibull"), class = "ordlife_error_no_mle")
  withr::local_pdf(NULL)
  expect_identical(probability_plot(c(none, progressive_data(failures, 0:2)))$x, failures)
})

test_that("a rule's times change their unit with the data", {
  hours <- as.difftime(c(12, 24), units = "hours")
  test <- progressive_data(hours, design = design_progressive(plan, 48))
  pooled <- c(srs_data(as.difftime(3, units = "days")), test)
  expect_equal(pooled$parts[[2]][c("x", "time")], list(x = c(0.5, 1, 2), time = 2))
})

test_that("data that contradict their design or themselves are refused", {
  by <- function(x, ...) progressive_data(x, design = design_progressive(plan, ...))
  expect_input_error(by(failures), "would have waited for more")
  expect_input_error(by(failures, 0.6), "would have stopped after 2")
  expect_input_error(by(1:5), "would have stopped after 4")
  expect_input_error(by(rev(failures), 1), "in order of failure")
  expect_input_error(
    progressive_data(c(failures, 2), plan, design = design_progressive(plan, 0.5, "adaptive")),
    "`removed` = 2, 1, 0, 4"
  )
  expect_input_error(progressive_data(failures, design = design_srs(3)), "`design` must come from")
  expect_input_error(
    progressive_data(1:4, group_size = 2, design = design_progressive(plan)), "the design's is 1"
  )
  expect_input_error(progressive_data(failures, 1:3, status = c(1, 0, 1)), "a test's last row")
  expect_input_error(progressive_data(failures, 2:0, status = c(1, 1, 0)), "at least 1")
})

test_that("a design's arguments must suit its scheme", {
  expect_input_error(design_progressive(plan, scheme = "adaptive"), "needs `time`")
  expect_input_error(design_progressive(plan, 1, "improved_adaptive"), "two numbers")
  expect_input_error(design_progressive(plan, 2:1, "improved_adaptive"), "`time` must rise")
  expect_input_error(design_progressive(plan, 1, "generalized_hybrid", 5), "from 1 to 4")
  expect_input_error(design_progressive(plan, 1, min_failures = 2), "only for")
  expect_input_error(design_censored(5, 2, stop = "last"), "needs both")
  expect_input_error(design_inspection(5, c(1, 1)), "`times` must rise")
  expect_identical(design_progressive(plan, group_size = 1)$version, 1L)
})

test_that("under an exponential law, a test's information is its expected number of failures", {
  truth <- life_dist("exponential", rate = 1)
  information <- function(design) design_efficiency(design, truth)$se^-2
  expect_equal(information(design_progressive(plan, 0.2, "adaptive", group_size = 2)), 4)
  counts <- 0:10
  chances <- dbinom(counts, 10, pexp(0.5))
  expect_equal(information(design_censored(10, 4, 0.5, "last")), sum(pmax(counts, 4) * chances))
  expect_equal(
    information(design_progressive(c(0, 0, 0, 0, 0, 4), 0.5, "generalized_hybrid", 3)),
    sum(pmin(pmax(counts, 3), 6) * chances)
  )
  expect_equal(
    information(design_progressive(c(0, 0, 0, 0, 0, 4), c(0.2, 0.5), "improved_adaptive")),
    sum(pmin(counts, 6) * chances)
  )
})

test_that("inspections have the information of their multinomial counts", {
  times <- c(0.4, 0.8, 1.5)
  chances <- function(shape, scale) diff(c(0, pweibull(times, shape, scale), 1))
  slopes <- cbind(
    chances(1.5 + 1e-6, 1) - chances(1.5 - 1e-6, 1), chances(1.5, 1 + 1e-6) - chances(1.5, 1 - 1e-6)
  ) / 2e-6
  expected <- sqrt(diag(solve(30 * crossprod(slopes / sqrt(chances(1.5, 1))))))
  truth <- life_dist("weibull", shape = 1.5, scale = 1)
  expect_equal(design_efficiency(design_inspection(30, c(-1, times)), truth)$se, expected)
})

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

# The Weibull's information in the logs of its shape and scale, from the expected number of failures
# for each unit of cumulative hazard, `at_risk`.
weibull_se <- function(at_risk, end = 60, shape = 2, scale = 3) {
  entry <- function(power) {
    integrand <- function(y) at_risk(exp(y)) * exp(y) * (1 + y)^power * (-shape)^(2 - power)
    integrate(integrand, -45, log(end), rel.tol = 1e-11, subdivisions = 1000)$value
  }
  c(shape, scale) * sqrt(diag(solve(matrix(vapply(c(2, 1, 1, 0), entry, 0), 2))))
}

test_that("life tests and records have their exact information", {
  se <- function(design) design_efficiency(design, life_dist("weibull", shape = 2, scale = 3))$se
  expect_close(
    se(design_censored(20, time = 0.03)), weibull_se(function(t) 20 * exp(-t), 1e-4), 1e-8
  )
  stopped <- function(n, r) {
    Vectorize(function(t) sum((n - 0:(r - 1)) * dbinom(0:(r - 1), n, -expm1(-t))))
  }
  expect_close(se(design_censored(20, 5)), weibull_se(stopped(20, 5)), 1e-8)
  expect_close(se(design_censored(20, 5, 1.5)), weibull_se(stopped(20, 5), 0.25), 1e-8)
  expect_close(se(design_records(6, k = 2)), weibull_se(function(t) 2 * ppois(5, 2 * t)), 1e-8)

  # The time to each failure is a sum of exponentials with these distinct rates.
  rates <- c(1000, 9, 8, 2)
  progressive <- Vectorize(function(t) {
    sum(vapply(1:4, FUN.VALUE = 0, function(i) {
      own <- rates[1:i]
      prod(own) * sum(exp(-own * t) / vapply(1:i, function(j) prod(own[-j] - own[j]), 0))
    }))
  })
  expect_close(se(design_progressive(c(990, 0, 5, 1))), weibull_se(progressive), 1e-8)
  expect_close(se(design_progressive(c(rep(0, 2999), 500))), se(design_censored(3500, 3000)), 1e-8)
})

test_that("a narrow rank's information is found, however good the ranking", {
  # A unit judged r-th of m has the normal score rho W + noise, where W is the order statistic.
  w <- seq(-0.4, 0.4, by = 0.001)
  rank_weight <- 0.001 * dnorm(w) * dbeta(pnorm(w), 1000, 1001)
  for (rho in c(0.5, 0.9995)) {
    z <- seq(-9, 9, by = 0.01) * sqrt(1 - rho^2 + 0.001)
    gap <- outer(z, rho * w, "-") / sqrt(1 - rho^2)
    density <- dnorm(gap) %*% rank_weight
    slope <- (dnorm(gap) * gap) %*% rank_weight
    information <- sum(slope^2 / density) / sum(density) / (1 - rho^2)
    found <- design_efficiency(
      design_rss(2000, ranks = 1000, rho = rho), life_dist("normal", mean = 0, sd = 1), fixed = "sd"
    )
    expect_close(found$se, 1 / sqrt(information), 1e-6)
  }
})

test_that("a mixture's planned errors are those of its separate parts", {
  mixture <- life_family(
    "mixture", survival = ~ p * exp(-(x / a)^4) + (1 - p) * exp(-(x / b)^4),
    pars = c(p = "unit", a = "positive", b = "positive")
  )
  found <- design_efficiency(
    design_srs(1), life_dist(mixture, p = 0.7, a = 1, b = 1e4), list(mean = TRUE)
  )
  se <- c(sqrt(0.21), 1 / sqrt(16 * 0.7), 1e4 / sqrt(16 * 0.3))
  expect_close(found$se, c(se, gamma(1.25) * sqrt(sum((c(9999, 0.7, 0.3) * se)^2))), 1e-7)
})

test_that("planned errors do not depend on the unit of a real parameter", {
  family <- life_family(
    "tilted", cumhaz = ~ a * x * (1 + pnorm(b * x)), pars = c(a = "positive", b = "real")
  )
  se <- function(unit) {
    truth <- life_dist(family, a = 1 / unit, b = 0.5 / unit)
    design_efficiency(design_srs(9), truth, list(quantile = 0.9))$se * c(unit, unit, 1 / unit)
  }
  expect_close(c(se(1e-9), se(1e9)), rep(se(1), 2), 1e-7)
})

test_that("a design whose values doubles cannot hold is refused", {
  expect_error(
    design_efficiency(design_records(60), usual_truth("powerfn"), fixed = "scale"),
    class = "ordlife_error_numerical"
  )
})

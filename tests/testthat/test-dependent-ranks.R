density <- function(x) dweibull(x, 1.7, 1.3)
cdf <- function(x) pweibull(x, 1.7, 1.3)

test_that("units from one set have the joint density of their order statistics", {
  joint <- function(x, rank, m) {
    between <- diff(c(0, rank, m + 1)) - 1
    factorial(m) * prod(density(x), diff(c(0, cdf(x), 1))^between / factorial(between))
  }
  sample <- rss_data(
    c(2, 0.9, 0.4, 1.1, 1.2), c(8, 1, 2, 5, 2), c(9, 4, 9, 9, 4),
    from_set = c("a", "b", "a", "a", "b")
  )
  expected <- joint(c(0.4, 1.1, 2), c(2, 5, 8), 9) * joint(c(0.9, 1.2), 1:2, 4)
  expect_equal(log_likelihood_of(sample), log(expected))

  for (next_rank in 3:5) {
    over_next <- function(y) vapply(y, function(y) joint(c(0.4, y), c(2, next_rank), 9), 0)
    censored <- rss_data(
      c(0.4, 1, 1), c(2, next_rank, 8), 9, status = c(1, 0, 0), from_set = rep(1, 3)
    )
    expected <- integrate(over_next, 1, Inf, rel.tol = 1e-11)$value
    expect_equal(log_likelihood_of(censored), log(expected))
  }
  none <- rss_data(c(1, 1), c(2, 5), 9, status = c(0, 0), from_set = c(1, 1))
  expect_equal(log_likelihood_of(none), pbinom(1, 9, cdf(1), log.p = TRUE))
})

test_that("equal values from one set give the limit of near ones", {
  fit <- function(gap) {
    coef(fit_mle(rss_data(c(0.4, 1, 1 + gap), c(2, 5, 8), 9, from_set = rep(1, 3)), "weibull"))
  }
  expect_equal(fit(0), fit(1e-8), tolerance = 1e-6)
})

# The chance that fewer than `rank` of the first stage's m units lie below the quantile u.
double_survival <- function(u, rank, m) {
  counts <- 1
  for (below in pbeta(u, 1:m, m:1)) counts <- c(counts * (1 - below), 0) + c(0, counts * below)
  sum(counts[seq_len(rank)])
}

test_that("a double ranked unit has the law of an order statistic of order statistics", {
  for (set in list(c(1, 1), c(1, 2), c(2, 3), c(4, 4), c(3, 7), c(8, 15))) {
    x <- qweibull(set[1] / (set[2] + 1.5), 1.7, 1.3)
    survival <- function(x) double_survival(cdf(x), set[1], set[2])
    unit <- function(status) rss_data(x, set[1], set[2], status = status, stages = 2)
    expect_equal(log_likelihood_of(unit(0)), log(survival(x)))
    slope <- (survival(x - 1e-5) - survival(x + 1e-5)) / 2e-5
    expect_equal(log_likelihood_of(unit(1)), log(slope), tolerance = 1e-7)
  }
  # Far out, the largest of the first stage is the third set's maximum.
  far <- rss_data(100, 3, 3, stages = 2)
  expect_equal(log_likelihood_of(far), log(3) + dweibull(100, 1.7, 1.3, log = TRUE))
})

test_that("the derivatives of the new kinds of row are those of their values", {
  truth <- life_dist("weibull", shape = 1.7, scale = 1.3)
  samples <- list(
    draw_sample(design_rss(4, 5, stages = 2, time = 1.5), truth, seed = 1),
    draw_sample(design_rss(3, 8, "neoteric", time = 1.2), truth, seed = 1),
    record_data(c(1, 2.5, 3, 2), series = c(1, 1, 1, 2), index = c(1, 4, 6, 3))
  )
  prior <- list(shape = prior_gamma(2, 1), scale = prior_gamma(2, 1))
  for (sample in samples) {
    fit <- fit_mle(sample, "weibull")
    hessian <- optimHess(
      coef(fit), function(p) -log_likelihood_of(sample, p[1], p[2]),
      control = list(ndeps = c(1e-4, 1e-4))
    )
    expect_equal(vcov(fit), solve(hessian), tolerance = 1e-5)
  }
  # Lindley's correction has the third derivatives.
  mle <- coef(fit_mle(samples[[1]], "weibull"))
  shift <- function(method) coef(fit_bayes(samples[[1]], "weibull", prior, method = method)) - mle
  expect_equal(shift("lindley"), shift("quadrature"), tolerance = 0.05)
})

test_that("records with indices have gamma gaps in the cumulative hazard", {
  x <- c(1, 2.5, 3)
  cumhaz <- (x / 1.3)^1.7
  hazards <- sum(log(1.7 * cumhaz / x))
  sample <- record_data(x[c(3, 1, 2)], k = 2, index = c(6, 2, 5))
  expected <- sum(dgamma(diff(c(0, cumhaz)), c(2, 3, 1), 2, log = TRUE)) + hazards
  expect_equal(log_likelihood_of(sample), expected)

  lower <- record_data(rev(x), "lower", series = c(1, 2, 2), index = c(2, 1, 4))
  levels <- -log(cdf(rev(x)))
  gaps <- dgamma(levels - c(0, 0, levels[2]), c(2, 1, 3), log = TRUE)
  expect_equal(log_likelihood_of(lower), sum(gaps, log(density(x) / cdf(x))))

  whole <- log_likelihood_of(record_data(x))
  expect_equal(log_likelihood_of(record_data(x, index = 1:3)), whole)
})

test_that("the next record follows the latest of one series", {
  x <- c(1, 2.5, 3)
  ahead <- function(sample) predict_record(fit_mle(sample, "weibull"))
  expect_equal(ahead(record_data(rev(x), index = 3:1)), ahead(record_data(x)), tolerance = 1e-6)
  expect_input_error(ahead(record_data(x, series = 1:3, index = 1:3)), "this has 3")
})

test_that("censoring a ranked unit costs the information of its later life", {
  chance <- function(rate) pbinom(1, 3, pexp(0.8, rate))
  log_density <- function(x, rate) dbeta(pexp(x, rate), 2, 2, log = TRUE) + dexp(x, rate, TRUE)
  slope <- function(f) (f(1 + 1e-5) - f(1 - 1e-5)) / 2e-5
  of_failure <- function(x) slope(function(rate) log_density(x, rate))^2 * exp(log_density(x, 1))
  expected <- integrate(of_failure, 0, 0.8, rel.tol = 1e-10)$value + slope(chance)^2 / chance(1)
  se <- function(...) design_efficiency(design_rss(...), life_dist("exponential", rate = 1))$se
  expect_equal(se(3, ranks = 2, time = 0.8)^-2, expected, tolerance = 1e-7)
  expect_equal(se(3, rho = 0.7, time = 1000), se(3, rho = 0.7), tolerance = 1e-6)
  expect_equal(se(3, rho = 0, time = 0.8)^-2, 3 * pexp(0.8), tolerance = 1e-6)
})

test_that("covariates and weights describe a whole set or series", {
  table <- data.frame(x = c(1, 2, 1.5, 4, 2, 3), rank = c(2, 5), set = rep(1:3, each = 2))
  formula <- rss_data(x, rank, 6, from_set = set) ~ 1
  whole <- rss_data(table$x, table$rank, 6, from_set = table$set)
  expect_equal(
    logLik(fit_mle(formula, "weibull", table, weights = rep(2, 6)))[1],
    logLik(fit_mle(c(whole, whole), "weibull"))[1]
  )
  expect_equal(
    coef(fit_mle(formula, "weibull", table, subset = rank == 2)),
    coef(fit_mle(rss_data(c(1, 1.5, 2), 2, 6), "weibull"))
  )
  expect_input_error(fit_mle(update(formula, . ~ x), "weibull", table), "throughout a ranked set")
  expect_input_error(
    fit_mle(record_data(x, series = set, index = rank) ~ x, "weibull", table),
    "throughout a series of records"
  )
})

test_that("imperfect ranking is drawn, but has no likelihood unless it is at random", {
  truth <- life_dist("weibull", shape = 1.7, scale = 1.3)
  for (arguments in list(list(scheme = "neoteric"), list(stages = 2))) {
    design <- function(rho) do.call(design_rss, c(list(3, 4, rho = rho), arguments))
    sample <- draw_sample(design(0.8), truth, seed = 1)
    expect_input_error(fit_mle(sample, "weibull"), "only under perfect ranking")
    sample <- draw_sample(design(0), truth, seed = 1)
    expect_equal(log_likelihood_of(sample), sum(log(density(sample$parts[[1]]$x))))
  }
})

test_that("contradictory ranks, sets and indices are refused", {
  in_set <- function(x, rank, size = 9, ...) rss_data(x, rank, size, from_set = c(1, 1), ...)
  expect_input_error(in_set(1:2, c(2, 2)), "In set \"1\", units 1 and 2 have the same rank")
  expect_input_error(in_set(1:2, 1:2, 3:4), "differ in `set_size`")
  expect_input_error(in_set(2:1, 1:2), "opposite order")
  expect_input_error(in_set(c(1, 1), 1:2, status = 0:1), "opposite order")
  expect_input_error(in_set(1:2, 1:2, status = c(0, 0)), "the end of the test (2)")
  expect_input_error(in_set(1:2, 1:2, stages = 2), "only for one unit from each set")
  expect_input_error(design_rss(16, stages = 2), "at most 15")
  expect_input_error(ranking_test(in_set(1:2, 1:2)), "one unit from each set")
  expect_input_error(record_data(1:2, index = 2), "have the same `index`")
  expect_input_error(record_data(1:2, index = 2:1), "do not rise with `index`")
  expect_input_error(record_data(1:2, times = 1:2, index = 1:2), "need every record")
  expect_input_error(design_records(3, cycles = 2), "only for `scheme = \"ranked\"`")
})

test_that("a field sheet says which units share a set, and which record to keep", {
  sheet <- field_sheet(design_groups(design_rss(2, 2, "neoteric", time = 1), data.frame(z = 0:1)))
  expect_identical(sheet$from_set, rep(1:4, each = 2))
  expect_identical(sheet$rank, rep(c(2, 3), 4))
  expect_identical(sheet$status, rep(NA_real_, 8))
  records <- design_records(2, scheme = "ranked", cycles = 2)
  expect_identical(field_sheet(records)$index, c(1, 2, 1, 2))
  expect_identical(field_sheet(design_rss(2, stages = 2))$stages, c(2, 2))
})

test_that("every sample survives as.data.frame() and back", {
  samples <- list(
    srs_data(c(0.1, -2)), rss_data(1:2, 1, 2:3, rho = NA, status = 0:1), rss_data(pi, 1, 2, 0.5),
    record_data(2:1, "lower", k = 3), record_data(1:2, times = c(1, 4)),
    extract_records(c(1, 3, 2)), progressive_data(1:2, 1:0),
    censored_data(c(0, 2, -Inf), c(1, Inf, 3), c(-Inf, 1, -Inf))
  )
  for (sample in c(samples, list(do.call(c, samples)))) {
    expect_identical(as_life_data(as.data.frame(sample)), sample)
  }
})

test_that("tibbles, text and factors give the numbers that they show", {
  skip_if_not_installed("tibble")
  table <- tibble::tibble(Value = c("1.5", " 2"), Rank = factor(c(3, 2)), "Set size" = 3L)
  expect_identical(as_life_data(table), rss_data(c(1.5, 2), 3:2, 3))
})

test_that("arguments take the place of columns", {
  table <- data.frame(value = 4:5, rank = 1:2, set_size = 2, rho = 0.5)
  expect_identical(as_life_data(table, set_size = 3, rho = NA), rss_data(4:5, 1:2, 3, rho = NA))
  expect_identical(as_life_data(table["value"], type = "upper", k = 2), record_data(4:5, k = 2))
})

test_that("the tables of generalRSS, evir and bccp are understood", {
  expect_identical(
    as_life_data(data.frame(rank = c(1, 1, 2), ID = 7:9, y = 4:6), set_size = 3),
    rss_data(4:6, c(1, 1, 2), 3)
  )
  evir <- data.frame(number = 1:2, record = c(3, 8), trial = c(1, 4), expected = 1, se = 0)
  expect_identical(as_life_data(evir, n = 9), record_data(c(3, 8), times = c(1, 4), n = 9))
  expect_identical(as_life_data(data.frame(X = 1:2, R = c(3, 0))), progressive_data(1:2, c(3, 0)))
})

test_that("fitdistrplus's bounds match the same data as Surv", {
  skip_if_not_installed("survival")
  bounds <- data.frame(left = c(1, NA, 2, 0, -3), right = c(1, 4, NA, 5, -1))
  surv <- survival::Surv(bounds$left, bounds$right, type = "interval2")
  expect_identical(as_life_data(bounds), as_life_data(surv))
})

test_that("WeibullR's codes and quantities are expanded", {
  expect_identical(
    as_life_data(data.frame(left = c(5, 7, 0, 2), right = c(5, -1, 3, 4), qty = c(1, 2, 1, 0))),
    censored_data(c(5, 7, 7, -Inf), c(5, Inf, Inf, 3))
  )
  expect_identical(
    as_life_data(data.frame(time = c(5, 7), event = 1:0, qty = 2:1)),
    censored_data(c(5, 5, 7), c(5, 5, Inf))
  )
  expect_identical(as_life_data(data.frame(time = 5, qty = 2)), srs_data(c(5, 5)))
})

test_that("a table that leaves something open is asked about", {
  snapshot_refusals({
    as_life_data(data.frame(rank = 1, y = 2))
    as_life_data(data.frame(record = 1:2, trial = c(1, 4)))
    as_life_data(data.frame(record = c(9, 4)))
    as_life_data(data.frame(value = c(4, 9, 7), type = "upper"))
    as_life_data(data.frame(value = 4:5, type = c("upper", "top"), k = 1))
    as_life_data(data.frame(value = c(4, 9, 7), removed = 0))
    as_life_data(insulating_fluid)
    as_life_data(data.frame(height = 1))
    as_life_data(data.frame(value = 1), set_size = 3)
    as_life_data(data.frame(value = 1, set_size = 3))
    as_life_data(data.frame(value = 1, rank = 1, set_size = 3, entry = 0))
    as_life_data(data.frame(value = 1:2, rank = 3:4, set_size = 3))
    as_life_data(data.frame(left = 3, right = 2))
    as_life_data(data.frame(left = NA, right = NA))
    as_life_data(data.frame(time = 2, entry = 3))
    as_life_data(data.frame(value = 1, qty = 0))
    as_life_data(data.frame(value = numeric()))
    as_life_data(data.frame(value = I(diag(2))))
    as_life_data(data.frame(part = 1, kind = "rss", x = 1))
  })
})

test_that("a left-censored unit with an entry time failed between the two", {
  table <- data.frame(lower = c(NA, 3, 0, 6), upper = c(2, 3, 5, NA), entry = c(1, 1, 2, 0))
  log_likelihood <- function(rate) {
    log(pexp(1, rate)) + dexp(2, rate, log = TRUE) + log(pexp(3, rate)) - 6 * rate
  }
  best <- optimize(log_likelihood, c(0.01, 2), maximum = TRUE, tol = 1e-10)
  fit <- fit_mle(table, "exponential")
  expect_close(c(coef(fit), logLik(fit)), unlist(best), 1e-6)
  expect_close(residuals(fit)[1], -log((1 + exp(-coef(fit))) / 2), 1e-10)
  expect_refusal(as_life_data(transform(table, entry = 2)), "does not follow its entry time")
})

test_that("entry at 0 is no truncation, unless values may be negative", {
  described <- function(entry) format(as_life_data(data.frame(time = 4:6, entry = entry)))
  expect_match(described(c(0, 0, 2)), "1 left-truncated")
  expect_match(described(c(0, -1, 2)), "3 left-truncated")
})

test_that("advice to give an argument says which function takes it", {
  unclear <- list(
    insulating_fluid, data.frame(rank = 1, y = 2), data.frame(record = c(9, 4)), diag(2),
    data.frame(record = 1:2, trial = c(1, 4)), data.frame(x = 1, y = 2), data.frame(height = 1),
    data.frame(value = 1, set_size = 3), data.frame(time = 1, censored = 0), list(1, 2)
  )
  for (x in unclear) {
    for (use in list(fit_mle, fit_bayes, fit_all, function(x, family) plotting_positions(x))) {
      expect_refusal(use(x, "weibull"), "Do so in `as_life_data()`")
    }
  }
  expect_refusal(fit_mle(insulating_fluid, "weibull", columns = "time"), "`as_life_data()` with")
})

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
  expect_identical(read_table(table), rss_data(c(1.5, 2), 3:2, 3))
})

test_that("arguments take the place of columns", {
  table <- data.frame(value = 4:5, rank = 1:2, set_size = 2, rho = 0.5)
  expect_identical(read_table(table, set_size = 3, rho = NA), rss_data(4:5, 1:2, 3, rho = NA))
  expect_identical(read_table(table["value"], type = "upper", k = 2), record_data(4:5, k = 2))
})

test_that("the tables of generalRSS, evir and bccp are understood", {
  ranked <- data.frame(rank = c(1, 1, 2), ID = 7:9, y = 4:6)
  expect_identical(read_table(ranked[-2], set_size = 3), rss_data(4:6, c(1, 1, 2), 3))
  expect_identical(
    follow_advice(as_life_data(ranked, set_size = 3), "auxiliary")[[1]],
    rss_data(4:6, c(1, 1, 2), 3, rho = NA)
  )
  expect_refusal(as_life_data(cbind(c(4.5, 6), 1:2), set_size = 2), "Give `rho`")
  counts <- data.frame(X = c(2, 1), R = c(0, 1), P = c(0.25, 1))
  for (times in list(list("T" = c(5, 9)), list(lower = c(0, 5), upper = c(5, 9)))) {
    table <- cbind(times, counts)
    expect_identical(
      follow_advice(as_life_data(table), "`X` counts the failures")[[1]],
      censored_data(c(0, 0, 5, 9), c(5, 5, 9, Inf))
    )
  }
  evir <- data.frame(number = 1:2, record = c(3, 8), trial = c(1, 4), expected = 1, se = 0)
  expect_identical(read_table(evir, n = 9), record_data(c(3, 8), times = c(1, 4), n = 9))
  expect_identical(read_table(data.frame(X = 1:2, R = c(3, 0))), progressive_data(1:2, c(3, 0)))
})

test_that("fitdistrplus's bounds match the same data as Surv", {
  skip_if_not_installed("survival")
  bounds <- data.frame(left = c(1, NA, 2, 0, -3), right = c(1, 4, NA, 5, -1))
  surv <- survival::Surv(bounds$left, bounds$right, type = "interval2")
  expect_identical(read_table(bounds), as_life_data(surv))
})

test_that("WeibullR's codes and quantities are expanded", {
  expect_identical(
    read_table(data.frame(left = c(5, 7, 0, 2), right = c(5, -1, 3, 4), qty = c(1, 2, 1, 0))),
    censored_data(c(5, 7, 7, -Inf), c(5, Inf, Inf, 3))
  )
  expect_identical(
    read_table(data.frame(time = c(5, 7), event = 1:0, qty = 2:1)),
    censored_data(c(5, 5, 7), c(5, 5, Inf))
  )
  expect_identical(read_table(data.frame(time = 5, qty = 2)), srs_data(c(5, 5)))
})

test_that("a table that leaves something open is asked about", {
  snapshot_refusals({
    read_table(data.frame(rank = 1, y = 2))
    read_table(data.frame(record = 1:2, trial = c(1, 4)))
    read_table(data.frame(record = c(9, 4)))
    read_table(data.frame(value = c(4, 9, 7), type = "upper"))
    read_table(data.frame(value = 4:5, type = c("upper", "top"), k = 1))
    read_table(data.frame(value = c(4, 9, 7), removed = 0))
    read_table(data.frame(height = 1, girth = 2))
    read_table(data.frame(value = 1), set_size = 3)
    read_table(data.frame(value = 1, set_size = 3))
    read_table(data.frame(value = 1, rank = 1, set_size = 3, entry = 0))
    read_table(data.frame(value = 1:2, rank = 3:4, set_size = 3))
    read_table(data.frame(left = 3, right = 2))
    read_table(data.frame(left = NA, right = NA))
    read_table(data.frame(time = 2, entry = 3))
    read_table(data.frame(value = 1, qty = 0))
    read_table(data.frame(value = numeric()))
    read_table(data.frame(value = I(diag(2))))
    read_table(data.frame(part = 1, kind = "rss", x = 1))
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
  described <- function(entry) format(read_table(data.frame(time = 4:6, entry = entry)))
  expect_match(described(c(0, 0, 2)), "1 left-truncated")
  expect_match(described(c(0, -1, 2)), "3 left-truncated")
})

test_that("advice to give an argument says which function takes it", {
  unclear <- list(
    data.frame(rank = 1, y = 2), data.frame(record = c(9, 4)), diag(2),
    data.frame(record = 1:2, trial = c(1, 4)), data.frame(x = 1, y = 2), data.frame(a = 1, b = 2),
    data.frame(value = 1, set_size = 3), data.frame(time = 1, censored = 0), list(1, 2)
  )
  for (x in unclear) {
    for (use in list(fit_mle, fit_bayes, fit_all, function(x, family) plotting_positions(x))) {
      expect_refusal(use(x, "weibull"), "Do so in `as_life_data()`")
    }
  }
  expect_refusal(fit_mle(insulating_fluid, "weibull", columns = "time"), "`as_life_data()` with")
})

test_that("a fit's refusal names the table as its caller does", {
  motors <- data.frame(time = c(4, 5, 9, 9), cens = c(1, 1, 0, 0))
  expected <- right_censored(motors$time, motors$cens)
  expect_identical(follow_advice(fit_mle(motors, "weibull"), "(motors, ")[[1]], expected)
  expect_identical(follow_advice(fit_all(motors[1:4, ]), "(motors[1:4, ], ")[[1]], expected)
  error <- tryCatch(as_life_data(motors), ordlife_error_input = identity)
  expect_identical(without_kept_columns(eval(error$calls[[1]])), expected)
})

test_that("fractions and huge counts are carried, and not repeated", {
  table <- data.frame(time = c(2, 5, 7, 8), status = c(1, 0, 1, 1))
  for (count in list(c(0.5, 2, 1.25, 0), c(3, 2e7, 1, 0))) {
    fit <- fit_mle(cbind(table, count), "exponential")
    expect_identical(sample_size(fit$data), 3L)
    expect_close(coef(fit), sum(count * table$status) / sum(count * table$time), 1e-10)
  }
  expect_refusal(as_life_data(cbind(table, count = -1)), "cannot be negative")
})

test_that("a column that is given as the weights counts once", {
  table <- data.frame(time = c(2, 5, 7), status = c(1, 0, 1), w = c(3, 9, 1))
  for (name in c("w", "count")) {
    names(table)[3] <- name
    fit <- suppressMessages(fit_mle(table, "exponential", weights = table[[3]]))
    expect_close(coef(fit), 4 / 58, 1e-10)
  }
  expect_refusal(fit_mle(table, "exponential", weights = 1:3), "Give the counts once")
})

test_that("bounds and a status are read together", {
  expected <- censored_data(c(-Inf, 1, 2, 3), c(1, 2, 2, Inf))
  status <- c("Left", "Interval", "Failed", "Right")
  for (lower in list(c(1, 1, 2, 3), c(0, 1, 2, 3), c(NA, 1, 2, 3))) {
    for (upper in list(c(1, 2, 2, 3), c(1, 2, NA, NA), c(1, 2, 2, Inf))) {
      expect_identical(read_table(data.frame(lower, upper, status)), expected)
    }
  }
  inspected <- data.frame(
    "Last Inspected" = c(1, 2, 2), "State F or S" = c("F", "F", "S"), "State End Time" = c(2, 2, 3),
    check.names = FALSE
  )
  expect_identical(read_table(inspected), censored_data(c(1, 2, 3), c(2, 2, Inf)))
  spans <- data.frame(from = c(0, 2, 1), to = c(3, 4, 6), status = c(1, 0, 1))
  expect_identical(
    follow_advice(as_life_data(spans), "does not agree")[[1]],
    right_censored(spans$to, spans$status, spans$from)
  )
  expect_refusal(as_life_data(data.frame(time = 1:4, status)), "An interval has two ends")
})

test_that("times whose headers give different units are refused", {
  table <- data.frame("Time (h)" = 50, "Entry (days)" = 1, check.names = FALSE)
  expect_refusal(as_life_data(table), "mix hours and days")
})

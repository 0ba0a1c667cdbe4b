# The power function with scale 1 is the beta distribution with second shape 1, so base R shows
# what each call should return, attributes and missing values included.

test_that("arguments are recycled and the first longest one lends its attributes", {
  grid <- matrix(1:6 / 7, 2, dimnames = list(c("a", "b"), NULL))
  expect_equal(dpowerfn(grid, 1:4, 1), dbeta(grid, 1:4, 1))
  expect_equal(ppowerfn(c(a = 0.5), c(u = 1, v = 2), 1), pbeta(c(a = 0.5), c(u = 1, v = 2), 1))
  expect_equal(qpowerfn(c(0.1, 0.2), grid, 1), qbeta(c(0.1, 0.2), grid, 1))
  expect_identical(dpowerfn(double(), 1:2, 1), double())
  expect_identical(qpowerfn(0.5, double(), 1), double())
})

test_that("every tail and log flag agrees with base R", {
  x <- c(0, 1e-9, 0.3, 1 - 1e-9, 1)
  for (lower in c(TRUE, FALSE)) {
    for (log_p in c(TRUE, FALSE)) {
      p <- pbeta(x, 2.5, 1, lower.tail = lower, log.p = log_p)
      expect_equal(ppowerfn(x, 2.5, 1, lower, log_p), p)
      expect_equal(
        qpowerfn(p, 2.5, 1, lower, log_p), qbeta(p, 2.5, 1, lower.tail = lower, log.p = log_p)
      )
    }
  }
})

test_that("NA and NaN pass through in silence, even beside an invalid parameter", {
  value <- expect_silent(dpowerfn(c(NA, NaN, 0.5, NaN, NA, 0.5), c(2, 2, NA, NA, -1, 2), 1))
  expect_equal(value[6], 1)
  expect_identical(is.na(value), c(rep(TRUE, 5), FALSE))
  expect_identical(which(is.nan(value)), 2L)
  expect_identical(expect_silent(qpowerfn(NA, 1, 1)), NA_real_)
})

test_that("invalid parameters and probabilities give NaN and one warning", {
  warnings <- capture_warnings(value <- qpowerfn(c(0.25, 2, -1, 0.5), c(2, 2, 2, 0), 1))
  expect_identical(warnings, "NaNs produced: `p` must be from 0 to 1, not 2.")
  expect_equal(value[1], 0.5)
  expect_identical(is.nan(value), c(FALSE, TRUE, TRUE, TRUE))
  expect_warning(qpowerfn(0.1, 1, 1, log.p = TRUE), "at most 0", class = "ordlife_warning_input")
  expect_warning(hpowerfn(c(NA, 1), 1, -3), "`scale` must be a positive number, not -3")
})

test_that("what is not a number or a flag is an error", {
  expect_input_error(dchen("1", 1, 1), "`x` must be a numeric vector")
  expect_input_error(pchen(1, factor(1), 1), "`beta`")
  expect_input_error(rchen(1, 1, "1"), "`lambda`")
  expect_input_error(Hchen(1, 1, 1, log = NA), "`log`")
  expect_input_error(qchen(0.5, 1, 1, lower.tail = "no"), "`lower.tail`")
  expect_input_error(rchen(-1, 1, 1), "`n`")
  expect_input_error(rchen(NA, 1, 1), "`n`")
})

test_that("draws follow the seed, and `n` means what it does in base R", {
  draws <- withr::with_seed(1, rchen(4, 0.5, c(1, 2)))
  expect_equal(draws, withr::with_seed(1, log1p(rexp(4) / c(1, 2))^2))
  withr::local_seed(1)
  expect_identical(rchen(0, 1, 1), double())
  expect_length(rchen(2.7, 1, 1), 2)
  expect_length(rchen(c(9, 9, 9), 1, 1), 3)
  expect_null(names(rchen(2, c(a = 1, b = 2, c = 3), 1)))
  expect_warning(draws <- rchen(3, c(1, NA, -1), 1), class = "ordlife_warning_input")
  expect_identical(is.nan(draws), c(FALSE, TRUE, TRUE))
  expect_warning(draws <- rchen(2, double(), 1), class = "ordlife_warning_input")
  expect_identical(is.na(draws), c(TRUE, TRUE))
})

times <- c(4, 5, 9, 7)
failed <- c(1, 1, 0, 1)
expected <- right_censored(times, failed)

# `labels` are those of a censored and of a failed unit.
coded <- function(header, labels) setNames(data.frame(times, labels[failed + 1]), c("time", header))

test_that("words are read under any header", {
  pairs <- list(
    c("S", "F"), c("c", "f"), c("Running", "Failed"), c("Right", "Exact"), c("run-out", "FAILURE")
  )
  for (labels in pairs) expect_identical(read_table(coded("zz", labels)), expected)
  sides <- data.frame(hours = 4:5, status = c("Left", "Right"))
  expect_identical(read_table(sides), censored_data(c(-Inf, 5), c(4, Inf)))
  expect_refusal(as_life_data(coded("status", c("Working", "Left"))), "holds \"Left\"")
})

test_that("truth values answer their header", {
  for (labels in list(c(FALSE, TRUE), c("no", "yes"), c("N", "Y"), c("FALSCH", "WAHR"))) {
    expect_identical(read_table(coded("Failed?", labels)), expected)
    expect_identical(read_table(coded("is_censored", rev(labels))), expected)
    table <- coded("censored", rev(labels))
    expect_identical(read_table(table, columns = c(status = "censored")), expected)
  }
  expect_identical(read_table(coded("status", c("0,0", "1.00"))), expected)
})

test_that("0 and 1 under a header of censoring are asked about, even if it is named", {
  for (header in c("censored", "Censor", "c")) {
    table <- coded(header, 1:0)
    for (columns in list(NULL, c(status = header))) {
      expect_identical(follow_advice(as_life_data(table, columns = columns), header)[[1]], expected)
    }
  }
  expect_identical(read_table(coded("cens", 0:1), columns = c(status = "cens")), expected)
})

test_that("a legend or the times may show that the coding is reversed", {
  for (legend in c("1 = censored", "0: failed", "censored=1", "1 if still running", "censored?")) {
    table <- coded(paste0("Status (", legend, ")"), 1:0)
    expect_identical(follow_advice(as_life_data(table), "reversed coding")[[1]], expected)
  }
  for (legend in c("1 = failed, 0 = censored", "0=censored; 1=failed", "failed=1, censored=0")) {
    expect_identical(read_table(coded(paste0("Status (", legend, ")"), 0:1)), expected)
  }
  stopped <- data.frame(time = c(1, 4, 9, 9), status = c(0, 0, 1, 1))
  expect_identical(
    follow_advice(as_life_data(stopped), "share the last time")[[1]],
    right_censored(stopped$time, 1 - stopped$status)
  )
  traces <- data.frame(value = c(1, 1, 4, 9), censored = c(TRUE, TRUE, FALSE, FALSE))
  expect_identical(
    follow_advice(as_life_data(traces), "as if left-censored")[[1]],
    censored_data(c(-Inf, -Inf, 4, 9), c(1, 1, 4, 9))
  )
})

test_that("`codes` say what any label means", {
  read <- function(labels, ...) read_table(coded("status", labels), codes = list(...))
  expect_identical(read(1:2, failed = 2, censored = 1), expected)
  expect_identical(read(1:0, failed = 0, censored = 1), expected)
  expect_identical(read(c(TRUE, FALSE), failed = FALSE), expected)
  expect_identical(read(c(NA, "x"), failed = "X", censored = NA), expected)
  expect_identical(read(c("A", "D"), censored = "A"), expected)
  expect_identical(read(c(-1, 1), left = -1), censored_data(c(4, 5, -Inf, 7), times))
  expect_refusal(read(2:3, failed = 3, censored = 1), "Row 3, column `status` holds \"2\"")
  expect_refusal(read(c(NA, 2), failed = 2), "Row 3, column `status` is empty")
  expect_refusal(read(c("Running", "x"), censored = "Runing"), "Row 1")
  expect_refusal(read(0:1, failed = 1, censored = 0:1), "two meanings")
  expect_refusal(read(0:1, dead = 1), "`names(codes)` must be one of")
})

test_that("marks on the values are asked about, and then read", {
  table <- data.frame(hours = c("4", "5", "9+", "7"))
  expect_identical(follow_advice(as_life_data(table), "Row 3"), list(expected))
  table <- data.frame(hours = c("<4", "5", ">9"))
  expect_identical(
    follow_advice(as_life_data(table), "Row 1"), list(censored_data(c(-Inf, 5, 9), c(4, 5, Inf)))
  )
})

test_that("codes beside a count are not taken for counts themselves", {
  rows <- c(1, 2, 3, 3, 4)
  for (table in list(coded("Censor", 1:0), coded("Event", 1:2))) {
    table$Freq <- c(1, 1, 2, 1)
    readings <- follow_advice(as_life_data(table), names(table)[2])
    expect_identical(readings[[1]], right_censored(times[rows], failed[rows]))
  }
})

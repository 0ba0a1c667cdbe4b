test_that("records keep their times and the series' length, and a tie is no record", {
  series <- c(3, 1, 4, 4, 5, 9, 0, 6)
  expect_identical(
    extract_records(series), record_data(c(3, 4, 5, 9), times = c(1, 3, 5, 6), n = 8)
  )
  expect_identical(
    extract_records(series, "lower"), record_data(c(3, 1, 0), "lower", times = c(1, 2, 7), n = 8)
  )
  expect_identical(extract_records(2), record_data(2, times = 1, n = 1))
})

test_that("k-records are the successive values of the k-th extreme so far", {
  withr::local_seed(1)
  series <- round(rnorm(80), 1)
  for (k in c(2, 5, 80)) {
    for (type in c("upper", "lower")) {
      so_far <- vapply(k:80, function(i) sort(series[1:i], decreasing = type == "upper")[k], 0)
      expect_identical(extract_records(series, type, k), record_data(unique(so_far), type, k))
    }
  }
})

test_that("invalid records are explained", {
  snapshot_refusals({
    record_data(c(1, 3, 2))
    record_data(c(3, 3), "lower")
    record_data(1:2, "up")
    record_data(1:2, times = c(1990, 1994))
    record_data(1:3, times = c(1, 4, 4))
    record_data(1:2, k = 2, times = 1:2)
    record_data(1:2, n = 5)
    record_data(1:2, times = c(1, 6), n = 5)
    extract_records(1:2, k = 3)
    extract_records(c(1, NA))
  })
})

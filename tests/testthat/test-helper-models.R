test_that("expect_close() fails unless it has numbers to compare, and they agree", {
  expect_success(expect_close(c(1, 2), c(1, 2 + 1e-9), 1e-8))
  expect_failure(expect_close(c(1, 2), c(1, 2 + 1e-7), 1e-8))
  expect_failure(expect_close(NULL, NULL, 1))
  expect_failure(expect_close(double(), double(), 1))
  expect_failure(expect_close(1, c(1, 1), 1))
  expect_failure(expect_close(NA, NA, 1))
})

test_that("values come back as plain doubles", {
  expect_identical(check_values(c(a = 1L, b = -2L), "x"), c(1, -2))
  expect_identical(check_values(array(1:2), "x"), c(1, 2))
})

test_that("finite values whose sum overflows pass, and opposite infinities do not", {
  expect_identical(check_values(c(1e308, 1e308), "x"), c(1e308, 1e308))
  expect_refusal(check_values(c(1, Inf, -Inf), "x"), "unit 2 has Inf (the first of 2)")
})

test_that("a vector beyond the size limit is refused", {
  expect_refusal(check_values(seq_len(1e7 + 1), "x"), "10,000,001 observations")
})

test_that("bad vectors are named with a remedy", {
  snapshot_refusals({
    srs_data(c(1, NA, 3))
    srs_data(NaN)
    srs_data(numeric())
    srs_data(c("1.5", "2"))
    srs_data(factor(c(10, 20)))
    srs_data(diag(2))
    srs_data(table(c(5, 5, 7)))
  })
})

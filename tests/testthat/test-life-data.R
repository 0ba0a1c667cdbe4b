test_that("c() joins the parts of samples and numeric vectors", {
  ranked <- rss_data(1:3, 1:3, 3)
  records <- record_data(c(2, 5))
  pooled <- c(first = c(ranked, records), NULL, c(7, 8))
  expect_identical(pooled$parts, c(ranked$parts, records$parts, srs_data(7:8)$parts))
  expect_identical(nobs(pooled), 7L)
  expect_refusal(c(ranked, "a"), "must be a numeric vector")
})

test_that("c() takes Surv objects after the first sample", {
  skip_if_not_installed("survival")
  expect_identical(c(srs_data(1), survival::Surv(2, 0)), c(srs_data(1), censored_data(2, Inf)))
})

test_that("as.data.frame() gives a sample back", {
  expect_identical(
    as.data.frame(rss_data(c(4, 5), 1:2, 2, rho = 0.5)),
    data.frame(x = c(4, 5), rank = c(1, 2), set_size = 2, rho = 0.5)
  )
  expect_identical(
    as.data.frame(c(progressive_data(1, 3), c(7, 8))),
    data.frame(
      part = c(1L, 2L, 2L), kind = c("progressive", "srs", "srs"), x = c(1, 7, 8),
      removed = c(3, NA, NA)
    )
  )
})

test_that("samples describe themselves", {
  expect_identical(
    format(rss_data(1:20, rep(1:5, 4), 5)), "ranked set sample, 20 units in sets of 5"
  )
  expect_snapshot({
    srs_data(window_glass)
    rss_data(1:3, 1, 2:4, rho = NA, status = c(1, 0, 1))
    c(
      extract_records(c(3, 1, 4, 1)), record_data(3:1, "lower", k = 2), progressive_data(1, 4),
      censored_data(c(1, -Inf, 2, 3), c(Inf, 2, 4, 3), c(0, -Inf, -Inf, 1)),
      rss_data(1, 1, 2, rho = 0.7)
    )
  })
})

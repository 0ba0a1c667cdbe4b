test_that("constructors store doubles, one entry a unit", {
  expect_identical(only_part(srs_data(-1:1)), list(kind = "srs", x = c(-1, 0, 1)))
  expect_identical(
    only_part(rss_data(4:5, rank = 1L, set_size = 2:3, rho = NA, status = c(TRUE, FALSE))),
    list(
      kind = "rss", x = c(4, 5), rank = c(1, 1), set_size = c(2, 3), rho = NA_real_,
      status = c(1, 0)
    )
  )
  expect_identical(
    only_part(progressive_data(c(1, 1, 2), c(2L, 0L, 1L))),
    list(kind = "progressive", x = c(1, 1, 2), removed = c(2, 0, 1))
  )
})

test_that("a status in which every unit failed is the same as none", {
  expect_identical(rss_data(1:2, 1:2, 2, status = c(1, 1)), rss_data(1:2, 1:2, 2))
})

test_that("a short vector of ranks is not recycled", {
  expect_refusal(rss_data(1:6, 1:3, 3), "one value for each unit (6)")
})

test_that("invalid samples are explained", {
  snapshot_refusals({
    rss_data(1:3, c(1, 2, 4), 3)
    rss_data(1:3, c(1, 2.5, 3), 3)
    rss_data(1:3, 1:3)
    rss_data(1:3, 1:3, 1e5)
    rss_data(1:3, 1:3, 3, rho = -0.5)
    rss_data(1:3, 1:3, 3, rho = NaN)
    rss_data(1:3, 1:3, 3, status = c(1, 2, 1))
    progressive_data(c(1, 3, 2), c(0, 0, 1))
    progressive_data(1:3, c(0, -1, 1))
    progressive_data(1:3, 2)
  })
})

test_that("designs hold their settings as doubles", {
  fields <- function(design) unclass(design)[names(design) != "version"]
  expect_identical(fields(design_srs(3L)), list(kind = "srs", n = 3))
  expect_identical(
    fields(design_records(3L, "lower", within = 9L)),
    list(kind = "records", m = 3, type = "lower", k = 1, within = 9)
  )
  expect_identical(fields(design_progressive(0:1)), list(kind = "progressive", removed = c(0, 1)))
  expect_identical(
    fields(design_censored(5L, 2L, -1L)), list(kind = "censored", n = 5, failures = 2, time = -1)
  )
})

test_that("designs count their observations and describe themselves", {
  designs <- list(
    design_srs(7), design_rss(3, 4, rho = 0.8), design_rss(3, scheme = "moving_maximum"),
    design_records(8, within = 20), design_records(2, "lower", 3), design_progressive(c(2, 0, 4)),
    design_censored(30, 20, 1000), design_censored(5)
  )
  expect_equal(vapply(designs, design_size, 0), c(7, 12, 3, 8, 2, 3, 30, 5))
  expect_snapshot(for (design in designs) print(design))
})

test_that("invalid designs are explained", {
  snapshot_refusals({
    design_srs(0)
    design_records(8, within = 5)
    design_records(8, k = 2, within = 20)
    design_records(100, within = 1e6)
    design_progressive(c(1, NA))
    design_censored(5, failures = 6)
    design_censored(5, time = Inf)
  })
})

test_that("each scheme measures the ranks of its definition", {
  ranks <- function(m, scheme, ...) design_rss(m, scheme = scheme, ...)$rank
  expect_identical(ranks(3, "balanced"), c(1, 2, 3))
  expect_identical(ranks(3, "median"), c(2, 2, 2))
  expect_identical(ranks(4, "median"), c(2, 2, 3, 3))
  expect_identical(ranks(4, "extreme"), c(1, 1, 4, 4))
  expect_identical(ranks(5, "extreme"), c(1, 1, 5, 5, 3))
  expect_identical(ranks(1, "extreme"), 1)
  expect_identical(ranks(5, "percentile", p = 0.3), c(2, 2, 4, 4, 3))
  expect_identical(ranks(2, "percentile", p = 0.01), c(1, 2))
  expect_identical(ranks(2, "percentile", p = 0.99), c(2, 1))
  expect_identical(ranks(5, "l", alpha = 0.2), c(2, 2, 3, 4, 4))
  expect_identical(ranks(3, "minimum"), c(1, 1, 1))
  expect_identical(ranks(3, "maximum"), c(3, 3, 3))
  expect_identical(ranks(3, "moving_minimum"), c(1, 1, 1))
  expect_identical(ranks(3, "moving_maximum"), c(1, 2, 3))
  expect_identical(design_rss(3, scheme = "moving_minimum")$set_size, c(1, 2, 3))
})

test_that("an allocation is repeated in every cycle", {
  design <- design_rss(c(2, 2, 4), cycles = 2, ranks = c(1, 1, 3))
  expect_identical(design$rank, c(1, 1, 3, 1, 1, 3))
  expect_identical(design$set_size, c(2, 2, 4, 2, 2, 4))
  expect_identical(design$cycle, c(1, 1, 1, 2, 2, 2))
})

test_that("invalid ranked set designs are explained", {
  snapshot_refusals({
    design_rss(3, scheme = "double")
    design_rss(3, scheme = "percentile")
    design_rss(3, scheme = "l", alpha = 0.5)
    design_rss(3, p = 0.2)
    design_rss(3, scheme = "median", ranks = 1)
    design_rss(3, ranks = c(1, 4))
    design_rss(3, rho = NA)
    design_rss(1000, cycles = 1e6)
  })
})

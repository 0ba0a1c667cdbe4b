test_that("a grid holds the designs that its sizes give one by one", {
  expect_grid <- function(grid, sizes, ...) {
    expect_identical(grid$designs, list(...))
    expect_identical(grid_sizes(grid), as.integer(sizes))
    expect_output(print(grid), paste("at sizes", toString(sizes)))
  }
  expect_grid(design_srs(c(20, 5)), c(20, 5), design_srs(20), design_srs(5))
  expect_grid(
    design_rss(3, c(2, 4), rho = 0.8), c(6, 12),
    design_rss(3, 2, rho = 0.8), design_rss(3, 4, rho = 0.8)
  )
  expect_grid(design_rss(2:3, c(5, 2)), c(10, 6), design_rss(2, 5), design_rss(3, 2))
  expect_grid(
    design_rss(2:3, 1:2, ranks = 1:2), c(2, 4),
    design_rss(2:3, 1, ranks = 1:2), design_rss(2:3, 2, ranks = 1:2)
  )
  expect_grid(
    design_records(3:4, "lower"), 3:4, design_records(3, "lower"), design_records(4, "lower")
  )
  expect_grid(
    design_records(3, within = 8:9), 8:9,
    design_records(3, within = 8), design_records(3, within = 9)
  )
  expect_grid(
    design_censored(c(10, 20), c(5, 8), 2, "last"), c(10, 20),
    design_censored(10, 5, 2, "last"), design_censored(20, 8, 2, "last")
  )
  expect_grid(
    design_inspection(5:6, 1:2), 5:6, design_inspection(5, 1:2), design_inspection(6, 1:2)
  )
  expect_grid(
    design_progressive(list(1:2, 1:3), 1, "adaptive"), c(5, 9),
    design_progressive(1:2, 1, "adaptive"), design_progressive(1:3, 1, "adaptive")
  )
  groups <- function(n) design_groups(list(design_srs(n), design_rss(3)), data.frame(z = 0:1))
  expect_grid(groups(4:5), 7:8, groups(4), groups(5))
})

test_that("a set size for each rank is still one design", {
  expect_s3_class(design_rss(2:3, ranks = 1:2), "life_design")
})

test_that("bad sizes are refused", {
  expect_refusal(design_srs(c(5, 5)), "must differ, and two are 5")
  expect_refusal(design_srs(c(5, 2.5)), "not 2.5")
  expect_refusal(design_srs(trees), "<data.frame>")
  expect_refusal(design_srs(1:1001), "the limit is 1,000")
  expect_refusal(design_rss(NULL, 1:2), "`set_size` must be")
  expect_refusal(design_censored(1:3 * 10, c(5, 6)), "`failures` must have one value for each size")
  expect_refusal(design_censored(c(10, 20), 15), "from 1 to 10, not 15")
})

test_that("whatever needs one design refuses a grid", {
  grid <- design_censored(c(5, 10), 3)
  message <- "one design, not a grid of sizes 5, 10"
  expect_refusal(draw_sample(grid, appliances), message)
  expect_refusal(field_sheet(grid), message)
  expect_refusal(progressive_data(1:3, design = grid), message)
  expect_refusal(
    as_life_data(matrix(1:6, 2), scheme = "balanced", set_size = 3:4), "must be a whole number"
  )
})

test_that("costs and efficiencies have a row for each size", {
  truth <- life_dist("exponential", rate = 2)
  cost <- design_cost(list(test = design_censored(c(4, 8), c(2, 3))), truth, 2000, seed = 1)
  expect_identical(cost[1:3], data.frame(design = "test", size = c(4L, 8L), failures = c(2, 3)))
  expect_lt(max(abs(cost$duration - c(sum(1 / 3:4), sum(1 / 6:8)) / 2) / cost$duration_mcse), 4)
  precision <- design_efficiency(design_srs(c(4, 16)), truth)
  expect_identical(precision$design, rep("simple random sampling", 2))
  expect_close(precision$se, 2 / sqrt(precision$size), 1e-6)
})

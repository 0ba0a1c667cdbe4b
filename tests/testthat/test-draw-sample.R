uniform_population <- ppoints(2000)

draw_part <- function(...) only_part(draw_sample(...))

# Each mean of `x` by `group` lies within four standard errors of `expected`.
expect_group_means <- function(x, group, expected) {
  z <- (tapply(x, group, mean) - expected) / tapply(x, group, function(v) sd(v) / sqrt(length(v)))
  testthat::expect_lt(max(abs(z)), 4)
}

test_that("draws follow set.seed(), or `seed` without touching the stream", {
  design <- design_rss(3, 4)
  withr::local_seed(5)
  from_stream <- draw_sample(design, appliances)
  before <- .Random.seed
  expect_identical(draw_sample(design, appliances, seed = 5), from_stream)
  expect_identical(.Random.seed, before)
  expect_false(identical(draw_sample(design, appliances), from_stream))
})

test_that("a population of one value is not taken for a range", {
  expect_identical(draw_sample(design_srs(3), 10), srs_data(c(10, 10, 10)))
})

test_that("without replacement no unit is used twice", {
  expect_setequal(draw_part(design_srs(20), 1:20, seed = 1, replace = FALSE)$x, 1:20)
  expect_identical(draw_part(design_rss(9, ranks = 4), 9:1, seed = 1, replace = FALSE)$x, 4)
})

test_that("ranked units have the means of uniform order statistics", {
  design <- design_rss(c(2, 5, 3), cycles = 2000, ranks = c(2, 1, 2))
  part <- draw_part(design, uniform_population, seed = 1)
  shared <- c("rank", "set_size", "rho")
  expect_identical(part[shared], design[shared])
  expect_group_means(part$x, rep(1:3, 2000), c(2 / 3, 1 / 6, 1 / 2))
})

test_that("imperfect ranking shrinks normal order statistics by rho", {
  part <- draw_part(design_rss(2, 4000, rho = 0.6), qnorm(uniform_population), seed = 1)
  expect_identical(part$rho, 0.6)
  expect_group_means(part$x, part$rank, 0.6 * c(-1, 1) / sqrt(pi))
})

test_that("ranking by a column gives the population's copula correlation", {
  withr::local_seed(1)
  z <- rnorm(20000)
  stand <- data.frame(life = exp(z), size = (0.7 * z + rnorm(20000, sd = sqrt(0.51)))^3)
  part <- draw_part(design_rss(2, 4000), stand, value = "life", rank_by = "size")
  expect_lt(abs(part$rho - 0.7), 0.015)
  expect_group_means(log(part$x), part$rank, 0.7 * c(-1, 1) / sqrt(pi))
})

test_that("ties in the ranking are broken at random and lower rho", {
  stand <- data.frame(life = qnorm(uniform_population), same = 1)
  stand$grade <- ordered(stand$life > 0)
  stand$rounded <- round(stand$life)
  draw <- function(...) draw_part(design_rss(2, 2000), stand, seed = 1, ...)
  blind <- draw(value = "life", rank_by = "same")
  expect_equal(blind$rho, 0)
  expect_group_means(blind$x, blind$rank, 0)
  # Each half's mean score is sqrt(2 / pi) from zero.
  expect_equal(draw(value = "life", rank_by = "grade")$rho, 2 / pi, tolerance = 1e-3)
  expect_identical(draw(value = "rounded", rank_by = "rounded")$rho, 1)
})

test_that("progressive spacings are exponential in the number at risk", {
  withr::local_seed(1)
  population <- qexp(uniform_population)
  design <- design_progressive(c(3, 0, 2, 1))
  spacings <- replicate(1500, diff(c(0, draw_part(design, population)$x)))
  expect_group_means(spacings, row(spacings), 1 / c(10, 6, 5, 2))
})

test_that("a censored test stops at whichever rule comes first", {
  draw <- function(...) draw_part(design_censored(4, ...), c(4, 2, 2, 1), replace = FALSE)[-1]
  expect_identical(draw(), list(lower = c(1, 2, 2, 4), upper = c(1, 2, 2, 4)))
  expect_identical(
    draw(2, 3), list(lower = c(1, 2, 2, 2), upper = c(1, 2, Inf, Inf), failures = 2, time = 3)
  )
  expect_identical(
    draw(3, 1.5),
    list(lower = c(1, 1.5, 1.5, 1.5), upper = c(1, Inf, Inf, Inf), failures = 3, time = 1.5)
  )
})

test_that("the i-th exponential k-record has mean i / k", {
  withr::local_seed(1)
  population <- qexp(uniform_population)
  records <- replicate(300, -draw_part(design_records(2, "lower", 3), -population)$x)
  expect_group_means(records, row(records), 1:2 / 3)
})

test_that("impossible draws are explained", {
  stand <- data.frame(life = 1:50, age = 50:1, gap = c(1, NA))
  snapshot_refusals({
    draw_sample(5, appliances)
    draw_sample(design_srs(2), list(1))
    draw_sample(design_srs(2), c(1, NA))
    draw_sample(design_srs(2), stand)
    draw_sample(design_srs(2), stand, value = "life", rank_by = "age")
    draw_sample(design_rss(2), appliances, rank_by = "age")
    draw_sample(design_rss(2), stand, value = "life", rank_by = "age")
    draw_sample(design_rss(2), stand, value = "life", rank_by = "gap")
    draw_sample(design_rss(8), appliances, replace = FALSE)
    draw_sample(design_rss(10000), appliances)
    draw_sample(design_records(3), c(1, 1, 1))
    draw_sample(design_records(3, within = 20), appliances)
  })
})

test_that("samples pass unchanged and numeric vectors become simple random samples", {
  sample <- srs_data(1:3)
  expect_identical(as_life_data(sample), sample)
  expect_identical(as_life_data(1:3), sample)
  expect_identical(as_life_data(ts(1:3)), sample)
  expect_refusal(as_life_data(1:3, set_size = 3), "no use for `set_size`")
})

test_that("a sample from a later version is refused", {
  sample <- srs_data(1)
  sample$version <- 99L
  expect_refusal(as_life_data(sample), "format version 99")
})

test_that("every type of Surv becomes bounds", {
  skip_if_not_installed("survival")
  bounds <- function(...) only_part(as_life_data(survival::Surv(...)))[-1]
  expect_identical(bounds(1:2, c(1, 0)), list(lower = c(1, 2), upper = c(1, Inf)))
  expect_identical(bounds(5), list(lower = 5, upper = 5))
  expect_identical(bounds(1:2, c(1, 0), type = "left"), list(lower = c(1, -Inf), upper = c(1, 2)))
  mixed <- list(lower = c(1, 2, -Inf, 4), upper = c(Inf, 2, 3, 6))
  expect_identical(bounds(c(1, 2, NA, 4), c(NA, 2, 3, 6), type = "interval2"), mixed)
  expect_identical(bounds(1:4, c(NA, NA, NA, 6), 0:3, type = "interval"), mixed)
  expect_identical(
    bounds(0:1, 3:4, c(1, 0)), list(lower = c(3, 4), upper = c(3, Inf), entry = c(0, 1))
  )
})

test_that("Surv objects that hold no single lifetime are refused", {
  skip_if_not_installed("survival")
  convert <- function(...) as_life_data(suppressWarnings(survival::Surv(...)))
  expect_refusal(convert(1:3, factor(c("none", "a", "b"))), "type \"mright\"")
  expect_refusal(convert(c(1, NA), c(1, 1)), "unit 2 has NA")
  expect_refusal(convert(1:2, c(1, NA)), "`status` must be known; unit 2")
  expect_refusal(convert(c(0, 5), c(1, 4), c(1, 1)), "`start` must be known; unit 2")
  expect_refusal(convert(c(1, 5), c(2, 4), type = "interval2"), "unit 2 has NA")
  expect_refusal(srs_data(survival::Surv(1:2)), "`as_life_data()` takes")
})

test_that("other objects are explained", {
  snapshot_refusals({
    as_life_data(NULL)
    as_life_data(design_srs(3))
    as_life_data(Sys.Date())
  })
})

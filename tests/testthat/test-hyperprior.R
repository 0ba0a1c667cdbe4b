test_that("a hyperprior keeps and prints its settings", {
  expect_identical(
    unclass(hyperprior(1L, 2, 3))[1:4], list(s = 1, g = 2, k = 3, rate = "uniform")
  )
  expect_output(
    print(hyperprior(0.5, 2, 12, "decreasing")),
    "Hyperprior: shape beta(0.5, 2), rate decreasing on (0, 12)",
    fixed = TRUE
  )
})

test_that("an invalid hyperprior is refused", {
  expect_input_error(hyperprior(0, 1, 1), "`s`")
  expect_input_error(hyperprior(1, NA, 1), "`g`")
  expect_input_error(hyperprior(1, 1, Inf), "`k`")
  expect_input_error(hyperprior(1, 1, 1, "flat"), "or \"increasing\", not \"flat\".")
})

one_column <- function(..., decimal = NULL, usual = NULL) {
  list(
    header = "value", cells = list(c(...)), rows = seq_along(c(...)) + 1L, decimal = decimal,
    usual_decimal = usual
  )
}

numbers <- function(...) cell_numbers(one_column(...), 1)

test_that("numbers are read as people write them", {
  expect_identical(
    numbers("1.5", " .5\u00a0", "+2", "\u22123", "1E-1", "4.", "1 200", "1'200.5", "", "NA"),
    c(1.5, 0.5, 2, -3, 0.1, 4, 1200, 1200.5, NA, NA)
  )
  expect_identical(numbers("1,5", "2,125", "1,5e2"), c(1.5, 2.125, 150))
  expect_identical(numbers("\uff11\uff19\uff0e\uff15"), 19.5)
  expect_identical(numbers("0,125", "2,125"), c(0.125, 2.125))
})

test_that("a mark groups thousands only on evidence", {
  expect_identical(numbers("1,234", "2,345.5"), c(1234, 2345.5))
  expect_identical(numbers("1.234", "1.000.000"), c(1234, 1e6))
  expect_identical(numbers("1,234", decimal = "."), 1234)
  expect_identical(numbers("1,234", decimal = ","), 1.234)
  expect_identical(numbers("1,234", usual = ","), 1.234)
  expect_refusal(numbers("1,234"), "Give `decimal")
  expect_refusal(numbers("1,234", usual = "."), "Give `decimal")
  expect_refusal(numbers("2,5", "1.234", usual = ","), "Row 3")
})

test_that("nothing that is not a plain number is read as one", {
  for (text in c(">100", "100+", "5 h", "0x1A", "1e", "5%", "1,23,4", "12 3", "3-4", "--", "1d2")) {
    expect_refusal(numbers("1", text), "Row 3, column `value`")
  }
})

test_that("infinity and a missing number are read as programs write them", {
  expect_identical(
    numbers("inf", "-INF", "Infinity", "\u221e", "*", ".", "-", "N/A"),
    c(Inf, -Inf, Inf, Inf, NA, NA, NA, NA)
  )
})

test_that("every column gets a header of its own", {
  sheet <- new_sheet(c("a", "", "a", ""), list(1, 2, 3, ""), 1)
  expect_identical(sheet$header, c("a", "V2", "a (column 3)"))
})

test_that("bad cells are placed by row and column", {
  snapshot_refusals({
    numbers("1.5", "2,5", "3.5")
    numbers("1,5", decimal = ".")
    numbers(Sys.Date() - Sys.Date())
    cell_values(one_column("1", "", "NA"), 1)
    cell_values(one_column("1e999"), 1)
    cell_counts(one_column("1.5"), 1, max = 3)
    cell_constant(one_column(NA, 0.5, 0.5), 1)
  })
})

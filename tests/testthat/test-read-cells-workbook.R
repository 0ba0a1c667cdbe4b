skip_if_not_installed("readxl")
skip_if_not_installed("openxlsx")

# `book` is a data frame or a named list of them; `...` goes to the reader.
read_sheets <- function(book, ..., start = 1) {
  file <- withr::local_tempfile(fileext = ".xlsx")
  openxlsx::write.xlsx(book, file, startRow = start, startCol = start)
  without_kept_columns(read_life_data(file, ...))
}

test_that("numbers, numbers stored as text and truth values are read", {
  table <- data.frame(Value = c(1.234, 5.678), Rank = c("2", " 1"), Status = c(TRUE, FALSE))
  expected <- rss_data(c(1.234, 5.678), 2:1, 2, status = 1:0)
  expect_identical(read_sheets(table, set_size = 2, start = 3), expected)
  expect_identical(read_sheets(table, set_size = 2, decimal = ","), expected)
})

test_that("the sheet with data is found, and several are asked about", {
  sheets <- list(About = data.frame(crew = "A"), North = data.frame(value = 1))
  expect_identical(read_sheets(sheets), srs_data(1))
  sheets$Key <- data.frame(column = "value", meaning = "Hours to failure")
  expect_identical(read_sheets(sheets), srs_data(1))
  sheets$South <- data.frame(value = 2)
  expect_refusal(read_sheets(sheets), "\"North\" and \"South\" each hold a table")
  expect_identical(read_sheets(sheets, sheet = "South"), srs_data(2))
  expect_identical(read_sheets(sheets, sheet = 2), srs_data(1))
  expect_refusal(read_sheets(sheets, sheet = "East"), "`sheet` must be one of")
})

test_that("cells are placed by the workbook's own row numbers", {
  table <- data.frame(unit = 1:2, value = c(1, NA))
  expect_refusal(read_sheets(table, start = 3), "Row 5, column `value` is empty")
})

test_that("a date is not read as its serial number", {
  expect_refusal(read_sheets(data.frame(value = as.Date("2020-03-01"))), "holds \"2020-03-01")
})

test_that("a failed formula is neither an open end nor an empty row", {
  # openxlsx writes NaN as the error #NUM!, and does not calculate formulas.
  book <- list(About = data.frame(crew = NaN), Data = data.frame(left = 1:2, right = c(NA, NaN)))
  expect_refusal(read_sheets(book), "Row 3, column `right` holds \"#FAILED FORMULA\".")
  expect_refusal(read_sheets(data.frame(value = c(1, NaN)), start = 28), "Row 30, column `value`")
  table <- data.frame(left = 1, right = "A2+1")
  class(table$right) <- "formula"
  expect_refusal(read_sheets(table), "Row 2, column `right`")
  expect_identical(read_sheets(data.frame(value = 1, notes = NaN)), srs_data(1))
})

test_that("a damaged workbook is refused", {
  file <- withr::local_tempfile(fileext = ".xlsx")
  writeBin(as.raw(c(0x50, 0x4b, 3, 4, 1:60)), file)
  expect_refusal(read_life_data(file), "damaged")
})

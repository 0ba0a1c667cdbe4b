beside <- function(...) data.frame(value = c(4, 5, 7), ..., check.names = FALSE)

test_that("a header that suggests a role is asked about, even when the values are named", {
  headers <- c(
    "Right-censored", "Failure status", "Still working?", "Judged rank", "Rang", "Withdrawn",
    "Age at entry", "time2", "n"
  )
  for (header in headers) {
    table <- setNames(beside(1), c("hours", header))
    expect_refusal(as_life_data(table, columns = c(value = "hours")), paste0("`", header, "` may"))
  }
})

test_that("a legend is refused only if it reverses the coding", {
  read <- function(header, ...) as_life_data(setNames(beside(1), c("value", header)), ...)
  for (legend in c("1 = censored", "0: failed", "censored=1", "1 if still running", "censored?")) {
    expect_refusal(read(paste0("Status (", legend, ")")), "reversed coding")
  }
  for (legend in c("1 = failed, 0 = censored", "0=censored; 1=failed", "failed=1, censored=0")) {
    expect_identical(read(paste0("Status (", legend, ")")), censored_data(c(4, 5, 7), c(4, 5, 7)))
  }
  expect_refusal(read("Rank (1 = largest)", set_size = 3), "reversed coding")
  expect_identical(read("Rank (1 = smallest)", set_size = 3), rss_data(c(4, 5, 7), 1, 3))
})

test_that("row numbers are not taken for measurements", {
  table <- data.frame(X = 1:3, rank = 1, height = 4:6)
  expect_refusal(as_life_data(table, set_size = 2), "`X` only counts the rows")
  expect_identical(as_life_data(table, columns = c(value = "X"), set_size = 2), rss_data(1:3, 1, 2))
  expect_refusal(as_life_data(beside(Entry = 1:3)), "`Entry` only counts the rows")
})

test_that("censoring noted in another column is not lost", {
  noted <- beside(rank = 1, set_size = 2, notes = c("", "Still running at the end", ""))
  expect_refusal(as_life_data(noted), "Row 2, column `notes`")
  expect_identical(as_life_data(noted, columns = c(status = NA)), rss_data(c(4, 5, 7), 1, 2))
  expect_refusal(as_life_data(beside(unit = 1:3, end = c("F", "F", "S"))), "Row 3, column `end`")
})

test_that("a setting in the title is not lost", {
  skip_if_not_installed("readr")
  lines <- c("North plot", "rho,0.7", "rank,set_size,value", "1,2,4")
  expect_refusal(read_text(lines), "Row 2 gives `rho`")
  expect_identical(read_text(lines, with = list(rho = 0.7)), rss_data(4, 1, 2, 0.7))
})

test_that("plain values are asked about only beside numbers or two labels", {
  plain <- srs_data(c(4, 5, 7))
  expect_identical(as_life_data(beside(site = "North", weather = c("sun", "fog", "rain"))), plain)
  expect_identical(as_life_data(beside(unit = 1:3, depth = 7:9)), plain)
  expect_refusal(as_life_data(beside(position = 2)), "also has `position`")
  expect_refusal(as_life_data(beside(ok = c("y", "n", "y"))), "also has `ok`")
})

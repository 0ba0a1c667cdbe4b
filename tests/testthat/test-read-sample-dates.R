in_days <- function(...) with_unit(right_censored(...), "days")
service <- function(start, end, ...) data.frame(Installed = start, "Failure date" = end, ...)
expected <- in_days(c(197, 486), 1:0)

test_that("dates are read however they are written", {
  start <- as.Date(c("2021-03-01", "2021-03-01"))
  end <- as.Date(c("2021-09-14", NA))
  writers <- c(
    lapply(c("%F", "%Y/%m/%d", "%d.%m.%Y", "%m/%d/%Y", "%F 00:00:00"), function(layout) {
      function(date) format(date, layout)
    }),
    identity, function(date) as.POSIXct(format(date), tz = "Asia/Tokyo")
  )
  for (write in writers) {
    expect_identical(read_table(service(write(start), write(end)), until = "2022-06-30"), expected)
  }
  named <- service(c("1 Mar 2021", "March 1, 2021"), c("14-Sep-21", ""))
  expect_identical(read_table(named, until = as.Date("2022-06-30")), expected)
  timed <- service("2021-03-01 06:00", "2021-03-02 12:00 PM")
  expect_identical(read_table(timed), in_days(1.25, 1))
})

test_that("an order that no date shows is asked about", {
  table <- service("01/02/2021", "01/03/2021")
  expect_identical(follow_advice(as_life_data(table), "order"), list(in_days(28, 1), in_days(1, 1)))
  table <- service("21-03-14", "21-03-15")
  readings <- follow_advice(as_life_data(table), "order")
  expect_identical(readings, list(in_days(365, 1), in_days(1, 1)))
})

test_that("units that still run need a date", {
  table <- service("2021-03-01", c("2021-09-14", NA))
  expect_identical(follow_advice(as_life_data(table), "`until`"), list(in_days(c(197, 197), 1:0)))
  table$Removed.on <- c(NA, "2022-06-30")
  readings <- follow_advice(as_life_data(table, until = "2023-01-01"), "Removed.on")
  expect_identical(readings[[1]], expected)
  ended <- data.frame(start = "2021-03-01", end = c("2021-09-14", "2022-06-30"), status = 1:0)
  expect_identical(read_table(ended), expected)
})

test_that("dates that cannot be right are refused", {
  read <- function(end, ...) as_life_data(service("2021-03-01", end, ...), until = "2022-06-30")
  expect_refusal(read(c("2021-04-01", "2021-02-30")), "It must be a date")
  expect_refusal(read(c("2021-04-01", "soon")), "It must be a date")
  expect_refusal(read("2020-01-01"), "earlier than the start")
  expect_refusal(read("2023-01-01"), "later than `until`")
  expect_refusal(read(c("2021-04-01", NA), status = 1), "A failure needs its date")
  expect_refusal(as_life_data(service("2021-03-01", "2021-04-01"), until = "June"), "`until` must")
})

test_that("a workbook's dates are read", {
  for (package in c("readxl", "openxlsx")) skip_if_not_installed(package)
  file <- withr::local_tempfile(fileext = ".xlsx")
  openxlsx::write.xlsx(service(as.Date("2021-03-01"), as.Date(c("2021-09-14", NA))), file)
  expect_identical(without_kept_columns(read_life_data(file, until = "2022-06-30")), expected)
})

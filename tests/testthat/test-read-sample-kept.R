table <- data.frame(
  Serial = c("007", "008", "009", "010"), Hours = c(20, 50, 8, 30), State = c("F", "S", "F", "F"),
  Count = c(1, 3, 2, 1), temp = c(40.5, 40.5, 80, 80)
)

test_that("a file's other columns are covariates, row for row", {
  skip_if_not_installed("readr")
  file <- withr::local_tempfile(fileext = ".csv")
  write.csv2(table, file)
  sample <- read_life_data(file)
  expect_identical(as.list(sample$covariates), lapply(table[c("Serial", "temp")], rep, table$Count))
  rates <- c(1 / 170, 3 / 46)
  fit <- fit_mle(~temp, "exponential", data = sample)
  expect_close(coef(fit)[["temp"]], diff(log(rates)) / 39.5, 1e-8)
  expect_close(coef(update(fit_mle(sample, "exponential"), ~temp)), coef(fit), 1e-10)
})

test_that("a sample says how its table was read", {
  expect_snapshot({
    as_life_data(table, ignore = "Serial")
    as_life_data(data.frame(time = c(4, 9, 5), load = c("1", "2", "high")))
  })
  expect_message(fit_mle(table, "weibull"), "`temp`", class = "ordlife_message_columns")
  expect_silent(fit_mle(table[1:4], "weibull"))
})

test_that("kept columns change nothing that does not ask for them", {
  sheet <- transform(field_sheet(design_rss(3, 2), seed = 1), value = c(1, 4, 2, 7, 3, 5))
  read <- as_life_data(sheet)
  made <- rss_data(sheet$value, sheet$rank, 3)
  p_value <- function(sample) ranking_test(sample, 50, seed = 1)$p.value
  expect_identical(p_value(read), p_value(made))
  fit <- fit_mle(read, "exponential")
  expect_identical(fit$data, made)
  expect_identical(gof(fit, read, reps = 20, seed = 1), gof(fit, reps = 20, seed = 1))
})

test_that("samples from different tables are pooled, with NA for a missing column", {
  one <- as_life_data(data.frame(time = 1, lot = 7, site = factor("a")))
  other <- as_life_data(data.frame(time = 2, lot = "B"))
  expect_identical(
    c(c(one, other), 3)$covariates,
    data.frame(lot = c("7", "B", NA), site = factor(c("a", NA, NA)))
  )
})

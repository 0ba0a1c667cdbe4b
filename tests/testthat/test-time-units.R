days <- function(x) as.difftime(x, units = "days")
weeks <- function(x) as.difftime(x, units = "weeks")

test_that("every kind of sample keeps a difftime's unit, and says it", {
  makers <- list(
    as_life_data, function(x) rss_data(x, 1:3, 3), function(x) progressive_data(x, c(1, 0, 2)),
    record_data, extract_records, function(x) extract_records(x, k = 2),
    function(x) as_life_data(survival::Surv(x, c(1, 0, 1))),
    function(x) as_life_data(data.frame(time = x, status = c(1, 0, 1), qty = 2))
  )
  for (make in makers) {
    sample <- make(weeks(c(1, 2, 6)))
    expect_identical(format(sample), paste0(format(make(c(1, 2, 6))), ", in weeks"))
    expect_identical(as.data.frame(sample), as.data.frame(make(c(1, 2, 6))))
  }
  fit <- fit_mle(as.Date("2024-03-01") - as.Date(c("2024-02-01", "2024-02-28")), "exponential")
  expect_close(coef(fit), 2 / 31, 1e-10)
  expect_output(print(fit), "in days")
  expect_match(format(simulate(fit, seed = 1)[[1]]), "in days")
  expect_equal(predict(fit, at = weeks(1))$estimate, exp(-14 / 31))
})

test_that("units are converted, and never mixed in silence", {
  table <- data.frame(time = days(c(10, 30)), entry = weeks(c(1, 2)))
  expect_identical(as.data.frame(as_life_data(table))$entry, c(7, 14))
  expect_identical(as.data.frame(as_life_data(transform(table, entry = 0)))$entry, c(0, 0))
  expect_refusal(as_life_data(transform(table, entry = 1)), "another column is in days")

  pooled <- c(srs_data(days(3)), survival::Surv(weeks(1:2), c(1, 0)))
  expect_close(coef(fit_mle(pooled, "exponential")), 2 / 24, 1e-10)
  expect_warning(c(pooled, 5), "taken to be in days", class = "ordlife_warning_input")
  expect_refusal(predict(fit_mle(1:3, "exponential"), at = days(1)), "the unit of the data")
})

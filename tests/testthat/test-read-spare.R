times <- c(450, 1150, 1560, 300, 2070, 880)
failed <- c(1, 1, 0, 1, 0, 1)
expected <- right_censored(times, failed)
beside <- function(...) data.frame(time = times, ..., check.names = FALSE)

test_that("censoring is not lost, whatever its header and codes", {
  codes <- list(0:1, c(FALSE, TRUE), 1:2, c("no", "yes"), c("", "x"), c("intakt", "kaputt"))
  for (code in codes) {
    table <- beside(zz = code[failed + 1])
    for (columns in list(NULL, c(value = "time"))) {
      readings <- follow_advice(as_life_data(table, columns = columns), "`zz` may hold marks")
      expect_identical(readings, list(
        right_censored(times, failed), right_censored(times, 1 - failed), srs_data(times)
      ))
    }
  }
  noted <- beside(notes = c("", "wet", "Still running at the end", "", "still running", ""))
  expect_identical(follow_advice(as_life_data(noted), "`notes`")[[1]], expected)
})

test_that("failure modes are kept, unless one may stand for a survivor", {
  modes <- c("Seal", "Bearing", "Seal", "Seal", "Bearing", "Bearing")
  expect_output(print(as_life_data(beside(mode = modes))), "`mode` (failure modes)", fixed = TRUE)
  for (label in list("none", "", NA, "OK", "Removed", "End of test", "-", "S")) {
    table <- beside(cause = replace(modes, failed == 0, label))
    expect_identical(follow_advice(as_life_data(table), "`cause`")[[1]], expected)
  }
  ended <- data.frame(time = c(1, 2, 3, 9, 9), mode = c("a1", "a2", "a1", "zz", "zz"))
  expect_identical(
    follow_advice(as_life_data(ended), "`mode`")[[1]], right_censored(ended$time, ended$time < 9)
  )
  modes[failed == 0] <- "Suspended"
  sample <- as_life_data(beside(mode = modes))
  expect_identical(without_kept_columns(sample), right_censored(times, failed))
  expect_identical(sample$covariates, data.frame(mode = modes))
  expect_refusal(as_life_data(beside(status = 1, mode = modes)), "says that the unit failed")
})

test_that("counts and weights are not lost, whatever their header", {
  counts <- list(
    zz = c(1, 1, 40, 1, 12, 1), zz = c(2, 1, 5, 3, 12, 7), zz = c(1, 1, 3, 1, 2, 1),
    n_events = c(4, 4, 6, 6, 4, 6), "No. of parts" = c(2, 2, 1, 1, 2, 1), w = c(0.5, 2, 1, 1, 3, 1)
  )
  for (i in seq_along(counts)) {
    table <- cbind(beside(status = failed), counts[i])
    readings <- follow_advice(as_life_data(table, columns = c(value = "time")), names(counts)[i])
    rate <- sum(counts[[i]] * failed) / sum(counts[[i]] * times)
    expect_close(coef(fit_mle(readings[[1]], "exponential")), rate, 1e-10)
    expect_identical(readings[[2]], right_censored(times, failed))
  }
  expect_refusal(as_life_data(beside(count = 2, weight = 0.5)), "could each be the `qty`")
})

test_that("entry times and bounds are not lost, whatever their header", {
  entry <- c(100, 0, 900.5, 20, 1200, 0)
  for (name in c("left_trunc", "Age at entry", "zz")) {
    table <- cbind(beside(status = failed), setNames(list(entry), name))
    readings <- follow_advice(as_life_data(table), name)
    expect_identical(readings[[1]], right_censored(times, failed, entry))
  }
  upper <- ifelse(failed == 1, times + 50, Inf)
  for (name in c("time2", "zz")) {
    table <- cbind(beside(), setNames(list(upper), name))
    expect_identical(follow_advice(as_life_data(table), name)[[1]], censored_data(times, upper))
  }
  expect_refusal(as_life_data(beside(TrunTime = 3000)), "right truncation")
})

test_that("one call settles every doubt of a table", {
  table <- data.frame(t = times, c = 1 - failed, n = c(1, 1, 2, 1, 1, 1), tl = 10)
  rows <- rep(1:6, table$n)
  expect_identical(
    follow_advice(as_life_data(table), "has `t`, `c`, `n` and `tl`")[[1]],
    right_censored(times[rows], failed[rows], rep(10, 7))
  )
})

test_that("ordinary covariates raise no question", {
  table <- beside(
    id = c(3, 14, 15, 92, 65, 35), sex = c(1, 2, 2, 1, 1, 2), Temp = c(40, 60, 80, 40, 60, 85),
    batch = c("A", "B"), "Weight (kg)" = c(61, 70, 82, 55, 90, 77), ph = c(6.5, 7.1, 8),
    no. = 1:3, kind = c("Mk 1", "Mk 2"),
    knob = c(5, 5, 20), weather = c("sun", "fog", "rain")
  )
  for (column in names(table)[-1]) {
    expect_identical(read_table(table[c("time", column)]), srs_data(times))
  }
  table <- cbind(table, status = failed, smoker = 0:1, eye = c("left", "right"))
  expect_identical(read_table(table), right_censored(times, failed))
})

test_that("ranks and removals are not lost", {
  for (name in c("Judged rank", "zz")) {
    table <- cbind(beside(), setNames(list(c(1, 2, 3, 1, 3, 2)), name))
    expect_identical(follow_advice(as_life_data(table), name)[[1]], rss_data(times, table[[2]], 3))
  }
  table <- data.frame(time = c(2, 5, 9), Withdrawn = c(2, 0, 1))
  expect_refusal(as_life_data(table), "`Withdrawn` may hold")
  table <- beside("Rank (1 = largest)" = 1)
  expect_refusal(as_life_data(table, set_size = 3), "reversed coding")
})

test_that("row numbers are not taken for measurements", {
  table <- data.frame(X = 1:3, rank = 1, height = 4:6)
  expect_identical(
    follow_advice(as_life_data(table, set_size = 2), "`X` only counts the rows"),
    list(rss_data(4:6, 1, 2), rss_data(1:3, 1, 2))
  )
  expect_refusal(as_life_data(beside(Entry = 1:6)), "`Entry` only counts the rows")
})

test_that("a setting in the title is not lost", {
  skip_if_not_installed("readr")
  file <- text_file("North plot", "rho,0.7", "rank,set_size,value", "1,2,4")
  expect_identical(
    follow_advice(read_life_data(file), "Row 2 gives `rho`"),
    list(rss_data(4, 1, 2, 0.7), rss_data(4, 1, 2))
  )
})

test_that("survival's tables are read as Surv() reads them, or asked about", {
  skip_if_not_installed("survival")
  surv <- function(...) as_life_data(survival::Surv(...))
  for (table in list(survival::veteran, survival::kidney, survival::rats, survival::aml)) {
    expect_identical(read_table(table), surv(table$time, table$status))
  }
  expect_identical(read_table(survival::heart), with(survival::heart, surv(start, stop, event)))
  lung <- survival::lung
  expect_identical(follow_advice(as_life_data(lung), "`status`")[[1]], surv(lung$time, lung$status))
  repairs <- data.frame(id = c(1:5, 1), time = c(5:9, 2), status = c(0, 0, 0, 0, 0, 1))
  expect_refusal(as_life_data(repairs), "as a repaired system has")
})

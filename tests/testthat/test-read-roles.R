roles_of <- function(...) {
  unlist(find_roles(table_sheet(data.frame(..., check.names = FALSE)), list()))
}

test_that("headers are known whatever their case, spacing or unit", {
  expect_identical(
    roles_of(Crew = "A", "SET-SIZE" = 2, "Value [mm]" = 5, time = 9, Rank = 1),
    c(rank = 5L, set_size = 2L, value = 3L)
  )
})

test_that("lifetimes are found under their unit, and rates and waits are not", {
  beside_site <- function(header) setNames(data.frame(c(4, 9, 7), "North"), c(header, "site"))
  for (header in c("Hours", "MILES", "Thousands of Cycles", "TimeToFailure", "Engine hours")) {
    expect_identical(read_table(beside_site(header)), srs_data(c(4, 9, 7)))
  }
  for (header in c("Hours per day", "Waiting time", "Week", "T")) {
    table <- beside_site(header)
    expect_identical(follow_advice(as_life_data(table), "No header"), list(srs_data(c(4, 9, 7))))
  }
})

test_that("of two possible lifetimes, neither is chosen in silence", {
  for (pair in list(c("Hours", "Miles"), c("years", "T"), c("Hours", "x"), c("time", "time"))) {
    table <- setNames(data.frame(c(4.5, 9, 7), c(2.5, 30, 6)), pair)
    readings <- follow_advice(as_life_data(table), "could each be")
    expect_identical(readings, unname(lapply(table, srs_data)))
  }
  ages <- data.frame(entry = c(1, 4), exit = c(6, 7), time = c(5, 3))
  expect_identical(
    follow_advice(as_life_data(ages), "could each be")[[1]], right_censored(6:7, c(1, 1), c(1, 4))
  )
  expect_identical(roles_of(X = 1:3, Hours = c(4, 9, 7)), c(value = 2L))
  expect_identical(roles_of(time = 4, x = "drug"), c(value = 1L))
})

test_that("pairs of bounds are found", {
  pairs <- list(
    c("From", "To"), c("Years Lower", "Years Upper"), c("HoursL", "HoursU"), c("xl", "xr"),
    c("lower_bound", "upper_bound"), c("Strength Lower (ksi)", "Strength Upper (ksi)")
  )
  for (pair in pairs) {
    table <- setNames(data.frame(1:2, c(2, NA)), pair)
    expect_identical(read_table(table), censored_data(c(1, 2), c(2, Inf)))
  }
  expect_identical(roles_of(time = 4, temp_lower = 20, temp_upper = 80), c(value = 1L))
  both <- data.frame(time = c(4, 5), lower = 1, upper = 9)
  expect_identical(
    follow_advice(as_life_data(both), "no use for column `time`"),
    list(censored_data(c(1, 1), c(9, 9)), srs_data(4:5))
  )
})

test_that("a start and an end are read only where they can mean one thing", {
  expect_identical(
    roles_of(start = 0:1, stop = 3:4, event = 1:0), c(status = 3L, entry = 1L, value = 2L)
  )
  expect_identical(
    roles_of(Start = c(NA, 5, 10), End = c(5, 10, NA), Frequency = c(2, 3, 9)),
    c(lower = 1L, upper = 2L, qty = 3L)
  )
  table <- data.frame(Start = c(1, 2), End = c(4, 7))
  expect_identical(follow_advice(as_life_data(table), "No header")[1:3], list(
    censored_data(c(1, 2), c(4, 7)), right_censored(c(4, 7), c(1, 1), c(1, 2)),
    right_censored(c(3, 5), c(1, 1))
  ))
})

test_that("a column for each outcome is asked about, and then read", {
  readouts <- data.frame(hours = c(5, 9), failed = c(1, 2), censored = c(0, 2))
  expect_identical(
    follow_advice(as_life_data(readouts), "by their outcome")[[1]],
    right_censored(c(5, 9, 9, 9, 9), c(1, 1, 1, 0, 0))
  )
  grouped <- data.frame(from = c(0, 5), to = c(5, 9), failures = 1, removed = c(0, 2))
  expect_identical(
    follow_advice(as_life_data(grouped), "by their outcome")[[1]],
    censored_data(c(0, 5, 9, 9), c(5, 9, Inf, Inf))
  )
  wheels <- data.frame(hours = c(5, 9), inspected = c(1, 3), failed = c(0, 2))
  expect_identical(
    follow_advice(as_life_data(wheels), "inspected once")[[1]],
    censored_data(c(5, -Inf, -Inf, 9), c(Inf, 9, 9, Inf))
  )
  lists <- data.frame(failures = c(3.5, 8), suspensions = c(9, NA))
  expect_identical(
    follow_advice(as_life_data(lists), "lists times"),
    list(right_censored(c(3.5, 9, 8), c(1, 0, 1)))
  )
  expect_refusal(as_life_data(cbind(lists, "number of failures" = 2)), "the units of one list")
  expect_refusal(as_life_data(wheels, columns = c(failed = "failed")), "goes with one of")
})

test_that("`columns` assigns roles and takes them away", {
  table <- data.frame(hours = 4:5, rank = 1:2, failed = 1:0)
  expect_identical(
    read_table(table, columns = c(value = "Hours", status = "failed"), set_size = 2),
    rss_data(4:5, 1:2, 2, status = 1:0)
  )
  expect_identical(
    read_table(table, columns = c(value = "hours", rank = NA, status = NA)), srs_data(4:5)
  )
})

test_that("unclear columns are asked about", {
  snapshot_refusals({
    as_life_data(data.frame(x = 1, y = 2))
    as_life_data(data.frame(value = 1, rank = 1, censored = 1), set_size = 2)
    as_life_data(data.frame(x = 1), columns = c(value = "hours"))
    as_life_data(data.frame(x = 1), columns = c(value = "x", rank = "x"))
    as_life_data(data.frame(x = 1), columns = c(size = "x"))
    as_life_data(data.frame(x = 1), columns = "x")
    as_life_data(data.frame(x = 1), ignore = "y")
    as_life_data(data.frame(x = 1), ignore = 1)
    as_life_data(data.frame(x = 1), codes = list(failed = 1))
    as_life_data(data.frame(x = 1), until = "2020-01-01")
  })
})

test_that("a list or a count of survivors is never kept aside", {
  for (header in c("Suspension times", "Censored times")) {
    table <- setNames(data.frame(c(3.5, 8), c(9, 12)), c("Failure times", header))
    expect_identical(
      follow_advice(as_life_data(table), "times of survivors")[[1]],
      right_censored(c(3.5, 9, 8, 12), c(1, 0, 1, 0))
    )
  }
  expect_refusal(as_life_data(data.frame(time = 4:5, count = 1, n_censored = 0:1 * 7)), "outcome")
  expect_refusal(as_life_data(data.frame(time = 4:5, count = 9, failures = 2:3)), "outcome")
})

test_that("headers are known whatever their case, spacing or unit", {
  expect_identical(
    find_roles(c("Crew", "SET-SIZE", "Value [mm]", "time", "Rank"), character()),
    list(value = 3L, rank = 5L, set_size = 2L)
  )
})

test_that("`columns` assigns roles and takes them away", {
  table <- data.frame(hours = 4:5, rank = 1:2, failed = 1:0)
  expect_identical(
    as_life_data(table, columns = c(value = "Hours", status = "failed"), set_size = 2),
    rss_data(4:5, 1:2, 2, status = 1:0)
  )
  expect_identical(
    as_life_data(table, columns = c(value = "hours", rank = NA, status = NA)), srs_data(4:5)
  )
})

test_that("unclear columns are asked about", {
  snapshot_refusals({
    as_life_data(data.frame(x = 1, y = 2))
    as_life_data(data.frame(value = 1, rank = 1, censored = 1), set_size = 2)
    as_life_data(data.frame(left = 1, right = 2, count = 5))
    as_life_data(data.frame(x = 1), columns = c(value = "hours"))
    as_life_data(data.frame(x = 1), columns = c(value = "x", rank = "x"))
    as_life_data(data.frame(x = 1), columns = c(size = "x"))
    as_life_data(data.frame(x = 1), columns = "x")
  })
})

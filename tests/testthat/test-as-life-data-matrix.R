rssampling <- peer_answers("RSSampling")

test_that("each RSSampling scheme gets the ranks that its own sets show", {
  for (case in unlist(lapply(rssampling, `[[`, "ranked"), recursive = FALSE)) {
    sets <- case$drawn$sets
    part <- only_part(do.call(as_life_data, c(list(case$drawn), case$scheme)))
    expect_identical(sets[cbind(seq_along(part$x), part$rank)], part$x)
    expect_equal(part$set_size, rep(ncol(sets), nrow(sets)))
  }
})

test_that("RSSampling's output is asked for what it does not record", {
  for (draws in rssampling) {
    expect_refusal(as_life_data(draws$without_sets, set_size = 2), "give `scheme`")
    expect_refusal(as_life_data(draws$double, scheme = "balanced"), "Double ranked set")
    drawn <- draws$with_concomitant
    expect_refusal(as_life_data(drawn, scheme = "balanced"), "Give `rho`")
    expect_identical(
      as_life_data(drawn, scheme = "balanced", rho = NA),
      rss_data(c(t(drawn$sample.x)), rep(1:3, 2), 3, rho = NA)
    )
  }
})

test_that("RSSampling's concomitant schemes get the ranks that their own sets show", {
  for (case in unlist(lapply(rssampling, `[[`, "concomitant"), recursive = FALSE)) {
    part <- only_part(do.call(as_life_data, c(list(case$drawn, rho = 0.6), case$scheme)))
    expect_identical(case$drawn$var.of.interest[cbind(seq_along(part$x), part$rank)], part$x)
  }
})

test_that("a matrix of cycles may hold any ranks", {
  expect_identical(
    as_life_data(rbind(1:2, 3:4), ranks = c(1, 5), set_size = 5), rss_data(1:4, c(1, 5, 1, 5), 5)
  )
})

test_that("a matrix of values and rankers gives the chosen ranker's ranks", {
  judged <- cbind(Y = c(6.5, 8), R1 = 1:2, R2 = c(3, 1))
  expect_identical(as_life_data(judged[, 1:2], set_size = 3), rss_data(c(6.5, 8), 1:2, 3))
  expect_identical(
    as_life_data(judged, set_size = 3, ranker = 2, rho = 0.6), rss_data(c(6.5, 8), c(3, 1), 3, 0.6)
  )
})

test_that("records come as a vector, a list or a matrix", {
  expect_identical(as_life_data(3:1, type = "lower", k = 2), record_data(3:1, "lower", 2))
  expect_identical(as_life_data(list(1:2), type = "upper", k = 2), record_data(1:2, k = 2))
  both <- c(record_data(1:2), record_data(c(3, 9)))
  expect_identical(as_life_data(list(a = 1:2, b = c(3, 9)), type = "upper"), both)
  expect_identical(as_life_data(cbind(1:2, c(3, 9)), type = "upper"), both)
})

test_that("unclear matrices and lists are asked about", {
  snapshot_refusals({
    as_life_data(diag(3))
    as_life_data(diag(3), ranks = 1:3)
    as_life_data(diag(3), scheme = "balanced", set_size = 4)
    as_life_data(diag(3), scheme = "balanced", ranker = 1)
    as_life_data(cbind(1, NA), scheme = "balanced")
    as_life_data(cbind(5, 1, 2), set_size = 2, ranker = 1)
    as_life_data(matrix("a"))
    as_life_data(list(1:2, 3:4))
    as_life_data(list(1:2, 4:3), type = "upper")
    as_life_data("plots.csv")
  })
})

test_that("a first column of unit numbers is not taken for the values", {
  drawn <- cbind(i = c(17, 4, 9), Y = c(2.5, 1.5, 4), R1 = c(2, 1, 2))
  expected <- rss_data(drawn[, "Y"], drawn[, "R1"], 2)
  expect_identical(as_life_data(drawn, set_size = 2), expected)
  expect_identical(as_life_data(drawn, set_size = 2, ranker = 1), expected)
})

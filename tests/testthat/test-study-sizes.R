sized_study <- function(cycles = c(2, 4), seed = 1, ...) {
  wary <- function(sample) {
    x <- as.data.frame(sample)$x
    if (x[1] > 1) warning("Large.")
    if (x[1] < 0.03) stop("Small, among ", length(x), ".")
    c(rate = 1 / mean(x))
  }
  run_study(
    life_dist("exponential", rate = 2),
    list(srs = design_srs(3 * cycles), rss = design_rss(3, cycles)),
    list(mle = est_mle(interval = "wald"), wary = wary), 100, seed, keep = TRUE, ...
  )
}

study <- sized_study()

# The rows of `table` (data frame) at one `size` (number), as a study of it alone gives them.
at_size <- function(table, size) {
  table <- table[table$size == size, names(table) != "size"]
  row.names(table) <- NULL
  table
}

test_that("each size has the results of a study of it alone", {
  expect_identical(names(summary(study))[1:3], c("design", "size", "estimator"))
  alone <- sized_study(4)
  replicates <- function(study) as.data.frame(study, replicates = TRUE)
  for (table_of in list(summary, study_failures, study_warnings, replicates)) {
    expect_gt(nrow(table_of(alone)), 0)
    expect_identical(at_size(table_of(study), 12), table_of(alone))
  }
  expect_identical(study_sample(study, 7, "rss", size = 12), study_sample(alone, 7, "rss"))
  expect_refusal(study_sample(study, 7), "6 or 12, not NULL")
  expect_output(print(study), "of 400: Large")
  expect_identical(c(study$version, alone$version), c(5L, 1L))
})

test_that("seeds go to the sizes from the smallest up", {
  seeded <- sized_study(c(4, 2), seed = c(5, 1))
  expect_identical(at_size(summary(seeded), 12), at_size(summary(study), 12))
  expect_identical(at_size(summary(seeded), 6), summary(sized_study(2, seed = 5)))
  expect_refusal(sized_study(seed = 1:3), "one value for each size (2)")
  expect_refusal(sized_study(2, seed = 1:2), "`seed` must be a whole number")
})

test_that("a grid is the reference at its own sizes, and one design at all", {
  designs <- list(grid = design_srs(c(5, 10)), other = design_srs(c(10, 20)), one = design_srs(7))
  mixed <- run_study(life_dist("exponential", rate = 1), designs, est_mle(), 50, 1)
  mse <- summary(mixed)$mse
  expect_equal(summary(mixed)$efficiency, c(1, 1, mse[2] / mse[3], NA, NA))
  expect_equal(summary(mixed, "one")$efficiency, mse[5] / mse)
})

test_that("a regression is studied, and drawn again, at each size", {
  truth <- life_model("exponential", ~z, c(rate = 1, z = 0.5))
  run <- function(n) {
    design <- list(cells = design_groups(design_srs(n), data.frame(z = 0:1)))
    run_study(truth, design, est_mle(interval = "wald"), 40, 1)
  }
  grid <- run(c(5, 10))
  expect_identical(at_size(summary(grid), 20), summary(run(10)))
  expect_identical(study_sample(grid, 3, size = 20), study_sample(run(10), 3))
})

test_that("a grid resumes from its checkpoint, and refuses that of other sizes", {
  path <- withr::local_tempfile()
  tryCatch(sized_study(seed = 1:2, checkpoint = path, progress = TRUE), message = identity)
  expect_identical(readRDS(path)$state$done, c(64, 0, 0, 0))
  expect_identical(readRDS(path)$version, 5L)
  resumed <- sized_study(seed = NULL, checkpoint = path, threads = 1)
  results <- c("tallies", "batches", "conditions")
  expect_identical(resumed[results], sized_study(seed = 1:2)[results])
  expect_refusal(sized_study(c(2, 5), 1:2, checkpoint = path), "other `designs`")
})

test_that("a plot draws each line through its figures at the true sizes", {
  table <- summary(study)
  lines <- drawn_by("lines.default", plot(study, "mae", by = c("estimator", "design")))
  expect_identical(unlist(lapply(lines, `[[`, "x")), rep(c(6L, 12L), 4))
  expect_identical(unlist(lapply(lines, `[[`, "y")), table$mae[c(1, 3, 2, 4, 5, 7, 6, 8)])
  expect_panels(plot(study), 2)
  expect_panels(plot(study, by = c("design", "estimator")), 1)
  expect_panels(plot(study, study_measures, by = "design"), 22)
  expect_refusal(plot(study, targets = "shape"), "\"rate\", not \"shape\"")
  expect_refusal(plot(sized_study(2), by = "design"), "no grid of sizes")
})

test_that("nine estimators have nine colours and nine symbols", {
  style <- line_styles(data.frame(estimator = letters[1:9]), "estimator")
  expect_identical(lengths(lapply(style[c("col", "pch")], unique)), c(col = 9L, pch = 9L))
})

# A study of estimators that miss a rate of 1 by `offsets` (named numbers), and by a noise that they
# all share.
offset_study <- function(offsets, sizes = c(10, 20)) {
  estimators <- lapply(offsets, function(offset) {
    function(sample) c(rate = mean(sample$parts[[1]]$x) + offset)
  })
  run_study(
    life_dist("exponential", rate = 1), list(srs = design_srs(sizes)), estimators, 120, 1,
    keep = TRUE
  )
}

study <- offset_study(c(a = 0.5, b = 0.501, c = -2, d = 0.5))

# The columns of `table` (from study_table()) that end in `suffix` (string), as a matrix.
columns_of <- function(table, suffix) unname(as.matrix(table[endsWith(names(table), suffix)]))

test_that("ranks go by size, ties share theirs, and each block and the whole are summed", {
  table <- study_table(study, c("mean", "bias", "mse"), rank = TRUE, numeric = TRUE)
  block <- c("mean", "bias", "mse", "sum of 2 ranks")
  expect_identical(table$measure, c(block, block, "total of 4 ranks"))
  expect_identical(table$size, rep(c(10L, 20L, NA), c(4, 4, 1)))
  ranks <- c(1.5, 3, 4, 1.5)
  expect_identical(columns_of(table, " rank"), outer(c(NA, 1, 1, 1, NA, 1, 1, 1, 1), ranks))
  expect_identical(unname(unlist(table[9, letters[1:4]])), 4 * ranks)
  expect_identical(table$c[c(3, 7)], subset(summary(study), estimator == "c")$mse)
  text <- study_table(study, "mse", digits = 1, mcse = FALSE, rank = TRUE)
  expect_identical(text$a[c(2, 5)], c("1.5 [1.5?]", "3 [1.5?]"))
  expect_identical(text$c[1:2], c("4 [4]", "4 [4]"))
  expect_identical(text$size, c("10", "10", "20", "20", ""))
})

test_that("shared samples separate figures that independent ones could not", {
  doubts <- function(study) {
    columns_of(study_table(study, "mse", rank = TRUE, numeric = TRUE), " doubtful")[1, ]
  }
  expect_identical(doubts(study), c(TRUE, FALSE, FALSE, TRUE))
  study$batches <- NULL
  expect_identical(doubts(study), c(TRUE, TRUE, FALSE, TRUE))
  expect_match(study_table(study, "mse", rank = TRUE)$c[5], "^8 \\[4\\?\\]$")
})

test_that("biases whose signs are unsure are doubtful, however sure their difference", {
  centre <- summary(study)$bias[1] - 0.5
  near <- offset_study(c(a = 0.001, b = 0.003) - centre, 10)
  table <- study_table(near, "bias", rank = TRUE, numeric = TRUE)
  expect_identical(columns_of(table, " rank")[1, ], c(1, 2))
  expect_true(all(columns_of(table, " doubtful")))
})

test_that("the influences give the batch-means standard error", {
  kept <- subset(as.data.frame(study, replicates = TRUE), size == 10 & estimator == "a")
  means <- tapply(abs(kept$estimate - 1), kept$replicate %% 40, mean)
  influences <- core_batch_measures(study$tallies, study$batches)$mae$influences
  expect_close(sqrt(sum(influences[, 1]^2)), sd(means) / sqrt(40), 1e-10)
})

test_that("coverage is ranked by its distance from the level, rounding apart", {
  expect_identical(rank_misses(c(0.94, 0.96, 0.95, 1) - 0.95, 0.95), c(2.5, 2.5, 1, 4))
  expect_identical(rank_misses(c(Inf, 1e-30, 2e-30, Inf), 0), c(3.5, 1, 2, 3.5))
})

test_that("losses and intervals get columns, and a row with a gap is not summed", {
  estimators <- list(
    mle = est_mle(interval = c("wald", "profile")),
    bayes = est_bayes(loss = list(loss_squared(), loss_absolute())),
    own = function(sample) c(rate = 1 / mean(sample$parts[[1]]$x))
  )
  mixed <- run_study(
    life_dist("exponential", rate = 1), list(srs = design_srs(6), rss = design_rss(6)), estimators,
    60, 1, targets = list(mean = TRUE)
  )
  table <- study_table(mixed, "mae", rank = TRUE)
  expect_named(
    table, c("design", "target", "measure", "mle", "bayes squared", "bayes absolute", "own")
  )
  expect_identical(table$measure[1:3], c("mae", "mae", "sum of 1 rank"))
  expect_named(
    study_table(mixed, "width", rank = TRUE)[-(1:3)], c("mle wald", "mle profile", "bayes", "own")
  )
  by_design <- study_table(mixed, "mse", "design", rank = TRUE, numeric = TRUE)
  expect_identical(unique(by_design$`rss rank`), 1)
})

test_that("ranking warns of estimators that often fail, and refuses what has no order", {
  picky <- function(sample) c(rate = if (sample$parts[[1]]$x[1] < 1) 1 else NA)
  failing <- run_study(
    life_dist("exponential", rate = 1), design_srs(5), list(mle = est_mle(), picky = picky), 60, 1
  )
  expect_warning(study_table(failing, rank = TRUE), "\"picky\"", class = "ordlife_warning_accuracy")
  expect_refusal(study_table(study, "mean", rank = TRUE), "Ranks need one of")
  expect_refusal(study_table(study, columns = "design", rank = TRUE), "only one design")
  expect_refusal(study_table(study, columns = "size", rank = TRUE), "\"estimator\" or \"design\"")
})

test_that("sizes can head the columns, as text or as numbers", {
  table <- study_table(study, "mre", "size", numeric = TRUE)
  expect_named(table, c("estimator", "target", paste0(
    "n = ", rep(c(10, 20), each = 2), c(" mre", " mre mcse")
  )))
  expect_identical(table$`n = 20 mre mcse`, summary(study)$mre_mcse[5:8])
})

odd_names <- c("=1+1", "50%_a & b", "1e5", "007", "a*b* <i> $x$ | \\ -- 'q'")
odd <- offset_study(stats::setNames(1:5, odd_names), 5)

test_that("names reach LaTeX and a workbook as text", {
  for (package in c("knitr", "xtable", "openxlsx", "readxl")) skip_if_not_installed(package)
  ranked <- study_table(odd, rank = TRUE)
  heading <- "=1+1 & 50\\%\\_a \\& b & 1e5 & 007"
  expect_match(knitr::kable(ranked, "latex"), heading, fixed = TRUE)
  expect_output(print(xtable::xtable(ranked)), heading, fixed = TRUE)
  path <- withr::local_tempfile(fileext = ".xlsx")
  table <- study_table(odd, columns = NULL, numeric = TRUE)
  openxlsx::write.xlsx(table, path)
  expect_identical(table$estimator, odd_names)
  expect_equal(as.data.frame(readxl::read_excel(path)), table)
})

test_that("names are escaped for a CSV file, and figures are not", {
  table <- study_table(odd, "bias", NULL, numeric = TRUE, escape = "csv")
  expect_identical(table$estimator, paste0(c("'", "'", "'", "'", ""), odd_names))
  expect_identical(table$bias, summary(odd)$bias)
  expect_identical(names(study_table(odd, rank = TRUE, escape = "csv"))[3], "'=1+1")
  converted <- c("-x", "@x", "TRUE", "Mar-1", " =1")
  expect_identical(name_escapes$csv(c(converted, "marsh")), c(paste0("'", converted), "marsh"))
})

test_that("names survive Markdown", {
  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available())
  table <- knitr::kable(study_table(odd, rank = TRUE, escape = "markdown"), "pipe")
  input <- withr::local_tempfile(lines = table)
  output <- withr::local_tempfile()
  rmarkdown::pandoc_convert(input, "plain", "markdown", output, options = "--columns=500")
  for (name in odd_names) expect_match(readLines(output), name, fixed = TRUE, all = FALSE)
})

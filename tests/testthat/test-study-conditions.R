unit_rate <- life_dist("exponential", rate = 1)

wary <- function(sample) {
  x <- as.data.frame(sample)$x
  for (value in x[x > 2]) warning(warningCondition(paste("Large:", value), class = "large"))
  if (x[1] > 1) warning("Plain.")
  if (x[2] > 1.5) stop("No estimate at ", x[2])
  c(rate = 1 / mean(x))
}

wary_study <- function(...) {
  estimators <- list(wary = wary, short = est_bayes(method = "mcmc", draws = 2400, warmup = 100))
  run_study(unit_rate, list(a = design_srs(4), b = design_rss(3)), estimators, 300, 1, ...)
}

# For each replicate, whether `fitter` (function of its sample) warns with `class` (string).
single_fits_warn <- function(study, fitter, class) {
  vapply(seq_len(study$reps), FUN.VALUE = NA, function(replicate) {
    caught <- catch_conditions(fitter(study_sample(study, replicate)))
    !inherits(caught$value, "error") && class %in% names(caught$warnings)
  })
}

test_that("a function's warnings are counted by class, and its first texts kept", {
  study <- expect_silent(wary_study())
  x <- vapply(1:300, function(i) as.data.frame(study_sample(study, i))$x, double(4))
  own <- subset(study_warnings(study), design == "a" & estimator == "wary")
  own <- own[match(c("large", "simpleWarning"), own$class), ]
  large <- colSums(x > 2) > 0
  expect_equal(own$count, c(sum(large), sum(x[1, ] > 1)))
  expect_equal(own$first, c(which.max(large), which.max(x[1, ] > 1)))
  expect_identical(own$message, c(paste("Large:", x[x > 2][1]), "Plain."))

  error <- paste("No estimate at", x[2, x[2, ] > 1.5][1])
  expect_identical(subset(study_failures(study), design == "a")$message, error)
  expect_output(print(study), error, fixed = TRUE)
  expect_output(print(study), "wary, large in [0-9]+ of 600")
})

test_that("the counts are the same for any threads, and after resuming", {
  expected <- wary_study(threads = 1)$conditions
  expect_setequal(expected$estimator, c("wary", "short"))
  path <- withr::local_tempfile()
  tryCatch(wary_study(checkpoint = path, progress = TRUE), message = identity)
  expect_identical(readRDS(path)$state$done, c(64, 0))
  expect_identical(wary_study(checkpoint = path, threads = 3)$conditions, expected)
})

test_that("an older study or checkpoint does not claim that nothing warned", {
  folder <- test_path("stored", "format-1")
  old <- readRDS(file.path(folder, "objects.rds"))$study
  expect_refusal(study_warnings(old), "counted no warnings")
  path <- withr::local_tempfile()
  file.copy(file.path(folder, "checkpoint.rds"), path, copy.mode = FALSE)
  expect_warning(study_warnings(stored_study(checkpoint = path)), "in the 64 replicates")
  expect_identical(nrow(expect_silent(study_warnings(stored_study()))), 0L)
})

test_that("a study counts the replicates in which the single fit warns", {
  truth <- life_dist("powerfn", shape = 2, scale = 1)
  prior <- priors_about("powerfn", coef(truth))
  estimator <- est_bayes(prior, method = "lindley", interval = "none")
  study <- run_study(truth, design_rss(3), estimator, 40, 1)
  fitter <- function(x) fit_bayes(x, "powerfn", prior, method = "lindley")
  warns <- single_fits_warn(study, fitter, "ordlife_warning_nonregular")
  expect_true(any(warns) && !all(warns))
  found <- subset(study_warnings(study), class == "ordlife_warning_nonregular")
  expect_equal(c(found$count, found$first), c(sum(warns), which.max(warns)))

  study <- run_study(truth, design_srs(5), est_mle(interval = "profile"), 10, 1)
  expect_match(study_warnings(study)$message, "\"profile\" interval fails")

  truth <- usual_truth("giw")
  estimator <- est_bayes(priors_about("giw", coef(truth)), interval = "none")
  found <- study_warnings(run_study(truth, design_srs(9), estimator, 3, 1))
  expect_identical(found$count[found$class == "ordlife_warning_unidentified"], 3)
})

test_that("chains and weights are judged as single fits judge them, away from the limits", {
  cases <- list(
    list(poor = TRUE, method = "mcmc", draws = 1200), list(poor = FALSE, method = "mcmc"),
    list(poor = TRUE, method = "mcmc", chains = 1, proposal = "normal", proposal_sd = 0.01),
    list(poor = FALSE, method = "gibbs"), list(poor = TRUE, method = "importance", draws = 420),
    list(poor = FALSE, method = "importance", draws = 2000)
  )
  for (case in cases) {
    settings <- c(list(prior = chen_priors), case[-1])
    study <- run_study(usual_truth("chen"), design_srs(10), do.call(est_bayes, settings), 4, 1)
    fitter <- function(x) do.call(fit_bayes, c(list(x, "chen", seed = 1), settings))
    expect_identical(single_fits_warn(study, fitter, "ordlife_warning_accuracy"), rep(case$poor, 4))
    expect_identical(sum(study_warnings(study)$count), 4 * case$poor)
  }
})

test_that("workers find what a function needs, and count its warnings", {
  skip_on_cran()
  skip_if_not_installed("future")
  withr::local_package("tools")
  before <- ls(globalenv())
  withr::defer(rm(list = setdiff(ls(globalenv()), before), envir = globalenv()))
  evalq(envir = globalenv(), {
    job <- 0.9
    late <- 2
    weight <- 3
    shrink <- function(v, by = job) by * v
    steps <- list(first = list(function(v) shrink(v) * nchar(toTitleCase("ab"))))
    settings <- new.env()
    settings$scale <- Vectorize(function(v) v / weight)
    settle <- function(x) UseMethod("settle")
    settle.numeric <- function(x) x + late # nolint: object_name_linter.
    by_name <- function(v) settle(v)
    estimator <- local({
      job <- 5
      function(sample) {
        rate <- settings$scale(steps$first[[1]](job / mean(as.data.frame(sample)$x)))
        if (rate > 4) warning("High: ", rate)
        c(rate = do.call("by_name", list(rate)))
      }
    })
  })
  run <- function() run_study(unit_rate, design_srs(5), list(f = estimator), 200, 1, threads = 1)
  expected <- run()
  expect_identical(summary(expected)$failed, 0)
  expect_gt(study_warnings(expected)$count, 0)
  previous <- future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(previous))
  results <- c("tallies", "conditions")
  expect_identical(expect_silent(run())[results], expected[results])
})

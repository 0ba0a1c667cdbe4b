test_that("objects and checkpoints of every released format still open, whole", {
  folders <- list.dirs(test_path("stored"), recursive = FALSE)
  expect_setequal(basename(folders), paste0("format-", seq_len(format_version)))
  for (folder in folders) {
    objects <- readRDS(file.path(folder, "objects.rds"))
    results <- readRDS(file.path(folder, "results.rds"))
    expect_equal(lapply(objects, use_object), results, tolerance = 1e-6)
    for (object in objects) expect_output(print(object))

    path <- withr::local_tempfile()
    file.copy(file.path(folder, "checkpoint.rds"), path, copy.mode = FALSE)
    expect_identical(readRDS(path)$state$done[1], 64)
    resumed <- stored_studies[[basename(folder)]](checkpoint = path)
    if (basename(folder) == "format-3") {
      # On another kind of processor the later replicates' chains may take other paths.
      expect_identical(resumed$outcomes[[1]][, 1:256], objects$study$outcomes[[1]][, 1:256])
      expect_equal(use_object(resumed), results$study, tolerance = 0.1)
    } else {
      expect_equal(use_object(resumed), results$study, tolerance = 1e-6)
    }
  }
})

test_that("stored fits draw the samples that they drew when they were saved", {
  for (folder in list.dirs(test_path("stored"), recursive = FALSE)) {
    objects <- readRDS(file.path(folder, "objects.rds"))
    expect_equal(simulated_tables(objects), readRDS(file.path(folder, "draws.rds")))
  }
})

test_that("only an object with covariates or counts needs format 2", {
  version_of <- function(objects) unique(unlist(lapply(objects, `[[`, "version")))
  expect_identical(version_of(objects_to_store()), 1L)
  expect_identical(version_of(regressions_to_store()), 2L)
  x <- c(1, 2, 4, 5)
  expect_identical(version_of(list(fit_mle(x ~ 1, "chen"), record_data(x, series = x > 3))), 1L)
  expect_identical(record_data(x, series = c(1, 2, 1, 2))$version, 2L)
})

test_that("only an object that holds NUTS needs format 3", {
  for (object in nuts_to_store()) expect_identical(object$version, 3L)
  expect_identical(est_bayes(method = "nuts", formula = ~z)$version, 3L)
  expect_identical(est_bayes(target_acceptance = 0.95)$version, 3L)
  expect_identical(est_bayes()$version, 1L)
  expect_identical(stored_chain_study(method = "mcmc")$version, 2L)
})

test_that("whatever an earlier release cannot read has a later format", {
  for (object in composed_to_store()) expect_identical(object$version, 4L)
  for (object in estimators_to_store()) expect_identical(object$version, 5L)
})

test_that("a checkpoint goes on with the default method that it began with", {
  later <- function(study) study$outcomes[[1]][, -(1:256)]
  resume_from <- function(...) {
    path <- withr::local_tempfile()
    file.copy(test_path("stored", ...), path, copy.mode = FALSE)
    study <- stored_chain_study(checkpoint = path)
    expect_identical(readRDS(path)$version, study$version)
    study
  }
  # ordlife 0.3.0 wrote this one, and its default was "mcmc".
  old <- resume_from("format-2", "checkpoint-default-method.rds")
  expect_identical(later(old), later(stored_chain_study(method = "mcmc")))
  expect_identical(old$version, 2L)
  new <- resume_from("format-3", "checkpoint.rds")
  expect_identical(later(new), later(stored_chain_study(method = "nuts")))
  expect_false(identical(later(new), later(old)))
})

test_that("saved objects give the same results in a new R process", {
  skip_on_cran()
  objects <- c(objects_to_store(), regressions_to_store(), nuts_to_store(), estimators_to_store())
  path <- withr::local_tempfile()
  helpers <- list(use_object = use_object, use_study = use_study)
  helpers <- lapply(helpers, `environment<-`, globalenv())
  saveRDS(list(objects = objects, helpers = helpers, libraries = .libPaths()), path)
  code <- c(
    "path <- commandArgs(TRUE)", "job <- readRDS(path)", ".libPaths(job$libraries)",
    "library(ordlife)", "invisible(list2env(job$helpers, globalenv()))",
    "saveRDS(lapply(job$objects, use_object), path)"
  )
  script <- withr::local_tempfile(lines = code)
  expect_identical(system2(file.path(R.home("bin"), "Rscript"), shQuote(c(script, path))), 0L)
  expect_identical(readRDS(path), lapply(objects, use_object))
})

test_that("an object from a later version is refused, not misread", {
  for (object in objects_to_store()[c("mle", "study", "sample", "family")]) {
    object$version <- format_version + 1
    expect_refusal(use_object(object), "Update ordlife")
  }
})

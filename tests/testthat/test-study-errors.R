absolute_columns <- c("mae", "mre", "mae_mcse", "mre_mcse")

test_that("mean absolute and relative errors are those of the replicates that have a result", {
  study <- run_study(
    life_dist("exponential", rate = 4), design_censored(4, time = 0.1), est_mle(), 200, seed = 1,
    targets = list(future = c(rank = 1, size = 2), negative = ~ -rate), keep = TRUE
  )
  table <- summary(study)
  expect_gt(table$failed[1], 0)
  kept <- as.data.frame(study, replicates = TRUE)
  for (i in seq_len(nrow(table))) {
    own <- kept[kept$target == table$target[i] & !is.na(kept$estimate), ]
    errors <- abs(own$estimate - own$truth) / cbind(1, abs(own$truth))
    expected <- c(colMeans(errors), apply(errors, 2, sd) / sqrt(nrow(own)))
    expect_close(unlist(table[i, absolute_columns]), expected, 1e-10)
  }
})

test_that("a normal mean has its known absolute error, and at zero no relative one", {
  table <- summary(run_study(
    life_dist("lognormal", meanlog = 0, sdlog = 2), design_srs(4),
    est_mle(c(sdlog = 2), "none"), 5000, seed = 1
  ))
  expect_lt(abs(table$mae - sqrt(2 / pi)), 4 * table$mae_mcse)
  expect_identical(c(table$mre, table$mre_mcse), c(NA_real_, NA_real_))
})

test_that("stored studies and checkpoints without batches lack only the absolute errors", {
  for (format in paste0("format-", c(1, 2, 4))) {
    path <- withr::local_tempfile()
    file.copy(test_path("stored", format, "checkpoint.rds"), path, copy.mode = FALSE)
    saved <- readRDS(test_path("stored", format, "objects.rds"))$study
    for (study in list(saved, stored_studies[[format]](checkpoint = path))) {
      expect_true(all(is.na(summary(study)[absolute_columns])))
      expect_false(anyNA(summary(study)$mse))
    }
  }
})

test_that("absolute errors are given just where no replicate is missing from them", {
  run <- function(...) {
    designs <- list(a = design_srs(5), b = design_srs(6))
    run_study(life_dist("exponential", rate = 1), designs, est_mle(), 100, 1, ...)
  }
  whole <- summary(run())
  path <- withr::local_tempfile()
  tryCatch(run(checkpoint = path, progress = TRUE), message = identity)
  early <- readRDS(path)
  expect_identical(summary(run(checkpoint = path)), whole)

  # An earlier release ran the first design's last replicates, or all of them, or its first ones.
  late <- throughout <- readRDS(path)
  late$state$batches[[1]] <- early$state$batches[[1]]
  throughout$state$batches[[1]] <- double()
  early$state$batches <- NULL
  whole[1, absolute_columns] <- NA
  for (checkpoint in list(late, throughout, early)) {
    saveRDS(checkpoint, path)
    expect_identical(summary(run(checkpoint = path)), whole)
  }
})

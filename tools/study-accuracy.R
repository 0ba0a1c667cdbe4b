# Usage: [JOBS=2] Rscript tools/study-accuracy.R [CASES]
# Measures what a study's coarser quadrature loses against a single fit's, on random cases.
library(ordlife)
helpers <- new.env(parent = asNamespace("ordlife"))
invisible(testthat::source_test_helpers("tests/testthat", helpers))

# The errors in five replicates of the study numbered `seed` (number), for each parameter and for
# the reliability and hazard at the median. Means are judged relative to their size or their
# interval's width, whichever is greater, and so are the interval's ends.
study_errors <- function(seed) {
  case <- helpers$random_case(seed)
  if (length(case$truth) - length(case$fixed) > 2) {
    return(NULL)
  }
  truth <- life_dist(case$family, case$truth)
  prior <- helpers$random_priors(case)
  median <- helpers$quantile_of_truth(truth, 0.5)
  study <- run_study(
    truth, withr::with_seed(seed, helpers$random_design()), est_bayes(prior, fixed = case$fixed),
    reps = 5, targets = list(reliability = median, hazard = median), seed = seed, threads = 1,
    keep = TRUE
  )
  rough <- as.data.frame(study, replicates = TRUE)
  rough <- rough[order(rough$replicate), ]
  full <- do.call(rbind, lapply(1:5, function(replicate) {
    fit <- fit_bayes(study_sample(study, replicate), case$family, prior, case$fixed)
    rbind(
      cbind(coef(fit), confint(fit)), unlist(predict(fit, "reliability", median)[2:4]),
      unlist(predict(fit, "hazard", median)[2:4])
    )
  }))
  found <- as.matrix(rough[c("estimate", "lower", "upper")])
  errors <- abs(found - full) / pmax(abs(full), full[, 3] - full[, 2])
  # Both may be infinite, or have no mean.
  errors[found == full | is.na(found) & is.na(full)] <- 0
  curve <- sub("[(].*", "", rough$target)
  data.frame(
    target = ifelse(rough$target %in% names(case$truth), "parameter", curve),
    mean = errors[, 1], ends = pmax(errors[, 2], errors[, 3])
  )
}

cases <- as.integer(c(commandArgs(TRUE), 10000)[1])
errors <- parallel::mclapply(seq_len(cases), study_errors, mc.cores = Sys.getenv("JOBS", 2))
errors <- do.call(rbind, errors)
for (part in split(errors, errors$target)) {
  cat("\nQuantiles of a study's error in", nrow(part), "estimates of a", part$target[1], "\n")
  print(vapply(part[-1], quantile, double(4), c(0.5, 0.99, 0.999, 1), na.rm = TRUE), digits = 2)
  cat("Only one of the two grids gave an answer in", sum(!complete.cases(part)), "\n")
}

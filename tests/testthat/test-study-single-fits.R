# Each replicate of a study must give what a single fit to its sample gives.

# The results of `estimator` in a study, and those of `fitter` (function of a sample) on the same
# samples: two arrays of estimate and ends, by parameters, by replicates. NA marks a refusal.
study_and_single_fits <- function(truth, design, estimator, fitter, reps, method = NULL) {
  study <- run_study(truth, design, estimator, reps, seed = 1, threads = 1, keep = TRUE)
  kept <- as.data.frame(study, replicates = TRUE)
  refused <- matrix(NA_real_, 3, nrow(kept) / reps)
  single <- vapply(seq_len(reps), FUN.VALUE = refused, function(replicate) {
    tryCatch(ordlife_error = function(error) refused, suppressWarnings({
      fit <- fitter(study_sample(study, replicate))
      unname(rbind(coef(fit), t(confint(fit, method = method))))
    }))
  })
  list(study = array(t(kept[c("estimate", "lower", "upper")]), dim(single)), single = single)
}

# `tolerance` (numbers) is for the estimate and for each end, as a share of the interval's width.
expect_same_results <- function(results, tolerance) {
  testthat::expect_identical(is.na(results$study), is.na(results$single))
  width <- rep(results$single[3, , ] - results$single[2, , ], each = 3)
  errors <- abs(results$study - results$single) / width / tolerance
  testthat::expect_gt(mean(is.finite(errors)), 0.25)
  testthat::expect_lt(max(errors[is.finite(errors)]), 1)
}

single_fit_designs <- list(
  design_srs(8), design_rss(3, 2), design_censored(8, time = 1.2), design_records(5),
  design_progressive(c(2, 0, 0, 1, 3))
)

test_that("maximum likelihood agrees for every family and design, in its refusals too", {
  for (family in setdiff(names(usual_parameters), c("giw", "lgiw"))) {
    truth <- usual_truth(family)
    stopped <- design_censored(8, time = predict(truth, "quantile", 0.4)$estimate)
    for (design in replace(single_fit_designs, 3, list(stopped))) {
      fitter <- function(x) fit_mle(x, family)
      results <- study_and_single_fits(truth, design, est_mle(interval = "wald"), fitter, 5, "wald")
      expect_equal(results$study, results$single, tolerance = 1e-7)
    }
  }
  fitter <- function(x) fit_mle(x, "weibull")
  results <- study_and_single_fits(usual_truth("weibull"), design_srs(6), est_mle(), fitter, 10)
  expect_same_results(results, 1e-7)
})

test_that("quadrature, Lindley's expansion and E-Bayes agree to a study's tolerance", {
  families <- c("weibull", "lognormal", "gompertz", "gamma", "chen")
  for (i in seq_along(families)) {
    family <- families[i]
    truth <- usual_truth(family)
    prior <- priors_about(family, coef(truth))
    compare <- function(estimator, fitter) {
      results <- study_and_single_fits(truth, single_fit_designs[[i]], estimator, fitter, 6)
      expect_same_results(results, c(1e-4, 1e-3, 1e-3))
    }
    for (method in c("quadrature", "lindley")) {
      compare(
        est_bayes(prior, method = method), function(x) fit_bayes(x, family, prior, method = method)
      )
    }
    hyper <- hyperprior(2, 3, 1)
    fixed <- coef(truth)[1]
    compare(est_ebayes(hyper, fixed), function(x) fit_ebayes(x, family, hyper, fixed))
  }
})

test_that("the random methods agree within their Monte Carlo error", {
  for (method in c("mcmc", "gibbs", "importance")) {
    for (family in c("weibull", "lindley")) {
      truth <- usual_truth(family)
      prior <- priors_about(family, coef(truth))
      estimator <- est_bayes(prior, method = method, interval = "none")
      study <- run_study(truth, design_rss(3, 2), estimator, 5, 1, threads = 1, keep = TRUE)
      fits <- lapply(1:5, function(i) {
        fit_bayes(study_sample(study, i), family, prior, method = method, seed = i)
      })
      error <- sqrt(2) * unlist(lapply(fits, function(fit) fit$diagnostics[, "mcse_mean"]))
      gap <- as.data.frame(study, replicates = TRUE)$estimate - unlist(lapply(fits, coef))
      expect_lt(max(abs(gap / error)), 4)
    }
  }
})

test_that("every Bayesian method refuses the samples that its single fit refuses", {
  skip_unless_sweeping()
  for (method in names(bayes_methods)) {
    for (family in c("exponential", "weibull")) {
      truth <- usual_truth(family)
      design <- design_censored(4, time = predict(truth, "quantile", 0.3)$estimate)
      settings <- c(list(method = method), if (length(bayes_methods[[method]])) list(draws = 400))
      estimator <- do.call(est_bayes, c(settings, list(loss = loss_absolute(), interval = "none")))
      study <- run_study(truth, design, estimator, 12, 1, threads = 1, keep = TRUE)
      causes <- vapply(1:12, FUN.VALUE = "", function(i) {
        arguments <- c(list(study_sample(study, i), family), settings)
        fit <- catch_conditions(do.call(fit_bayes, arguments))
        if (inherits(fit$value, "error")) failure_causes[cause_number(fit$value)] else NA_character_
      })
      kept <- as.data.frame(study, replicates = TRUE)
      expect_true("improper" %in% causes)
      expect_identical(kept$cause[!duplicated(kept$replicate)], causes, label = method)
    }
  }
})

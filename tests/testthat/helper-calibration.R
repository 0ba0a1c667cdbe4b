# Simulation-based calibration. If the truth is drawn from the prior, a right posterior's intervals
# hold it as often as they claim, at every level. tools/calibrate.R runs the full set.

calibration_designs <- list(
  srs = design_srs(8), rss = design_rss(4, 2), records = design_records(8, k = 2)
)

draw_from_prior <- function(prior) {
  values <- as.list(prior$parameters)
  do.call(paste0("r", sub("normal", "norm", prior$kind)), c(1, values))
}

# The p-value of a chi-squared test, for each parameter, that the truth falls evenly into the ten
# posterior deciles. `distort` changes each sample before it is fitted.
calibration_p_values <- function(family, design, method, reps, distort = identity) {
  fixed <- usual_fixed(family)
  prior <- priors_about(family, usual_parameters[[family]], fixed)
  settings <- if (method != "quadrature") list(draws = 2000)
  deciles <- vapply(seq_len(reps), FUN.VALUE = double(length(prior)), function(i) {
    truth <- vapply(prior, draw_from_prior, 0)
    data <- distort(draw_sample(design, life_dist(family, c(truth, fixed))))
    fit <- suppressWarnings(
      do.call(fit_bayes, c(list(data, family, prior, fixed, method), settings))
    )
    inner <- lapply(1:4 / 5, function(level) confint(fit, level = level, method = "equal_tailed"))
    rowSums(cbind(do.call(cbind, inner), coef(fit, loss_absolute())) < truth)
  })
  apply(rbind(deciles), 1, function(found) chisq.test(tabulate(found + 1, 10))$p.value)
}

# The coverage of each frequentist interval, as a study's summary.
interval_coverage <- function(family, designs, reps, refits) {
  intervals <- c("wald", "profile", "boot_p", "boot_t")
  estimator <- est_mle(usual_fixed(family), intervals, reps = refits)
  summary(run_study(usual_truth(family), designs, estimator, reps, seed = 1))
}

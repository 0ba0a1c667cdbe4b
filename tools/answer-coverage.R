# Usage: Rscript tools/answer-coverage.R
# The coverage of intervals for predictions, formulas, stress against strength and Weibayes. A cell
# has that of the 90% interval, and in brackets those of its ends, the one-sided 95% bounds.
library(ordlife)
options(width = 160)
level <- 0.9
many <- 2000
few <- 500
refits <- 199

# `results` (data frame) has each replicate's `target`, `interval`, `truth`, `lower` and `upper`.
print_coverage <- function(title, results) {
  cell <- function(rows) {
    is_above <- results$lower[rows] <= results$truth[rows]
    is_below <- results$upper[rows] >= results$truth[rows]
    shares <- colMeans(cbind(is_above & is_below, is_above, is_below), na.rm = TRUE)
    sprintf("%.3f (%.3f, %.3f)", shares[1], shares[2], shares[3])
  }
  by <- lapply(results[c("target", "interval")], function(column) factor(column, unique(column)))
  cat("\n", title, "; ", sum(is.na(results$lower)), " intervals are missing\n", sep = "")
  print(noquote(tapply(seq_len(nrow(results)), by, cell)))
}

# The arguments are those of run_study().
study_results <- function(truth, design, targets, ...) {
  run <- function(estimator, reps) {
    study <- run_study(
      truth, design, estimator, reps, seed = 1, threads = 1, targets = targets, keep = TRUE, ...
    )
    results <- as.data.frame(study, replicates = TRUE)
    results[!results$target %in% names(coef(truth)), ]
  }
  rbind(
    run(est_mle(interval = c("wald", "profile"), level = level), many),
    run(est_mle(interval = c("boot_p", "boot_t"), level = level, reps = refits), few),
    run(est_bayes(loss = loss_absolute(), interval = "equal_tailed", level = level), few)
  )
}

life <- life_dist("weibull", shape = 1.5, scale = 1)
targets <- list(
  quantile = 0.01, given = ~ reliability(0.4, given = 0.2), cv = ~ sd() / mean(),
  entropy = ~ entropy()
)
print_coverage(
  "Weibull, 70 units of which 12 are expected to fail",
  study_results(life, design_censored(70, time = quantile(life, 12 / 70)[[1]]), targets)
)

roles <- data.frame(stress = 0:1)
print_coverage(
  "Stress against strength, with a common shape, from 12 ranked units each",
  study_results(
    life_model("weibull", ~stress, coef = c(shape = 2, scale = 1, stress = -1)),
    design_groups(design_rss(4, 3), roles), list(stress_strength = c(s = 2, k = 4)),
    newdata = roles
  )
)

load <- life_dist("lognormal", meanlog = -2.5, sdlog = 0.6)
truth <- stress_strength(life, load)$estimate
# `fitter` (function) fits `reps` (number) pairs of samples, for the `methods` (character).
pair_results <- function(fitter, methods, reps) {
  do.call(rbind, lapply(seq_len(reps), function(i) {
    samples <- Map(draw_sample, list(design_srs(12)), list(life, load), seed = c(i, -i))
    fits <- Map(fitter, samples, c("weibull", "lognormal"))
    found <- lapply(methods, function(method) {
      stress_strength(
        fits[[1]], fits[[2]], level = level, loss = loss_absolute(), method = method,
        reps = refits, seed = i, threads = 1
      )[c("lower", "upper")]
    })
    cbind(do.call(rbind, found), target = "stress_strength", interval = methods, truth = truth)
  }))
}
print_coverage(
  sprintf("Weibull strength and lognormal stress, 12 units each, R = %.3f", truth),
  rbind(
    pair_results(fit_mle, c("wald", "profile", "boot_p", "boot_t"), few),
    pair_results(fit_bayes, "equal_tailed", 150)
  )
)

cat("\nWeibayes, 10 units: the coverage of the 95% lower bound\n")
designs <- list(
  "stopped at 4 expected failures" = design_censored(10, time = quantile(life, 0.4)[[1]]),
  "stopped at the 2nd failure" = design_censored(10, failures = 2),
  "ranked sets" = design_rss(5, 2)
)
print(vapply(designs, FUN.VALUE = 0, function(design) {
  mean(vapply(seq_len(few), FUN.VALUE = NA, function(i) {
    coef(weibayes(draw_sample(design, life, seed = i), 1.5))[["scale"]] <= 1
  }))
}))

# Usage: Rscript tools/criteria-study.R
# Shows that spacings and distances are consistent under each design that they take, and measures
# the coverage of their intervals.
library(ordlife)
options(width = 120)
truth <- life_dist("weibull", shape = 1.5, scale = 2)
distances <- c("ls", "wls", "cvm", "ad", "ad_right", "ad_left", "percentile")

# Every estimator, with `...` as its arguments.
estimators <- function(...) {
  c(list(spacings = est_mps(...)), sapply(distances, est_distance, ..., simplify = FALSE))
}

# `n` (number) is a multiple of 6.
designs <- function(n) {
  list(
    simple = design_srs(n),
    ranked = design_rss(3, n / 3),
    unbalanced = design_rss(4, n / 3, ranks = c(1, 1, 2)),
    double = design_rss(3, n / 3, ranks = c(1, 1, 3), stages = 2),
    neoteric = design_rss(3, n / 3, "neoteric"),
    timed_ranked = design_rss(3, n / 3, time = 2),
    type_1 = design_censored(n, time = 2),
    type_2 = design_censored(n, failures = n / 2),
    progressive = design_progressive(rep(1, n / 2)),
    adaptive = design_progressive(rep(1, n / 2), time = 1, scheme = "adaptive"),
    first_failure = design_progressive(rep(1, n / 2), group_size = 3),
    inspections = design_inspection(n, c(0.5, 1, 2, 3)),
    records = design_records(n / 2)
  )
}

# The root mean squared error of each estimator's shape under `design`; NA for those it refuses.
shape_errors <- function(design) {
  vapply(estimators(interval = "none"), FUN.VALUE = 0, function(estimator) {
    tryCatch(ordlife_error_input = function(error) NA, {
      table <- summary(run_study(truth, design, estimator, reps = 1000, seed = 1))
      sqrt(table$mse[table$target == "shape"])
    })
  })
}

ratios <- t(sapply(designs(960), shape_errors) / sapply(designs(60), shape_errors))
cat("The shape's error with 960 units over that with 60. A root-n estimator has 0.25.\n")
print(round(ratios, 2))

with_bootstrap <- estimators(interval = c("boot_t", "boot_p"), reps = 199)
study <- run_study(
  truth, list(simple = design_srs(30), ranked = design_rss(5, 6)),
  c(with_bootstrap, list(spacings_wald = est_mps())), reps = 1000, seed = 1
)
cat("\nCoverage of 95% intervals at n = 30, least and greatest over the criteria and designs\n")
span <- function(values) paste(sprintf("%.3f", range(values)), collapse = " to ")
print(noquote(with(summary(study), tapply(coverage, list(interval, target), span))))

quit(status = as.integer(any(ratios > 0.33, na.rm = TRUE)))

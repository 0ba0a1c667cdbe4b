# Usage: [REPS=300] [JOBS=2] Rscript tools/calibrate.R [PART...]
# A part is a Bayesian method, to calibrate on every family and design; "models", to calibrate NUTS
# on regressions, composed families and those of four and five parameters; or "coverage", that of
# every frequentist interval. The default is all. tests/testthat/test-calibration.R is the short
# form.
library(ordlife)
helpers <- new.env(parent = asNamespace("ordlife"))
invisible(testthat::source_test_helpers("tests/testthat", helpers))
families <- names(helpers$usual_parameters)
methods <- c("quadrature", "mcmc", "gibbs", "importance", "nuts")
parts <- c(methods, "models", "coverage")
if (length(commandArgs(TRUE)) > 0) {
  stopifnot("A part is unknown." = commandArgs(TRUE) %in% parts)
  parts <- commandArgs(TRUE)
}
reps <- as.integer(Sys.getenv("REPS", 300))

# The p-values that `calibrate` (function) gives for each of `cases` (numbers), which seed it too.
run_cases <- function(cases, calibrate) {
  p_values <- parallel::mclapply(cases, mc.cores = as.integer(Sys.getenv("JOBS", 2)), function(i) {
    set.seed(i)
    calibrate(i)
  })
  for (found in p_values) if (!is.numeric(found)) stop(found)
  p_values
}

# `chosen` (character) are methods.
calibrate_families <- function(chosen) {
  cases <- expand.grid(
    family = families, design = names(helpers$calibration_designs), method = methods,
    stringsAsFactors = FALSE
  )
  # These designs would never end if some units never failed. That family is among the "models".
  rows <- which(cases$method %in% chosen & cases$family != "defective_gompertz")
  p_values <- run_cases(rows, function(i) {
    design <- helpers$calibration_designs[[cases$design[i]]]
    helpers$calibration_p_values(cases$family[i], design, cases$method[i], reps)
  })
  cat("Calibration: the smallest p-value of each method and design\n")
  print(tapply(vapply(p_values, min, 0), cases[rows, c("method", "design")], min), digits = 2)
  unlist(p_values)
}

calibrate_models <- function() {
  models <- helpers$calibration_models()
  p_values <- run_cases(seq_along(models), function(i) {
    helpers$model_p_values(models[[i]], "nuts", reps)
  })
  cat("Calibration of NUTS: the smallest p-value of each model\n")
  print(cbind(p = setNames(vapply(p_values, min, 0), names(models))), digits = 2)
  unlist(p_values)
}

# Whether `p_values` (numbers) pass, by Bonferroni's bound.
are_calibrated <- function(p_values) {
  bound <- 0.01 / length(p_values)
  cat(sprintf(
    "%d tests; %.1f%% below 0.05; the smallest is %.2g, against a bound of %.2g\n\n",
    length(p_values), 100 * mean(p_values < 0.05), min(p_values), bound
  ))
  min(p_values) >= bound
}

intervals_cover <- function() {
  designs <- list(
    srs = design_srs(40), rss = design_rss(4, 10), records = design_records(40, k = 10)
  )
  coverage <- do.call(rbind, lapply(families, function(family) {
    cbind(family, helpers$interval_coverage(family, designs, reps = 1000, refits = 300))
  }))
  regular <- coverage[coverage$family != "powerfn", ]
  span <- function(values) paste(sprintf("%.3f", range(values)), collapse = " to ")
  cat("Coverage of 95% intervals at n = 40, over the regular families' parameters\n")
  print(noquote(tapply(regular$coverage, regular[c("interval", "design")], span)))
  cat("\nThe power function's scale, whose boot_t interval is the exact pivot\n")
  top <- coverage[coverage$family == "powerfn" & coverage$target == "scale", ]
  print(tapply(top$coverage, top[c("interval", "design")], identity))

  trusted <- c(
    regular$coverage[regular$interval == "profile"], top$coverage[top$interval == "boot_t"]
  )
  all(abs(trusted - 0.95) <= 0.04)
}

p_values <- c(
  if (any(methods %in% parts)) calibrate_families(parts),
  if ("models" %in% parts) calibrate_models()
)
passed <- c(
  if (length(p_values) > 0) are_calibrated(p_values), if ("coverage" %in% parts) intervals_cover()
)
quit(status = as.integer(!all(passed)))

# Calibrates every Bayesian method on every family and design, and measures the coverage of every
# frequentist interval. tests/testthat/test-calibration.R is the short form.
library(ordlife)
helpers <- new.env(parent = asNamespace("ordlife"))
invisible(testthat::source_test_helpers("tests/testthat", helpers))
families <- names(helpers$usual_parameters)

cases <- expand.grid(
  family = families, design = names(helpers$calibration_designs),
  method = c("quadrature", "mcmc", "gibbs", "importance"), stringsAsFactors = FALSE
)
jobs <- as.integer(Sys.getenv("JOBS", 2))
p_values <- parallel::mclapply(seq_len(nrow(cases)), mc.cores = jobs, function(i) {
  set.seed(i)
  design <- helpers$calibration_designs[[cases$design[i]]]
  helpers$calibration_p_values(cases$family[i], design, cases$method[i], reps = 300)
})
all_p <- vapply(unlist(p_values), as.double, 0)
cat("Calibration: the smallest p-value of each method and design\n")
print(tapply(vapply(p_values, min, 0), cases[c("method", "design")], min), digits = 2)
cat(sprintf(
  "%d tests; %.1f%% below 0.05; the smallest is %.2g, against a bound of %.2g\n\n",
  length(all_p), 100 * mean(all_p < 0.05), min(all_p), 0.01 / length(all_p)
))

designs <- list(srs = design_srs(40), rss = design_rss(4, 10), records = design_records(40, k = 10))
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
quit(status = as.integer(min(all_p) < 0.01 / length(all_p) || any(abs(trusted - 0.95) > 0.04)))

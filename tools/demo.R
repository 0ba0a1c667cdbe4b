# Fits two real data sets, prints the summaries and saves the plots in build/demo.
library(ordlife)

# Prints `fit` under `title` (string), with its reliability `at` some times, and draws it in
# the file called `name` (string).
report <- function(fit, title, name, at) {
  cat("\n", title, "\n", strrep("=", nchar(title)), "\n", sep = "")
  print(summary(fit))
  cat("\nReliability\n")
  print(predict(fit, type = "reliability", at = at), digits = 3, row.names = FALSE)

  path <- file.path("build", "demo", paste0(name, ".png"))
  dir.create(dirname(path), recursive = TRUE, showWarnings = FALSE)
  png(path, width = 10, height = 7, units = "in", res = 130)
  on.exit(dev.off())
  plot(fit)
  cat("\nPlots saved in ", path, "\n", sep = "")
}

set.seed(1)
ranked <- draw_sample(design_rss(set_size = 5, cycles = 3), from = appliances)
report(
  fit_bayes(ranked, "chen"),
  "Appliance lifetimes: the Chen posterior from a ranked set sample",
  name = "appliances-chen", at = c(0.5, 2, 5)
)

report(
  fit_mle(bank_waits, "shanker"),
  "Bank waiting times: the Shanker distribution by maximum likelihood",
  name = "bank-waits-shanker", at = c(5, 15)
)

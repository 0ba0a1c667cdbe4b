# Time and extra memory at a size and at ten times that size.
source("bench/helper.R")
pdf(NULL)

# `prepare` is a function of the size, and gives the function to measure. `work` is a string.
measure <- function(work, size, prepare) {
  figures <- vapply(size * c(1, 10), FUN.VALUE = double(2), function(n) {
    run <- prepare(n)
    memory <- extra_megabytes(time <- system.time(run())[["elapsed"]])
    c(time, memory)
  })
  cat(sprintf(
    "%-28s %7.0f: %6.2f s %4.0f MB | x10: %6.2f s %4.0f MB\n",
    work, size, figures[1], figures[2], figures[3], figures[4]
  ))
}
ranked <- function(n) draw_sample(design_rss(5, n / 5), chen_truth, seed = 1)

# `use` is a function of a sample.
on_sample <- function(use) {
  function(n) {
    x <- ranked(n)
    function() use(x)
  }
}
measure("fit_mle(), observations", 1e5, on_sample(function(x) fit_mle(x, "chen")))
measure("fit_bayes(), observations", 1e4, on_sample(function(x) fit_bayes(x, "chen")))
measure("MLE and plot, observations", 1e4, on_sample(function(x) plot(fit_mle(x, "chen"))))
measure("Bayes and plot, observations", 1e3, on_sample(function(x) plot(fit_bayes(x, "chen"))))
measure("MCMC, draws", 1e5, function(n) {
  function() fit_bayes(ranked(10), "chen", method = "mcmc", draws = n, seed = 1)
})
measure("Bootstrap, refits", 1e5, function(n) {
  function() confint(fit_mle(ranked(30), "chen"), method = "boot_t", reps = n, threads = 1)
})
measure("Fit, set size", 1e3, function(m) {
  function() fit_bayes(draw_sample(design_rss(m), chen_truth, seed = 1), "chen")
})

# Censored Weibull regressions, through the public functions, on one thread.
source("bench/helper.R")
library(survival)

# `n` units with `k` normal covariates (numbers), of which about a third are censored. `on_shape`
# (number) is the first covariate's effect on the log of the shape.
test_data <- function(n, k, on_shape = 0) {
  set.seed(1)
  x <- matrix(rnorm(n * k), n, dimnames = list(NULL, paste0("x", seq_len(k))))
  life <- rweibull(n, 1.5 * exp(on_shape * x[, 1]), 10 * exp(x %*% rep_len(c(0.3, -0.2), k)))
  end <- rexp(n, 1 / 25)
  data.frame(time = pmin(life, end), status = as.double(life <= end), x)
}
test_formula <- function(k) reformulate(paste0("x", seq_len(k)), quote(Surv(time, status)))

# The seconds and extra megabytes of a fit to the data saved at `path` (string).
measure_fit <- function(path) {
  data <- readRDS(path)
  formula <- test_formula(ncol(data) - 2)
  fit <- function() fit_mle(formula, "weibull", data)
  fit_mle(formula, "weibull", data[1:100, ])
  memory <- extra_megabytes(fit())
  c(time_in_turns(fit, rounds = 3), memory)
}

# The script runs itself for that, since a process reuses memory that earlier work has freed.
if (length(commandArgs(TRUE)) > 0) {
  cat(measure_fit(commandArgs(TRUE)))
  quit()
}
measure_in_fresh_process <- function(n, k) {
  path <- tempfile()
  on.exit(unlink(path))
  saveRDS(test_data(n, k), path, compress = FALSE)
  rscript <- file.path(R.home("bin"), "Rscript")
  scan(text = system2(rscript, c("bench/regression.R", shQuote(path)), stdout = TRUE), quiet = TRUE)
}

against_survreg <- function(n, k, target) {
  data <- test_data(n, k)
  formula <- test_formula(k)
  ours <- function() fit_mle(formula, "weibull", data)
  theirs <- function() survreg(formula, data)
  fit <- ours()
  peer <- theirs()
  expected <- c(1 / peer$scale, exp(coef(peer)[1]), coef(peer)[-1])
  stopifnot(abs(coef(fit) / expected - 1) < 1e-6, abs(logLik(fit) / logLik(peer) - 1) < 1e-9)
  times <- time_in_turns(ours, theirs)
  work <- sprintf("Weibull regression, n = %.0f, %d covariates", n, k)
  report(work, times[1], "survreg", times[2], target)
}
against_survreg(50, 2, "at least 1x")
against_survreg(1e5, 10, "at least 5x")

data <- test_data(5000, 5, on_shape = 0.2)
formula <- test_formula(5)
ours <- function() fit_mle(formula, "weibull", data, anc = list(shape = ~x1))
theirs <- function() {
  flexsurv::flexsurvreg(formula, anc = list(shape = ~x1), data = data, dist = "weibull")
}
fit <- ours()
peer <- theirs()
# The peer's quasi-Newton search stops a little short of the maximum.
stopifnot(
  abs(coef(fit) - peer$res[names(coef(fit)), "est"]) < 0.02 * sqrt(diag(vcov(fit))),
  abs(logLik(fit) - peer$loglik) < 1e-3
)
times <- time_in_turns(ours, theirs, rounds = 3)
work <- "n = 5000, 5 covariates and one on the shape"
report(work, times[1], "flexsurvreg", times[2], "at least 20x")

covariates <- 10
small <- measure_in_fresh_process(1e5, covariates)
large <- measure_in_fresh_process(1e6, covariates)
matrix_megabytes <- 8 * 1e6 * (covariates + 1) / 2^20
cat(sprintf(
  "n = 1e6, %d covariates: %.2f s, %.1f times that at n = 1e5 (about 10)\n",
  covariates, large[1], large[1] / small[1]
))
cat(sprintf(
  "Extra memory at n = 1e6: %.0f MB, %.1f times the model matrix (under 4)\n",
  large[2], large[2] / matrix_megabytes
))

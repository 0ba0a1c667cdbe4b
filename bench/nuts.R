# The no-U-turn sampler on censored Weibull regressions, through fit_bayes(), on one thread.
source("bench/helper.R")
library(survival)

# `n` units with `k` normal covariates (numbers), of which about a third are censored.
test_data <- function(n, k) {
  set.seed(1)
  x <- matrix(rnorm(n * k), n, dimnames = list(NULL, paste0("x", seq_len(k))))
  life <- rweibull(n, 1.5, 10 * exp(x %*% rep_len(c(0.3, -0.2), k)))
  end <- rexp(n, 1 / 25)
  data.frame(time = pmin(life, end), status = as.double(life <= end), x)
}
ours <- function(data, seed) {
  fit_bayes(Surv(time, status) ~ ., "weibull", data, seed = seed, threads = 1)
}

# The same posterior, flat in these parameters. Whatever the data alone decide is summed once.
program <- "
  data {
    int<lower=0> n;
    int<lower=0> k;
    matrix[n, k] x;
    vector[n] log_time;
    vector[n] status;
  }
  transformed data {
    real failures = sum(status);
    real failed_log_time = dot_product(status, log_time);
    row_vector[k] failed_x = status' * x;
  }
  parameters {
    real log_shape;
    real log_scale;
    vector[k] effect;
  }
  model {
    real shape = exp(log_shape);
    target += failures * log_shape
      + shape * (failed_log_time - failures * log_scale - failed_x * effect)
      - sum(exp(shape * (log_time - log_scale - x * effect)));
  }
"
# Debian's BH package has no headers of its own, and leaves them to the system.
boost <- if (!nzchar(system.file("include", package = "BH"))) "/usr/include"
model <- rstan::stan_model(model_code = program, boost_lib = boost)
theirs <- function(data, seed) {
  x <- as.matrix(data[-(1:2)])
  inputs <- list(n = nrow(x), k = ncol(x), x = x, log_time = log(data$time), status = data$status)
  rstan::sampling(model, inputs, seed = seed, cores = 1, refresh = 0)
}

# Each runs with its defaults. The whole call is timed, and the posterior package judges both.
data <- test_data(500, 10)
seconds_per_thousand <- vapply(1:5, FUN.VALUE = double(2), function(seed) {
  seconds <- c(
    system.time(fit <- ours(data, seed))[["elapsed"]],
    system.time(peer <- theirs(data, seed))[["elapsed"]]
  )
  draws <- list(as.array(fit), as.array(peer, pars = c("log_shape", "log_scale", "effect")))
  draws[[1]][, , 1:2] <- log(draws[[1]][, , 1:2])
  figures <- function(f) vapply(draws, apply, double(12), 3, f)
  means <- figures(mean)
  stopifnot(abs(means[, 1] - means[, 2]) < 5 * sqrt(rowSums(figures(posterior::mcse_mean)^2)))
  1000 * seconds / apply(figures(posterior::ess_bulk), 2, min)
})
times <- apply(seconds_per_thousand, 1, median)
work <- "n = 500, 10 covariates: 1,000 effective draws"
report(work, times[1], "rstan", times[2], "at least 5x, aim 20x")

for (size in list(c(50, 2), c(100, 48), c(500, 48), c(5000, 2), c(5000, 48))) {
  data <- test_data(size[1], size[2])
  time <- time_in_turns(function() ours(data, 1), rounds = 3)
  diagnostics <- ours(data, 1)$diagnostics
  cat(sprintf(
    "n = %4.0f, %2.0f coefficients: %.2f s, R-hat %.3f, effective size %5.0f (aim 1.5 s)\n",
    size[1], size[2] + 2, time, max(diagnostics[, "rhat"]),
    min(diagnostics[, c("ess_bulk", "ess_tail")])
  ))
}

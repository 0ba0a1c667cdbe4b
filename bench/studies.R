# Studies, per replicate: Chen RSS, n = 7, gamma(3, 2) priors. One thread unless stated.
source("bench/helper.R")

study <- function(estimator, reps, truth = chen_truth, design = design_rss(7), threads = 1, ...) {
  function() run_study(truth, design, estimator, reps, seed = 1, threads = threads, ...)
}
values <- as.data.frame(draw_sample(design_rss(7), chen_truth, seed = 1))$x

quadrature <- est_bayes(chen_prior, loss = list(loss_squared(), loss_linex(1), loss_linex(-1)))
reps <- 10000
times <- time_in_turns(
  study(quadrature, reps), study(quadrature, reps, threads = 2), function() chen_by_jags(values)
) / c(reps, reps, 1)
report("Quadrature: means, two LINEX, HPD intervals", times[1], "JAGS", times[3], "at least 500x")
report("The same on two threads", times[2], "one thread", times[1], "at least 1.7x")

# The same chain in R: a tuned random walk in the logs, vectorised over the sample `x` (numeric).
chain_in_r <- function(x) {
  n <- length(x)
  log_x <- log(x)
  below <- seq_len(n) - 1
  log_posterior <- function(z) {
    theta <- exp(z)
    power <- exp(theta[1] * log_x)
    cumhaz <- theta[2] * expm1(power)
    sum(theta[1] * log_x + power - (n - below) * cumhaz + below * log(-expm1(-cumhaz))) +
      sum((n + 3) * z - 2 * theta)
  }
  noise <- matrix(rnorm(10000), 2)
  hurdle <- log(runif(5000))
  draws <- matrix(0, 2, 5000)
  z <- log(c(0.5, 0.5))
  value <- log_posterior(z)
  scale <- 0.4
  for (step in 1:5000) {
    trial <- z + scale * noise[, step]
    trial_value <- log_posterior(trial)
    accept <- isTRUE(trial_value - value > hurdle[step])
    if (accept) {
      z <- trial
      value <- trial_value
    }
    if (step <= 1000) scale <- scale * exp((accept - 0.34) * 1.5 / (step + 9)^0.6)
    draws[, step] <- z
  }
  rowMeans(exp(draws[, -(1:1000)]))
}
mcmc <- est_bayes(chen_prior, method = "mcmc", draws = 4000, chains = 1, interval = "none")
times <- time_in_turns(study(mcmc, 3200), function() chain_in_r(values)) / c(3200, 1)
report("Metropolis-Hastings, 1,000 + 4,000 steps", times[1], "R loop", times[2], "at least 60x")

formula <- life_family(
  "chen",
  cdf = ~ 1 - exp(lambda * (1 - exp(x^beta))), pars = c(beta = "positive", lambda = "positive")
)
both <- list(mle = est_mle(), bayes = quadrature)
times <- time_in_turns(
  study(both, 3200), study(both, 3200, life_dist(formula, beta = 0.5, lambda = 0.5))
) / 3200
report("MLE and quadrature, built-in Chen", times[1], "as a formula", times[2], "at most 3x")

bootstrap <- est_mle(interval = c("boot_p", "boot_t"), reps = 10000)
time <- time_in_turns(study(bootstrap, 32, life_dist("shanker", theta = 0.5), design_srs(50))) / 32
cat(sprintf("Shanker, n = 50, 10,000 bootstrap refits: %.1f ms a replicate\n", 1e3 * time))

for (reps in c(1e4, 1e5)) {
  memory <- extra_megabytes(time <- system.time(study(quadrature, reps)())[["elapsed"]])
  cat(sprintf("%7.0f replicates: %5.1f s, %3.0f MB extra\n", reps, time, memory))
}

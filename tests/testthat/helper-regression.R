# Data for regressions, and textbook likelihoods to check them against.

# `n` (number) Weibull lifetimes with a numeric covariate `z` and a factor `g`, censored at random.
regression_table <- function(n = 60, seed = 1) {
  with_local_seed(seed, {
    z <- round(stats::runif(n, 1, 3), 2)
    g <- factor(rep_len(c("a", "b", "c"), n))
    life <- stats::rweibull(n, 1.8, exp(1 - 0.4 * z + 0.3 * (g == "b")))
    stop <- stats::runif(n, 0.5, 4)
    data.frame(
      time = pmin(life, stop), status = as.numeric(life <= stop), z = z, g = g,
      count = sample(1:4, n, TRUE)
    )
  })
}

# Four series of five Weibull records, with their rows interleaved.
records_table <- function() {
  with_local_seed(2, {
    load <- rep(c(0, 0.5, 1, 2), each = 5)
    hazard <- as.vector(apply(matrix(stats::rexp(20), 5), 2, cumsum))
    table <- data.frame(site = rep(letters[1:4], each = 5), load = load)
    table$x <- exp(1 - 0.3 * load) * sqrt(hazard)
    table <- table[order(rep(1:5, 4)), ]
    row.names(table) <- NULL
    table
  })
}

# `fit` must be at the maximum of `log_likelihood`, a function of its coefficients, and have the
# curvature there.
expect_maximum_of <- function(fit, log_likelihood) {
  estimate <- coef(fit)
  testthat::expect_equal(as.numeric(logLik(fit)), log_likelihood(estimate), tolerance = 1e-9)
  root <- t(chol(vcov(fit)))
  standardised <- function(u) log_likelihood(estimate + drop(root %*% u))
  steps <- 1e-5 * diag(length(estimate))
  slope <- apply(steps, 1, function(u) standardised(u) - standardised(-u)) / 2e-5
  testthat::expect_lt(max(abs(slope)), 1e-5)
  control <- list(ndeps = 10 * diag(steps))
  curvature <- stats::optimHess(0 * estimate, standardised, control = control)
  testthat::expect_equal(unname(-curvature), diag(length(estimate)), tolerance = 1e-3)
}

# The log-likelihood of the right-censored Weibull `table` with these `shape` and `scale`.
weibull_log_likelihood <- function(table, shape, scale) {
  sum(ifelse(
    table$status == 1, stats::dweibull(table$time, shape, scale, log = TRUE),
    stats::pweibull(table$time, shape, scale, lower.tail = FALSE, log.p = TRUE)
  ))
}

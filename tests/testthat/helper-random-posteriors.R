# Posteriors of random cases, judged against a brute-force sum that knows nothing of their shape.

# Gamma or normal priors whose centres miss the truth of `case` at random.
random_priors <- function(case) {
  withr::with_seed(case$seed, {
    centres <- case$truth * exp(rnorm(length(case$truth), 0, 0.5))
    priors_about(case$family, centres, case$fixed, shape = sample(c(1, 2, 6), 1))
  })
}

# Coordinates that span the real line, as the parameters of `fit` with their log prior density.
unbounded_to_parameters <- function(z, fit) {
  positive <- free_domains(fit) == "positive"
  link <- z
  log_prior <- 0
  for (j in seq_along(fit$free)) {
    if (fit$free[j] %in% support_parameter(fit)) {
      reached <- max(unlist(lapply(fit$data$parts, `[`, c("x", "lower"))))
      link[, j] <- log(max(reached, 1e-300)) + exp(z[, j])
      log_prior <- log_prior + z[, j]
    }
    prior <- fit$prior[[j]]$parameters
    log_prior <- log_prior + if (positive[j]) {
      prior[[1]] * link[, j] - prior[[2]] * exp(link[, j])
    } else {
      dnorm(link[, j], prior[[1]], prior[[2]], log = TRUE)
    }
  }
  list(link = link, log_prior = log_prior)
}

# Weighted points of a Fibonacci lattice, in a box that closes in on the mass of the posterior.
# `last` (two Fibonacci numbers) is the final lattice's step and size.
lattice_posterior <- function(fit, last) {
  box <- vapply(fit$prior, FUN.VALUE = double(2), function(prior) {
    if (prior$kind == "gamma") c(-45, 15) else prior$parameters[[1]] + c(-45, 45)
  })
  for (lattice in list(c(17711, 28657), c(17711, 28657), last)) {
    i <- seq_len(lattice[2])
    unit <- rbind(i - 0.5, (i * lattice[1]) %% lattice[2] + 0.5) / lattice[2]
    z <- t(box[1, ] + diff(box)[1, ] * unit[seq_along(fit$free), , drop = FALSE])
    at <- unbounded_to_parameters(z, fit)
    height <- core_log_likelihood(fit, at$link) + at$log_prior
    height[is.nan(height)] <- -Inf
    inside <- height > max(height) - 22
    margin <- c(-2, 2) %o% diff(box)[1, ] / lattice[2]^(1 / length(fit$free))
    box <- apply(z[inside, , drop = FALSE], 2, range) + margin
  }
  weight <- exp(height[inside] - max(height))
  list(
    values = links_to_values(at$link[inside, , drop = FALSE], fit), weight = weight / sum(weight)
  )
}

# How far `ends` (numeric), give or take 1e-4 of their size, are from leaving `tails` (numeric) of
# `values` below them, in probability.
tail_error <- function(ends, tails, values, weight) {
  slack <- 1e-4 * abs(ends)
  below <- vapply(ends - slack, function(end) sum(weight[values < end]), 0)
  up_to <- vapply(ends + slack, function(end) sum(weight[values <= end]), 0)
  max(below - tails, tails - up_to, 0)
}

# The errors of quadrature on `case`: of its means, in posterior standard deviations, and of the
# 95% intervals of its parameters and of three predictions, in probability.
posterior_errors <- function(case, lattice = c(121393, 196418)) {
  fit <- fit_bayes(case$data, case$family, random_priors(case), case$fixed)
  brute <- lattice_posterior(fit, lattice)
  tails <- c(0.025, 0.975)
  ends <- confint(fit, method = "equal_tailed")
  parameters <- c(as.list(as.data.frame(brute$values)), as.list(case$fixed))[names(case$truth)]
  at <- quantile_of_truth(life_dist(case$family, case$truth), withr::with_seed(case$seed, runif(1)))
  curves <- c(reliability = "log_survival", hazard = "log_hazard", density = "log_density")
  c(
    mean = max(abs(coef(fit) - colSums(brute$weight * brute$values)) / sqrt(diag(vcov(fit)))),
    parameters = max(vapply(fit$free, FUN.VALUE = 0, function(name) {
      tail_error(ends[name, ], tails, brute$values[, name], brute$weight)
    })),
    vapply(names(curves), FUN.VALUE = 0, function(type) {
      found <- predict(fit, type, at, loss = loss_absolute(), method = "equal_tailed")
      values <- core_distribution(fit$family, curves[[type]], at + 0 * brute$weight, parameters)
      tail_error(c(found$lower, found$upper), tails, exp(values), brute$weight)
    })
  )
}

# "right", "warned" or what is wrong. A doubtful case gets a finer lattice, whose own error is less.
judge_posterior <- function(case) {
  bounds <- c(1e-5, 2e-4, 1e-3, 1e-3, 1e-3)
  tryCatch(ordlife_warning = function(w) "warned", {
    errors <- posterior_errors(case)
    if (!isTRUE(all(errors < bounds))) errors <- posterior_errors(case, c(1346269, 2178309))
    if (isTRUE(all(errors < bounds))) "right" else paste("errors of", toString(signif(errors, 2)))
  })
}

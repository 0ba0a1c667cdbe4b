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

log_posterior_at <- function(z, fit) {
  at <- unbounded_to_parameters(z, fit)
  height <- core_log_likelihood(fit, at$link) + at$log_prior
  replace(height, is.nan(height), -Inf)
}

# For each row of `heights` (matrix) at `nodes` (matrix), the nodes just outside its mass.
close_in <- function(nodes, heights) {
  inside <- heights >= apply(heights, 1, max) - 25
  rows <- seq_len(nrow(nodes))
  cbind(
    nodes[cbind(rows, pmax(max.col(inside, "first") - 1, 1))],
    nodes[cbind(rows, pmin(max.col(inside, "last") + 1, ncol(nodes)))]
  )
}

# The region that holds the posterior: values of coordinate number `outer`, and at each the range
# of the other, if there is one. Scans close in on both, and so follow a funnel into its neck.
posterior_region <- function(fit, outer) {
  box <- vapply(fit$prior, FUN.VALUE = double(2), function(prior) {
    if (prior$kind == "gamma") c(-45, 15) else prior$parameters[[1]] + c(-45, 45)
  })
  span <- box[, outer]
  for (pass in 1:3) {
    along <- seq(span[1], span[2], length.out = 201)
    across <- matrix(if (ncol(box) == 2) box[, -outer] else 0:1, 201, 2, byrow = TRUE)
    for (round in 1:5) {
      nodes <- across[, 1] + (across[, 2] - across[, 1]) %o% seq(0, 1, length.out = 61)
      heights <- matrix(log_posterior_at(place_coordinates(along, nodes, outer, fit), fit), 201)
      across <- close_in(nodes, heights)
    }
    masses <- apply(heights, 1, max) + log(across[, 2] - across[, 1])
    span <- close_in(rbind(along), rbind(masses))
  }
  list(along = along, across = across)
}

place_coordinates <- function(along, across, outer, fit) {
  cbind(along, c(across))[, order(c(outer, 3 - outer))[seq_along(fit$free)], drop = FALSE]
}

# Weighted points of a Fibonacci lattice, whose step and size are `lattice` (two numbers).
lattice_posterior <- function(fit, lattice, outer) {
  region <- posterior_region(fit, outer)
  i <- seq_len(lattice[2])
  along <- min(region$along) + diff(range(region$along)) * (i - 0.5) / lattice[2]
  ends <- apply(region$across, 2, function(end) approx(region$along, end, along)$y)
  width <- ends[, 2] - ends[, 1]
  across <- ends[, 1] + width * ((i * lattice[1]) %% lattice[2] + 0.5) / lattice[2]
  z <- place_coordinates(along, across, outer, fit)
  height <- log_posterior_at(z, fit) + log(width)
  inside <- height > max(height) - 22
  weight <- exp(height[inside] - max(height))
  link <- unbounded_to_parameters(z[inside, , drop = FALSE], fit)$link
  list(values = links_to_values(link, fit), weight = weight / sum(weight))
}

# How far `ends` (numeric), give or take 1e-4 of their size, are from leaving `tails` (numeric) of
# `values` below them, in probability.
tail_error <- function(ends, tails, values, weight) {
  slack <- ifelse(is.finite(ends), 1e-4 * abs(ends), 0)
  below <- vapply(ends - slack, function(end) sum(weight[values < end]), 0)
  up_to <- vapply(ends + slack, function(end) sum(weight[values <= end]), 0)
  max(below - tails, tails - up_to, 0)
}

# The errors of quadrature on `case`: of its means, in posterior standard deviations, and of the
# 95% intervals of its parameters and of three predictions, in probability.
posterior_errors <- function(case, lattice, outer) {
  fit <- fit_bayes(case$data, case$family, random_priors(case), case$fixed)
  brute <- lattice_posterior(fit, lattice, min(outer, length(fit$free)))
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

# "right", "warned" or what is wrong. A doubtful case gets finer lattices, whose own error is less,
# laid along either coordinate.
judge_posterior <- function(case) {
  bounds <- c(1e-5, 2e-4, 1e-3, 1e-3, 1e-3)
  agree <- function(errors) isTRUE(all(errors < bounds))
  tryCatch(ordlife_warning = function(w) "warned", {
    errors <- posterior_errors(case, c(121393, 196418), outer = 2)
    for (outer in 1:2) {
      if (!agree(errors)) errors <- posterior_errors(case, c(1346269, 2178309), outer)
    }
    if (agree(errors)) "right" else paste("errors of", toString(signif(errors, 2)))
  })
}

# Vague priors on families whose likelihood levels off as `a` goes to zero. Each has a log density
# in plain R that takes the logs of `a` and `b`, and stays exact where they underflow.

log_exprel <- function(t) pmax(t, 0) + ifelse(t == 0, 0, log(-expm1(-abs(t)) / abs(t)))

level_families <- list(
  exp_poisson = list(
    cdf = ~ (exp(a * exp(-b * x)) - exp(a)) / (1 - exp(a)),
    log_density = function(x, la, lb) {
      lb - exp(lb) * x + exp(la) * expm1(-exp(lb) * x) - log_exprel(-exp(la))
    }
  ),
  alpha_power = list(
    cdf = ~ (a^(1 - exp(-b * x)) - 1) / (a - 1),
    log_density = function(x, la, lb) lb - exp(lb) * x - la * expm1(-exp(lb) * x) - log_exprel(la)
  ),
  gompertz = list(
    cdf = ~ 1 - exp(-b / a * (exp(a * x) - 1)),
    log_density = function(x, la, lb) lb + exp(la) * x - x * exp(lb + log_exprel(exp(la) * x))
  ),
  pareto = list(
    cdf = ~ 1 - (1 + a * b * x)^(-1 / a),
    log_density = function(x, la, lb) {
      u <- pmax(exp(la + lb) * x, 1e-300)
      lb - log1p(u) - exp(lb) * x * (log1p(u) / u)
    }
  ),
  # Here `b` must follow `a` to zero.
  marshall_olkin = list(
    cdf = ~ (1 - exp(-b * x)) / (1 - (1 - a) * exp(-b * x)), along_diagonal = TRUE,
    log_density = function(x, la, lb) {
      odds <- lb - la + log(x) + log_exprel(exp(lb) * x)
      lb - la + exp(lb) * x - 2 * (pmax(odds, 0) + log1p(exp(-abs(odds))))
    }
  )
)

# The posterior means of `a` and `b` under gamma(`shape`, `shape`) priors, by the trapezoid rule on
# a fixed mesh whose steps grow without limit towards zero. `level` is one of `level_families`.
vague_means <- function(level, x, shape) {
  t <- seq(-26, 12, by = 0.125)
  node <- t - exp(-t - 15)
  log_step <- log1p(exp(-t - 15))
  la <- rep(node, length(t))
  lb <- rep(node, each = length(t)) + if (isTRUE(level$along_diagonal)) la else 0
  height <- c(outer(log_step, log_step, "+")) + shape * (la + lb - exp(la) - exp(lb))
  for (value in x) height <- height + level$log_density(value, la, lb)
  weight <- exp(height - max(height))
  c(a = sum(weight * exp(la)), b = sum(weight * exp(lb))) / sum(weight)
}

# "right", "warned" or what is wrong, for the random sample that `seed` (number) gives.
judge_vague_posterior <- function(seed) {
  withr::local_seed(seed)
  level <- level_families[[seed %% length(level_families) + 1]]
  shape <- c(0.1, 0.001)[seed %% 2 + 1]
  x <- rweibull(sample(c(8, 15, 30), 1), runif(1, 0.7, 1.5), 10^runif(1, -1, 1.5))
  family <- life_family("level", level$cdf, pars = c(a = "positive", b = "positive"))
  prior <- list(a = prior_gamma(shape, shape), b = prior_gamma(shape, shape))
  tryCatch(ordlife_warning = function(w) "warned", {
    errors <- abs(coef(fit_bayes(x, family, prior)) / vague_means(level, x, shape) - 1)
    if (isTRUE(all(errors < 1e-5))) "right" else paste("errors of", toString(signif(errors, 2)))
  })
}

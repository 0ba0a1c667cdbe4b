# Random families, parameters and designs, and the properties that every fit must have. The tests
# run a few hundred cases, and tools/long-properties.R many more.

random_design <- function() {
  n <- sample(c(2:12, 20, 50), 1)
  m <- sample(2:6, 1)
  switch(sample(7, 1),
    design_srs(n),
    design_rss(
      m, ceiling(n / m), sample(c("balanced", "minimum", "maximum", "median", "extreme"), 1)
    ),
    design_rss(m, ceiling(n / m), rho = sample(c(1, 1, 1, runif(1)), 1)),
    design_records(min(n, 12), sample(c("upper", "lower"), 1), sample(3, 1)),
    design_progressive(rpois(n, 1.5)),
    design_censored(n + m, failures = n),
    design_censored(100 * m, failures = m)
  )
}

# Case number `seed`: a family, its true parameters, those held, and a sample.
random_case <- function(seed) {
  withr::with_seed(seed, {
    family <- sample(names(usual_parameters), 1)
    truth <- usual_parameters[[family]] * exp(rnorm(length(usual_parameters[[family]]), 0, 0.7))
    held <- names(usual_fixed(family))
    if (family == "exp_weibull" && runif(1) < 0.3) held <- NULL
    if (length(truth) - length(held) > 1 && runif(1) < 0.2) {
      held <- c(held, sample(setdiff(names(truth), held), 1))
    }
    data <- draw_sample(random_design(), life_dist(family, truth))
    list(family = family, truth = truth, fixed = truth[held], data = data, seed = seed)
  })
}

# The highest log-likelihood that R's own optimisers find, from the truth and from `restarts`
# random points. It is a function of the free parameters' links.
restart_maximum <- function(case, restarts = 2) {
  spec <- c(fit_spec(case$data, case$family, case$fixed), method = "mle")
  height <- function(link) {
    value <- core_log_likelihood(spec, rbind(link))
    if (is.finite(value) && all(abs(link) < 30)) value else -1e100
  }
  truth <- case$truth[spec$free]
  start <- ifelse(free_domains(spec) == "positive", log(abs(truth)), truth)
  withr::with_seed(case$seed, max(vapply(0:restarts, FUN.VALUE = 0, function(i) {
    from <- start + if (i > 0) rnorm(length(start)) else 0
    if (length(from) == 1) {
      return(max(height(from), optimize(height, from + c(-4, 4), maximum = TRUE)$objective))
    }
    optim(from, height, control = list(fnscale = -1, maxit = 150))$value
  })))
}

# The largest derivative of the log-likelihood at `fit`, by central differences, in standard errors.
largest_score <- function(fit) {
  link <- free_links(fit)
  positive <- free_domains(fit) == "positive"
  # Steps of 1e-4 of each conditional standard error.
  scale <- ifelse(positive, coef(fit), 1) / fit$se
  steps <- 1e-4 / scale / sqrt(diag(solve(cov2cor(fit$vcov), tol = 0)))
  moves <- diag(steps, length(link))
  ends <- core_log_likelihood(fit, rbind(t(link + moves), t(link - moves)))
  max(abs(diff(matrix(ends, 2, byrow = TRUE)))) / 2e-4
}

# A refusal is right only if the likelihood's supremum is not at an ordinary point. This looks for
# such a point: one that Nelder-Mead settles on, and from which the likelihood falls all round.
has_plain_maximum <- function(case) {
  spec <- c(fit_spec(case$data, case$family, case$fixed), method = "mle")
  height <- function(link) max(core_log_likelihood(spec, rbind(link)), -1e100, na.rm = TRUE)
  truth <- case$truth[spec$free]
  link <- ifelse(free_domains(spec) == "positive", log(abs(truth)), truth)
  if (length(link) == 3) {
    return(FALSE) # A local maximum may lie below an asymptote.
  }
  for (round in 1:3) {
    link <- suppressWarnings(optim(link, height, control = list(fnscale = -1, reltol = 1e-13)))$par
  }
  curvature <- tryCatch(eigen(-optimHess(link, height))$values, error = function(e) 0)
  all(abs(link) < 8) && min(curvature) > 1e-3 && height(link) > -1e100
}

judge_refusal <- function(error, case) {
  if (!inherits(error, "ordlife_error")) {
    "unclassed error"
  } else if (inherits(error, "ordlife_error_no_mle") && has_plain_maximum(case)) {
    "missed maximum"
  } else {
    "refused"
  }
}

# "right", "refused" with a classed error, or what is wrong.
judge_case <- function(case) {
  fit <- tryCatch(fit_mle(case$data, case$family, case$fixed), error = identity)
  if (inherits(fit, "error")) {
    return(judge_refusal(fit, case))
  }
  if (restart_maximum(case) > fit$log_likelihood + 1e-6) {
    return("beaten by a restart")
  }
  smooth <- is.null(support_parameter(fit)) && all(is.finite(fit$vcov)) &&
    all(diag(fit$vcov) > 1e-290)
  if (smooth && !isTRUE(largest_score(fit) < 1e-4)) "score not zero" else "right"
}

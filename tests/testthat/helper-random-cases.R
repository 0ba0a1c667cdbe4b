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

# The kinds of sample that no design gives.
random_field_sample <- function(truth) {
  n <- sample(c(4:12, 20, 50), 1)
  lives <- as.data.frame(draw_sample(design_srs(n), truth))$x
  cuts <- quantile_of_truth(truth, sort(runif(sample(2:6, 1))))
  cell <- findInterval(lives, cuts) + 1
  ends <- quantile_of_truth(truth, runif(n, 0.2))
  ranked <- function(rho) {
    as.data.frame(draw_sample(design_rss(3, ceiling(n / 3), rho = rho), truth))
  }
  perfect <- ranked(1)
  judged <- ranked(runif(1))
  switch(sample(7, 1),
    censored_data(c(-Inf, cuts)[cell], c(cuts, Inf)[cell]),
    censored_data(pmin(lives, ends), ifelse(lives < ends, lives, Inf)),
    censored_data(lives, lives, ifelse(lives > cuts[1], cuts[1], -Inf)),
    extract_records(lives, sample(c("upper", "lower"), 1)),
    rss_data(pmin(perfect$x, ends[1]), perfect$rank, 3, status = perfect$x < ends[1]),
    rss_data(judged$x, judged$rank, 3, rho = NA),
    c(draw_sample(random_design(), truth), lives)
  )
}

# Case number `seed`: a family, its true parameters, those held, and a sample.
random_case <- function(seed) {
  withr::with_seed(seed, {
    family <- sample(names(usual_parameters), 1)
    truth <- usual_parameters[[family]] * exp(rnorm(length(usual_parameters[[family]]), 0, 0.7))
    held <- names(usual_fixed(family))
    in_field <- seed %% 4 == 0
    if (family == "exp_weibull" && runif(1) < 0.3 && !in_field) held <- NULL
    if (length(truth) - length(held) > 1 && runif(1) < 0.2) {
      held <- c(held, sample(setdiff(names(truth), held), 1))
    }
    source <- life_dist(family, truth)
    data <- if (in_field) random_field_sample(source) else draw_sample(random_design(), source)
    list(family = family, truth = truth, fixed = truth[held], data = data, seed = seed)
  })
}

# Scans and lattices have two dimensions, and judged ranks or many units would make them slow.
suits_brute_force <- function(case) {
  rho <- unlist(lapply(case$data$parts, `[[`, "rho"))
  length(case$truth) - length(case$fixed) <= 2 && all(rho %in% 1) && nobs(case$data) <= 60
}

# The links of the free parameters of `spec` at the truth of `case`, with any rho at a half.
true_links <- function(case, spec) {
  truth <- c(case$truth, rho = 0.5)[spec$free]
  ifelse(free_domains(spec) == "positive", log(abs(truth)), truth)
}

# The highest log-likelihood that R's own optimisers find, from the truth and from `restarts`
# random points. It is a function of the free parameters' links.
restart_maximum <- function(case, restarts = 2) {
  spec <- c(fit_spec(case$data, case$family, case$fixed), method = "mle")
  height <- function(link) {
    value <- core_log_likelihood(spec, rbind(link))
    if (is.finite(value) && all(abs(link) < 30, link[spec$free == "rho"] >= 0)) value else -1e100
  }
  start <- true_links(case, spec)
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

# The most by which the deviance at a finite end of a profile interval falls short of its cutoff,
# when a scan maximises over the other parameter. Such an interval would be too short.
profile_shortfall <- function(fit) {
  ends <- suppressWarnings(confint(fit, method = "profile"))
  positive <- free_domains(fit) == "positive"
  link <- free_links(fit)
  shortfall <- function(j, end) {
    if (!is.finite(end) || abs(end) < 1e-300) {
      return(0)
    }
    points <- matrix(if (positive[j]) log(end) else end, 401, length(link))
    points[, -j] <- link[-j] + sinh(seq(-4, 4, length.out = 401))
    height <- function(other) core_log_likelihood(fit, rbind(replace(points[1, ], -j, other)))
    heights <- core_log_likelihood(fit, points)
    best <- max(heights, -Inf, na.rm = TRUE)
    if (length(link) == 2 && best > -Inf) {
      around <- points[pmin(pmax(which.max(heights) + c(-1, 1), 1), 401), -j]
      best <- max(best, suppressWarnings(optimize(height, around, maximum = TRUE))$objective)
    }
    qchisq(0.95, 1) - 2 * (fit$log_likelihood - best)
  }
  max(mapply(shortfall, row(ends), ends))
}

# Whether every unit of `data` failed in one of two neighbouring intervals. A distribution then fits
# better the more it narrows about their common bound, on a ridge too thin for Nelder-Mead.
has_one_split <- function(data) {
  cells <- unique(as.data.frame(data))
  nrow(cells) == 2 && !is.null(cells$lower) && max(cells$lower) == min(cells$upper)
}

# A refusal is right only if the likelihood's supremum is not at an ordinary point. This looks for
# such a point: one that Nelder-Mead settles on, and from which the likelihood falls all round.
has_plain_maximum <- function(case) {
  spec <- c(fit_spec(case$data, case$family, case$fixed), method = "mle")
  height <- function(link) max(core_log_likelihood(spec, rbind(link)), -1e100, na.rm = TRUE)
  link <- true_links(case, spec)
  # With three parameters a local maximum may lie below an asymptote.
  if (length(link) >= 3 || (length(link) == 2 && has_one_split(case$data))) {
    return(FALSE)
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

judge_smooth_fit <- function(fit, case) {
  if (!isTRUE(largest_score(fit) < 1e-4)) {
    "score not zero"
  } else if (suits_brute_force(case) && !isTRUE(profile_shortfall(fit) < 1e-4)) {
    "profile interval too short"
  } else {
    "right"
  }
}

# "right", "refused" with a classed error, or what is wrong.
judge_case <- function(case) {
  fit <- tryCatch(fit_or_refusal(case$data, case$family, case$fixed), error = identity)
  if (inherits(fit, "error")) {
    return(judge_refusal(fit, case))
  }
  if (restart_maximum(case) > fit$log_likelihood + 1e-6) {
    return("beaten by a restart")
  }
  smooth <- is.null(support_parameter(fit)) && all(is.finite(fit$vcov)) &&
    all(diag(fit$vcov) > 1e-290)
  if (smooth) judge_smooth_fit(fit, case) else "right"
}

# Independent references for fits: textbook likelihoods and brute-force posteriors in plain R.

composed_fixtures <- family_fixtures("families/composed")
all_fixtures <- c(family_fixtures("families"), composed_fixtures)
usual_parameters <- lapply(family_fixtures("families"), `[[`, "usual")

# The family object of the fixture called `name` (string).
fixture_family <- function(name) {
  if (name %in% names(composed_fixtures)) composed_fixtures[[name]]$family() else as_family(name)
}

usual_truth <- function(family) life_dist(family, usual_parameters[[family]])
usual_fixed <- function(family) {
  usual_parameters[[family]][as.character(all_fixtures[[family]]$held)]
}

# Proper priors about `values`, for the parameters of `family` that are not in `fixed`.
priors_about <- function(family, values, fixed = NULL, shape = 6) {
  domains <- as_family(family)$pars
  lapply(setNames(nm = setdiff(names(values), names(fixed))), function(name) {
    if (domains[[name]] == "real") {
      prior_normal(values[[name]], 1)
    } else if (domains[[name]] == "unit") {
      prior_beta(2 * shape * values[[name]], 2 * shape * (1 - values[[name]]))
    } else {
      prior_gamma(shape, shape / values[[name]])
    }
  })
}

quantile_of_truth <- function(truth, p) predict(truth, "quantile", at = p)$estimate

# One sample of each kind from `truth`.
every_kind_of_sample <- function(truth, seed) {
  draw <- function(design) draw_sample(design, truth, seed = seed)
  lives <- as.data.frame(draw(design_srs(30)))$x
  cuts <- quantile_of_truth(truth, c(0.02, 0.2, 0.4, 0.6, 0.8))
  cell <- findInterval(lives, cuts) + 1
  late <- lives[lives > cuts[2]]
  ranked <- as.data.frame(draw(design_rss(3, 8)))
  list(
    srs = srs_data(lives), rss = draw(design_rss(4, 6)), minima = draw(design_rss(3, 8, "minimum")),
    imperfect = draw(design_rss(3, 7, rho = 0.7)),
    ranked_censored = rss_data(
      pmin(ranked$x, cuts[5]), ranked$rank, 3, status = ranked$x < cuts[5]
    ),
    upper_records = draw(design_records(12, k = 4)),
    lower_records = draw(design_records(12, "lower", 4)),
    timed_records = extract_records(lives), progressive = draw(design_progressive(rep(c(1, 0), 9))),
    stopped = draw(design_censored(30, failures = 22)),
    inspected = censored_data(c(-Inf, cuts)[cell], c(cuts, Inf)[cell]),
    truncated = censored_data(late, late, rep_len(cuts[1:2], length(late))),
    pooled = c(srs_data(lives[1:12]), draw(design_rss(4, 3)))
  )
}

# P(judged r-th of m | the lifetime's cdf is u) * m, by direct integration.
judged_ratio <- function(u, r, m, rho) {
  integrand <- function(e) {
    dnorm(e) * dbeta(pnorm(rho * qnorm(u) + sqrt(1 - rho^2) * e), r, m - r + 1)
  }
  integrate(integrand, -10, 10, rel.tol = 1e-11)$value
}

textbook_ranked <- function(part, f, cdf) {
  u <- cdf(part$x)
  failed <- if (is.null(part$status)) rep(TRUE, length(u)) else part$status == 1
  sum(log(vapply(seq_along(u), FUN.VALUE = 0, function(i) {
    r <- part$rank[i]
    m <- part$set_size[i]
    if (part$rho == 1) {
      return(
        if (failed[i]) f(part$x[i]) * dbeta(u[i], r, m - r + 1) else 1 - pbeta(u[i], r, m - r + 1)
      )
    }
    ratio <- function(v) vapply(v, judged_ratio, 0, r, m, part$rho)
    if (failed[i]) f(part$x[i]) * ratio(u[i]) else integrate(ratio, u[i], 1, rel.tol = 1e-9)$value
  })))
}

textbook_records <- function(part, f, cdf, survival) {
  m <- length(part$x)
  beyond <- if (part$type == "upper") survival(part$x) else cdf(part$x)
  if (is.null(part$times)) {
    return(m * log(part$k) + part$k * log(beyond[m]) + sum(log(f(part$x) / beyond)))
  }
  gaps <- diff(c(part$times, max(part$n, part$times[m]) + 1)) - 1
  sum(log(f(part$x) * (1 - beyond)^gaps))
}

# The log-likelihood of `data` from the fixture's textbook formulas.
textbook_log_likelihood <- function(data, family, parameters) {
  fixture <- all_fixtures[[family]]
  support <- call_with(fixture$support, parameters)
  formula <- function(name, below, above) {
    function(x) {
      inside <- x > support[1] & x <= support[2] & x < Inf
      replace(
        ifelse(x <= support[1], below, above), inside,
        call_with(fixture[[name]], parameters, x[inside])
      )
    }
  }
  f <- formula("density", 0, 0)
  cdf <- formula("cdf", 0, 1)
  survival <- formula("survival", 1, 0)
  sum(vapply(data$parts, FUN.VALUE = 0, function(part) {
    switch(part$kind,
      srs = sum(log(f(part$x))),
      rss = textbook_ranked(part, f, cdf),
      records = textbook_records(part, f, cdf, survival),
      progressive = sum(
        log(rev(cumsum(rev(part$removed + 1))) * f(part$x) * survival(part$x)^part$removed)
      ),
      censored = {
        chance <- ifelse(
          part$lower == part$upper, f(part$lower), survival(part$lower) - survival(part$upper)
        )
        sum(log(chance)) - sum(log(survival(as.double(part$entry))))
      }
    )
  }))
}

# A fine grid in the logs of two positive parameters. `log_density` is vectorised, in the logs.
brute_posterior <- function(log_density, first, second, n = 600) {
  axes <- lapply(
    list(first, second), function(ends) seq(log(ends[1]), log(ends[2]), length.out = n)
  )
  grid <- expand.grid(a = exp(axes[[1]]), b = exp(axes[[2]]))
  value <- log_density(grid$a, grid$b)
  value[is.nan(value)] <- -Inf
  weight <- exp(value - max(value))
  cell <- diff(axes[[1]][1:2]) * diff(axes[[2]][1:2])
  list(
    a = grid$a, b = grid$b, weight = weight / sum(weight),
    log_mass = max(value) + log(sum(weight) * cell)
  )
}

# There must be something to compare, and the largest relative difference must be within
# `tolerance`.
expect_close <- function(actual, expected, tolerance) {
  actual <- as.double(actual)
  expected <- as.double(expected)
  comparable <- length(actual) > 0 && length(actual) == length(expected)
  error <- if (comparable) max(abs(actual / expected - 1)) else NA_real_
  testthat::expect(
    isTRUE(error <= tolerance),
    sprintf(
      "Got (%s), not (%s): error %.2g.", toString(signif(actual, 9)),
      toString(signif(expected, 9)), error
    )
  )
}

chen_rss <- rss_data(c(0.3129, 1.687, 0.7745, 2.588, 0.5251), rank = 1:5, set_size = 5)
chen_priors <- list(beta = prior_gamma(3, 2), lambda = prior_gamma(3, 2))

# The posterior of `chen_rss` under `chen_priors`, with every constant.
brute_chen <- function() {
  x <- as.data.frame(chen_rss)$x
  brute_posterior(first = c(0.003, 4), second = c(0.003, 6), function(beta, lambda) {
    total <- dgamma(beta, 3, 2, log = TRUE) + dgamma(lambda, 3, 2, log = TRUE) + log(beta * lambda)
    for (r in 1:5) {
      cumhaz <- lambda * expm1(x[r]^beta)
      total <- total + log(lambda * beta * x[r]^(beta - 1)) + x[r]^beta - (6 - r) * cumhaz +
        (r - 1) * log(-expm1(-cumhaz)) - lbeta(r, 6 - r)
    }
    total
  })
}

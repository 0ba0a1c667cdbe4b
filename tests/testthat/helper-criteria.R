criteria <- c("spacings", "ls", "wls", "cvm", "ad", "ad_right", "ad_left", "percentile")

# `criterion` is one of those; the rest are as for fit_mps().
fit_by <- function(criterion, x, family, ...) {
  if (criterion == "spacings") fit_mps(x, family, ...) else fit_distance(x, family, criterion, ...)
}

est_by <- function(criterion, ...) {
  if (criterion == "spacings") est_mps(...) else est_distance(criterion, ...)
}

# The textbook form of `criterion` (string), to be minimised, for the complete sample `x` (numeric)
# without ties. `cdf` and `quantile` are functions of one vector.
textbook_criterion <- function(criterion, x, cdf, quantile = NULL) {
  x <- sort(x)
  n <- length(x)
  i <- seq_len(n)
  u <- if (criterion != "percentile") cdf(x)
  switch(criterion,
    spacings = -sum(log(diff(c(0, u, 1)))),
    ls = sum((u - i / (n + 1))^2),
    wls = sum((n + 1)^2 * (n + 2) / (i * (n - i + 1)) * (u - i / (n + 1))^2),
    cvm = 1 / (12 * n) + sum((u - (2 * i - 1) / (2 * n))^2),
    ad = -n - sum((2 * i - 1) * (log(u) + log(1 - rev(u)))) / n,
    ad_right = n / 2 - 2 * sum(u) - sum((2 * i - 1) * log(1 - rev(u))) / n,
    ad_left = -3 * n / 2 + 2 * sum(u) - sum((2 * i - 1) * log(u)) / n,
    percentile = sum((x - quantile(i / (n + 1)))^2)
  )
}

# The inverse of `cdf` (function), whose values of interest lie near `x` (numeric).
inverse_of <- function(cdf, x) {
  function(p) {
    vapply(p, function(one) {
      stats::uniroot(function(t) cdf(t) - one, range(x), extendInt = "upX", tol = 1e-14)$root
    }, 0)
  }
}

# How far one step of Newton's method on `objective` (function) would move `at` (named numbers), as
# a share of each value. Infinite if that is no minimum.
distance_from_minimum <- function(objective, at) {
  moved <- function(change) objective(at * (1 + change))
  steps <- diag(1e-5, length(at))
  slope <- apply(steps, 1, function(step) (moved(step) - moved(-step)) / 2e-5)
  curvature <- stats::optimHess(0 * at, moved, control = list(ndeps = rep(1e-4, length(at))))
  if (min(eigen(curvature)$values) > 0) max(abs(solve(curvature, slope))) else Inf
}

# The verdict on a random criterion's fit to `case` (from random_case()). No other start may lead to
# a better optimum; and in a complete sample, R's optimiser must find none of the textbook form.
judge_criterion_case <- function(case) {
  criterion <- criteria[case$seed %/% 4 %% length(criteria) + 1]
  free <- case$truth[setdiff(names(case$truth), names(case$fixed))]
  attempt <- function(...) {
    tryCatch(
      suppressWarnings(fit_by(criterion, case$data, case$family, fixed = case$fixed, ...)),
      ordlife_error = function(error) NULL
    )
  }
  fit <- attempt()
  from_truth <- attempt(start = free)
  if (is.null(fit)) {
    return(if (is.null(from_truth)) "refused" else paste(criterion, "has an optimum"))
  }
  gain <- (from_truth$optimum - fit$optimum) * if (criterion == "spacings") 1 else -1
  early <- quantile(life_dist(case$family, case$truth), 0.1)
  size <- if (criterion == "percentile") fit$optimum + 1e-9 * early^2 else 1
  is_beaten <- isTRUE(gain > 1e-6 * size) || textbook_does_better(fit, case, free)
  if (is_beaten) paste(criterion, "has a better optimum") else "right"
}

# Whether R's optimiser, from the values `free` (named numbers), beats `fit` on `case`.
textbook_does_better <- function(fit, case, free) {
  x <- case$data$parts[[1]]$x
  is_complete <- identical(vapply(case$data$parts, `[[`, "", "kind"), "srs")
  if (any(!is_complete, duplicated(x), fit$criterion == "percentile", fit$on_data)) {
    return(FALSE)
  }
  cdf <- family_fixtures()[[case$family]]$cdf
  objective <- function(values) {
    law <- function(t) call_with(cdf, c(values, case$fixed), x = t)
    value <- suppressWarnings(textbook_criterion(fit$criterion, x, law))
    if (is.finite(value) && law(max(x)) < 1) value else 1e100
  }
  found <- stats::nlminb(0 * free, function(change) objective(free * exp(change)))
  objective(coef(fit)) < 1e100 && found$objective < objective(coef(fit)) - 1e-6
}

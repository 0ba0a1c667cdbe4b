# Every prediction, for every family and each of its positive parameters in turn, against sums over
# the textbook formulas.

# Gauss and Legendre's rule on (0, 1).
legendre <- function(n) {
  jacobi <- diag(0, n)
  jacobi[cbind(2:n, 1:(n - 1))] <- 1:(n - 1) / sqrt(4 * (1:(n - 1))^2 - 1)
  found <- eigen(jacobi, symmetric = TRUE)
  list(node = rev(found$values + 1) / 2, weight = rev(found$vectors[1, ]^2))
}

# The textbook formula `name`, as a function of x and of `theta`, the value of the `free` parameter.
textbook_curve <- function(family, free, name) {
  function(x, theta) {
    parameters <- replace(as.list(usual_parameters[[family]]), free, list(theta))
    value <- call_with(all_fixtures[[family]][[name]], parameters, x)
    ended <- if (family == "powerfn") x > parameters$scale else FALSE
    replace(value, is.nan(value) | ended, 0)
  }
}

# The lifetime at which `survival`, a falling function of a vector, is `p`.
invert <- function(survival, p, lowest, count = 1) {
  to_x <- if (lowest == 0) exp else sinh
  y <- rep(0, count)
  for (step in 16 / 2^(0:36)) y <- y + ifelse(survival(to_x(y)) > p, step, -step)
  to_x(y)
}

# The integral of `f(x, theta)` over (`from`, `top`) for each `theta`: a double-exponential rule.
area <- function(f, theta, from, top) {
  t <- seq(-3.5, 3.5, by = 0.025)
  u <- matrix(pi / 2 * sinh(t), length(theta), length(t), byrow = TRUE)
  width <- pmax(top - from, 0)
  bounded <- all(is.finite(width))
  x <- from + if (bounded) width * plogis(2 * u) else exp(u)
  slope <- if (bounded) 2 * width * dlogis(2 * u) else exp(u)
  drop((f(c(x), theta) * slope) %*% (0.025 * pi / 2 * cosh(t)))
}

# A series of k-records, and a Gauss rule in log theta over its likelihood.
sweep_case <- function(family, free) {
  truth <- usual_truth(family)
  records <- quantile_of_truth(truth, pexp(1:40 / 30))
  case <- list(
    data = record_data(records, k = 30), last = records[40],
    fixed = usual_parameters[[family]][names(usual_parameters[[family]]) != free],
    at = c(records[15], quantile_of_truth(truth, 0.8)),
    density = textbook_curve(family, free, "density"),
    survival = textbook_curve(family, free, "survival"),
    lowest = call_with(all_fixtures[[family]]$support, coef(truth))[1]
  )
  case$top <- function(theta) {
    if (family != "powerfn") Inf else if (free == "scale") theta else case$fixed[["scale"]]
  }
  case$log_likelihood <- function(theta) {
    hazards <- vapply(records, function(x) case$density(x, theta) / case$survival(x, theta), theta)
    value <- rowSums(log(hazards)) + 30 * log(case$survival(case$last, theta))
    replace(value, !is.finite(value), -Inf)
  }
  scan <- log(usual_parameters[[family]][[free]]) + seq(-25, 6, by = 0.01)
  height <- case$log_likelihood(exp(scan)) + scan
  ends <- range(scan[height > max(height) - 30])
  if (free == "scale" && family == "powerfn") ends <- c(log(c(case$last, case$at[2])), ends[2])
  inside <- scan >= ends[1]
  mass <- cumsum(exp(height[inside] - max(height)))
  body <- scan[inside][findInterval(pnorm(-6:6) * max(mass), mass) + 1]
  breaks <- sort(unique(c(ends, body)))
  rule <- legendre(12)
  case$theta <- exp(c(outer(rule$node, diff(breaks)) + rep(head(breaks, -1), each = 12)))
  case$step <- c(outer(rule$weight, diff(breaks)))
  case$has_mean <- all(call_with(
    all_fixtures[[family]]$has_mean, replace(as.list(coef(truth)), free, list(case$theta / 2))
  ))
  case
}

# The posterior weights under the gamma priors `a` and `b`, mixed in proportion to `share`.
mixed_weights <- function(case, a, b, share) {
  log_weight <- case$log_likelihood(case$theta) + outer(log(case$theta), a) - outer(case$theta, b)
  weight <- case$step * exp(log_weight - max(log_weight))
  drop(weight %*% (share / colSums(weight)))
}

# Each predicted quantity at each `theta`.
textbook_values <- function(case, theta, type, at) {
  survival <- function(x) case$survival(x, theta)
  residual <- function(age) area(case$survival, theta, age, case$top(theta))
  below_zero <- function() area(function(x, theta) 1 - case$survival(-x, theta), theta, 0, Inf)
  switch(type,
    reliability = survival(at),
    cdf = 1 - survival(at),
    density = case$density(at, theta),
    hazard = ifelse(survival(at) > 0, case$density(at, theta) / survival(at), Inf),
    cumhaz = -log(survival(at)),
    mrl = ifelse(survival(at) > 0, residual(at) / survival(at), 0),
    quantile = invert(survival, 1 - at, case$lowest, length(theta)),
    mean = residual(0) - if (case$lowest == 0) 0 else below_zero()
  )
}

# A quantity at 2000 evenly spaced quantiles of the posterior.
spread_values <- function(case, weight, type, at, values) {
  y <- log(case$theta)
  fine <- seq(min(y), max(y), length.out = 20000)
  mass <- cumsum(exp(spline(y, log(weight / case$step + 1e-300), xout = fine)$y))
  spread <- fine[findInterval(ppoints(2000) * max(mass), mass) + 1]
  if (!type %in% c("mrl", "quantile", "mean")) {
    return(textbook_values(case, exp(spread), type, at))
  }
  approx(y, values, spread, rule = 2)$y
}

# How far the probabilities `p` lie outside those below and up to each of the `ends`.
tail_miss <- function(ends, p, values) {
  values <- pmin(values, 1e300)
  slack <- 1e-9 * abs(ends <- pmin(ends, 1e300))
  below <- vapply(ends - slack, function(end) mean(values < end), 0)
  up_to <- vapply(ends + slack, function(end) mean(values <= end), 0)
  max(below - p, p - up_to)
}

check_curve <- function(fit, case, theta, weight, type, at) {
  is_posterior <- length(theta) > 1
  values <- textbook_values(case, theta, type, at)
  ask <- function() predict(fit, type, at, 0.8, method = if (is_posterior) "equal_tailed")
  if (is_posterior && any(values == Inf)) {
    expect_warning(found <- ask(), class = "ordlife_warning_no_moment")
  } else {
    found <- ask()
    expect_equal(found$estimate, sum(weight * values), tolerance = 1e-5, label = type)
  }
  if (is_posterior) {
    spread <- spread_values(case, weight, type, at, values)
    miss <- tail_miss(c(found$lower, found$upper), c(0.1, 0.9), spread)
    expect_lt(miss, 3e-3, label = paste(type, at))
  }
}

check_curves <- function(fit, case, theta, weight) {
  # A normal mean does not depend on the standard deviation.
  left_out <- c(if (!case$has_mean) c("mean", "mrl"), if (fit$family$name == "normal") "mean")
  for (type in setdiff(predicted_types, c(left_out, synonym = "survival"))) {
    for (at in switch(type, mean = list(NULL), quantile = 0.3, case$at)) {
      check_curve(fit, case, theta, weight, type, at)
    }
  }
}

# `ask` is predict_future() or predict_record(), and `beyond` the future value's survival function.
check_future <- function(ask, beyond, density, from, case, theta, weight) {
  found <- ask(level = 0.8)
  predictive <- function(f, x) vapply(x, function(x) sum(weight * f(x, theta)), 0)
  ends <- c(found$lower, found$upper)
  expect_close(predictive(beyond, ends), c(0.9, 0.1), 1e-5)
  expect_close(ask(type = "reliability", at = ends)$estimate, c(0.9, 0.1), 1e-5)
  expect_close(ask(type = "density", at = ends)$estimate, predictive(density, ends), 1e-5)
  mean <- area(beyond, theta, max(from, 0), case$top(theta)) + max(from, 0)
  if (from < 0) mean <- mean - area(function(x, theta) 1 - beyond(-x, theta), theta, 0, Inf)
  expect_close(found$estimate, sum(weight * mean), 1e-5)
}

check_predictions <- function(fit, case, theta, weight) {
  expect_close(coef(fit), sum(weight * theta), 1e-6)
  check_curves(fit, case, theta, weight)
  check_future(
    function(...) predict_future(fit, 2, 12, ...),
    function(x, theta) pbeta(case$survival(x, theta), 11, 2),
    function(x, theta) dbeta(case$survival(x, theta), 11, 2) * case$density(x, theta),
    case$lowest, case, theta, weight
  )
  share <- function(x, theta) case$survival(x, theta) / case$survival(case$last, theta)
  check_future(
    function(...) predict_record(fit, ...), function(x, theta) share(x, theta)^30,
    function(x, theta) {
      30 * share(x, theta)^29 * case$density(x, theta) / case$survival(case$last, theta)
    },
    case$last, case, theta, weight
  )
}

for (family in names(usual_parameters)) {
  for (free in names(which(as_family(family)$pars == "positive"))) {
    test_that(paste(family, "predicts as its formulas do, with", free, "unknown"), {
      case <- sweep_case(family, free)
      rule <- legendre(10)
      nodes <- expand.grid(a = rule$node, b = 2 * rule$node)
      share <- c(outer(rule$weight * dbeta(rule$node, 2, 3), rule$weight * 2 * (1 - rule$node)))
      fit <- fit_ebayes(case$data, family, hyperprior(2, 3, 2, "decreasing"), case$fixed)
      check_predictions(fit, case, case$theta, mixed_weights(case, nodes$a, nodes$b, share))

      fit <- fit_bayes(case$data, family, setNames(list(prior_gamma(2, 1)), free), case$fixed)
      check_predictions(fit, case, case$theta, mixed_weights(case, 2, 1, 1))

      fit <- fit_mle(case$data, family, case$fixed)
      suppressWarnings(
        check_predictions(fit, case, coef(fit)[[1]], 1), classes = "ordlife_warning_nonregular"
      )
    })
  }
}

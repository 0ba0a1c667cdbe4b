test_that("a known distribution gets the classical tests", {
  x <- withr::with_seed(1, rweibull(25, 2, 3))
  tests <- list(
    ks.test(x, pweibull, 1.5, 3), goftest::ad.test(x, pweibull, 1.5, 3),
    goftest::cvm.test(x, pweibull, 1.5, 3)
  )
  found <- gof(life_dist("weibull", shape = 1.5, scale = 3), x)
  expect_close(found$statistic, vapply(tests, `[[`, 0, "statistic"), 1e-10)
  expect_close(found$p_value, vapply(tests, `[[`, 0, "p.value"), 1e-8)
  fit <- fit_mle(1:6, "weibull")
  expect_identical(gof(fit, x), gof(life_dist("weibull", coef(fit)), x))
  expect_refusal(gof(usual_truth("chen")), "`x` is missing")
})

test_that("bootstrap p-values have the right size under each design", {
  skip_unless_sweeping()
  designs <- list(
    chen = design_srs(15), chen = design_rss(4, 4), weibull = design_records(8),
    weibull = design_censored(20, failures = 14), powerfn = design_srs(12)
  )
  for (i in seq_along(designs)) {
    family <- names(designs)[i]
    samples <- draw_replicates(designs[[i]], usual_truth(family), 1, 1:500)
    p_values <- vapply(samples, FUN.VALUE = double(3), function(x) {
      suppressWarnings(
        gof(
          fit_mle(x, family), reps = 99, seed = round(1e6 * observed_values(x)[1]), threads = 1
        )$p_value
      )
    })
    expect_lt(max(abs(rowMeans(p_values <= 0.1) - 0.1)), 3.5 * sqrt(0.09 / 500))
  }
})

test_that("the wrong family is rejected, on any number of threads alike", {
  x <- draw_sample(design_rss(4, 20), life_dist("lognormal", meanlog = 0, sdlog = 0.4), seed = 1)
  fit <- fit_mle(x, "exponential")
  expect_true(all(gof(fit, seed = 1)$p_value < 0.01))
  expect_identical(gof(fit, seed = 1, threads = 1), gof(fit_bayes(x, "exponential"), seed = 1))
})

test_that("a test that stops gets Pettitt and Stephens's statistics", {
  x <- withr::with_seed(1, rweibull(40, 2, 3))
  truth <- life_dist("weibull", shape = 1.5, scale = 3)
  top <- pweibull(2.5, 1.5, 3)
  u <- pweibull(sort(x[x <= 2.5]), 1.5, 3)
  r <- length(u)
  i <- seq_len(r)
  expected <- c(
    max(i / 40 - u, u - (i - 1) / 40, top - r / 40),
    -sum((2 * i - 1) * (log(u) - log1p(-u))) / 40 - 2 * sum(log1p(-u)) -
      ((r - 40)^2 * log1p(-top) - r^2 * log(top)) / 40 - 40 * top,
    sum((u - (2 * i - 1) / 80)^2) + r / (12 * 40^2) + 40 / 3 * (top - r / 40)^3
  )
  expect_close(gof(truth, seen_within(x, -Inf, 2.5), 2, 1)$statistic, expected, 1e-9)
  # A detection limit is the mirror image.
  mirrored <- seen_within(-qnorm(pweibull(x, 1.5, 3)), -qnorm(top), Inf)
  expect_close(gof(life_dist("normal", mean = 0, sd = 1), mirrored, 2, 1)$statistic, expected, 1e-6)
})

test_that("counts in bins are compared at the bounds, and linearly between them", {
  counts <- data.frame(lower = 0:3, upper = c(1:3, Inf), qty = c(3, 11, 0, 16))
  u <- pexp(1:3, 0.3)
  gap <- approxfun(u, cumsum(counts$qty[1:3]) / 30 - u)
  integral <- function(f) {
    30 * sum(vapply(1:2, function(j) integrate(f, u[j], u[j + 1], rel.tol = 1e-12)$value, 0))
  }
  expect_close(
    gof(life_dist("exponential", rate = 0.3), counts, 2, 1)$statistic,
    c(
      max(abs(gap(u))), integral(function(v) gap(v)^2 / (v * (1 - v))),
      integral(function(v) gap(v)^2)
    ), 1e-9
  )
})

test_that("under random censoring and truncation, hazards are weighted by the share at risk", {
  entry <- c(0, 0, 1, 2.5, 0, 3.2)
  exit <- c(2, 3, 4, 5, 6, 7)
  failed <- c(1, 0, 1, 0, 1, 0)
  times <- sort(unique(c(entry, exit)))[-1]
  at_risk <- vapply(times, function(t) sum(entry < t & exit >= t), 0)
  failures <- vapply(times, function(t) sum(failed[exit <= t]), 0)
  before <- c(0, head(failures, -1))
  model <- 1 - cumprod(1 - at_risk / (6 - before) * pexp(diff(c(0, times)), 0.2))
  sample <- censored_data(exit, ifelse(failed == 1, exit, Inf), entry)
  expect_close(
    gof(life_dist("exponential", rate = 0.2), sample, 2, 1)$statistic[1],
    max(abs(c(failures, before) / 6 - model)), 1e-10
  )
})

test_that("one sample gets one distance, however it is written", {
  distance <- function(x) gof_statistics(c(known_spec(usual_truth("weibull")), list(data = x)))
  x <- c(0.7, 1.9, 2.4, 4.1)
  stopped <- censored_data(c(x, x[c(1, 1, 4)]), c(x, Inf, Inf, Inf))
  expect_close(distance(progressive_data(x, c(2, 0, 0, 1))), distance(stopped), 1e-12)
  pooled <- c(srs_data(x), censored_data(x[c(1, 1, 4)], rep(Inf, 3)))
  expect_close(distance(pooled), distance(stopped), 1e-12)
  # Rounding leaves these bins overlapping by 1e-16.
  tenths <- rep(1:40, 2)
  expect_close(
    distance(censored_data(tenths / 10 - 0.05, tenths / 10 + 0.05)),
    distance(censored_data((2 * tenths - 1) / 20, (2 * tenths + 1) / 20)), 1e-9
  )
  # Minima of three Weibull lifetimes are Weibull lifetimes with a smaller scale.
  minima <- rss_data(x, 1, 3, status = c(1, 0, 1, 0))
  smaller <- life_dist("weibull", shape = 1.7, scale = 4 / 3^(1 / 1.7))
  expect_close(
    distance(minima), gof(smaller, censored_data(x, x * c(1, Inf)), 2, 1)$statistic, 1e-10
  )
})

test_that("the tests have their size, and power, however the units were observed", {
  skip_unless_sweeping()
  withr::local_seed(1)
  p_values <- function(shape, family, samples, reps) {
    lapply(observation_schemes, function(scheme) {
      suppressWarnings(scheme_p_values(scheme, shape, family, samples, reps = reps)["ad", ])
    })
  }
  # With 9 redraws a p-value is uniform on the tenths, with mean 0.55 and variance 0.0825.
  null <- p_values(1, "exponential", 40, 9)
  for (name in names(null)) {
    expect_lt(abs(mean(null[[name]]) - 0.55), 3.5 * sqrt(0.0825 / 40), label = name)
  }
  expect_lt(abs(mean(unlist(null) <= 0.1) - 0.1), 3.5 * sqrt(0.09 / length(unlist(null))))
  for (shape in c(0.4, 3)) {
    wrong <- p_values(shape, "exponential", 16, 19)
    for (name in names(wrong)) expect_lt(median(wrong[[name]]), 0.16, label = name)
  }
})

test_that("counts that any family would match get a warning", {
  counts <- data.frame(lower = 0:2, upper = c(1, 2, Inf), qty = c(15, 19, 17))
  expect_warning(
    gof(fit_mle(counts, "weibull"), reps = 20, seed = 1), "nothing is left to test",
    class = "ordlife_warning_nonregular"
  )
  expect_no_warning(gof(fit_mle(counts, "exponential"), reps = 20, seed = 1))
})

test_that("Turnbull's estimate is the maximum", {
  withr::local_seed(1)
  q <- function(p) qweibull(p, 2)
  estimate_at <- function(sample, times) {
    points <- plotting_positions(sample)
    c(0, points$probability)[findInterval(times, points$x) + 1]
  }
  # For units inspected once it is the isotonic regression of failure on time.
  times <- sort(q(runif(2000)))
  x <- q(runif(2000))
  isotonic <- isoreg(x <= times)$yf
  found <- estimate_at(seen_at(x, times), times)
  expect_lt(max(abs(found - isotonic)[isotonic < 1]), 1e-6)

  # Otherwise, the likelihood's derivative towards mass at any one time is at most zero.
  for (name in c("three_limits", "own_visits", "timed_or_once", "entry_schedule")) {
    sample <- observation_schemes[[name]](q(runif(300)), q)
    units <- as.data.frame(sample)
    entry <- if (is.null(units$entry)) -Inf + double(300) else units$entry
    lower <- units$lower - 1e-12 * (units$lower == units$upper)
    last <- max(lower)
    cdf <- function(t) ifelse(t > last, 1, estimate_at(sample, t))
    chance <- cdf(units$upper) - cdf(lower)
    slopes <- vapply(unique(units$upper), function(t) {
      sum((lower < t & t <= units$upper) / chance - (entry < t) / (1 - cdf(entry)))
    }, 0)
    expect_lt(max(slopes), 1e-3, label = name)
  }
})

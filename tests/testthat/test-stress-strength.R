roles <- data.frame(role = c("strength", "stress"))
both <- data.frame(x = c(strengths, stresses), role = rep(roles$role, c(9, 7)))

# With exponential samples, the odds of R over their estimate have an F distribution.
exponential_quantile <- function(p) plogis(log(qf(p, 14, 18) * mean(strengths) / mean(stresses)))

test_that("known distributions give the textbook integral, for any two families", {
  families <- names(usual_parameters)
  for (i in seq_along(families)) {
    strength <- usual_truth(families[i])
    stress <- usual_truth(rev(families)[i])
    expected <- over_probabilities(function(u) {
      holds <- predict(strength, "reliability", unname(quantile(stress, u)))$estimate
      pbinom(1, 3, holds, lower.tail = FALSE)
    })
    expect_equal(stress_strength(strength, stress, 2, 3)$estimate, expected, info = families[i])
  }
})

test_that("the chance keeps its digits when it is tiny, and for large systems", {
  stress <- life_dist("normal", mean = 0, sd = 1)
  for (own in list(c(-30, 1), c(-8, 0.01), c(-800, 100))) {
    found <- stress_strength(life_dist("normal", mean = own[1], sd = own[2]), stress)
    expect_equal(found$estimate / pnorm(own[1] / sqrt(1 + own[2]^2)), 1)
  }
  s <- c(1, 7, 50, 100)
  expect_equal(stress_strength(stress, stress, s, 100)$estimate, (101 - s) / 101)
})

test_that("the intervals of two fits carry the uncertainty of both", {
  strength <- fit_mle(strengths, "exponential")
  stress <- fit_mle(stresses, "exponential")
  ask <- function(method) ends_of(stress_strength(strength, stress, method = method, seed = 1))
  centre <- log(mean(strengths) / mean(stresses))
  expect_equal(ask("wald"), plogis(centre + c(-1, 1) * qnorm(0.975) * sqrt(1 / 9 + 1 / 7)))
  ratio <- exp(qlogis(ask("profile")) - centre)
  expect_equal(2 * (16 * log((9 + 7 * ratio) / 16) - 7 * log(ratio)), rep(qchisq(0.95, 1), 2))
  expect_equal(ask("boot_t"), exponential_quantile(c(0.025, 0.975)), tolerance = 0.02)
  percentile <- plogis(centre + log(qf(c(0.025, 0.975), 18, 14)))
  expect_equal(ask("boot_p"), percentile, tolerance = 0.02)
  on_threads <- stress_strength(strength, stress, method = "boot_t", seed = 1, threads = 1)
  expect_identical(ends_of(on_threads), ask("boot_t"))
})

test_that("two fits agree with one regression that shares nothing", {
  apart <- lapply(list(strengths, stresses), fit_mle, "weibull")
  joint <- fit_mle(x ~ role, "weibull", both, anc = list(shape = ~role))
  for (method in c("wald", "profile")) {
    expect_equal(
      stress_strength(apart[[1]], apart[[2]], 2, 3, method = method),
      stress_strength(joint, s = 2, k = 3, method = method, newdata = roles), tolerance = 1e-6
    )
  }
  shared <- fit_mle(x ~ role, "weibull", both)
  found <- stress_strength(shared, newdata = roles)
  expect_equal(found$estimate, plogis(-prod(coef(shared)[c("shape", "rolestress")])))
  expect_identical(stress_strength(shared, shared, newdata = roles), found)
})

test_that("a known distribution may stand on either side", {
  fit <- fit_mle(strengths, "exponential")
  known <- life_dist("exponential", rate = 0.1)
  rate <- c(confint(fit))
  expect_equal(ends_of(stress_strength(fit, known, method = "profile")), rev(0.1 / (0.1 + rate)))
  expect_equal(ends_of(stress_strength(known, fit, method = "profile")), rate / (0.1 + rate))
})

test_that("two posteriors give the exact law, by every method", {
  ask <- function(first, second, ...) {
    fit <- function(x, method) {
      seed <- if (!method %in% c("quadrature", "lindley")) list(seed = 1)
      do.call(fit_bayes, c(list(x, "exponential", method = method), seed))
    }
    stress_strength(fit(strengths, first), fit(stresses, second), ...)
  }
  centre <- over_probabilities(exponential_quantile)
  tails <- exponential_quantile(c(0.025, 0.975))
  losses <- list(loss_squared(), loss_weighted())
  found <- ask("quadrature", "quadrature", method = "equal_tailed", loss = losses)
  harmonic <- 1 / over_probabilities(function(p) 1 / exponential_quantile(p))
  expect_equal(found$estimate, c(centre, harmonic), tolerance = 1e-5)
  expect_equal(ends_of(found[1, ]), tails, tolerance = 1e-4)
  width <- function(p) diff(exponential_quantile(c(p, p + 0.95)))
  shortest <- exponential_quantile(optimize(width, c(0, 0.05), tol = 1e-9)$minimum + c(0, 0.95))
  expect_equal(ends_of(ask("quadrature", "quadrature")), shortest, tolerance = 1e-4)
  for (pair in list(c("mcmc", "mcmc"), c("nuts", "importance"), c("quadrature", "gibbs"))) {
    found <- ask(pair[1], pair[2], method = "equal_tailed")
    expect_equal(c(found$estimate, ends_of(found)), c(centre, tails), tolerance = 0.02)
  }

  # Lindley's expansion, worked out for R = b / (a + b) under priors that are flat in the logs.
  r <- mean(strengths) / (mean(strengths) + mean(stresses))
  expect_equal(
    ask("lindley", "lindley")$estimate, r + r * (1 - r) * ((1 - r) / 9 - r / 7), tolerance = 1e-6
  )
})

test_that("E-Bayes fits are averaged over their hyperpriors", {
  fit <- function(x) fit_ebayes(x / 100, "exponential", hyperprior(2, 3, 1))
  withr::local_seed(1)
  rate <- function(x) rgamma(2e5, length(x) + rbeta(2e5, 2, 3), sum(x) / 100 + runif(2e5))
  drawn <- 1 / (1 + rate(strengths) / rate(stresses))
  found <- stress_strength(fit(strengths), fit(stresses))
  expect_lt(abs(found$estimate - mean(drawn)), 4 * sd(drawn) / sqrt(2e5))
})

test_that("an infinite expectation is reported", {
  one <- fit_bayes(3, "exponential")
  expect_warning(
    found <- stress_strength(one, one, loss = loss_weighted()), class = "ordlife_warning_no_moment"
  )
  expect_identical(found$estimate, NA_real_)
})

test_that("requests that have no answer are refused", {
  fit <- fit_mle(strengths, "weibull")
  expect_input_error(stress_strength(fit), "`stress` is missing")
  expect_input_error(stress_strength(fit, stresses), "`stress` must be made by")
  expect_input_error(stress_strength(fit, fit, s = 3, k = 2), "`s` must be at most `k`")
  expect_input_error(stress_strength(fit, fit_bayes(stresses, "gamma")), "the other is Bayesian")
  expect_input_error(stress_strength(fit, fit, newdata = roles), "neither fit has any")
  expect_input_error(stress_strength(fit_mle(x ~ role, "gamma", both)), "needs two rows")
  timed <- function(unit) fit_mle(as.difftime(strengths, units = unit), "weibull")
  expect_input_error(stress_strength(timed("days"), timed("hours")), "in the same unit")
})

test_that("units that never fail, and thresholds, count as they should", {
  unit <- life_dist("exponential", rate = 1)
  cured <- life_dist(family_cured("exponential"), rate = 1, cured = 0.3)
  expect_equal(stress_strength(cured, unit)$estimate, 0.3 + 0.7 / 2)
  expect_equal(stress_strength(unit, cured)$estimate, 0.7 / 2)
  expect_equal(stress_strength(cured, cured)$estimate, 0.7 * (0.3 + 0.7 / 2))
  shifted <- life_dist(family_shifted("exponential"), rate = 1, threshold = 2)
  expect_equal(stress_strength(shifted, unit)$estimate, 1 - exp(-2) / 2)
})

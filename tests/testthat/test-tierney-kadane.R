approximate <- function(...) fit_bayes(..., method = "tierney_kadane")

# The log of Laplace's integral of exp(`f`), without its constant, in plain R. `f` is a function of
# the parameters on their own scale, and `start` (numeric) is near its maximum.
log_laplace <- function(f, start) {
  minus <- function(theta) -f(theta)
  control <- list(parscale = abs(start), reltol = 1e-15, ndeps = rep(1e-5, length(start)))
  peak <- suppressWarnings(optim(start, minus, method = "BFGS", control = control))
  hessian <- optimHess(peak$par, minus, control = list(ndeps = 2e-4 * abs(start)))
  -peak$value - log(det(hessian)) / 2
}

# The textbook's E(exp(log_u)), as a function of `log_u` (function).
textbook_expectation <- function(log_posterior, start) {
  mass <- log_laplace(log_posterior, start)
  function(log_u) exp(log_laplace(function(t) log_posterior(t) + log_u(t), start) - mass)
}

# For a gamma posterior, Laplace's method is Stirling's formula. The log of E(rate^power).
stirling_moment <- function(shape, rate, power) {
  stirling <- function(a) (a - 0.5) * log(a - 1) - (a - 1)
  stirling(shape + power) - stirling(shape) - power * log(rate)
}

test_that("a gamma posterior's moments are ratios of Stirling's formula, in any unit", {
  for (unit in c(1e-50, 1, 1e50)) {
    fit <- approximate(unit * c(1, 3, 4, 9), "exponential", list(rate = prior_gamma(2, unit)))
    moment <- function(power) exp(stirling_moment(6, 18 * unit, power))
    expect_close(coef(fit), moment(1), 1e-7)
    expect_close(coef(fit, loss_precautionary()), sqrt(moment(2)), 1e-7)
    expect_close(coef(fit, loss_quadratic()), moment(-1) / moment(-2), 1e-7)
    expect_close(coef(fit, loss_entropy(0.5)), moment(-0.5)^-2, 1e-7)
    expect_close(predict(fit, "mean")$estimate, moment(-1), 1e-7)
    expect_close(predict_future(fit)$estimate, moment(-1), 1e-7)
    # An exponential tilt keeps the shape, so the errors cancel.
    expect_close(predict(fit, at = 2 * unit)$estimate, (18 / 20)^6, 1e-7)
    expect_close(coef(fit, loss_linex(unit)), 6 * log1p(1 / 18) / unit, 1e-6)
  }
})

test_that("estimates and predictions match the formula in plain R", {
  x <- insulating_fluid$time
  prior <- list(shape = prior_uniform(0.1, 3), scale = prior_inverse_gamma(3, 100))
  fit <- approximate(x, "weibull", prior)
  expectation <- textbook_expectation(function(t) {
    sum(dweibull(x, t[1], t[2], log = TRUE)) - 4 * log(t[2]) - 100 / t[2]
  }, coef(fit))
  means <- c(expectation(function(t) log(t[1])), expectation(function(t) log(t[2])))
  expect_close(coef(fit), means, 1e-5)
  expect_close(predict(fit, at = 50)$estimate, expectation(function(t) -(50 / t[2])^t[1]), 1e-5)
  expect_close(
    derive(fit, ratio = ~ scale / shape)$estimate, expectation(function(t) log(t[2] / t[1])), 1e-5
  )
})

test_that("a regression's signed coefficients are the limit of adding a large constant", {
  prior <- list(meanlog = prior_normal(2, 2), sdlog = prior_gamma(2, 2))
  fit <- approximate(dist ~ speed, "lognormal", cars, prior = prior)
  expectation <- textbook_expectation(function(t) {
    sum(dlnorm(cars$dist, t[1] + t[3] * cars$speed, t[2], log = TRUE)) +
      dnorm(t[1], 2, 2, log = TRUE) + dgamma(t[2], 2, 2, log = TRUE)
  }, coef(fit))
  shifted <- function(j, by) expectation(function(t) log(t[j] + by)) - by
  # The distance from the limit halves as the shifted value's `size` doubles.
  limit <- function(j, size) {
    by <- size * 1:2 - coef(fit)[[j]]
    2 * shifted(j, by[2]) - shifted(j, by[1])
  }
  expect_close(coef(fit), c(limit(1, 10), shifted(2, 0), limit(3, 1)), 1e-5)
  expect_close(derive(fit, minus = ~ -speed)$estimate, -coef(fit)[["speed"]], 1e-8)
})

test_that("a regression does not depend on where a covariate has its zero", {
  at <- data.frame(speed = 10)
  near <- approximate(dist ~ I(speed - 15), "weibull", cars)
  far <- approximate(dist ~ I(speed + 100), "weibull", cars)
  expect_close(predict(far, at = 30, newdata = at), predict(near, at = 30, newdata = at), 1e-4)
})

test_that("stress against strength is approximated in both samples' parameters at once", {
  found <- stress_strength(approximate(strengths, "exp"), approximate(stresses, "exp"))
  expectation <- textbook_expectation(function(t) {
    sum(dexp(strengths, t[1], log = TRUE), dexp(stresses, t[2], log = TRUE), -log(t))
  }, c(0.03, 0.05))
  expect_close(found$estimate, expectation(function(t) log(t[2] / sum(t))), 1e-5)
})

test_that("what is not an expectation is the exact posterior's", {
  prior <- list(shape = prior_gamma(2, 1), rate = prior_gamma(2, 1))
  fit <- approximate(strengths, "gamma", prior)
  exact <- fit_bayes(strengths, "gamma", prior)
  expect_close(coef(fit, loss_absolute()), coef(exact, loss_absolute()), 1e-9)
  expect_close(confint(fit), confint(exact), 1e-9)
  expect_close(vcov(fit), vcov(exact), 1e-9)
  expect_close(marginal_likelihood(fit), marginal_likelihood(exact), 1e-4)
  expect_identical(predict(fit, at = 0)$estimate, 1)
  expect_identical(predict(fit, "cdf", at = 0)$estimate, 0)
  expect_output(print(summary(fit)), "Tierney-Kadane")
  expect_identical(fit$version, 5L)
})

test_that("a posterior without a mode inside the ranges is refused", {
  refuses <- function(code, name) expect_error(code, name, class = "ordlife_error_nonregular")
  refuses(approximate(window_glass, "powerfn"), "`scale` shrinks")
  refuses(approximate(3, "exponential"), "`rate` shrinks")
  refuses(approximate(window_glass, "weibull", list(shape = prior_uniform(1, 3))), "`shape` grows")
  many <- data.frame(time = 1:62, group = gl(31, 2))
  expect_input_error(approximate(time ~ group, "exponential", many), "up to 30 free parameters")
})

test_that("an expectation that is infinite, out of reach or poorly approximated says so", {
  fit <- approximate(c(1, 3), "exponential")
  missing_for <- function(loss, class) {
    expect_warning(estimate <- coef(fit, loss), class = class)
    expect_identical(estimate, c(rate = NA_real_))
  }
  missing_for(loss_entropy(2), "ordlife_warning_no_moment")
  # E(rate^-1.5) exists, but its integrand is highest at a rate of zero.
  missing_for(loss_entropy(1.5), "ordlife_warning_nonregular")

  fit <- approximate(strengths, "lognormal")
  expect_no_warning(derive(fit, smooth = ~ meanlog - 3.38))
  expect_warning(derive(fit, kinked = ~ abs(meanlog - 3.38)), "approximation is poor")
})

test_that("a study's replicates are single fits, and it counts refusals and poor ones", {
  truth <- life_dist("lognormal", meanlog = 0, sdlog = 1)
  estimator <- est_bayes(method = "tierney_kadane", loss = loss_precautionary())
  study <- run_study(truth, design_srs(12), estimator, reps = 3, seed = 1)
  singles <- vapply(1:3, FUN.VALUE = double(2), function(i) {
    coef(approximate(study_sample(study, i), "lognormal"), loss_precautionary())
  })
  expect_close(summary(study)$mean, rowMeans(singles), 1e-3)
  expect_close(summary(study)$risk, rowMeans((singles - 0:1)^2 / abs(singles)), 1e-3)

  run <- function(truth, ...) {
    suppressWarnings(run_study(truth, design_srs(12), estimator, reps = 20, seed = 1, ...))
  }
  edge <- run(life_dist("powerfn", shape = 2, scale = 1))
  expect_identical(unique(study_failures(edge)$cause), "nonregular")
  estimator <- est_bayes(method = "tierney_kadane")
  kinked <- run(truth, targets = list(size = ~ abs(meanlog)))
  expect_match(study_warnings(kinked)$message, "far from the exact one")
})

test_that("every method agrees with quadrature on every family and kind of sample", {
  for (family in names(usual_parameters)) {
    fixed <- usual_fixed(family)
    prior <- priors_about(family, usual_parameters[[family]], fixed)
    samples <- every_kind_of_sample(usual_truth(family), seed = 11)
    for (kind in names(samples)) {
      fit <- function(...) suppressWarnings(fit_bayes(samples[[kind]], family, prior, fixed, ...))
      exact <- fit()
      for (method in c("mcmc", "gibbs", "importance")) {
        random <- fit(method = method, draws = 4000, seed = 1)
        errors <- abs(coef(random) - coef(exact)) / random$diagnostics[, "mcse_mean"]
        expect_lt(max(errors), 4.5, label = paste(family, kind, method))
      }
    }
  }
})

# Pools `copies` of a sample, which multiplies its information. Copies of a ranked unit lie
# together, where they cost no more than one.
repeated <- function(sample, copies) {
  part <- sample$parts[[1]]
  if (length(sample$parts) > 1 || part$kind != "rss") {
    return(do.call(c, rep(list(sample), copies)))
  }
  each <- function(name) rep(part[[name]], each = copies)
  rss_data(each("x"), each("rank"), each("set_size"), part$rho, each("status"))
}

# The MLE is within order 1 / n of the posterior mean, and Lindley's estimate within 1 / n^2.
test_that("Lindley's expansion removes the MLE's error, on every family and kind of sample", {
  for (family in setdiff(names(usual_parameters), "powerfn")) {
    fixed <- usual_fixed(family)
    prior <- priors_about(family, usual_parameters[[family]], fixed)
    samples <- every_kind_of_sample(usual_truth(family), seed = 11)
    for (kind in names(samples)) {
      sample <- repeated(samples[[kind]], 150)
      exact <- fit_bayes(sample, family, prior, fixed)
      error <- function(fit) max(abs(coef(fit) - coef(exact)) / sqrt(diag(vcov(exact))))
      lindley <- error(fit_bayes(sample, family, prior, fixed, method = "lindley"))
      expect_lt(lindley, 0.05, label = paste(family, kind))
      expect_lt(lindley / error(fit_mle(sample, family, fixed)), 0.25, label = paste(family, kind))
    }
  }
})

test_that("Lindley's expansion is the one worked out on paper", {
  # For the exponential, E[u] = u + (u'' / 2 + u' (a / rate - b)) rate^2 / n at rate = n / T.
  fit <- fit_bayes(c(1, 2, 4, 3), "exponential", list(rate = prior_gamma(2, 3)), method = "lindley")
  rate <- 0.4
  expand <- function(u, slope, curve) u + (curve / 2 + slope * (2 / rate - 3)) * rate^2 / 4
  expect_close(coef(fit), expand(rate, 1, 0), 1e-9)
  expect_close(predict(fit, at = 2)$estimate, exp(-2 * rate) * expand(1, -2, 4), 1e-9)
  expect_close(coef(fit, loss_weighted()), 1 / expand(1 / rate, -1 / rate^2, 2 / rate^3), 1e-8)
  strong <- update(fit, prior = list(rate = prior_gamma(2, 50)))
  expect_warning(
    expect_identical(coef(strong), c(rate = NA_real_)), class = "ordlife_warning_nonregular"
  )
})

test_that("the one-sided expansion's error falls as 1 / n^2", {
  prior <- list(shape = prior_gamma(2, 2), scale = prior_gamma(2.5, 2.5))
  errors <- vapply(c(25, 100, 400), FUN.VALUE = double(2), function(n) {
    fit <- fit_bayes(qpowerfn(ppoints(n), 1.5, 2), "powerfn", prior)
    abs(coef(update(fit, method = "lindley")) - coef(fit))
  })
  expect_true(all(errors[, 1:2] / errors[, 2:3] > 10))
  expect_warning(
    fit_bayes(rss_data(c(0.4, 1.1, 2.7, 3), 1, 2), "powerfn", prior, method = "lindley"),
    class = "ordlife_warning_nonregular"
  )
})

test_that("fixed proposals keep the posterior, truncated or not", {
  # Much of this posterior is within a step of zero, where truncation needs its correction.
  for (proposal in c("normal", "truncated_normal")) {
    for (method in c("mcmc", "gibbs")) {
      fit <- fit_bayes(
        rss_data(c(0.5, 3), 2, 2), "shanker",
        method = method, proposal = proposal, proposal_sd = 1.2, draws = 1e5, seed = 1
      )
      exact <- coef(update(fit, method = "quadrature"))
      expect_lt(abs(coef(fit) - exact), 4 * fit$diagnostics[, "mcse_mean"])
    }
  }
})

test_that("a conjugate Gibbs update is an independent gamma draw", {
  fit <- fit_bayes(
    c(1, 2, 4), "exponential", list(rate = prior_gamma(2, 1)), method = "gibbs", seed = 1
  )
  expect_gt(ks.test(c(as.array(fit)), pgamma, 5, 8)$p.value, 0.001)
  expect_gt(fit$diagnostics[, "ess_bulk"], 18000)
  # The gamma family's rate is conjugate too, though it does not multiply the hazard.
  fit <- fit_bayes(c(1, 2, 4), "gamma", fixed = c(shape = 2.5), method = "gibbs", seed = 1)
  expect_gt(ks.test(c(as.array(fit)), pgamma, 7.5, 7)$p.value, 0.001)
  expect_lt(update(fit, x = rss_data(c(1, 2, 4), 1:3, 3), seed = 1)$acceptance[1], 0.6)
})

test_that("intervals from draws match quadrature, and coda's", {
  exact <- fit_bayes(chen_rss, "chen", chen_priors)
  for (method in c("importance", "mcmc")) {
    fit <- update(exact, method = method, draws = 4e5, seed = 1)
    for (kind in bayesian_intervals) {
      expect_close(confint(fit, method = kind), confint(exact, method = kind), 0.03)
    }
    expect_close(
      predict(fit, "hazard", at = 1)[-1], unlist(predict(exact, "hazard", at = 1)[-1]), 0.03
    )
  }
  skip_if_not_installed("coda")
  pooled <- coda::mcmc(matrix(as.array(fit), ncol = 2))
  expect_close(confint(fit), coda::HPDinterval(pooled), 1e-12)
})

test_that("diagnostics agree with the posterior package", {
  skip_if_not_installed("posterior")
  # Even and odd lengths, the shortest, chains that alternate, and ones that need every lag.
  cases <- list(
    list(method = "mcmc", draws = 4000), list(method = "mcmc", draws = 4004),
    list(method = "nuts", draws = 48), list(method = "nuts"),
    list(method = "mcmc", proposal = "normal", proposal_sd = 0.005)
  )
  for (settings in cases) {
    fit <- suppressWarnings(do.call(fit_bayes, c(list(chen_rss, "chen", seed = 2), settings)))
    theirs <- posterior::summarise_draws(
      posterior::as_draws(fit), "rhat", "ess_bulk", "ess_tail", "mcse_mean"
    )
    # The two middle draws are equally far from the median, so rounding decides their order in
    # R-hat's folded ranks. A change of unit changes nothing else.
    for (j in seq_along(fit$free)) {
      chains <- as.array(fit)[, , j]
      rhats <- vapply(seq(1, 41, by = 2), function(unit) posterior::rhat(unit * chains), 0)
      theirs$rhat[j] <- rhats[which.min(abs(rhats - fit$diagnostics[j, "rhat"]))]
    }
    expect_close(fit$diagnostics, as.matrix(theirs[-1]), 1e-8)
  }
})

test_that("poor chains and uneven weights are reported", {
  expect_poor <- function(code, pattern) {
    expect_warning(code, pattern, class = "ordlife_warning_accuracy")
  }
  fit <- function(...) fit_bayes(chen_rss, "chen", ..., seed = 1)
  expect_poor(
    expect_poor(fit(method = "mcmc", proposal = "normal", proposal_sd = 1e-4), "not mixed"),
    "by integration"
  )
  expect_poor(fit(method = "importance", draws = 100), "too uneven")
})

test_that("a seed, or set.seed(), repeats each random method", {
  for (method in c("mcmc", "gibbs", "importance", "nuts")) {
    fit <- function(...) fit_bayes(chen_rss, "chen", chen_priors, method = method, ...)
    expect_identical(fit(seed = 1), fit(seed = 1))
    expect_false(identical(fit(seed = 1)$draws, fit(seed = 2)$draws))
    expect_identical(withr::with_seed(1, fit()), withr::with_seed(1, fit()))
  }
})

test_that("four parameters default to NUTS, and still show what is infinite", {
  x <- draw_sample(design_rss(3, 6, rho = 0.8), usual_truth("exp_weibull"), seed = 1)
  x$parts[[1]]$rho <- NA_real_
  prior <- priors_about("exp_weibull", usual_parameters$exp_weibull)
  fit <- fit_bayes(x, "exp_weibull", prior, seed = 1)
  expect_identical(fit$method, "nuts")
  expect_close(coef(fit), coef(update(fit, method = "importance", seed = 1)), 0.03)
  expect_warning(coef(fit, loss_linex(-40)), class = "ordlife_warning_no_moment")
  expect_refusal(update(fit, method = "quadrature"), "up to 3")
})

test_that("the risk under absolute loss is the mean distance from the median", {
  # For a gamma posterior it is 2 median f(median) / rate.
  for (shape in c(1.05, 4, 400)) {
    fit <- fit_bayes(2, "exponential", list(rate = prior_gamma(shape - 1, 1)))
    median <- qgamma(0.5, shape, 3)
    expected <- 2 * median * dgamma(median, shape, 3) / 3
    expect_close(posterior_risk(fit, loss_absolute()), expected, 1e-8)
  }
  # This posterior is Pareto above 4, with a tail so heavy that it has no variance.
  suppressWarnings(fit <- fit_bayes(c(1, 4), "powerfn", fixed = c(shape = 0.75)))
  expect_close(posterior_risk(fit, loss_absolute()), 12 * (2^(2 / 3) - 1), 1e-5)
  chain <- fit_bayes(c(1, 2, 4), "exponential", method = "mcmc", seed = 1)
  draws <- c(as.array(chain))
  expect_close(posterior_risk(chain, loss_absolute()), mean(abs(draws - median(draws))), 1e-10)
})

with_rho <- function(sample, rho) {
  sample$parts[[1]]$rho <- rho
  sample
}

test_that("the likelihood of judged ranks is its integral, censored or not", {
  x <- c(0.05, 0.9, 2.2, 4.8, 9, 3.1)
  for (rho in c(0.1, 0.5, 0.8, 0.97, 0.999)) {
    for (status in list(NULL, c(1, 0, 1, 0, 0, 0))) {
      data <- rss_data(x, c(1, 2, 5, 9, 20, 1), c(3, 4, 5, 12, 20, 2), rho, status)
      fit <- fit_mle(data, "weibull")
      expect_close(logLik(fit), textbook_log_likelihood(data, "weibull", coef(fit)), 1e-6)
    }
  }
})

test_that("under a weak ranking the power function's scale is the largest value", {
  x <- c(0.4, 1.1, 0.2, 2.7, 3)
  fit <- fit_mle(rss_data(x, c(1, 2, 3, 6, 5), 6, 0.02), "powerfn")
  expect_identical(coef(fit)[["scale"]], 3)
  expect_close(coef(fit), coef(fit_mle(x, "powerfn")), 0.02)
})

test_that("rho runs from simple random sampling to perfect ranking", {
  x <- draw_sample(design_rss(4, 5), usual_truth("chen"), seed = 1)
  estimate <- function(data) coef(fit_mle(data, "chen"))
  expect_close(estimate(with_rho(x, 1 - 1e-10)), estimate(x), 1e-7)
  expect_close(estimate(with_rho(x, 1e-10)), estimate(as.data.frame(x)$x), 1e-7)
})

test_that("an unknown rho is estimated, inside its range or on a bound", {
  x <- draw_sample(design_rss(4, 40, rho = 0.7), usual_truth("weibull"), seed = 1)
  profile <- function(rho) logLik(fit_mle(with_rho(x, rho), "weibull"))[1]
  best <- optimize(profile, c(0, 1), maximum = TRUE, tol = 1e-9)
  fit <- fit_mle(with_rho(x, NA_real_), "weibull")
  expect_close(coef(fit)[["rho"]], best$maximum, 1e-6)
  expect_close(
    2 * (best$objective - vapply(confint(fit, "rho"), profile, 0)), rep(qchisq(0.95, 1), 2), 1e-6
  )

  on_bound <- function(ranks) {
    x <- rss_data(qweibull(ppoints(12), 2), rep(ranks, each = 4), 3, NA)
    expect_warning(fit <- fit_mle(x, "weibull"), "`rho` = ", class = "ordlife_warning_nonregular")
    fit
  }
  tidy <- on_bound(1:3)
  expect_identical(c(coef(tidy)[["rho"]], confint(tidy, "rho")[2]), c(1, 1))
  expect_lt(confint(tidy, "rho")[1], 0.99)
  reversed <- on_bound(3:1)
  expect_identical(c(coef(reversed)[["rho"]], confint(reversed, "rho")[1]), c(0, 0))
})

test_that("the posterior of rho mixes the fits with rho known", {
  x <- draw_sample(design_rss(3, 5, rho = 0.7), usual_truth("shanker"), seed = 1)
  prior <- list(theta = prior_gamma(2, 2))
  evidence <- Vectorize(
    function(rho) marginal_likelihood(fit_bayes(with_rho(x, rho), "shanker", prior), FALSE)
  )
  moment <- function(k) {
    integrate(function(rho) rho^k * evidence(rho), 0, 1, abs.tol = 0, rel.tol = 1e-7)$value
  }
  fit <- fit_bayes(with_rho(x, NA_real_), "shanker", prior)
  expect_close(
    c(marginal_likelihood(fit, FALSE), coef(fit)[["rho"]]), c(moment(0), moment(1) / moment(0)),
    1e-6
  )
  for (method in c("mcmc", "gibbs", "importance", "nuts")) {
    expect_close(coef(update(fit, method = method, seed = 1)), coef(fit), 0.02)
  }
})

test_that("assuming perfect ranking loses coverage, and the right model restores it", {
  study <- run_study(
    usual_truth("weibull"), design_rss(5, 8, rho = 0.7),
    list(naive = est_mle(rho = 1, interval = "wald"), right = est_mle(interval = "wald")),
    reps = 1000, seed = 1
  )
  coverage <- with(summary(study), split(coverage, estimator))
  expect_identical(lengths(coverage[c("naive", "right")], FALSE), c(2L, 2L))
  expect_true(all(coverage$naive < 0.9) && all(abs(coverage$right - 0.95) < 0.025))
})

test_that("the test of perfect ranking has its size and its power", {
  rejected <- function(rho) {
    samples <- draw_replicates(design_rss(4, 6, rho = rho), usual_truth("chen"), 1, 1:400)
    mean(mapply(function(x, seed) ranking_test(x, 99, seed)$p.value <= 0.05, samples, 1:400))
  }
  expect_lt(abs(rejected(1) - 0.05), 0.035)
  expect_gt(rejected(0.5), 0.6)
  expect_equal(unname(ranking_test(rss_data(c(2, 1, 3, 3), c(1, 2, 2, 3), 3))$statistic), 1.5 / 5)
  expect_refusal(ranking_test(rss_data(1:3, 1, 3)), "two different ranks")
})

test_that("a rank's term is right in large sets, and far from where the rank belongs", {
  fit <- fit_mle(c(0, 1, 2), "normal")
  cases <- expand.grid(
    z = c(-8, 0, 3, 8), m = c(5, 30, 1e4), share = c(0, 0.5, 1), rho = c(0.3, 0.9, 0.999),
    status = 0:1
  )
  errors <- do.call(mapply, c(cases, FUN = function(z, m, share, rho, status) {
    r <- max(1, round(share * m))
    noise <- sqrt(1 - rho^2)
    log_integrand <- function(w) {
      given <- if (status == 1) dnorm else function(...) pnorm(..., lower.tail = FALSE)
      dnorm(w, log = TRUE) + (r - 1) * pnorm(w, log.p = TRUE) + (m - r) * pnorm(-w, log.p = TRUE) -
        lbeta(r, m - r + 1) + given(z, rho * w, noise, log = TRUE)
    }
    terms <- log_integrand(seq(-15, 15, by = 0.005))
    fit$data <- rss_data(z, r, m, rho, status)
    core_log_likelihood(fit, matrix(0, 1, 2)) - max(terms) -
      log(0.005 * sum(exp(terms - max(terms))))
  }))
  expect_lt(max(abs(errors[cases$m <= 30])), 1e-7)
  expect_lt(max(abs(errors)), 1e-4)
})

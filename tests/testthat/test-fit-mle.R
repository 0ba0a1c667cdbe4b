test_that("every family and kind of sample has the textbook likelihood, at its maximum", {
  for (family in names(usual_parameters)) {
    fixed <- usual_fixed(family)
    samples <- every_kind_of_sample(usual_truth(family), seed = 11)
    for (kind in names(samples)) {
      fit <- fit_mle(samples[[kind]], family, fixed)
      at <- function(values) {
        textbook_log_likelihood(
          fit$data, family, c(values, fixed)[names(usual_parameters[[family]])]
        )
      }
      top <- at(coef(fit))
      expect_equal(as.double(logLik(fit)), top, tolerance = 1e-7, label = paste(family, kind))
      for (j in seq_along(coef(fit))) {
        moved <- vapply(
          c(0.999, 1.001), function(by) at(replace(coef(fit), j, coef(fit)[j] * by)), 0
        )
        expect_true(all(moved < top), label = paste(family, kind, "is a maximum"))
      }
    }
  }
})

test_that("each kind of row has the estimate and information worked out on paper", {
  # With d failures in a total time T, the rate is d / T and its information d / rate^2.
  expect_exposure <- function(data, d, total, constant = 0) {
    fit <- fit_mle(data, "exponential")
    expect_close(c(coef(fit), vcov(fit)), c(d / total, d / total^2), 1e-12)
    expect_close(logLik(fit), constant + d * log(d / total) - d, 1e-12)
  }
  expect_exposure(c(1, 2, 4), 3, 7)
  expect_exposure(rss_data(c(1, 2), 1, c(3, 4)), 2, 11, log(12))
  expect_exposure(record_data(c(1, 2, 4), k = 2), 3, 8, 3 * log(2))
  expect_exposure(record_data(c(4, 2, 1), "lower", times = c(1, 3, 4), n = 6), 3, 13)
  expect_exposure(progressive_data(c(1, 2), c(2, 1)), 2, 7, log(5 * 2))
  expect_exposure(censored_data(c(3, 5, 4), c(3, Inf, 4), c(1, 2, 0)), 2, 9)

  # One failure in (0, 1], one in (1, 2] and one survivor at 2: q^3 (1 - q)^2 with q = exp(-rate).
  fit <- fit_mle(censored_data(c(-Inf, 1, 2), c(1, 2, Inf)), "exponential")
  expect_close(c(coef(fit), vcov(fit)), c(-log(0.6), 0.16 / 1.2), 1e-10)
})

test_that("the covariance inverts the numerical Hessian", {
  for (family in c("chen", "gamma", "normal", "exp_weibull")) {
    fit <- fit_mle(draw_sample(design_rss(3, 60), usual_truth(family), seed = 2), family)
    minus <- function(values) -textbook_log_likelihood(fit$data, family, values)
    hessian <- optimHess(coef(fit), minus, control = list(ndeps = 1e-4 * coef(fit)))
    expect_equal(solve(vcov(fit)), hessian, tolerance = 1e-5)
  }
})

test_that("censored fits agree with survreg, flexsurv and fitdistrplus", {
  skip_if_not_installed("fitdistrplus")
  lives <- with(survival::veteran, survival::Surv(time / 100, status))
  names <- c(
    weibull = "weibull", lognormal = "lognormal", loglogistic = "loglogistic", normal = "gaussian"
  )
  for (family in names(names)) {
    peer <- survival::survreg(lives ~ 1, dist = names[[family]])
    fit <- fit_mle(lives, family)
    expect_close(logLik(fit), logLik(peer), 1e-9)
    median <- predict(peer, type = "quantile", p = 0.5)[1]
    expect_close(predict(fit, "quantile", at = 0.5)$estimate, median, 1e-6)
  }
  for (answers in peer_answers("flexsurv")) {
    for (family in c("gamma", "gompertz")) {
      peer <- answers[[family]]
      fit <- fit_mle(entered_lung(), family)
      expect_close(c(coef(fit), logLik(fit)), c(peer$estimate, peer$log_likelihood), 1e-5)
    }
  }
  bounds <- data.frame(left = c(NA, 1, 2, 2.5, 4, 3), right = c(1.5, 3, 2, 6, NA, 3))
  peer <- fitdistrplus::fitdistcens(bounds, "gamma", control = list(reltol = 1e-14))
  fit <- fit_mle(survival::Surv(bounds$left, bounds$right, type = "interval2"), "gamma")
  expect_close(c(coef(fit), logLik(fit)), c(peer$estimate, peer$loglik), 1e-4)
})

test_that("the power function's maximum is found on the largest value, beyond it, or at a kink", {
  x <- c(0.4, 1.1, 2.7, 3)
  fit <- fit_mle(x, "powerfn")
  expect_identical(coef(fit)[["scale"]], 3)
  expect_close(coef(fit)[["shape"]], 1 / mean(log(3 / x)), 1e-12)
  expect_warning(covariance <- vcov(fit), class = "ordlife_warning_nonregular")
  expect_identical(is.na(covariance[, 1]), c(shape = FALSE, scale = TRUE))

  # Minima of pairs from a uniform: the score in the scale is sum(x / (scale - x)) - n.
  scale <- coef(fit_mle(rss_data(x, 1, 2), "powerfn", c(shape = 1)))
  expect_close(sum(x / (scale - x)), 4, 1e-9)
  inspected <- censored_data(c(1, 1, 2, 2, 2), c(2, 2, 3, 3, 3))
  expect_close(coef(fit_mle(inspected, "powerfn", c(shape = 2))), 3, 1e-12)
  expect_refusal(fit_mle(x, "powerfn", c(scale = 2)), "The data reach 3")
})

test_that("a likelihood with no maximum is refused, with the reason", {
  no_mle <- function(code, pattern) expect_error(code, pattern, class = "ordlife_error_no_mle")
  no_mle(fit_mle(c(10, 10, 10), "weibull"), "`shape` grows")
  no_mle(fit_mle(censored_data(1:3, rep(Inf, 3)), "exponential"), "no unit failed")
  no_mle(fit_mle(censored_data(c(1, 2, 3), c(Inf, Inf, 3)), "lognormal"), "`sdlog` shrinks")
  # Two early failures show only the product of this family's shape and power.
  early <- censored_data(c(0.1, rep(0.2, 199)), c(0.1, 0.2, rep(Inf, 198)))
  no_mle(fit_mle(early, "exp_weibull"), "no maximum")
  # A local maximum at a shape of 1.3, a dip, and a higher likelihood beyond 1,000.
  no_mle(fit_mle(record_data(c(3.652143, 3.933486, 4.145231)), "exp_weibull"), "no maximum")
  expect_error(fit_mle(1:4, "giw"), "`gamma` and `alpha`", class = "ordlife_error_unidentified")
  expect_error(fit_mle(1000 + 1:4 / 10, "chen"), class = "ordlife_error_numerical")
})

test_that("bad arguments name the value and the remedy", {
  expect_refusal(fit_mle(c(1, 0, 2), "weibull"), "Observation 2 is 0")
  expect_refusal(fit_mle(c(1, -3), "chen"), "Observation 2 is -3")
  expect_refusal(fit_mle(c(1, NA), "chen"), "unit 2 has NA")
  expect_refusal(fit_mle(1:3), "`family` is missing")
  expect_refusal(fit_mle(1:3, "weibul"), "\"weibul\"")
  expect_refusal(fit_mle(1:3, "chen", c(alpha = 1)), "unknown parameter `alpha`")
  expect_refusal(fit_mle(1:3, "shanker", c(theta = 1)), "nothing to estimate")
  expect_refusal(fit_mle(1:3, "chen", start = 1), "`start`")
  damaged <- rss_data(1:3, 1:3, 3)
  damaged$parts[[1]]$rank <- 1
  expect_refusal(fit_mle(damaged, "chen"), "damaged")
})

test_that("a large sample gives the root of the Weibull's profile score", {
  x <- withr::with_seed(1, rweibull(70001, 2, 10))
  score <- function(shape) 1 / shape + mean(log(x)) - sum(x^shape * log(x)) / sum(x^shape)
  expect_close(coef(fit_mle(x, "weibull"))[1], uniroot(score, c(1, 3), tol = 1e-13)$root, 1e-10)
})

test_that("survivors alone have no maximum, in any unit", {
  for (time in c(0.1, 1, 5)) {
    survivors <- censored_data(rep(time, 4), rep(Inf, 4))
    expect_error(fit_mle(survivors, "lognormal"), "no unit failed", class = "ordlife_error_no_mle")
  }
})

test_that("a summary shows a shape beside a large scale plainly, and takes no times", {
  fit <- fit_mle(appliances * 1e5, "weibull")
  expect_output(print(summary(fit)), "shape +1.001 +0.1")
  expect_input_error(summary(fit, t = 1:2), "`predict(fit, at = )`")
})

with_zero <- c(0, 5, 8, 12, 20, 33, 41, 60)
positive_pair <- c(a = "positive", b = "positive")

test_that("a failure at 0 has the exponential's closed forms, under every method", {
  x <- with_zero
  fit <- fit_mle(x, "exponential")
  expect_close(c(coef(fit), vcov(fit)), c(8 / 179, 8 / 179^2), 1e-10)
  expect_close(logLik(fit), sum(dexp(x, 8 / 179, log = TRUE)), 1e-12)
  expect_equal(residuals(fit), x * 8 / 179)

  prior <- list(rate = prior_gamma(2, 10))
  exact <- fit_bayes(x, "exponential", prior)
  expect_true(exact$conjugate)
  expect_close(c(coef(exact), marginal_likelihood(exact)), c(
    10 / 189, 2 * log(10) + lgamma(10) - 10 * log(189)
  ), 1e-8)
  for (method in c("mcmc", "gibbs", "importance")) {
    expect_close(coef(update(exact, method = method, seed = 1)), 10 / 189, 0.02)
  }
  expect_close(coef(update(exact, method = "lindley")), 8 / 179 * (1 + 2 / 8 - 10 / 179), 1e-6)
  # The exponential's likelihood depends on the total time alone.
  moved <- x + c(1, -1, rep(0, 6))
  ebayes <- function(x) coef(fit_ebayes(x, "exponential", hyperprior(2, 3, 1)))
  expect_close(ebayes(x), ebayes(moved), 1e-10)
  boot <- function(x) confint(fit_mle(x, "exponential"), method = "boot_p", reps = 99, seed = 1)
  expect_close(boot(x), boot(moved), 1e-6)
})

test_that("the likelihood at 0 is the textbook's, in any unit and however the formula is written", {
  lomax <- function(x, p) log(p[1] / p[2]) - (p[1] + 1) * log1p(x / p[2])
  tanh <- life_family(
    "f", cdf = ~ (exp(b * x) - exp(-b * x)) / (exp(b * x) + exp(-b * x)), pars = c(b = "positive")
  )
  cases <- list(
    list("gompertz", function(x, p) log(p[2]) + p[1] * x - p[2] / p[1] * expm1(p[1] * x)),
    list("lindley", function(x, p) 2 * log(p) - log1p(p) + log1p(x) - p * x),
    list("weibull", function(x, p) dexp(x, 1 / p, log = TRUE), fixed = c(shape = 1)),
    list("gamma", function(x, p) dexp(x, p, log = TRUE), fixed = c(shape = 1)),
    list("loglogistic", function(x, p) lomax(x, c(1, p)), fixed = c(shape = 1)),
    list(life_family("f", survival = ~ (1 + x / b)^-a, pars = positive_pair), lomax, heavy = TRUE),
    list(life_family("f", cdf = ~ 1 - (b / (b + x))^a, pars = positive_pair), lomax, heavy = TRUE),
    list(tanh, function(x, p) log(p) - 2 * log(cosh(p * x)))
  )
  for (case in cases) {
    for (unit in c(1, 1e-9, 1e9)) {
      x <- unit * if (isTRUE(case$heavy)) c(0, 1 / ppoints(40)^0.7 - 1) else with_zero
      fit <- fit_mle(x, case[[1]], case$fixed)
      log_likelihood <- function(log_p) sum(case[[2]](x, exp(log_p)))
      top <- unname(log(coef(fit)))
      expect_close(logLik(fit), log_likelihood(top), 1e-9)
      slopes <- apply(1e-5 * diag(length(top)), 1, function(step) {
        (log_likelihood(top + step) - log_likelihood(top - step)) / 2e-5
      })
      expect_lt(max(abs(slopes)), 1e-5)
    }
  }
})

test_that("a Pareto may fail on its threshold", {
  pareto <- life_family("f", survival = ~ (5 / x)^a, pars = c(a = "positive"), support = c(5, Inf))
  x <- c(5, 5, 6, 9, 20)
  expect_close(coef(fit_mle(x, pareto)), 5 / sum(log(x / 5)), 1e-9)
  early <- data.frame(lower = c(NA, 6, 9), upper = c(7, 6, 9))
  expect_equal(coef(fit_mle(cbind(early, entry = 2), pareto)), coef(fit_mle(early, pareto)))
})

test_that("every design takes a failure or a survivor at 0", {
  rate <- function(sample) unname(coef(fit_mle(sample, "exponential")))
  expect_close(rate(survival::Surv(c(0, 0, 2, 3), c(1, 0, 1, 0))), 2 / 5, 1e-9)
  expect_close(rate(data.frame(time = c(0, 2, 5), entry = c(0, 0, 1))), 3 / 6, 1e-9)
  expect_close(rate(progressive_data(c(0, 2, 3), c(4, 1, 0))), 3 / 7, 1e-9)
  expect_close(rate(record_data(c(0, 2, 5), k = 2)), 3 / 10, 1e-9)
  expect_close(rate(extract_records(c(3, 4, 1, 0, 7), "lower")), 3 / 7, 1e-9)
  expect_close(rate(rss_data(c(0, 2, 0), c(1, 1, 3), 3, status = c(1, 1, 0))), 2 / 6, 1e-9)
  for (rho in c(1, 0.9)) {
    ranked <- function(first) rss_data(c(first, 2, 3), 1:3, 3, rho)
    expect_close(
      logLik(fit_mle(ranked(0), "exponential")), logLik(fit_mle(ranked(1e-14), "exponential")), 1e-8
    )
    expect_identical(residuals(fit_mle(ranked(0), "exponential"))[1], 0)
  }
  censored <- rss_data(c(1, 2, 4, 0), c(1:3, 2), 3, 0.8, c(1, 1, 1, 0))
  expect_equal(
    coef(fit_mle(censored, "weibull")), coef(fit_mle(rss_data(c(1, 2, 4), 1:3, 3, 0.8), "weibull"))
  )
})

test_that("a failure at 0 is refused where it would decide the fit alone", {
  expect_refusal(fit_mle(with_zero, "weibull"), "is zero or infinite, depending on the parameters")
  expect_refusal(fit_bayes(rev(with_zero), "lognormal"), "Observation 8 is 0")
  expect_refusal(fit_mle(with_zero, "lognormal"), "lognormal family is zero.")
  expect_refusal(fit_mle(with_zero, "gamma", c(shape = 0.999)), "gamma family is infinite.")
  expect_refusal(fit_mle(rss_data(c(1, 0), 1:2, 2), "exponential"), "its rank of 2 implies")
  expect_refusal(fit_mle(extract_records(c(0, 0, 3)), "exponential"), "its time as a record")
  expect_refusal(fit_mle(record_data(c(2, 0), "lower", 2), "exponential"), "`k` implies")
  expect_refusal(fit_mle(data.frame(lower = c(NA, 1), upper = 0:1), "exponential"), "at most 0")
  expect_error(fit_mle(c(0, 0), "exponential"), class = "ordlife_error_no_mle")
  # The remedy works.
  rounded <- data.frame(lower = c(NA, with_zero[-1]), upper = c(0.5, with_zero[-1]))
  expect_s3_class(fit_mle(rounded, "weibull"), "life_mle")
})

test_that("the plots show a failure at 0", {
  withr::local_pdf(NULL)
  fit <- fit_mle(data.frame(time = with_zero, entry = 0), "gompertz")
  expect_silent(plot(fit))
  expect_equal(probability_plot(fit)$probability, (1:8 - 0.5) / 8)
  expect_equal(ttt_plot(fit)$ttt, (cumsum(with_zero) + 7:0 * with_zero) / 179)
})

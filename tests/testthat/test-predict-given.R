test_that("answers for a survivor are those of the truncated distribution", {
  life <- life_dist("weibull", shape = 1.7, scale = 10)
  reached <- pweibull(6, 1.7, 10, lower.tail = FALSE)
  survival <- function(t) pmin(pweibull(t, 1.7, 10, lower.tail = FALSE) / reached, 1)
  at <- c(2, 6.5, 15)
  given <- function(type, at) predict(life, type, at, given = 6)$estimate
  expect_equal(given("reliability", at), survival(at))
  expect_identical(given("survival", at), given("reliability", at))
  expect_equal(given("cdf", at), 1 - survival(at))
  expect_equal(given("cumhaz", at), -log(survival(at)))
  expect_equal(given("density", at), (at > 6) * dweibull(at, 1.7, 10) / reached)
  expect_equal(given("hazard", at), given("density", at) / survival(at))
  expect_equal(survival(given("quantile", c(0.01, 0.9))), c(0.99, 0.1))
  left <- integrate(survival, 6, Inf, rel.tol = 1e-10)$value
  expect_equal(given("mean", NULL), 6 + left)
  expect_equal(given("mrl", c(2, 6)), c(4, 0) + left)
})

test_that("a survivor's answers keep their digits where survival underflows", {
  life <- life_dist("exponential", rate = 1)
  expect_equal(predict(life, "reliability", 5001, given = 5000)$estimate, exp(-1))
  expect_equal(predict(life, "quantile", 0.5, given = 5000)$estimate - 5000, log(2))
  expect_equal(predict(life, "cdf", 1e-200)$estimate / 1e-200, 1)
})

test_that("each unit of a fleet can have its own age", {
  fit <- fit_mle(strengths, "weibull")
  fleet <- predict(fit, "cdf", c(20, 30) + 5, given = c(20, 30))
  expect_named(fleet, c("at", "given", "estimate", "lower", "upper"))
  expect_equal(fleet[2, -2], predict(fit, "cdf", 35, given = 30), ignore_attr = TRUE)
  expect_identical(predict(fit, "quantile", 0.1, given = 0), predict(fit, "quantile", 0.1))
  expect_gt(predict(fit, "quantile", 0.01, given = 40)$lower, 40)
})

test_that("likelihood-ratio bounds for a survivor lie on the contour", {
  fit <- fit_mle(strengths, "weibull")
  for (end in ends_of(predict(fit, "reliability", 35, given = 30, method = "profile"))) {
    deviance <- function(shape) {
      weibull_deviance(fit, strengths, shape, ((35^shape - 30^shape) / -log(end))^(1 / shape))
    }
    expect_equal(optimize(deviance, c(1, 20), tol = 1e-9)$objective, qchisq(0.95, 1))
  }
})

test_that("a cdf is one minus the reliability, under every method", {
  mle <- fit_mle(strengths, "gamma")
  cases <- c(
    lapply(c("wald", "profile", "boot_p", "boot_t"), function(method) list(mle, method, 1e-6)),
    list(list(fit_bayes(strengths, "gamma"), "hpd", 1e-3)),
    list(list(fit_bayes(strengths, "powerfn"), "equal_tailed", 1e-3))
  )
  for (case in cases) {
    ask <- function(type) predict(case[[1]], type, 42, method = case[[2]], reps = 100, seed = 1)
    expect_equal(ask("cdf")$estimate, 1 - ask("reliability")$estimate, tolerance = 1e-6)
    expect_equal(ends_of(ask("cdf")), 1 - rev(ends_of(ask("reliability"))), tolerance = case[[3]])
  }
})

test_that("a posterior for a survivor matches the gamma's closed form", {
  found <- predict(fit_bayes(stresses, "exponential"), "quantile", 0.5, given = 50, side = "lower")
  expect_equal(found$estimate, 50 + log(2) * sum(stresses) / 6, tolerance = 1e-6)
  expect_equal(found$lower, 50 + log(2) / qgamma(0.95, 7, sum(stresses)), tolerance = 1e-5)
})

test_that("a one-sided bound is an end of the interval that leaves as much beyond it", {
  fit <- fit_mle(strengths, "weibull")
  for (method in c("wald", "profile", "boot_p", "boot_t")) {
    ask <- function(...) ends_of(predict(fit, "cdf", 25, method = method, reps = 99, seed = 1, ...))
    both <- ask(level = 0.8)
    expect_equal(ask(level = 0.9, side = "lower"), c(both[1], 1))
    expect_equal(ask(level = 0.9, side = "upper"), c(0, both[2]))
    expect_equal(ask(level = 0.1, side = "lower"), c(both[2], 1))
  }
  expect_equal(confint(fit, level = 0.5, side = "lower")[, 1], coef(fit))
  expect_identical(colnames(confint(fit, side = "upper")), c("0 %", "95 %"))
  expect_identical(unname(confint(fit_mle(strengths, "normal"), side = "upper")[, 1]), c(-Inf, 0))
  expect_identical(predict(fit, "quantile", 0.5, given = 30, side = "upper")$lower, 30)

  posterior <- fit_bayes(stresses, "exponential")
  expect_equal(c(confint(posterior, side = "upper")), c(0, qgamma(0.95, 7, sum(stresses))))
  future <- predict_future(life_dist("exponential", rate = 1), 1, 5, side = "lower")
  expect_equal(ends_of(future), c(qexp(0.05, 5), Inf))
})

test_that("quantile() gives the estimates as a named vector", {
  fit <- fit_mle(strengths, "weibull")
  expect_equal(
    quantile(fit, p = c(0, 0.1, 1)),
    setNames(qweibull(c(0, 0.1, 1), coef(fit)[1], coef(fit)[2]), c("0%", "10%", "100%"))
  )
  model <- life_model("exponential", ~z, coef = c(rate = 1, z = log(2)))
  expect_equal(
    quantile(model, 0.5, newdata = data.frame(z = 0:1), given = 3),
    c("50% at z = 0" = 3 + log(2), "50% at z = 1" = 3 + log(2) / 2)
  )
})

test_that("impossible requests are refused", {
  fit <- fit_mle(strengths, "powerfn")
  expect_input_error(predict(fit, "cdf", 60, given = 50), "No unit survives to `given` = 50")
  expect_input_error(predict(fit, "cdf", 1:3, given = 1:2), "one value for each entry of `at`")
  expect_input_error(predict(fit, "cdf", 1, side = "left"), "`side` must be one of")
  expect_input_error(quantile(fit, 1.2), "`probs` must be from 0 to 1")
})

test_that("an infinite quantile is an answer, and has a likelihood-ratio bound", {
  sample <- data.frame(time = c(stresses, rep(200, 9)), status = rep(1:0, c(7, 9)))
  fit <- fit_mle(sample, family_cured("exponential"))
  median <- predict(fit, "quantile", 0.5, method = "profile")
  expect_identical(c(median$estimate, median$upper), c(Inf, Inf))
  expect_equal(predict(fit, "cdf", median$lower, method = "profile")$upper, 0.5)
  expect_identical(predict(fit, "quantile", 0.95, method = "profile")$lower, Inf)
  expect_identical(predict(fit, "quantile", 0.3, method = "profile")$upper, Inf)
})

test_that("a threshold on the data has all of its interval's risk on one side", {
  fit <- suppressWarnings(fit_mle(strengths, family_shifted("exponential")))
  expect_equal(confint(fit, "threshold", side = "lower")[1], confint(fit, "threshold")[1])
})

skip_if_not_installed("survival")
Surv <- survival::Surv # nolint: object_name_linter.
d <- regression_table()

test_that("formulas mean what they mean to survreg", {
  d$flag <- d$z > 2
  d$text <- as.character(d$g)
  d$rating <- factor(d$g, ordered = TRUE)
  d$day <- as.Date("1970-01-01") + round(10 * d$z)
  sides <- c(
    ~z, ~ z * g, ~ g / z, ~ poly(z, 2), ~ g + offset(log(z)), ~ offset(-z / 2), ~ flag + text,
    ~rating, ~ I(z^2) + z:count, ~ scale(z), ~ splines::ns(z, 3), ~day, ~ C(g, contr.sum)
  )
  for (side in sides) {
    formula <- update(side, Surv(time, status) ~ .)
    fit <- fit_mle(formula, "weibull", d)
    peer <- survival::survreg(formula, d, control = list(rel.tolerance = 1e-13))
    expected <- c(shape = 1 / peer$scale, scale = exp(coef(peer)[[1]]), coef(peer)[-1])
    expect_equal(coef(fit), expected, tolerance = 1e-6)
    expect_equal(as.numeric(logLik(fit)), peer$loglik[2], tolerance = 1e-9)
    medians <- unname(exp(peer$linear.predictors) * log(2)^peer$scale)
    expect_equal(fitted(fit), medians, tolerance = 1e-6)
    again <- predict(fit, "quantile", 0.5, newdata = d[7, ])
    expect_equal(again$estimate, medians[7], tolerance = 1e-6)
  }
})

test_that("a dot stands for the other columns, and one taken out is not needed again", {
  fit <- fit_mle(Surv(time, status) ~ . - count, "weibull", d)
  expect_identical(coef(fit), coef(fit_mle(Surv(time, status) ~ z + g, "weibull", d)))
  expect_identical(deparse(formula(fit)), "Surv(time, status) ~ z + g")
  expect_identical(nrow(predict(fit, "mean", newdata = data.frame(z = 1, g = "a"))), 1L)
  both <- fit_mle(time ~ ., "weibull", d[c("time", "z")], anc = list(shape = ~.))
  expect_named(coef(both), c("shape", "scale", "z", "shape(z)"))
})

test_that("without an intercept each level has the whole of its parameter's link", {
  fit <- fit_mle(Surv(time, status) ~ 0 + g, "exponential", d)
  rates <- tapply(d$status, d$g, sum) / tapply(d$time, d$g, sum)
  expect_equal(coef(fit), setNames(log(c(rates)), c("ga", "gb", "gc")))
  expect_equal(
    unname(coef(fit_mle(time ~ 0 + g, "normal", d))[-1]), as.vector(tapply(d$time, d$g, mean))
  )
  expect_named(coef(update(fit, family = "weibull")), c("shape", "ga", "gb", "gc"))
  expect_refusal(update(fit, fixed = c(rate = 2)), "without an intercept already holds")
})

test_that("no covariate is the plain fit", {
  plain <- fit_mle(Surv(d$time, d$status), "gamma")
  fit <- fit_mle(Surv(time, status) ~ 1, "gamma", d, anc = list(shape = ~1))
  expect_identical(unclass(fit)[names(plain)], unclass(plain))
  expect_identical(coef(fit_bayes(time ~ 1, "chen", d)), coef(fit_bayes(x = d$time, "chen")))
  expect_identical(coef(fit_mle(x = d$time, family = "chen")), coef(fit_mle(time ~ 1, "chen", d)))
})

test_that("variables may come from the formula's environment", {
  expected <- unname(coef(fit_mle(time ~ poly(z, 2), "weibull", d)))
  life <- d$time
  stress <- d$z
  degree <- 2
  fit <- fit_mle(life ~ poly(stress, degree), "weibull")
  expect_equal(unname(coef(fit)), expected)
  expect_named(predict(fit, "mean"), c("stress", "at", "estimate", "lower", "upper"))
  expect_refusal(predict(fit, "mean", newdata = d), "has no column `stress`")
  life <- stress <- NULL
  expect_equal(logLik(update(fit, family = "weibull")), logLik(fit))

  by_dollar <- fit_mle(d$time ~ d$z, "weibull")
  expect_equal(unname(coef(by_dollar)), unname(coef(fit_mle(time ~ z, "weibull", d))))
  expect_refusal(predict(by_dollar, "mean", newdata = d), "has no column `d$z`")
  expect_equal(unname(coef(fit_mle(~ poly(d$z, 2), "weibull", srs_data(d$time)))), expected)
})

test_that("formulas that cannot be fitted are refused with the reason", {
  d$shape <- d$z
  d$gb <- d$count
  fit <- function(formula, ...) fit_mle(formula, "weibull", d, ...)
  snapshot_refusals({
    fit(time ~ replace(z, 2, NA))
    fit(time ~ log(z - min(z)))
    fit(time ~ replace(g, 5, NA), subset = -1)
    fit(replace(time, 3, NA) ~ z)
    fit(time ~ shape)
    fit(time ~ g + gb)
    fit(time ~ z[-1])
    fit(time ~ 0)
    fit(~z)
    fit(cbind(time, status) ~ z)
    fit(time ~ z + strata(g))
    fit(time ~ z + (1 | g))
    fit(time ~ z, acts_on = "rate")
    fit(time ~ 0 + g, acts_on = "time")
    fit(time ~ z, anc = ~g)
    fit(time ~ z, anc = list(~g))
    fit(time ~ z, anc = list(sdlog = ~g))
    fit(time ~ z, anc = list(scale = ~g))
    fit(time ~ z, anc = list(shape = "g"))
    fit(time ~ z, fixed = c(w = 1))
    fit(time ~ z, wieghts = 1)
    fit_mle(time ~ z, d)
    fit_mle(time ~ z, data = d)
    fit_mle(time ~ z, "weibull", as.matrix(d))
    fit_mle(time ~ z, "weibull", srs_data(1:3))
    fit_mle(time ~ z, "weibull", d[0, ])
    fit_ebayes(time ~ z, "exponential", d, hyperprior = hyperprior(1, 1, 1))
  })
  expect_refusal(fit(time ~ factor(z) * factor(time)), "at most 200 coefficients")
  expect_refusal(fit(time ~ offset(g)), "`offset(g)` must be a numeric vector")
  expect_refusal(fit(time ~ nowhere), "`~nowhere` cannot be evaluated")
  expect_error(fit(time ~ g, subset = g == "a"), "level", class = "ordlife_error_unidentified")
  expect_error(fit(time ~ z + I(2 * z)), "2 [*] z", class = "ordlife_error_unidentified")
  expect_error(fit(Surv(time, g != "b") ~ g), "gb", class = "ordlife_error_no_mle")
  expect_error(
    fit_mle(time ~ z, "powerfn", d, acts_on = "time"), class = "ordlife_error_nonregular"
  )
})

test_that("arrhenius() is 1 / kT in electronvolts", {
  expect_equal(arrhenius(c(25, NA)), c(1 / (8.617333262e-5 * 298.15), NA), tolerance = 1e-7)
  expect_refusal(arrhenius(c(20, -300)), "entry 2 has -300")
  expect_refusal(arrhenius(factor(20)), "numeric vector")
})

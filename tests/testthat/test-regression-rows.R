skip_if_not_installed("survival")
Surv <- survival::Surv # nolint: object_name_linter.
d <- regression_table()
repeated <- d[rep(seq_len(nrow(d)), d$count), ]

test_that("weights are repeated rows, in every method", {
  for (formula in c(Surv(time, status) ~ 1, Surv(time, status) ~ z, time ~ g)) {
    fit <- fit_mle(formula, "weibull", d, weights = count)
    long <- fit_mle(formula, "weibull", repeated)
    expect_equal(nobs(fit), nrow(repeated))
    expect_equal(summary(fit)$coefficients, summary(long)$coefficients, tolerance = 1e-6)
    expect_equal(weights(fit), d$count)
    expect_equal(BIC(fit), BIC(long))
    expect_equal(predict(fit, at = 1), predict(long, at = 1), tolerance = 1e-6)
    expect_equal(rep(residuals(fit), d$count), residuals(long), tolerance = 1e-6)
    expect_equal(c(compare_fits(fit)), c(compare_fits(long)), tolerance = 1e-6)
    expect_equal(nobs(simulate(fit, seed = 1)[[1]]), nrow(repeated))
    expect_s3_class(gof(fit, reps = 20, seed = 1), "data.frame")
  }
})

test_that("the default methods take weights", {
  ranks <- rep_len(1:3, 60)
  expect_equal(
    coef(fit_mle(rss_data(d$time, ranks, 3), "chen", weights = d$count)),
    coef(fit_mle(rss_data(repeated$time, rep(ranks, d$count), 3), "chen"))
  )
  fit <- fit_bayes(d$time, "weibull", weights = d$count)
  expect_equal(coef(fit), coef(fit_bayes(repeated$time, "weibull")), tolerance = 1e-6)
  expect_equal(nobs(update(fit, method = "lindley")), nrow(repeated))
  expect_identical(nobs(update(fit, weights = NULL)), 60L)
  expect_equal(nobs(update(fit, weights = rep(2, 60))), 120)
  prior <- hyperprior(1, 2, 3)
  expect_equal(
    coef(fit_ebayes(d$time, "exponential", prior, weights = d$count)),
    coef(fit_ebayes(repeated$time, "exponential", prior))
  )
  expect_identical(fit_mle(d$time, "chen", weights = rep(1, 60))$data, srs_data(d$time))
  expect_equal(coef(fit_mle(1:2, "exponential", weights = table(c(1, 2, 2)))), c(rate = 3 / 5))
})

test_that("a billion survivors are one row", {
  fit <- fit_mle(Surv(c(3, 8, 10), c(1, 1, 0)), "exponential", weights = c(1, 2, 4e9))
  expect_equal(coef(fit), c(rate = 3 / (19 + 4e10)))
  expect_output(print(fit), "4,000,000,003 units .4,000,000,000 right-censored., from 3 rows")
  expect_identical(as.data.frame(fit$data)$qty, c(1, 2, 4e9))
})

test_that("fractions are fitted, and refused where whole units are needed", {
  fit <- fit_mle(time ~ z, "weibull", d, weights = count / 2)
  whole <- fit_mle(time ~ z, "weibull", d, weights = count)
  expect_equal(coef(fit), coef(whole))
  expect_equal(vcov(fit), 2 * vcov(whole))
  expect_error(simulate(fit), class = "ordlife_error_input")
  expect_error(confint(fit, method = "boot_p"), class = "ordlife_error_input")
  ranked <- fit_mle(rss_data(time, rep(1:3, 20), 3) ~ 1, "weibull", d, weights = count)
  expect_refusal(ranking_test(ranked$data), "weights or covariates")
})

test_that("weights must sum to a hundredth of a unit", {
  share <- d$count / sum(d$count)
  fit <- function(weights) fit_mle(Surv(time, status) ~ z, "weibull", d, weights = weights)
  expect_equal(coef(fit(0.011 * share)), coef(fit(d$count)), tolerance = 1e-6)
  expect_refusal(fit(0.009 * share), "sum to at least 0.01, not 0.009")
})

test_that("loo leaves out one unit at a time", {
  skip_if_not_installed("loo")
  fit <- fit_bayes(Surv(time, status) ~ z, "weibull", d, weights = count, method = "mcmc", seed = 1)
  b <- as.matrix(fit)
  pointwise <- vapply(seq_len(nrow(repeated)), FUN.VALUE = b[, 1], function(i) {
    scale <- b[, "scale"] * exp(b[, "z"] * repeated$z[i])
    hazard <- (repeated$time[i] / scale)^b[, "shape"]
    repeated$status[i] * log(b[, "shape"] * hazard / repeated$time[i]) - hazard
  })
  efficiency <- loo::relative_eff(exp(pointwise), rep(1:4, each = nrow(b) / 4))
  expect_equal(structure(loo::loo(fit), yhash = NULL), loo::loo(pointwise, r_eff = efficiency))
  expect_identical(dim(loo::loo(fit, save_psis = TRUE)$psis_object), dim(pointwise))
  expect_refusal(loo::loo(update(fit, weights = count / 2)), "whole numbers")
})

test_that("loo takes many survivors in one row", {
  skip_if_not_installed("loo")
  field <- Surv(c(310, 520, 660, 810, 930, 1000), c(1, 1, 1, 1, 1, 0))
  fit <- fit_bayes(field, "exponential", weights = c(1, 1, 1, 1, 1, 1e5))
  pointwise <- loo::loo(fit, seed = 1)$pointwise
  expect_identical(nrow(pointwise), 100005L)
  # Without one survivor the rate is gamma, with shape 5 and the others' total time as its rate.
  exact <- -5 * log1p(1000 / (3230 + 1000 * (1e5 - 1)))
  expect_equal(pointwise[[100005, "elpd_loo"]] / exact, 1, tolerance = 0.03)
  expect_refusal(loo::loo(update(fit, weights = c(1, 1, 1, 1, 1, 1e9))), "result for each unit")
})

test_that("subset, missing values and zero weights leave rows out, and results line up", {
  out <- c(2, 9, 30)
  reference <- fit_mle(Surv(time, status) ~ z + g, "weibull", d[-out, ])
  gaps <- d
  gaps$z[2] <- gaps$time[9] <- gaps$g[30] <- NA
  fit <- function(...) fit_mle(Surv(time, status) ~ z + g, "weibull", gaps, ...)
  for (short in list(fit(subset = -out), fit(na.action = na.omit), fit(subset = !1:60 %in% out))) {
    expect_identical(coef(short), coef(reference))
    expect_identical(residuals(short), residuals(reference))
    expect_identical(model.frame(short), model.frame(reference))
    expect_output(print(short), "3 rows left out")
  }
  for (padded in list(fit(na.action = "na.exclude"), fit(weights = as.numeric(!1:60 %in% out)))) {
    expect_identical(fitted(padded)[-out], fitted(reference))
    expect_identical(which(is.na(residuals(padded))), as.integer(out))
    expect_identical(nobs(padded), 57L)
  }
  expect_refusal(fit(na.action = na.fail), "must be")
  expect_named(coef(fit_mle(time ~ g, "weibull", d, subset = g != "a")), c("shape", "scale", "gc"))

  gaps$rank <- replace(rep_len(1:3, 60), 4, NA)
  ranked <- fit_mle(rss_data(time, rank, 3) ~ z, "weibull", gaps, na.action = na.omit)
  expect_identical(ranked$data, update(ranked, data = gaps[-c(2, 4, 9), ])$data)
})

test_that("weights are found from inside a function, and through dots", {
  formula <- time ~ z
  wrapped <- function(w) fit_mle(formula, "weibull", d, weights = w)
  expect_equal(nobs(wrapped(d$count)), sum(d$count))
  ranking <- fit_all(formula, c("weibull", "gamma"), data = d, weights = count)
  expect_equal(vapply(attr(ranking, "fits"), nobs, 0, USE.NAMES = FALSE), rep(sum(d$count), 2))
})

test_that("bad weights and subsets are refused", {
  fit <- function(...) fit_mle(time ~ z, "weibull", d, ...)
  snapshot_refusals({
    fit(weights = replace(count, 4, -1))
    fit(weights = replace(count, 4, NA))
    fit(weights = 1:2)
    fit(weights = g)
    fit(weights = 0 * count)
    fit(subset = z > 9)
    fit(subset = c(TRUE, FALSE))
    fit(subset = replace(z > 2, 3, NA))
    fit(subset = c(1, 61))
    fit(subset = "a")
    fit(na.action = "skip")
    fit_mle(data.frame(time = 1:3, qty = 2), "weibull", weights = 1:6)
  })
})

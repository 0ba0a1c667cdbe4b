skip_if_not_installed("survival")
Surv <- survival::Surv # nolint: object_name_linter.
d <- regression_table()
fit <- fit_mle(Surv(time, status) ~ z + g, "weibull", d)
peer <- survival::survreg(Surv(time, status) ~ z + g, d, control = list(rel.tolerance = 1e-13))
places <- data.frame(z = c(0.5, 2), g = c("c", "a"))

test_that("effects have survreg's tests and Wald intervals", {
  table <- summary(fit)$coefficients
  expect_equal(
    unname(table[3:5, c("estimate", "se", "z", "p_value")]), unname(summary(peer)$table[2:4, ]),
    tolerance = 1e-6
  )
  expect_true(all(is.na(table[1:2, c("z", "p_value")])))
  expect_equal(confint(fit, 3:5, method = "wald"), confint(peer)[2:4, ], tolerance = 1e-6)
  expect_snapshot_output(print(summary(fit), digits = 3))
})

test_that("profile bounds are where the likelihood has fallen far enough", {
  fall <- function(other) 2 * (peer$loglik[2] - other$loglik[2])
  for (end in confint(fit, "z")) {
    held <- survival::survreg(Surv(time, status) ~ g + offset(end * z), d)
    expect_equal(fall(held), qchisq(0.95, 1), tolerance = 1e-4)
  }
  for (side in c(~1, ~z)) {
    small <- update(fit, side)
    bounds <- predict(small, "quantile", 0.1, method = "profile", newdata = data.frame(z = 0.5))
    for (end in c(bounds$lower, bounds$upper)) {
      height <- function(b) {
        scale <- end / (-log(0.9))^exp(-b[1]) * exp(is_regression(small) * b[2] * (d$z - 0.5))
        weibull_log_likelihood(d, exp(b[1]), scale)
      }
      best <- optim(c(0.5, -0.3), height, control = list(fnscale = -1, reltol = 1e-14))$value
      expect_equal(2 * (small$log_likelihood - best), qchisq(0.95, 1), tolerance = 1e-4)
    }
  }
})

test_that("the bootstrap refits the samples that simulate() draws", {
  samples <- simulate(fit, 400, seed = 1)
  effects <- vapply(samples, function(sample) coef(update(fit, data = sample))[["z"]], 0)
  expect_equal(mean(effects), coef(fit)[["z"]], tolerance = 0.1)
  ends <- confint(fit, "z", level = 0.8, method = "boot_p", seed = 1)
  expect_equal(as.vector(ends), quantile(effects, c(0.1, 0.9), names = FALSE), tolerance = 0.1)
  expect_identical(nobs(c(samples[[1]], samples[[2]])), 120L)
  expect_refusal(c(samples[[1]], 1:3), "sample 2 has none")
})

test_that("predictions follow each row of newdata with every `at`", {
  table <- predict(fit, "quantile", c(0.1, 0.5), newdata = places)
  expect_named(table, c("z", "g", "at", "estimate", "lower", "upper"))
  expect_identical(table$g, c("c", "c", "a", "a"))
  expected <- predict(peer, places, type = "uquantile", p = c(0.1, 0.5), se.fit = TRUE)
  expect_equal(table$estimate, exp(c(t(expected$fit))), tolerance = 1e-6)
  lower <- expected$fit - qnorm(0.975) * expected$se.fit
  expect_equal(table$lower, exp(c(t(lower))), tolerance = 1e-6)

  expect_identical(predict(update(fit, ~g), "mean")$g, d$g[1:3])
  expect_identical(predict(fit, "mean")$z, unique(d[c("z", "g")])$z)
  expect_named(
    predict(fit, "mean", newdata = cbind(places, lower = 1)),
    c("z", "g", "lower.1", "at", "estimate", "lower", "upper")
  )
})

test_that("future values are those of the distribution at each row", {
  scale <- exp(predict(peer, places, type = "lp"))
  table <- predict_future(fit, rank = 1, size = 5, loss = loss_absolute(), newdata = places)
  expect_named(table, c("z", "g", "rank", "size", "estimate", "lower", "upper"))
  upper <- qweibull(0.975, 1 / peer$scale, unname(scale) / 5^peer$scale)
  expect_equal(table$upper, upper, tolerance = 1e-6)
  curve <- predict_future(fit, type = "reliability", at = 1:2, newdata = places)
  expect_equal(curve$estimate, predict(fit, at = 1:2, newdata = places)$estimate)

  x <- c(1, 2.5, 3)
  shifted <- fit_mle(record_data(x) ~ offset(rep(1, 3)), "exponential")
  expect_equal(predict_record(shifted), predict_record(fit_mle(record_data(x), "exponential")))
})

test_that("new data that the model cannot read are refused", {
  at <- function(...) predict(fit, "mean", newdata = data.frame(...))
  snapshot_refusals({
    at(z = 1)
    at(z = 1, g = c("a", "d"))
    at(z = NA, g = "a")
    at(z = c(1, Inf), g = "a")
    at(z = "1", g = "a")
    predict(fit, "mean", newdata = places[0, ])
    predict(fit, "mean", newdata = c(z = 1))
    predict(fit, places)
    predict(update(fit, ~ I(z - mean(z))), "mean", newdata = places)
    gof(fit, d$time)
    gof(fit, places)
    plot(compare_fits(fit))
  })
  above <- update(fit, ~ I(z > median(z)))
  expect_refusal(predict(above, "mean", newdata = places), "more than its own row")
})

test_that("a posterior of two groups is that of two gamma rates", {
  two <- d[d$g != "c", ]
  failures <- tapply(two$status, two$g, sum)
  exposure <- tapply(two$time, two$g, sum)
  bayes <- fit_bayes(Surv(time, status) ~ g, "exponential", two)
  expect_identical(bayes$method, "quadrature")
  log_rate <- digamma(failures) - log(exposure)
  expect_equal(
    coef(bayes), c(rate = failures[[1]] / exposure[[1]], gb = log_rate[[2]] - log_rate[[1]]),
    tolerance = 1e-5
  )
  expect_equal(
    predict(bayes, at = 1)$estimate, as.vector((exposure / (exposure + 1))^failures)[1:2],
    tolerance = 1e-5
  )
  tight <- update(bayes, prior = list(gb = prior_normal(2, 1e-3)))
  expect_equal(coef(tight)[["gb"]], 2, tolerance = 1e-3)
  expect_named(coef(update(tight, . ~ 1)), "rate")
  expect_identical(update(bayes, . ~ . * z, seed = 1)$method, "nuts")
})

test_that("default chains mix, and give the normal model's known posterior", {
  wide <- with_local_seed(1, data.frame(y = rnorm(80), matrix(rnorm(80 * 12), 80)))
  bayes <- expect_silent(fit_bayes(y ~ ., "normal", wide, seed = 1))
  classical <- lm(y ~ ., wide)
  errors <- (coef(bayes)[-2] - coef(classical)) / bayes$diagnostics[-2, "mcse_mean"]
  expect_lt(max(abs(errors)), 4)
  expect_equal(
    unname(confint(bayes, 3:14, method = "equal_tailed")), unname(confint(classical)[-1, ]),
    tolerance = 0.05
  )
  expect_output(print(bayes), "effects ~ flat (default)", fixed = TRUE)
})

test_that("update() changes the formula, the data and the rest", {
  direct <- function(formula, data = d, ...) coef(fit_mle(formula, "weibull", data, ...))
  expect_identical(coef(update(fit, . ~ . - g + count)), direct(Surv(time, status) ~ z + count))
  expect_identical(coef(update(fit, time ~ .)), direct(time ~ z + g))
  expect_identical(coef(update(update(fit, . ~ 1), ~ . + z)), direct(Surv(time, status) ~ z))
  expect_identical(coef(update(fit, subset = z > 2)), direct(formula(fit), d[d$z > 2, ]))
  weighted <- update(fit, weights = count)
  expect_equal(nobs(update(weighted, data = d[1:30, ])), sum(d$count[1:30]))
  expect_equal(nobs(update(weighted, data = simulate(weighted, seed = 1)[[1]])), sum(d$count))
  held <- update(fit, fixed = c(z = 0, shape = 2))
  expect_identical(update(held, . ~ g)$fixed, c(shape = 2))
  expect_identical(coef(update(fit_mle(fit$data, "weibull"), ~ z + g)), coef(fit))
  expect_refusal(update(fit, "gamma"), "Name each argument")
})

test_that("terms() are those of the main formula", {
  expect_identical(labels(terms(fit)), c("z", "g"))
  expect_identical(attr(terms(fit), "response"), 1L)
  expect_identical(labels(terms(fit_mle(d$time, "weibull"))), character())
})

test_that("a named formula need not come first", {
  expected <- coef(fit_mle(time ~ z, "weibull", d, weights = count))
  named <- fit_mle(data = d, family = "weibull", formula = time ~ z, weights = count)
  expect_identical(coef(named), expected)
  piped <- d |> fit_mle(formula = time ~ z, family = "weibull", weights = count)
  expect_identical(coef(piped), expected)
  expect_identical(
    coef(fit_bayes(d, formula = time ~ z, family = "exponential")),
    coef(fit_bayes(time ~ z, "exponential", d))
  )
  expect_refusal(fit_mle(d, formula = "time ~ z", family = "weibull"), "must be a formula")
})

test_that("model.frame() has the rows and variables that were used", {
  own <- model.frame(fit_mle(time ~ log(z) + g, "weibull", d, weights = count, subset = z > 2))
  expected <- model.frame(time ~ log(z) + g, d, weights = count, subset = z > 2)
  expect_equal(own, structure(expected, terms = NULL))
  expect_s3_class(model.frame(fit)[[1]], "Surv")
  expect_identical(model.frame(fit_mle(d$time, "weibull"))[[1]]$x, d$time)
})

test_that("goodness of fit is that of the Cox-Snell residuals", {
  complete <- fit_mle(time ~ z, "weibull", d)
  b <- coef(complete)
  uniform <- function(table) pweibull(table$time, b[[1]], b[[2]] * exp(b[[3]] * table$z))
  expect_equal(residuals(complete, "uniform"), uniform(d))
  distance <- ks.test(uniform(d), punif)$statistic[[1]]
  expect_equal(gof(complete, reps = 20, seed = 1)$statistic[1], distance)
  other <- regression_table(40, seed = 5)
  expect_equal(gof(complete, other)$p_value[1], ks.test(uniform(other), punif)$p.value)
  plain <- update(complete, . ~ 1)
  expect_identical(gof(plain, other), gof(plain, other$time))
  ranking <- compare_fits(fit, update(fit, ~1), update(fit, ~z, anc = list(shape = ~g)))
  expect_setequal(ranking$model, c("weibull ~ z + g", "weibull", "weibull ~ z, shape ~ g"))
})

test_that("tidy() and augment() cover effects, rows left out and new rows", {
  skip_if_not_installed("generics")
  table <- generics::tidy(fit, conf.int = TRUE)
  expected <- summary(fit)$coefficients[, c("estimate", "se", "z", "p_value", "lower", "upper")]
  expect_equal(unname(as.matrix(table[-1])), unname(expected))
  expect_named(generics::augment(fit), c("lower", "upper", "z", "g", ".fitted", ".resid"))
  expect_equal(generics::augment(fit, newdata = d[5:9, ])$.resid, residuals(fit)[5:9])
  expect_equal(
    generics::augment(fit, newdata = places)$.fitted,
    predict(fit, "quantile", 0.5, newdata = places)$estimate
  )
  some <- update(fit, subset = z > 1.5)
  expect_identical(is.na(generics::augment(some, d)$.resid), d$z <= 1.5)
  expect_identical(generics::augment(some, d[d$z > 1.5, ])$.resid, residuals(some))
  plain <- update(fit, . ~ 1)
  expect_identical(generics::augment(plain, newdata = d[1:3, ])$.resid, residuals(plain)[1:3])
  expect_equal(fitted(plain), rep(predict(plain, "quantile", 0.5)$estimate, 60))
})

test_that("autoplot() draws a curve for each group, or each new row", {
  skip_if_not_installed("ggplot2")
  curves <- ggplot2::autoplot(fit, newdata = places)$data
  second <- curves[curves$group == "z = 2, g = a", ]
  expected <- predict(fit, at = second$at, newdata = places[2, ])
  expect_equal(c(second[c("estimate", "lower")]), c(expected[c("estimate", "lower")]))
  expect_length(ggplot2::ggplot_build(ggplot2::autoplot(update(fit, ~g)))$data, 3)
  expect_refusal(ggplot2::autoplot(fit), "`newdata`")
})

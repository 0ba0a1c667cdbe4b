test_that("a known distribution gives its own functions", {
  truth <- life_dist("weibull", shape = 2, scale = 3)
  value <- function(type, at = NULL) predict(truth, type, at)$estimate
  expect_equal(value("reliability", c(-1, 0, 2)), pweibull(c(-1, 0, 2), 2, 3, FALSE))
  expect_equal(
    c(value("hazard", 2), value("cumhaz", 2), value("density", 2)),
    c(4 / 9, 4 / 9, dweibull(2, 2, 3))
  )
  expect_equal(c(value("quantile", 0.3), value("mean")), c(qweibull(0.3, 2, 3), 3 * gamma(1.5)))
  expect_equal(
    value("mrl", 2), integrate(pweibull, 2, Inf, 2, 3, FALSE, rel.tol = 1e-10)$value / exp(-4 / 9)
  )
  expect_equal(predict(life_dist("normal", mean = -2, sd = 3), "mean")$estimate, -2)
  heavy <- life_dist("loglogistic", shape = 0.9, scale = 1)
  expect_warning(predict(heavy, "mean"), class = "ordlife_warning_no_moment")
})

test_that("predictions check their arguments, and show several losses", {
  fit <- fit_bayes(c(1, 2, 4), "exponential")
  found <- predict(fit, "mrl", at = 1:2, loss = list(loss_squared(), loss_weighted()))
  expect_named(found, c("at", "loss", "estimate", "lower", "upper", "median"))
  expect_close(found$estimate, c(7 / 2, 7 / 3, 7 / 2, 7 / 3), 1e-7)
  expect_equal(unlist(predict(fit, at = 0)[-1]), c(estimate = 1, lower = 1, upper = 1, median = 1))
  expect_refusal(predict(fit, given = 1), "`at` is missing")
  expect_refusal(predict(fit, "quantile", at = 1), "between 0 and 1")
  expect_refusal(predict(fit, "mean", at = 1), "takes no `at`")
  expect_refusal(predict(fit, newdata = 1), "`newdata`")
})

test_that("the next minimum and the next record have their Lomax predictive laws", {
  lomax <- function(p, shape, scale) scale * ((1 - p)^(-1 / shape) - 1)
  fit <- fit_bayes(record_data(c(1, 3, 4, 9), k = 2), "exponential")
  expect_close(predict_future(fit, 1, 3)[3:5], c(2, lomax(c(0.025, 0.975), 4, 6)), 1e-6)
  expect_close(predict_record(fit)[2:4], 9 + c(3, lomax(c(0.025, 0.975), 4, 9)), 1e-6)
  expect_close(predict_record(fit, 1:3)$estimate, 9 + 3 * 1:3, 1e-6)
  expect_close(predict_future(fit, loss = loss_absolute())$estimate, lomax(0.5, 4, 18), 1e-6)
  expect_close(predict_future(fit, 1, 3, type = "reliability", at = 2)$estimate, (4 / 3)^-4, 1e-7)
  expect_close(predict_record(fit, type = "density", at = 12)$estimate, 4 / 9 * (4 / 3)^-5, 1e-7)
  # E[1 / X] diverges at zero for a minimum.
  expect_warning(predict_future(fit, loss = loss_weighted()), class = "ordlife_warning_no_moment")
})

test_that("a plug-in prediction is the order statistic's own law", {
  uniform <- life_dist("powerfn", shape = 1, scale = 1)
  found <- predict_future(uniform, 3, 7, level = 0.8, loss = list(loss_squared(), loss_weighted()))
  expect_close(c(found$estimate, found$lower[1]), c(3 / 8, 2 / 7, qbeta(0.1, 3, 5)), 1e-8)
  expect_close(
    predict_future(uniform, 3, 7, type = "density", at = 0.4)$estimate, dbeta(0.4, 3, 5), 1e-10
  )

  # Each lower record of a power function multiplies the last by a power of a uniform.
  fit <- fit_mle(record_data(c(0.9, 0.5, 0.1), "lower"), "powerfn", c(scale = 1))
  shape <- coef(fit)[[1]]
  expect_close(
    predict_record(fit)[-1], 0.1 * c(shape / (shape + 1), c(0.025, 0.975)^(1 / shape)), 1e-7
  )
  expect_refusal(predict_record(fit_mle(1:3, "weibull")), "one series of records")
  expect_refusal(predict_future(fit, 4, 3), "at most `size`")
})

test_that("a density that turns back has the interval of its closed form", {
  # The rate is gamma(3, 7), and its density at 2, rate * exp(-2 * rate), peaks at a rate of 1 / 2.
  below <- function(value) {
    excess <- function(rate) rate * exp(-2 * rate) - value
    roots <- vapply(list(c(0, 0.5), c(0.5, 50)), FUN.VALUE = 0, function(range) {
      uniroot(excess, range, tol = 1e-13)$root
    })
    1 - diff(pgamma(roots, 3, 7))
  }
  quantile <- function(p) uniroot(function(v) below(v) - p, c(1e-6, 0.18393), tol = 1e-13)$root
  fit <- fit_bayes(c(1, 2, 4), "exponential")
  found <- predict(fit, "density", 2, 0.9, loss_absolute(), "equal_tailed")
  expect_close(found[-1], vapply(c(0.5, 0.05, 0.95, 0.5), quantile, 0), 2e-5)
  expect_close(predict(fit, "density", 2, 0.9)[3:4], c(quantile(0.1), exp(-1) / 2), 2e-5)
})

test_that("a prediction is exact at a time that the support may not reach", {
  # The scale is Pareto, and exceeds 5 with probability 0.512. Below 5 each curve is constant.
  fit <- fit_bayes(c(1, 2, 4), "powerfn", fixed = c(shape = 1))
  scale_at <- function(p) 4 / (1 - p)^(1 / 3)
  ends <- predict(fit, "reliability", 5, 0.01, loss_absolute(), "equal_tailed")[3:4]
  expect_close(ends, 1 - 5 / scale_at(c(0.495, 0.505)), 1e-4)
  found <- predict(fit, "reliability", 5)
  expect_close(found[c(2, 4)], c(0.128, 1 - 5 / scale_at(0.95)), 1e-5)
  expect_identical(found$lower, 0)

  found <- predict(fit, "density", 5, method = "equal_tailed")
  expect_close(found[c(2, 4)], c(48 / 5^4, 1 / scale_at(0.488 + 0.025)), 1e-5)
  linex <- 0.488 + integrate(function(s) exp(-2 / s) * 192 / s^4, 5, Inf, rel.tol = 1e-10)$value
  expect_close(predict(fit, "density", 5, loss = loss_linex(2))$estimate, -log(linex) / 2, 1e-7)

  found <- predict(fit, "hazard", 5, loss = loss_absolute(), method = "equal_tailed")
  expect_close(found[2:3], 1 / (scale_at(c(0.5, 0.975)) - 5), 1e-4)
  expect_identical(found$upper, Inf)
})

test_that("the mean hazard at the largest value is infinite, in any units", {
  # The hazard there is about 1 / (scale - x), and the scale's density does not vanish at x.
  for (unit in c(1e-3, 0.25, 1, 11)) {
    prior <- list(shape = prior_gamma(2, 1), scale = prior_gamma(2, 1 / unit))
    fit <- fit_bayes(unit * c(1, 2, 2.5, 3, 4), "powerfn", prior)
    expect_warning(found <- predict(fit, "hazard", 4 * unit), class = "ordlife_warning_no_moment")
    expect_identical(found$estimate, NA_real_)
  }
})

test_that("a prediction with vanishing values keeps its interval", {
  # In the far tails of this posterior, the log of the density at 4 is astronomically negative.
  prior <- priors_about("chen", c(beta = 0.6, lambda = 0.4), shape = 1)
  fit <- fit_bayes(censored_data(c(1, 2, 2, 2, 2), c(1, Inf, Inf, Inf, Inf)), "chen", prior)
  found <- predict(fit, "density", 4, loss = loss_absolute(), method = "equal_tailed")
  brute <- lattice_posterior(fit, c(121393, 196418), outer = 2)
  values <- dchen(4, brute$values[, "beta"], brute$values[, "lambda"])
  expect_lt(tail_error(unlist(found[c(2, 4)]), c(0.5, 0.975), values, brute$weight), 1e-3)
})

test_that("the HPD interval of a hazard that levels off is that of its exact density", {
  # With w = shape * log(time / scale), the hazard is shape * plogis(w) / time. Changing variables
  # to the hazard and w leaves a smooth integral over w.
  records <- c(0.667, 2.39, 2.75, 3.72, 3.91, 4.11, 4.13, 5.26, 6.65, 9.4)
  time <- 2
  w <- seq(-40, 120, by = 0.1)
  density <- function(hazard) {
    shape <- hazard * time / plogis(w)
    log_scale <- log(time) - w / shape
    z <- shape * outer(-log_scale, log(records), "+")
    log_likelihood <- 10 * log(shape) + rowSums(plogis(z, log.p = TRUE)) +
      plogis(-z[, 10], log.p = TRUE)
    sum(exp(log_likelihood - 0.3 * (shape + exp(log_scale)) + log_scale)) / hazard
  }
  hazards <- seq(1e-4, 8, length.out = 1000)
  curve <- splinefun(hazards, vapply(hazards, density, 0))
  mass <- function(from, to) integrate(curve, from, to, rel.tol = 1e-7, abs.tol = 0)$value
  upper_end <- function(lower) {
    uniroot(function(upper) curve(upper) / curve(lower) - 1, c(1.7, 8), tol = 1e-9)$root
  }
  excess <- function(lower) mass(lower, upper_end(lower)) / mass(0, 8) - 0.95
  lower <- uniroot(excess, c(0.1, 1), tol = 1e-9)$root

  prior <- list(shape = prior_gamma(1, 0.3), scale = prior_gamma(1, 0.3))
  found <- predict(fit_bayes(record_data(records), "loglogistic", prior), "hazard", time)
  exact <- c(lower, upper_end(lower))
  expect_lt(max(abs(unlist(found[3:4]) - exact)) / diff(exact), 3e-4)
})

test_that("a Bayesian prediction ends with its median, even where it has no mean", {
  fit <- fit_bayes(censored_data(c(1:4, rep(9, 40)), c(1:4, rep(Inf, 40))), "weibull")
  expect_warning(
    b10 <- predict(fit, "quantile", 0.1), "column `median`",
    class = "ordlife_warning_no_moment"
  )
  expect_named(b10, c("at", "estimate", "lower", "upper", "median"))
  expect_identical(b10$estimate, NA_real_)
  expect_identical(b10$median, predict(fit, "quantile", 0.1, loss = loss_absolute())$estimate)
  bounded <- update(fit, prior = list(shape = prior_uniform(0.5, 5)))
  expect_true(is.finite(expect_silent(predict(bounded, "quantile", 0.1))$estimate))

  # An exponential's rate has a gamma posterior.
  fit <- fit_bayes(c(2, 3, 7), "exponential")
  both <- predict(fit, "reliability", c(1, 4), loss = list(loss_squared(), loss_linex(1)))
  expect_named(both, c("at", "loss", "estimate", "lower", "upper", "median"))
  expect_equal(both$median, exp(-both$at * qgamma(0.5, 3, 12)), tolerance = 1e-5)
  expect_named(predict(fit_mle(1:3, "exponential"), at = 1), c("at", "estimate", "lower", "upper"))
})

test_that("without `at`, predictions are at round times that suit the data or the model", {
  fit <- fit_mle(window_glass, "weibull")
  expect_identical(predict(fit), predict(fit, "reliability", at = c(20, 25, 30, 35, 40, 45)))
  expect_identical(predict(fit, "quantile")$at, c(0.1, 0.5, 0.9))
  expect_identical(predict(fit_mle(3, "exponential"))$at, 3)
  expect_identical(predict(life_dist("exponential", rate = 1), "hazard")$at, 1:4 / 2)
  rare <- life_dist(family_cured("exponential"), rate = 1, cured = 0.9)
  expect_close(predict(rare)$estimate, 0.99, 1e-9)

  fit <- fit_mle(time ~ log(voltage), "weibull", insulating_fluid)
  expect_setequal(predict(fit)$voltage, c(30, 32))
  far <- predict(fit, newdata = data.frame(voltage = 15))
  expect_gt(min(far$at), max(insulating_fluid$time))
  expect_true(all(far$estimate >= 0.1 & far$estimate <= 0.99))
})

test_that("other packages' ways of asking are told the way here", {
  fit <- fit_mle(window_glass, "weibull")
  expect_refusal(predict(fit, newdata = data.frame(time = 1:2)), "`at` is missing")
  expect_refusal(predict(fit, c(20, 30)), "Give times by name")
  expect_refusal(predict(fit, cars, type = "quantile"), "as `newdata`")
  expect_refusal(predict(fit, "median"), "`at = 0.5`")
})

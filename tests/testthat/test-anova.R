skip_if_not_installed("survival")
Surv <- survival::Surv # nolint: object_name_linter.
d <- regression_table()
fit <- function(side, family = "weibull", ...) {
  fit_mle(update(side, Surv(time, status) ~ .), family, d, ...)
}

test_that("terms are added in turn, as survreg adds them", {
  table <- anova(fit(~ z * g))
  peer <- anova(do.call(survival::survreg, list(survival::Surv(time, status) ~ z * g, d)))
  expect_identical(table$model, c("baseline", "+ z", "+ g", "+ z:g"))
  expect_equal(table$df, peer$Df)
  expect_equal(table$p_value, peer[["Pr(>Chi)"]], tolerance = 1e-6)
  table <- anova(fit(~ 0 + g + z, anc = list(shape = ~g)))
  expect_identical(table$model, c("baseline", "+ z", "+ shape(g)"))
})

test_that("nested fits are tested in either order, however they are written", {
  small <- fit(~z)
  large <- fit(~ 0 + g + poly(z, 2))
  table <- expect_silent(anova(small, large))
  statistic <- 2 * as.numeric(logLik(large) - logLik(small))
  expect_equal(table$p_value, c(NA, pchisq(statistic, 3, lower.tail = FALSE)))
  expect_identical(anova(large, small)$p_value, table$p_value)
  expect_silent(anova(fit(~1), fit(~1, fixed = c(shape = 2))))
  expect_silent(anova(fit(~ offset(-z / 3)), small))
  expect_silent(anova(fit(~z, "exponential"), small, fit(~z, anc = list(shape = ~g))))
})

test_that("fits that are not nested are refused, or doubted", {
  expect_refusal(anova(fit(~z), fit(~z, "gamma")), "each has 3 free parameters")
  expect_refusal(anova(fit(~z), fit(~ z + g, subset = -1)), "other data")
  expect_refusal(anova(fit(~z), fit(~ z + g, weights = d$count)), "other data")
  expect_refusal(anova(fit(~z), fit(~ z + g, fixed = c(shape = 9))), "lower likelihood")
  expect_refusal(anova(fit(~1)), "no terms")
  expect_refusal(anova(fit_bayes(d$time, "weibull")), "takes fits from `fit_mle()`")
  doubted <- function(...) expect_warning(anova(...), class = "ordlife_warning_nonregular")
  doubted(fit(~count), fit(~ z + g))
  doubted(fit(~1, "lognormal"), fit(~ z + g))
  doubted(fit(~1, "exponential"), fit(~1, "gompertz"))
})

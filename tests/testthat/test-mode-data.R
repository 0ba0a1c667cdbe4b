patients <- boot::melanoma
cause <- c("melanoma", NA, "other")[patients$status]
sample <- mode_data(patients$time, cause)
family <- family_series(melanoma = "lognormal", other = "weibull")

# One mode's own fit, in which the other's failures are censored.
survreg_of <- function(mode, dist, formula = ~1) {
  patients$response <- survival::Surv(patients$time, cause %in% mode)
  survival::survreg(update(formula, response ~ .), patients, dist = dist)
}

test_that("modes are checked, kept and shown", {
  expect_identical(as.data.frame(sample)$mode, cause)
  expect_match(format(sample), "134 right-censored.*other \\(14\\), melanoma \\(57\\)")
  expect_identical(sample$version, 4L)
  expect_identical(as.data.frame(mode_data(1:3, factor(c(2, NA, 1))))$mode, c("2", NA, "1"))
  expect_input_error(mode_data(1:3, c("a", "b")), "each of the 3 times")
  expect_input_error(mode_data(1:3, c("a", "Censored", "b")), "Write NA")
  expect_input_error(mode_data(1:3, c(1, 0, 2)), "Write NA")
  expect_input_error(mode_data(1:2, c(TRUE, FALSE)), "labels")
  expect_input_error(
    fit_mle(sample, family_series(melanoma = "weibull", heart = "weibull")), "mode \"other\""
  )
})

test_that("each mode has the fit that it has alone, and the system their product", {
  fit <- fit_mle(sample, family)
  first <- survreg_of("melanoma", "lognormal")
  second <- survreg_of("other", "weibull")
  expected <- c(coef(first), first$scale, 1 / second$scale, exp(coef(second)))
  expect_equal(unname(coef(fit)), unname(expected), tolerance = 1e-6)
  expect_equal(fit$log_likelihood, first$loglik[1] + second$loglik[1])

  alone <- fit_mle(survival::Surv(patients$time, cause %in% "other"), "weibull")
  for (method in c("wald", "profile")) {
    expect_equal(
      predict(fit, "quantile", 0.05, method = method, mode = "other"),
      predict(alone, "quantile", 0.05, method = method), tolerance = 1e-5
    )
  }
  reliability <- function(...) predict(fit, "reliability", c(500, 3000), ...)$estimate
  expect_equal(reliability(), reliability(mode = "melanoma") * reliability(mode = "other"))
  expect_input_error(reliability(mode = "heart"), "\"melanoma\" or \"other\"")
  expect_input_error(predict(alone, "mean", mode = "other"), "no modes")
})

test_that("modes follow their rows through a regression, a subset and weights", {
  fit <- fit_mle(
    mode_data(time, cause) ~ thickness, family, patients,
    acts_on = "melanoma.meanlog", anc = list(other.scale = ~age)
  )
  first <- survreg_of("melanoma", "lognormal", ~thickness)
  second <- survreg_of("other", "weibull", ~age)
  expect_equal(fit$log_likelihood, first$loglik[2] + second$loglik[2])

  men <- patients$sex == 1
  expect_equal(
    coef(fit_mle(mode_data(time, cause) ~ 1, family, patients, weights = 2 * sex)),
    coef(fit_mle(mode_data(patients$time[men], cause[men]), family))
  )
})

test_that("a family without modes fits the lifetimes alone, and is compared only with its like", {
  plain <- fit_mle(sample, "weibull")
  expect_equal(coef(plain), coef(fit_mle(survival::Surv(patients$time, !is.na(cause)), "weibull")))
  expect_input_error(compare_fits(plain, fit_mle(sample, family)), "modes")
})

test_that("failures of unknown mode add the system's density", {
  masked <- c(300, 900, 2000)
  fit <- fit_mle(c(sample, masked), family_series(melanoma = "exponential", other = "exponential"))
  total <- (71 + 3) / sum(patients$time, masked)
  expect_equal(unname(coef(fit)), total * c(57, 14) / 71)
})

test_that("designs and the bootstrap draw modes as actual units would fail", {
  series <- family_series(early = "weibull", wear = "weibull")
  truth <- life_dist(series, early.shape = 0.5, early.scale = 9, wear.shape = 4, wear.scale = 2)
  drawn <- as.data.frame(draw_sample(design_censored(20000, time = 2.2), truth, seed = 1))
  withr::local_seed(1)
  lives <- cbind(rweibull(20000, 0.5, 9), rweibull(20000, 4, 2), 2.2)
  first <- max.col(-lives, "first")
  expect_identical(is.na(drawn$mode), drawn$upper == Inf)
  expect_equal(as.vector(table(drawn$mode)), tabulate(first, 2), tolerance = 0.03)
  expect_gt(ks.test(drawn$lower[drawn$mode %in% "wear"], lives[first == 2, 2])$p.value, 0.01)
  expect_length(as.data.frame(draw_sample(design_rss(3, 2), truth, seed = 1))$mode, 6)

  redrawn <- simulate(fit_mle(sample, family), seed = 1)[[1]]
  expect_setequal(as.data.frame(redrawn)$mode, cause)
  unseen <- life_dist(family_series("exponential", "lindley"), rate1 = 1, theta2 = 2)
  expect_null(as.data.frame(draw_sample(design_srs(5), unseen))$mode)
})

test_that("a study and a plan see the modes that they draw", {
  truth <- life_dist(family_series(a = "exponential", b = "exponential"), a.rate = 1, b.rate = 3)
  table <- summary(run_study(truth, design_srs(200), est_mle(), 1000, seed = 1))
  variance <- 4 * c(1, 3) / 200
  expect_equal(table$mse, variance, tolerance = 0.12)
  expect_equal(design_efficiency(design_srs(200), truth)$se^2, variance)
})

test_that("a family with modes finds them in a table that was read", {
  table <- data.frame(days = patients$time, mode = ifelse(is.na(cause), "Running", cause))
  read <- as_life_data(cbind(table, age = patients$age))
  expect_equal(coef(fit_mle(read, family)), coef(fit_mle(sample, family)))
  expect_equal(
    coef(fit_mle(~age, family, read)), coef(fit_mle(mode_data(time, cause) ~ age, family, patients))
  )
  expect_false(uses_modes(fit_mle(read, "weibull")))
})

test_that("each mode is drawn beside the system", {
  withr::local_pdf(NULL)
  expect_no_warning(plot(fit_mle(sample, family), "modes"))
  alone <- as.data.frame(one_mode_sample(sample, "other"))
  expect_identical(alone$upper < Inf, cause %in% "other")
  expect_input_error(plot(fit_mle(sample, "weibull"), "modes"), "`which`")
})

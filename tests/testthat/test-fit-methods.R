test_that("update() refits with what changed, and keeps the rest", {
  fit <- fit_bayes(chen_rss, "chen", chen_priors, method = "mcmc", seed = 3)
  expect_identical(update(fit), fit)
  expect_identical(update(fit, method = "quadrature"), fit_bayes(chen_rss, "chen", chen_priors))
  expect_named(coef(update(fit, fixed = c(beta = 0.5))), "lambda")
  expect_identical(update(fit_mle(1:5, "chen"), x = 2:7, family = "gamma"), fit_mle(2:7, "gamma"))
  expect_refusal(update(fit, "weibull"), "Name each argument")
})

test_that("information criteria count the free parameters and the observations", {
  fit <- fit_mle(appliances, "chen", c(beta = 0.5))
  expect_equal(c(AIC(fit), BIC(fit)), -2 * fit$log_likelihood + c(2, log(60)))
})

test_that("residuals are standard exponentials under every uncensored design", {
  truth <- usual_truth("weibull")
  designs <- list(
    design_rss(4, 150, "extreme"), design_rss(3, 200, "maximum", rho = 0.6), design_records(600),
    design_records(600, "lower", k = 50), design_progressive(rep(2, 600))
  )
  for (design in designs) {
    fit <- fit_mle(draw_sample(design, truth, seed = 5), "weibull", c(shape = 1.7))
    expect_gt(ks.test(residuals(fit), pexp)$p.value, 0.01)
  }
  expect_equal(residuals(fit, "normal"), qnorm(residuals(fit, "uniform")))
  censored <- fit_mle(censored_data(c(3, 5), c(3, Inf), c(1, 2)), "exponential")
  expect_equal(residuals(censored), c(2, 3) / 5 + c(0, log(2)))
})

test_that("simulate() keeps the design, and censors like the data", {
  samples <- every_kind_of_sample(usual_truth("weibull"), seed = 1)
  for (sample in samples) {
    drawn <- simulate(fit_mle(sample, "weibull"), nsim = 2, seed = 1)
    expect_named(as.data.frame(drawn[[1]]), names(as.data.frame(sample)))
    expect_false(identical(drawn[[1]], drawn[[2]]))
  }
  redraw <- function(sample) {
    drawn <- simulate(fit_mle(sample, "weibull"), nsim = 200, seed = 1)
    do.call(rbind, lapply(drawn, as.data.frame))
  }
  bounds <- function(table) setdiff(unlist(table, use.names = FALSE), -Inf)
  expect_setequal(bounds(redraw(samples$inspected)), bounds(as.data.frame(samples$inspected)))
  expect_equal(mean(redraw(samples$stopped)$upper == Inf), 8 / 30)
  expect_true(with(redraw(samples$truncated), all(lower > entry)))
  lung <- with(survival::lung, survival::Surv(time, status))
  expect_equal(mean(redraw(lung)$upper == Inf), 63 / 228, tolerance = 0.1)
})

test_that("printed fits say what was assumed", {
  expect_snapshot(summary(fit_mle(c(0.4, 1.1, 2.7, 3), "powerfn")))
  expect_snapshot(fit_bayes(chen_rss, "chen", chen_priors["beta"]))
  expect_snapshot(summary(
    fit_bayes(1:4, "exponential", list(rate = prior_gamma(2, 1))),
    loss = list(loss_squared(), loss_linex(1))
  ))
})

test_that("simulate() records its seed as stats does, so that it can be repeated", {
  fit <- fit_mle(bank_waits, "weibull")
  model <- lm(dist ~ speed, cars)
  expect_identical(attr(simulate(fit, seed = 7), "seed"), attr(simulate(model, seed = 7), "seed"))
  withr::local_preserve_seed()
  first <- simulate(fit, 2)
  assign(".Random.seed", attr(first, "seed"), globalenv())
  expect_identical(simulate(fit, 2), first)
})

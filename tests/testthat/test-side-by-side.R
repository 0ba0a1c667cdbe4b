# An offset of zero changes no model, but a regression's samples are drawn from the family's own
# quantiles, and refitted one at a time.
test_that("refits side by side, of tabulated draws, are the refits one by one", {
  figures <- function(fit, ...) {
    bootstrap <- function(f, ...) suppressWarnings(f(..., method = "boot_p", reps = 150, seed = 1))
    table <- bootstrap(predict, fit, "quantile", c(0.1, 0.9), level = 0.8, ...)
    failed <- attr(bootstrap(confint, fit), "failed_refits")
    list(ends = c(table$lower, table$upper), failed = failed)
  }
  failed <- 0
  for (family in c("shanker", "weibull", "chen", "gamma", "normal", "gompertz")) {
    truth <- usual_truth(family)
    samples <- list(
      draw_sample(design_srs(25), truth, 1), draw_sample(design_rss(3, 2, rho = 0.8), truth, 1),
      draw_sample(design_censored(9, time = quantile_of_truth(truth, 0.5)), truth, 2)
    )
    for (sample in samples) {
      together <- figures(fit_mle(sample, family))
      zero <- data.frame(zero = rep(0, nobs(sample)))
      singly <- figures(fit_mle(sample ~ offset(zero), family, zero), newdata = zero[1, , FALSE])
      expect_close(together$ends, singly$ends, 1e-6)
      expect_identical(together$failed, singly$failed)
      failed <- failed + together$failed
    }
  }
  expect_gt(failed, 0)
})

test_that("a refit side by side has the standard errors of a single one", {
  # A formula family is searched, one sample at a time.
  ends <- function(x, family) {
    confint(fit_mle(x, family), "shape", method = "boot_t", reps = 100, seed = 1)
  }
  formula <- life_family(
    "formula",
    cumhaz = ~ (x / scale)^shape, pars = c(shape = "positive", scale = "positive")
  )
  x <- qweibull(ppoints(12), 2, 1e-6)
  expect_close(ends(x, "weibull"), ends(x, formula), 1e-4)
})

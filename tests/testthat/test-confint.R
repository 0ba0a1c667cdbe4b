test_that("profile ends are where the deviance reaches its cutoff", {
  samples <- list(chen = c(3600, 4000, 2500, 4800, 5500), normal = c(1, 4, 2, 8), gamma = c(3, 7))
  for (family in names(samples)) {
    fit <- fit_mle(samples[[family]], family)
    ends <- confint(fit, level = 0.9)
    for (name in rownames(ends)) {
      held <- vapply(
        ends[name, ], function(end) logLik(update(fit, fixed = setNames(end, name))), 0
      )
      expect_close(2 * (logLik(fit)[1] - held), rep(qchisq(0.9, 1), 2), 1e-7)
    }
  }
  # The exponential is not rejected, so the Gompertz's shape is not bounded away from zero.
  expect_identical(confint(fit_mle(c(1, 2, 2.5, 6), "gompertz"))["shape", 1], 0)
})

test_that("Wald intervals use the standard errors, and the delta method for predictions", {
  fit <- fit_mle(c(1, 2, 4, 3), "exponential")
  margin <- c(-1, 1) * qnorm(0.975) / 2
  expect_close(confint(fit, method = "wald"), 0.4 * (1 + margin), 1e-7)
  expect_close(predict(fit, at = 2)[3:4], exp(-0.8 * exp(-margin)), 1e-7)
  expect_close(predict(fit, "mean")[-1], 2.5 * exp(c(0, margin)), 1e-7)
})

test_that("the bootstrap finds the exponential's known sampling law", {
  # The estimate is rate * n / Gamma(n), for records too, so boot-t is the exact interval.
  for (x in list(c(1, 2, 4, 3, 2), record_data(c(1, 3, 4, 9, 12)))) {
    fit <- fit_mle(x, "exponential")
    boot <- function(method) confint(fit, method = method, reps = 2e5, seed = 1)
    expect_close(boot("boot_t"), qgamma(c(0.025, 0.975), 5, 12), 0.01)
    expect_close(boot("boot_p"), 25 / 12 / qgamma(c(0.975, 0.025), 5), 0.01)
  }
  for (method in c("boot_p", "boot_t")) {
    found <- predict(fit, at = 2, method = method, reps = 2e5, seed = 1)
    expect_close(found[3:4], exp(-2 * rev(boot(method))), 1e-3)
  }
})

test_that("the bootstrap is the same on any number of threads, and counts its failures", {
  fit <- fit_mle(appliances, "chen")
  boot <- function(...) confint(fit, method = "boot_t", reps = 500, ...)
  expect_identical(boot(seed = 1, threads = 1), boot(seed = 1, threads = 2))
  expect_identical(withr::with_seed(1, boot()), withr::with_seed(1, boot()))

  # One failure in a total time of 9.5, so all ten units survive with chance exp(-10 / 9.5).
  sparse <- fit_mle(censored_data(c(0.5, rep(1, 9)), c(0.5, rep(Inf, 9))), "exponential")
  expect_warning(
    ends <- confint(sparse, method = "boot_p", reps = 10000, seed = 1), "had no maximum",
    class = "ordlife_warning_accuracy"
  )
  expect_close(attr(ends, "failed_refits"), 10000 * exp(-10 / 9.5), 0.05)
})

test_that("the power function's scale gets an exact interval, and a warning from the others", {
  skip_unless_sweeping()
  study <- run_study(
    usual_truth("powerfn"), list(design_srs(5), design_rss(3, 2), design_rss(3, 3, "minimum")),
    est_mle(reps = 400),
    reps = 1500, seed = 1
  )
  scale <- summary(study)[summary(study)$target == "scale", ]
  expect_identical(unique(scale$interval), "pivot")
  expect_true(all(abs(scale$coverage - 0.95) < 0.02))

  fit <- fit_mle(rss_data(c(0.4, 1.1, 2.7, 3), 1, 2), "powerfn")
  for (method in c("wald", "profile", "boot_p")) {
    expect_warning(confint(fit, method = method), class = "ordlife_warning_nonregular")
  }
  expect_warning(predict(fit, at = 1), class = "ordlife_warning_nonregular")
  expect_silent(confint(fit, "shape", method = "wald"))
})

test_that("intervals follow their arguments", {
  fit <- fit_mle(appliances, "chen")
  expect_identical(confint(fit, 2), confint(fit)["lambda", , drop = FALSE])
  expect_identical(colnames(confint(fit, level = 0.9)), c("5 %", "95 %"))
  expect_refusal(confint(fit, "rate"), "`parm`")
  expect_refusal(confint(fit, method = "hpd"), "\"profile\"")
  expect_refusal(confint(fit, level = 95), "`level`")
})

test_that("a profile that levels off has no end where its cumulative hazards begin to cancel", {
  # As beta falls to zero, a truncated Chen law becomes a Pareto law, which these data allow.
  x <- c(0.0155, 12.23, 0.078, 1.388)
  entry <- 0.00743
  fit <- fit_mle(censored_data(x, x, rep(entry, 4)), "chen")
  shape <- 1 / mean(log(x / entry))
  pareto <- sum(log(shape / x) - shape * log(x / entry))
  expect_lt(2 * (as.numeric(logLik(fit)) - pareto), qchisq(0.95, 1))
  ends <- confint(fit)
  expect_identical(c(ends["beta", 1], ends["lambda", 2]), c(0, Inf))
})

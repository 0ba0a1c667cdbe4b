test_that("a known distribution gets the classical tests", {
  x <- withr::with_seed(1, rweibull(25, 2, 3))
  tests <- list(
    ks.test(x, pweibull, 1.5, 3), goftest::ad.test(x, pweibull, 1.5, 3),
    goftest::cvm.test(x, pweibull, 1.5, 3)
  )
  found <- gof(life_dist("weibull", shape = 1.5, scale = 3), x)
  expect_close(found$statistic, vapply(tests, `[[`, 0, "statistic"), 1e-10)
  expect_close(found$p_value, vapply(tests, `[[`, 0, "p.value"), 1e-8)
  fit <- fit_mle(1:6, "weibull")
  expect_identical(gof(fit, x), gof(life_dist("weibull", coef(fit)), x))
  expect_refusal(gof(usual_truth("chen")), "`x` is missing")
})

test_that("bootstrap p-values have the right size under each design", {
  designs <- list(
    chen = design_srs(15), chen = design_rss(4, 4), weibull = design_records(8),
    weibull = design_censored(20, failures = 14), powerfn = design_srs(12)
  )
  for (i in seq_along(designs)) {
    family <- names(designs)[i]
    samples <- draw_replicates(designs[[i]], usual_truth(family), 1, 1:500)
    p_values <- vapply(samples, FUN.VALUE = double(3), function(x) {
      suppressWarnings(
        gof(
          fit_mle(x, family), reps = 99, seed = round(1e6 * observed_values(x)[1]), threads = 1
        )$p_value
      )
    })
    expect_lt(max(abs(rowMeans(p_values <= 0.1) - 0.1)), 3.5 * sqrt(0.09 / 500))
  }
})

test_that("the wrong family is rejected, on any number of threads alike", {
  x <- draw_sample(design_rss(4, 20), life_dist("lognormal", meanlog = 0, sdlog = 0.4), seed = 1)
  fit <- fit_mle(x, "exponential")
  expect_true(all(gof(fit, seed = 1)$p_value < 0.01))
  expect_identical(gof(fit, seed = 1, threads = 1), gof(fit_bayes(x, "exponential"), seed = 1))
})

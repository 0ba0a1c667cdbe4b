test_that("plotting positions follow the design", {
  positions <- function(x) plotting_positions(x)$probability
  expect_equal(positions(c(3, 1, 2, 5)), (1:4 - 0.5) / 4)
  expect_equal(positions(rss_data(c(1, 2, 3), 1:3, 3)), (1:3 - 0.5) / 3)
  expect_equal(
    positions(rss_data(c(1, 2, 3), 2, 4)), qbeta((1:3 - 0.5) / 3, 2, 3), tolerance = 1e-7
  )
  expect_equal(positions(record_data(1:3, k = 2)), pexp(exp(digamma(1:3)) / 2))
  expect_equal(positions(progressive_data(1:2, c(2, 1))), c(0.1, 0.4))
  expect_equal(positions(censored_data(c(-Inf, 1, 1, 2), c(1, 2, 2, Inf))), c(0.25, 0.75))

  skip_if_not_installed("survival")
  lives <- survival::Surv(c(0, 1, 0, 2.5, 3, 0), c(2, 3.5, 4, 5, 6, 7), c(1, 1, 0, 1, 0, 1))
  steps <- summary(survival::survfit(lives ~ 1))$surv
  expect_equal(1 - positions(lives), (steps + c(1, head(steps, -1))) / 2)
})

test_that("large samples of every design plot on their own distribution", {
  truth <- usual_truth("weibull")
  designs <- list(
    design_rss(4, 700, "minimum"), design_rss(3, 900, "median", rho = 0.7),
    design_records(3000, "lower", 1000), design_progressive(rep(0:1, 1500))
  )
  for (design in designs) {
    points <- plotting_positions(draw_sample(design, truth, seed = 1))
    expect_lt(median(abs(points$probability - pweibull(points$x, 1.7, 4))), 0.015)
  }
})

test_that("total time on test is the classical statistic", {
  withr::local_pdf(NULL)
  x <- sort(appliances)
  curve <- ttt_plot(x)
  expect_equal(curve$ttt, (cumsum(x) + (59:0) * x) / sum(x))
  expect_equal(curve$share, 1:60 / 60)
  expect_refusal(ttt_plot(c(-1, 2)), "positive")
})

test_that("every kind of sample, fit and result can be plotted", {
  for (family in c("chen", "powerfn", "normal")) {
    prior <- priors_about(family, usual_parameters[[family]])
    for (sample in every_kind_of_sample(usual_truth(family), seed = 11)[-4]) {
      fit <- fit_mle(sample, family)
      expect_panels(plot(fit), 5)
      expect_panels(plot(fit_bayes(sample, family, prior)), 7)
      expect_panels(probability_plot(fit, if (family == "normal") "normal" else "weibull"), 1)
    }
    expect_panels(plot(usual_truth(family)), 3)
  }
  fit <- fit_bayes(chen_rss, "chen", chen_priors, method = "mcmc", seed = 1)
  expect_panels(plot(fit, c("posterior", "trace", "acf")), 6)
  expect_panels(plot(update(fit, method = "importance", seed = 1)), 7)
  expect_panels(plot(fit_ebayes(1:4, "exponential", hyperprior(1, 1, 1)), c("qq", "posterior")), 2)
  expect_panels(plot(fit_mle(appliances, "exp_weibull")), 5)
  expect_panels(plot(fit_all(appliances)), 2)
  expect_panels(
    plot(run_study(usual_truth("chen"), design_rss(5), est_mle(), 40, 1), c("bias", "width")), 4
  )
  expect_panels(plot(plan_design(usual_truth("chen"), "beta", 1, 1, 9, budget = 500)), 1)
  expect_refusal(plot(fit_mle(1:4, "chen"), "trace"), "`which`")
})

test_that("only a sample that follows its distribution gets a histogram", {
  samples <- every_kind_of_sample(usual_truth("chen"), seed = 1)
  shown <- names(Filter(Negate(is.null), lapply(samples, representative_values)))
  expect_identical(shown, c("srs", "rss", "imperfect", "pooled"))
})

test_that("counts plot as the units that they stand for", {
  withr::local_pdf(NULL)
  x <- c(0.5, 1.2, 2, 3.1, 4.5, 7)
  counts <- c(3, 40, 1, 12, 2, 5)
  fit <- fit_mle(x, "weibull", weights = counts)
  expect_equal(plotting_positions(fit)$probability, (cumsum(counts) - counts / 2) / sum(counts))
  columns <- c("share", "ttt")
  expect_equal(
    ttt_plot(fit)[columns], ttt_plot(rep(x, counts))[cumsum(counts), columns], ignore_attr = TRUE
  )
  bars <- counted_histogram(x, counts)
  expect_equal(bars$density, hist(rep(x, counts), bars$breaks, plot = FALSE)$density)
  expect_panels(plot(fit), 5)

  ranked <- function(weights) fit_mle(rss_data(1:3, c(1, 1, 2), 2), "weibull", weights = weights)
  expect_null(representative_values(ranked(c(5, 5, 5))$data))
  expect_equal(representative_values(ranked(c(2, 8, 10))$data), 1:3)

  field <- fit_mle(censored_data(c(x, 8), c(x, Inf)), "weibull", weights = c(counts, 1e9))
  expect_panels(plot(field, c("density", "reliability", "qq", "probability")), 4)
  expect_equal(max(ttt_plot(field)$share), 63 / (1e9 + 63), tolerance = 1e-6)
})

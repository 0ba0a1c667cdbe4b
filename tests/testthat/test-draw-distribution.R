uniforms <- function(design, reps, truth = usual_truth("shanker")) {
  samples <- draw_replicates(design, truth, 1, seq_len(reps))
  x <- vapply(samples, function(sample) sample$parts[[1]]$x, double(design_size(design)))
  pshanker(rbind(x), theta = 0.5)
}
expect_law <- function(values, ...) expect_gt(ks.test(values, ...)$p.value, 0.001)

test_that("each design's values have their textbook law", {
  expect_law(uniforms(design_srs(1), 2000), punif)
  ranked <- uniforms(design_rss(4), 2000)
  for (r in 1:4) expect_law(ranked[r, ], pbeta, r, 5 - r)
  expect_law(-log1p(-uniforms(design_records(3, k = 2), 2000)[3, ]), pgamma, 3, 2)
  expect_law(-log(uniforms(design_records(3, "lower"), 2000)[2, ]), pgamma, 2)
  progressive <- uniforms(design_progressive(c(3, 0, 1)), 2000)
  expect_law(progressive[1, ], pbeta, 1, 7)
  expect_law((1 - progressive[2, ]) / (1 - progressive[1, ]), pbeta, 3, 1)
})

test_that("imperfect ranks and kept series match carrying the design out", {
  withr::local_seed(1)
  judged <- replicate(3000, {
    z <- rnorm(3)
    pnorm(z[which.max(0.6 * z + 0.8 * rnorm(3))])
  })
  expect_law(uniforms(design_rss(3, rho = 0.6), 3000)[3, ], judged)

  series <- replicate(6000, unique(cummax(runif(8))), simplify = FALSE)
  kept <- simplify2array(series[lengths(series) == 3])
  drawn <- uniforms(design_records(3, within = 8), 3000)
  for (j in 1:3) expect_law(drawn[j, ], kept[j, ])
})

test_that("a life test stops at its failure or its time, whichever comes first", {
  truth <- life_dist("exponential", rate = 1)
  stopped <- function(...) as.data.frame(draw_sample(design_censored(2000, ...), truth, seed = 1))
  expect_identical(sum(stopped(failures = 100, time = 1)$upper < Inf), 100L)
  timed <- stopped(failures = 1900, time = 1)
  expect_identical(max(timed$lower), 1)
  expect_equal(mean(timed$upper == Inf), exp(-1), tolerance = 0.1)
})

test_that("a seed, or set.seed(), repeats a draw", {
  draw <- function(...) draw_sample(design_rss(3), usual_truth("chen"), ...)
  expect_identical(withr::with_seed(1, draw()), withr::with_seed(1, draw()))
  expect_identical(draw(seed = -4), draw(seed = -4))
  expect_false(identical(draw(seed = 1), draw(seed = 2)))
})

redrawn <- function(sample, family = "weibull", nsim = 40) {
  do.call(rbind, lapply(simulate(fit_mle(sample, family), nsim, seed = 1), as.data.frame))
}
observed_by <- function(name, n = 300) {
  q <- function(p) qweibull(p, 2)
  withr::with_seed(1, observation_schemes[[name]](q(runif(n)), q))
}

test_that("redrawn units are exact, censored or within intervals as often as the data's", {
  shares <- function(units) {
    is_left <- units$lower <= pmax(0, if (is.null(units$entry)) 0 else units$entry)
    c(mean(units$lower == units$upper), mean(is_left), mean(units$upper == Inf))
  }
  for (name in setdiff(names(observation_schemes), c("progressive", "ranked", "pooled"))) {
    sample <- observed_by(name, 2000)
    found <- shares(redrawn(sample, nsim = 10))
    expected <- shares(as.data.frame(sample))
    expect_lt(max(abs(found - expected)), 0.025, label = name)
    expect_identical(found == 0, expected == 0, label = name)
  }
})

test_that("limits, inspections and stops are the data's own", {
  times <- function(units) {
    bounds <- unlist(units[units$lower < units$upper, c("lower", "upper")])
    setdiff(bounds, c(-Inf, Inf, units$entry))
  }
  shared <- c(
    "type_1_heavy", "three_limits", "limits_and_stop", "inspected_in_groups", "schedule",
    "schedule_dropouts", "missed_visits", "entry_limit", "entry_schedule"
  )
  for (name in shared) {
    sample <- observed_by(name)
    expect_setequal(times(redrawn(sample)), times(as.data.frame(sample)))
  }
  inspection <- function(units) ifelse(units$upper == Inf, units$lower, units$upper)
  once <- observed_by("inspected_once")
  expect_identical(inspection(redrawn(once)), rep(inspection(as.data.frame(once)), 40))
  for (sample in simulate(fit_mle(observed_by("type_2_heavy"), "weibull"), 5, seed = 1)) {
    expect_identical(sum(as.data.frame(sample)$upper < Inf), 90L)
  }
  survivors <- subset(redrawn(observed_by("entry_follow_up")), upper == Inf)
  expect_lt(max(abs(survivors$lower - survivors$entry - qweibull(0.4, 2))), 1e-12)
})

test_that("bins go on where the data have none, and exact times stay at their ages", {
  rounded <- c(-1.2, -0.3, 0, 0.1, 0.1, 0.9, 2.4)
  units <- redrawn(censored_data(rounded - 0.05, rounded + 0.05), "normal")
  expect_lt(max(abs(units$upper - units$lower - 0.1)), 1e-12)
  doubling <- 2^c(-2, 0, 0, 1, 1, 4)
  units <- redrawn(censored_data(doubling, 2 * doubling), "lognormal")
  expect_lt(max(abs(units$upper / units$lower - 2)), 1e-12)

  # Below detection at 0.5, detected but not measured up to 1, and measured above.
  x <- withr::with_seed(1, rlnorm(60))
  units <- redrawn(censored_data(
    ifelse(x > 1, x, ifelse(x > 0.5, 0.5, -Inf)), ifelse(x > 1, x, ifelse(x > 0.5, 1, 0.5))
  ), "lognormal")
  expect_identical(units$lower == units$upper, units$upper > 1)
  expect_setequal(units$upper[units$upper <= 1], c(0.5, 1))
})

test_that("results say what was assumed, and only where something was", {
  fit <- fit_mle(observed_by("limits_and_stop"), "weibull")
  assumed <- attr(simulate(fit, seed = 1), "assumed")
  expect_match(assumed, "detection limits .* a stop at 1.268636 \\(Type I\\)")
  expect_identical(attr(confint(fit, method = "boot_p", reps = 20, seed = 1), "assumed"), assumed)
  expect_output(print(gof(fit, reps = 20, seed = 1)), "Redrawn with detection limits")
  expect_null(attr(confint(fit), "assumed"))
  pooled <- fit_mle(c(srs_data(1:3), observed_by("inspected_once")), "weibull")
  expect_match(redraw_assumptions(pooled), "^Part 2 is redrawn with one inspection of each unit")
  designed <- draw_sample(design_censored(20, failures = 9), usual_truth("weibull"), seed = 1)
  expect_null(redraw_assumptions(fit_mle(designed, "weibull")))
})

test_that("a sample that does not show its scheme is refused wherever it would be redrawn", {
  x <- withr::with_seed(1, 1 + rweibull(80, 2))
  width <- 0.3 / x^3
  fit <- fit_mle(censored_data(x - width, x + width), "weibull")
  reason <- "widths of its intervals change with age"
  expect_refusal(simulate(fit), reason)
  expect_refusal(confint(fit, method = "boot_p"), reason)
  expect_refusal(predict(fit, "mean", method = "boot_t"), reason)
  expect_refusal(gof(fit), reason)
  expect_refusal(compare_fits(fit, reps = 10), reason)
  expect_gt(compare_fits(fit)$ad, 0)
  expect_true(all(is.finite(confint(fit))))
})

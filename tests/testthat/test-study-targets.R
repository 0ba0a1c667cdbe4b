truth <- life_dist("weibull", shape = 2, scale = 10)
model <- life_model("weibull", ~z, coef = c(shape = 2, scale = 10, z = -0.5))
groups <- data.frame(z = 0:1)

kept <- function(study, target) {
  results <- as.data.frame(study, replicates = TRUE)
  results <- results[results$replicate == 3 & results$target == target, ]
  unname(unlist(results[c("estimate", "lower", "upper")]))
}
answer <- function(table) unname(unlist(table[c("estimate", "lower", "upper")]))

test_that("a replicate gives what a single fit gives, for each new target", {
  load <- life_dist("lognormal", meanlog = 1, sdlog = 0.5)
  targets <- list(
    cdf = 5, cv = ~ sd() / mean(), risk = ~ cdf(6, given = 5),
    stress_strength = list(s = 2, k = 3, stress = load)
  )
  run <- function(threads) {
    run_study(
      truth, design_rss(4, 3), est_mle(interval = "profile", side = "upper"), 40, seed = 1,
      targets = targets, keep = TRUE, threads = threads
    )
  }
  study <- run(2)
  expect_identical(study$tallies, run(1)$tallies)
  expect_identical(study$version, 4L)
  fit <- fit_mle(study_sample(study, 3), "weibull")
  ask <- function(f, ...) answer(f(fit, ..., method = "profile", side = "upper"))
  expect_equal(kept(study, "cdf(5)"), ask(predict, "cdf", 5))
  expect_equal(kept(study, "cv"), ask(derive, ~ sd() / mean()))
  expect_equal(kept(study, "risk"), ask(predict, "cdf", 6, given = 5))
  expect_equal(kept(study, "stress_strength(2 of 3)"), ask(stress_strength, load, 2, 3))
  expect_equal(summary(study)$truth[3:5], c(1 - exp(-0.25), sqrt(4 / pi - 1), 1 - exp(-0.11)))
})

test_that("a regression's targets are placed at each row, or compare the rows", {
  study <- run_study(
    model, design_groups(design_rss(3, 2), groups),
    list(bayes = est_bayes(), own = function(x) c(stress_strength = 0.5, ratio = 1)), 4, seed = 1,
    newdata = groups, keep = TRUE,
    targets = list(stress_strength = c(s = 1, k = 1), ratio = ~ exp(-z), top = ~ 2 * cdf(5))
  )
  rows <- subset(summary(study), estimator == "bayes")[-(1:3), ]
  expect_identical(rows$target, c("top at z = 0", "top at z = 1", "stress_strength", "ratio"))
  expect_equal(rows$truth[3:4], c(plogis(1), exp(0.5)))
  fit <- fit_bayes(~z, "weibull", study_sample(study, 3))
  single <- answer(stress_strength(fit, newdata = groups))
  expect_equal(kept(study, "stress_strength")[c(1, 3, 5)], single, tolerance = 2e-3)
})

test_that("a formula has no truth in another family's coefficients", {
  study <- run_study(
    truth, design_srs(9), est_mle(family = "lognormal"), 4, seed = 1,
    targets = list(a = ~ exp(meanlog), b = ~ quantile(0.5) / 2)
  )
  expect_equal(summary(study)$truth[3:4], c(NA, qweibull(0.5, 2, 10) / 2))
})

test_that("a checkpoint knows its formulas' constants, and an old one keeps Wald's intervals", {
  path <- withr::local_tempfile()
  run <- function(targets, estimator = est_mle()) {
    run_study(truth, design_srs(9), estimator, 40, seed = 1, targets = targets, checkpoint = path)
  }
  lowest <- 1
  first <- run(list(index = ~ (mean() - lowest) / sd()))
  expect_identical(run(list(index = ~ (mean() - 1) / sd()))$tallies, first$tallies)
  lowest <- 2
  expect_input_error(run(list(index = ~ (mean() - lowest) / sd())), "with other `targets`")

  unlink(path)
  study <- run(list(quantile = 0.1), est_mle(interval = "profile"))
  expect_identical(study$rows$interval[3], "profile")
  expect_identical(c(study$version, readRDS(path)$version), c(1L, 4L))
  saveRDS(replace(readRDS(path), "version", 1L), path)
  resumed <- run(list(quantile = 0.1), est_mle(interval = "profile"))
  expect_identical(resumed$rows$interval[3], "wald")
  expect_identical(readRDS(path)$version, 1L)
})

test_that("targets that cannot be estimated are refused", {
  run <- function(targets) run_study(truth, design_srs(9), est_mle(), 4, targets = targets)
  expect_input_error(run(list(stress_strength = c(s = 1, k = 1))), "needs a stress")
  expect_input_error(run(list(stress_strength = c(r = 1))), "takes `s`, `k`")
  expect_input_error(run(list(shape = ~ 2 * shape)), "is the name of a coefficient")
  expect_input_error(run(list(a = ~ sd(), a = ~ mean())), "has two called `a`")
  expect_input_error(run(list(a = ~sdlog)), "uses `sdlog`")
})

test_that("planning takes formulas, and matches the exponential's closed forms", {
  life <- life_dist("exponential", rate = 2)
  targets <- list(
    h = ~ entropy(), risk = ~ cdf(3, given = 2), stress_strength = list(stress = life)
  )
  expect_equal(design_efficiency(design_srs(25), life, targets)$se[-1], c(1, 2 * exp(-2), 0.25) / 5)
  plan <- plan_design(truth, list(cv = ~ sd() / mean()), cost_rank = 1, cost_measure = 9, se = 0.05)
  expect_equal(plan$se, design_efficiency(plan$design, truth, list(~ sd() / mean()))$se[3])

  pair <- design_efficiency(
    design_groups(list(design_srs(10), design_censored(12, failures = 12)), groups),
    life_model("exponential", ~z, coef = c(rate = 1, z = log(2))),
    list(stress_strength = c(s = 1, k = 1)), newdata = groups
  )
  expect_equal(pair$se, c(sqrt(0.1), c(1, 2 / 9) * sqrt(1 / 10 + 1 / 12)), tolerance = 1e-6)
})

test_that("a regression's planned precision is that of its groups, whatever it acts on", {
  design <- design_rss(4, 5, rho = 0.8)
  apart <- life_model(
    "weibull", ~z, coef = c(coef(model), "shape(z)" = 0.3), anc = list(shape = ~z)
  )
  plan <- function(truth) {
    design_efficiency(design_groups(design, groups), truth, list(quantile = 0.1), newdata = groups)
  }
  alone <- life_dist("weibull", shape = 2 * exp(0.3), scale = 10 * exp(-0.5))
  expect_equal(
    unlist(plan(apart)[6, -(1:2)]),
    unlist(design_efficiency(design, alone, list(quantile = 0.1))[3, -(1:2)]), tolerance = 1e-6
  )
  on_time <- life_model("weibull", ~z, coef = coef(model), acts_on = "time")
  expect_equal(plan(on_time), plan(model), tolerance = 1e-6)
})

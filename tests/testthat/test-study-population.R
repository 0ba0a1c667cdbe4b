volume <- trees$Volume
lognormal <- est_mle(family = "lognormal", interval = "none")
sample_mean <- function(sample) c(mean = mean(as.data.frame(sample)$x))

# The true values in `study`, named by target.
truths_of <- function(study) with(summary(study), stats::setNames(truth, target))

test_that("the true values are the population's own", {
  stress <- life_dist("weibull", shape = 3, scale = 20)
  targets <- list(
    mean = TRUE, reliability = 21, cdf = 21, cumhaz = 21, mrl = 30, quantile = c(0.1, 0.5),
    hazard = 21, cv = ~ sd() / mean(), risk = ~ cdf(40, given = 20),
    mixed = ~ pnorm(reliability(exp(meanlog))), disorder = ~ entropy(),
    stress_strength = list(s = 2, k = 2, stress = stress)
  )
  found <- truths_of(run_study(volume, design_srs(10), lognormal, 2, 1, targets = targets))
  logs <- log(volume)
  spread <- function(x) sqrt(mean((x - mean(x))^2))
  expected <- c(
    mean(logs), spread(logs), mean(volume), 20 / 31, 11 / 31, log(31 / 20),
    mean(volume[volume > 30]) - 30, sort(volume)[c(4, 16)], NA, spread(volume) / mean(volume),
    sum(volume > 20 & volume <= 40) / sum(volume > 20), pnorm(mean(logs > mean(logs))), NA,
    mean(pweibull(outer(volume, volume, pmin), 3, 20))
  )
  expect_equal(unname(found), expected, tolerance = 1e-8)
})

test_that("units are drawn with replacement, and a replicate can be drawn again", {
  study <- run_study(
    volume, design_srs(c(5, 40)), list(mle = lognormal), 4000, 1, keep = TRUE,
    targets = list(future = c(rank = 1, size = 2))
  )
  table <- subset(summary(study), target == "meanlog")
  variance <- mean((log(volume) - mean(log(volume)))^2)
  expect_lt(max(abs(table$mse - variance / c(5, 40)) / table$mse_mcse), 4)
  kept <- subset(as.data.frame(study, replicates = TRUE), size == 40)
  x <- as.data.frame(study_sample(study, 9, size = 40))$x
  expect_close(subset(kept, replicate == 9)$estimate[1], mean(log(x)), 1e-6)
  futures <- subset(kept, !target %in% c("meanlog", "sdlog"))$truth
  expect_true(all(c(x, futures) %in% volume))
  expect_lt(abs(mean(futures) - mean(outer(volume, volume, pmin))), 4 * sd(futures) / sqrt(4000))
  expect_identical(study$version, 5L)
})

test_that("sets are ranked by `rank_by`, whose correlation the samples carry", {
  design <- design_rss(2, 10, "maximum")
  study <- run_study(
    trees, design, list(mean = sample_mean, rho = est_mle(family = "lognormal", rho = NA)), 200, 1,
    targets = list(mean = TRUE), value = "Volume", rank_by = "Height"
  )
  taller <- (sign(outer(trees$Height, trees$Height, "-")) + 1) / 2
  table <- summary(study)
  expect_lt(abs(table$mean[1] - 2 * mean(volume * taller)), 4 * table$mean_mcse[1])
  rho <- draw_sample(design, trees, 1, "Volume", "Height")$parts[[1]]$rho
  expect_identical(study_sample(study, 1)$parts[[1]]$rho, rho)
  expect_identical(truths_of(study)[["rho"]], rho)
})

test_that("each model has its own parameters, which are not compared with another's", {
  estimators <- list(
    weibull = est_mle(family = "weibull"), gamma = est_mle(family = "gamma"),
    held = est_mle(c(shape = 2), family = "weibull")
  )
  study <- run_study(list(trees = volume), design_srs(10), estimators, 40, 1)
  table <- summary(study)
  expect_close(table$truth[5], sqrt(mean(volume^2)), 1e-8)
  expect_close(table$truth[3] / table$truth[4], mean(volume), 1e-8)
  expect_identical(table$efficiency, c(1, 1, NA, NA, NA))
  expect_true(all(is.na(study_table(study, "mse", rank = TRUE, numeric = TRUE)$`gamma rank`)))
})

test_that("an R function may estimate the parameters of the one model that the others fit", {
  own <- function(sample) c(meanlog = mean(log(as.data.frame(sample)$x)))
  table <- summary(run_study(volume, design_srs(5), list(mle = lognormal, own = own), 40, 1))
  expect_close(table$bias[3], table$bias[1], 1e-5)
  expect_refusal(run_study(volume, design_srs(5), own, 40, 1), "which is not a target")
})

test_that("a population resumes from its own checkpoint only, whatever the threads", {
  run <- function(values, ...) {
    run_study(values, design_rss(3, 2), lognormal, 100, 1, ...)[c("tallies", "batches")]
  }
  path <- withr::local_tempfile()
  tryCatch(run(volume, checkpoint = path, progress = TRUE), message = identity)
  expect_identical(run(volume, checkpoint = path), run(volume, threads = 1))
  expect_refusal(run(volume + 1, checkpoint = path), "other `truths`")
})

test_that("what a population cannot serve is refused", {
  run <- function(truth, design = design_srs(5), estimator = lognormal, ...) {
    run_study(truth, design, estimator, 2, 1, ...)
  }
  by_girth <- function(design) run(trees, design, value = "Volume", rank_by = "Girth")
  expect_refusal(run(volume, estimator = est_mle()), "has no `family`")
  expect_refusal(run(c(volume, NA)), "`truth` must be finite; unit 32")
  expect_refusal(run(c(volume, -1)), "lognormal family cannot fit the population")
  expect_refusal(run(c(2, 2)), "The only value")
  expect_refusal(run(srs_data(volume)), "population of exact values")
  expect_refusal(run(trees), "`value` must be one of")
  expect_refusal(run(volume, value = "Volume"), "not a data frame")
  expect_refusal(run(volume, design_groups(design_srs(3), data.frame(z = 0:1))), "with groups")
  expect_refusal(by_girth(design_srs(5)), "only for ranked set designs")
  expect_refusal(by_girth(design_rss(3, stages = 2)), "`rho = 1` to assume")
})

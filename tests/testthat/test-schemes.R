# What every scheme must do. The cases are in helper-actual-units.R.
truth <- life_dist("weibull", shape = 1.5, scale = 1)

for (name in names(scheme_cases)) {
  design <- scheme_cases[[name]]$design
  actual <- scheme_cases[[name]]$actual
  samples <- draw_replicates(design, truth, 1, 1:1500)

  test_that(paste(name, "is drawn as actual units would give it"), {
    withr::local_seed(1)
    expected <- replicate(500, actual(function(n) rweibull(n, 1.5)), simplify = FALSE)
    expect_lt(largest_difference(lapply(samples, as_recorded), expected), 4)
    if (design$kind != "records") {
      values <- round(qweibull(ppoints(300), 1.5), 1) + 0.05
      expected <- replicate(400, actual(function(n) sample(values, n, TRUE)), simplify = FALSE)
      by_core <- draw_from_spec(design, finite_spec(list(values = values)), 1, 1:800)
      expect_lt(largest_difference(lapply(by_core, as_recorded), expected), 4)
      in_r <- replicate(250, as_recorded(draw_sample(design, values)), simplify = FALSE)
      expect_lt(largest_difference(in_r, expected), 4)
    }
  })

  test_that(paste(name, "has a score of mean zero, and the information that is expected"), {
    fit <- fit_mle(pool_samples(samples), "weibull")
    se <- sqrt(diag(vcov(fit)))
    expect_lt(max(abs(coef(fit) - truth$parameters) / se), 3.5)
    if (is.null(design[["from_set"]])) {
      expected <- design_efficiency(design, truth)$se / sqrt(length(samples))
      expect_equal(unname(se / expected), c(1, 1), tolerance = 0.03)
    } else {
      expect_input_error(design_efficiency(design, truth), "several units from one set")
    }
  })

  test_that(paste(name, "is redrawn by its own rule, and survives being saved"), {
    path <- withr::local_tempfile()
    saveRDS(samples[[1]], path)
    expect_identical(c(design$version, readRDS(path)$version), c(4L, 4L))
    spec <- known_spec(truth)
    spec$data <- readRDS(path)
    redrawn <- lapply(core_draw(spec, NULL, 1, 1:20), drawn_sample, parts = spec$data$parts)
    expect_identical(lapply(redrawn, as.data.frame), lapply(samples[1:20], as.data.frame))
    expect_null(redraw_assumptions(spec))
  })

  test_that(paste(name, "works in regressions and studies"), {
    groups <- design_groups(design, data.frame(z = rep(0:1, 20)))
    model <- life_model("weibull", ~z, c(shape = 1.5, scale = 1, z = -0.3))
    expect_identical(groups$version, 4L)
    fit <- fit_mle(~z, "weibull", draw_sample(groups, model, seed = 1))
    expect_lt(abs(coef(fit)[["z"]] + 0.3) / sqrt(vcov(fit)["z", "z"]), 3.5)
    width <- function(...) diff(confint(fit, "z", ...)[1, ])
    bootstrap <- width(method = "boot_p", reps = 200, seed = 1, threads = 1)
    expect_lt(abs(log(bootstrap / width(method = "wald"))), 0.25)

    in_r <- function(sample) coef(fit_mle(sample, "exponential"))
    study <- run_study(
      life_dist("exponential", rate = 1), design, list(core = est_mle(), r = in_r), reps = 8,
      seed = 1, threads = 1
    )
    means <- summary(study)$bias
    expect_equal(means[1], means[length(means)], tolerance = 1e-6)
  })
}

test_that("residuals are independent standard exponentials, and positions lie on the curve", {
  designs <- list(
    design_progressive(rep(1, 3000), 0.4, "adaptive", group_size = 3),
    design_rss(3, 1000, "neoteric"), design_rss(3, 1000, ranks = c(1, 2, 2), stages = 2),
    design_records(3, scheme = "ranked", cycles = 1000),
    design_records(3, "lower", 2, scheme = "ranked", cycles = 1000)
  )
  for (design in designs) {
    fit <- fit_mle(draw_sample(design, truth, seed = 2), "weibull")
    residuals <- residuals(fit)
    expect_gt(ks.test(residuals, pexp)$p.value, 0.01)
    expect_lt(abs(cor(residuals[-1], residuals[-3000])), 0.06)
    positions <- lapply(core_positions(fit$data, 1)[[1]], `[`, c(500, 1500, 2500))
    expect_equal(positions$log_survival, -positions$x^1.5, tolerance = 0.06)
  }
})

test_that("the test of fit sees a wrong family through each kind of dependence", {
  designs <- list(
    design_progressive(rep(1, 60), c(0.3, 1), "improved_adaptive", group_size = 2),
    design_rss(3, 20, "neoteric"), design_rss(3, 20, stages = 2, time = 1.2),
    design_records(3, scheme = "ranked", cycles = 20)
  )
  for (design in designs) {
    sample <- draw_sample(design, life_dist("weibull", shape = 2.5, scale = 1), seed = 3)
    p_value <- function(family) gof(fit_mle(sample, family), reps = 99, seed = 1)$p_value[2]
    expect_gt(p_value("weibull"), 0.01)
    expect_equal(p_value("exponential"), 0.01)
  }
})

test_that("a unit that never fails is censored by a clock, and otherwise the test is refused", {
  cured <- life_dist(family_cured("weibull"), shape = 1.5, scale = 1, cured = 0.9)
  for (name in c("hybrid", "improved", "inspection", "timed_ranks", "timed_neoteric")) {
    samples <- draw_replicates(scheme_cases[[name]]$design, cured, 1, 1:30)
    expect_true(all(is.finite(unlist(lapply(samples, function(one) as_recorded(one)$x)))))
  }
  for (name in c("generalized", "adaptive", "last", "neoteric", "double", "records")) {
    design <- scheme_cases[[name]]$design
    expect_input_error(draw_replicates(design, cured, 1, 1:30), "would never end")
  }
})

test_that("a test that never ends is a counted failure", {
  cured <- life_dist(family_cured("exponential"), rate = 1, cured = 0.5)
  design <- scheme_cases$adaptive$design
  drawn <- draw_from_spec(design, known_spec(cured), c(1, 1, 1), 1:40, keep_errors = TRUE)
  is_endless <- vapply(drawn, inherits, NA, "ordlife_error_input")
  estimators <- list(core = est_mle(family = "exponential"), r = function(sample) c(rate = 1))
  study <- run_study(cured, design, estimators, reps = 40, seed = 1, threads = 1)
  expect_gt(sum(is_endless), 0)
  failures <- study_failures(study)
  expect_setequal(failures$estimator, names(estimators))
  expect_setequal(failures$count, sum(is_endless))

  sample <- drawn[!is_endless][[1]]
  expect_warning(
    tests <- gof(cured, sample, reps = 99, seed = 1, threads = 1),
    class = "ordlife_warning_accuracy"
  )
  expect_gt(attr(tests, "failed_refits"), 10)
})

test_that("failures have modes, and a stop by the clock has none", {
  modes <- life_dist(family_series(a = "exponential", b = "exponential"), a.rate = 1, b.rate = 0.5)
  sample <- draw_sample(design_progressive(rep(1, 2000), 0.2, group_size = 2), modes, seed = 1)
  table <- as.data.frame(sample)
  expect_identical(is.na(table$mode), table$status == 0)
  exposure <- 2 * sum(table$x * (table$removed + table$status))
  expected <- c(table(table$mode)) / exposure
  expect_equal(unname(coef(fit_mle(sample, modes$family))), unname(expected), tolerance = 1e-7)
})

test_that("a finite population is ranked by its own variable, with ties broken at random", {
  withr::local_seed(1)
  units <- data.frame(value = trees$Volume, size = round(trees$Girth / 4))
  spec <- finite_spec(as_population(units, "value", "size", TRUE))
  designs <- list(design_rss(3), design_rss(3, stages = 2), design_rss(3, scheme = "neoteric"))
  for (design in designs) {
    by_core <- lapply(draw_from_spec(design, spec, 1, 1:1500), as_recorded)
    in_r <- replicate(400, simplify = FALSE, {
      as_recorded(draw_sample(design, units, value = "value", rank_by = "size"))
    })
    expect_lt(largest_difference(by_core, in_r), 4)
  }
})

test_that("the records of a finite population are those of a random order, until it runs out", {
  withr::local_seed(1)
  values <- rep(1:40, 2)
  designs <- list(design_records(2, "lower", 2), design_records(2, scheme = "ranked"))
  for (design in designs) {
    by_core <- draw_from_spec(design, finite_spec(list(values = values)), 1, 1:1000, TRUE)
    in_r <- replicate(400, tryCatch(draw_sample(design, values), error = identity), FALSE)
    recorded <- function(all) lapply(Filter(function(s) !inherits(s, "error"), all), as_recorded)
    expect_lt(largest_difference(recorded(by_core), recorded(in_r)), 4)
  }
  expect_input_error(
    draw_from_spec(design_records(4), finite_spec(list(values = 1:3)), 1, 1), "ran out"
  )
})

test_that("every scheme's table reads back with its likelihood, alone or pooled", {
  samples <- lapply(scheme_cases, function(case) draw_sample(case$design, truth, seed = 3))
  for (sample in c(samples, list(do.call(c, samples)))) {
    again <- as_life_data(as.data.frame(sample))
    expect_equal(log_likelihood_of(again), log_likelihood_of(sample))
    expect_null(again$covariates)
  }
})

test_that("a filled field sheet reads back with its likelihood", {
  for (name in c("groups", "timed_neoteric", "double", "lower_records", "adaptive", "inspection")) {
    design <- scheme_cases[[name]]$design
    table <- as.data.frame(draw_sample(design, truth, seed = 3))
    sheet <- field_sheet(design)
    if (name == "double") sheet <- sheet[order(sheet$rank), ]
    names(table)[names(table) == "x"] <- "value"
    filled <- intersect(c("value", "status", "removed", "lower", "upper"), names(table))
    sheet[filled] <- table[filled]
    if (name == "adaptive") sheet$status <- 1
    expect_equal(log_likelihood_of(as_life_data(sheet)), log_likelihood_of(as_life_data(table)))
  }
})

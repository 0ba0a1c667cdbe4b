exponential <- life_dist("exponential", rate = 2)

# Each of `measures` in `table` (a summary) must lie within 4 standard errors of `expected`.
expect_measures <- function(table, ...) {
  expected <- list(...)
  for (measure in names(expected)) {
    errors <- (table[[measure]] - expected[[measure]]) / table[[paste0(measure, "_mcse")]]
    expect_lt(max(abs(errors)), 4, label = measure)
  }
}

mixed_study <- function(reps = 200, ...) {
  run_study(
    usual_truth("chen"), list(srs = design_srs(6), stopped = design_censored(9, time = 2)),
    list(
      mle = est_mle(interval = c("wald", "boot_t"), reps = 20), bayes = est_bayes(chen_priors),
      mcmc = est_bayes(chen_priors, method = "gibbs", draws = 100, warmup = 50, chains = 2),
      own = function(sample) c(beta = runif(1))
    ),
    reps = reps, seed = 1, targets = list(reliability = 1), ...
  )
}

test_that("the measures are those of the exponential's known sampling law", {
  n <- 10
  study <- run_study(
    exponential, list(design_srs(n), design_records(n), design_progressive(rep(2, n))),
    est_bayes(interval = "equal_tailed", loss = loss_entropy(1)),
    reps = 20000, seed = 1
  )
  # The estimate is (n - 1) / T, which is unbiased, and the interval is exact.
  expect_measures(summary(study),
    mean = 2, bias = 0, mse = 4 / (n - 2), risk = digamma(n) - log(n - 1), coverage = 0.95,
    width = 2 * diff(qgamma(c(0.025, 0.975), n)) / (n - 1)
  )
})

test_that("the summary is that of the kept replicates, and each can be drawn again", {
  study <- mixed_study(keep = TRUE)
  kept <- as.data.frame(study, replicates = TRUE)
  own <- subset(
    kept, design == "stopped" & estimator == "mle" & interval == "wald" & target == "beta"
  )
  row <- subset(
    summary(study), design == "stopped" & estimator == "mle" & interval == "wald" & target == "beta"
  )
  squares <- na.omit((own$estimate - 0.6)^2)
  expect_close(
    row[c("mse", "mse_mcse")], c(mean(squares), sd(squares) / sqrt(length(squares))), 1e-12
  )
  expect_close(row$coverage, mean(own$lower <= 0.6 & own$upper >= 0.6, na.rm = TRUE), 1e-12)
  expect_equal(row$failed, sum(!is.na(own$cause)))
  fit <- fit_mle(study_sample(study, 77, "stopped"), "chen")
  expect_close(
    own[77, c("estimate", "lower")], c(coef(fit)[1], confint(fit, 1, method = "wald")[1]), 1e-9
  )
})

test_that("a study's quadrature meets 1e-4 on estimates and 1e-3 on interval ends", {
  cases <- list(
    chen = design_rss(7), chen = design_records(6), weibull = design_srs(5),
    powerfn = design_rss(3, 2), shanker = design_srs(4)
  )
  losses <- list(loss_squared(), loss_linex(1))
  for (i in seq_along(cases)) {
    family <- names(cases)[i]
    truth <- usual_truth(family)
    prior <- priors_about(family, coef(truth), shape = 3)
    study <- run_study(
      truth, cases[[i]], est_bayes(prior, loss = losses, interval = bayesian_intervals),
      reps = 60, seed = 1, keep = TRUE
    )
    kept <- as.data.frame(study, replicates = TRUE)
    exact <- do.call(rbind, lapply(1:60, function(replicate) {
      fit <- fit_bayes(study_sample(study, replicate), family, prior)
      questions <- plan_scenarios(study)[[1]]$estimators[[1]]$questions
      list2DF(core_answer(fit, questions)[c("estimate", "lower", "upper")])
    }))
    expect_close(kept$estimate, exact$estimate, 1e-4)
    expect_close(c(kept$lower, kept$upper), c(exact$lower, exact$upper), 1e-3)
  }
})

test_that("a study's interval for a location is as good when the posterior is a funnel", {
  truth <- life_dist("normal", mean = 10, sd = 1)
  prior <- list(mean = prior_normal(8, 1), sd = prior_gamma(1, 1))
  design <- design_censored(200, failures = 2)
  study <- run_study(truth, design, est_bayes(prior), reps = 40, seed = 1, keep = TRUE)
  kept <- subset(as.data.frame(study, replicates = TRUE), target == "mean")
  exact <- vapply(kept$replicate, FUN.VALUE = double(2), function(replicate) {
    confint(fit_bayes(study_sample(study, replicate), "normal", prior), "mean")
  })
  expect_close(rbind(kept$lower, kept$upper), exact, 1e-3)
})

test_that("a study's means meet 1e-4 when few of many units fail", {
  for (family in c("weibull", "loglogistic")) {
    truth <- life_dist(family, shape = 7, scale = 1.5)
    prior <- list(shape = prior_gamma(2, 0.2), scale = prior_gamma(2, 0.7))
    study <- run_study(
      truth, design_censored(400, failures = 4), est_bayes(prior),
      reps = 100, targets = list(reliability = 1.4), seed = 1, keep = TRUE
    )
    kept <- as.data.frame(study, replicates = TRUE)
    exact <- vapply(1:100, FUN.VALUE = double(3), function(replicate) {
      fit <- fit_bayes(study_sample(study, replicate), family, prior)
      c(coef(fit), predict(fit, "reliability", 1.4)$estimate)
    })
    expect_close(kept$estimate[order(kept$replicate)], exact, 1e-4)
  }
})

test_that("a study refines the marginal of a lone parameter that falls off steeply", {
  truth <- life_dist("chen", beta = 0.4, lambda = 0.46)
  prior <- list(beta = prior_gamma(2, 3.6))
  fixed <- c(lambda = 0.46)
  estimator <- est_bayes(prior, fixed = fixed)
  study <- run_study(truth, design_rss(4), estimator, reps = 300, seed = 1, keep = TRUE)
  kept <- subset(as.data.frame(study, replicates = TRUE), target == "beta")
  exact <- vapply(kept$replicate, FUN.VALUE = double(2), function(replicate) {
    confint(fit_bayes(study_sample(study, replicate), "chen", prior, fixed))
  })
  expect_lt(max(abs(cbind(kept$lower, kept$upper) - t(exact)) / (exact[2, ] - exact[1, ])), 1e-3)
})

test_that("a study finds the shortest interval when a reliability's posterior has a dip", {
  prior <- list(shape = prior_gamma(2, 1.7), rate = prior_gamma(2, 39))
  study <- run_study(
    life_dist("gompertz", shape = 1.2, rate = 0.12), design_censored(200, failures = 2),
    est_bayes(prior),
    reps = 100, targets = list(reliability = 1.7), seed = 2, keep = TRUE
  )
  kept <- subset(as.data.frame(study, replicates = TRUE), startsWith(target, "reliability"))
  exact <- vapply(kept$replicate, FUN.VALUE = double(2), function(replicate) {
    fit <- fit_bayes(study_sample(study, replicate), "gompertz", prior)
    unlist(predict(fit, "reliability", 1.7)[c("lower", "upper")])
  })
  expect_lt(max(abs(cbind(kept$lower, kept$upper) - t(exact))), 1e-3)
})

test_that("a study's HPD intervals for curves meet 1e-3 where the curve levels off or turns back", {
  cases <- list(
    list(life_dist("powerfn", shape = 2, scale = 1), design_rss(7), 0.7),
    list(life_dist("loglogistic", shape = 3, scale = 1), design_records(4), 1),
    list(life_dist("weibull", shape = 2, scale = 1), design_censored(20, failures = 3), 0.8)
  )
  for (case in cases) {
    truth <- case[[1]]
    prior <- priors_about(truth$family$name, coef(truth), shape = 3)
    targets <- list(reliability = case[[3]], hazard = case[[3]])
    study <- run_study(
      truth, case[[2]], est_bayes(prior),
      reps = 20, targets = targets, seed = 1, keep = TRUE
    )
    kept <- as.data.frame(study, replicates = TRUE)
    for (type in names(targets)) {
      rough <- kept[startsWith(kept$target, type), ]
      exact <- do.call(rbind, lapply(rough$replicate, function(replicate) {
        fit <- fit_bayes(study_sample(study, replicate), truth$family, prior)
        suppressWarnings(predict(fit, type, case[[3]]), "ordlife_warning_no_moment")
      }))
      bounded <- is.finite(exact$upper)
      expect_identical(is.finite(rough$upper), bounded)
      errors <- abs(rough[c("lower", "upper")] - exact[c("lower", "upper")])
      expect_lt(max((errors / (exact$upper - exact$lower))[bounded, ]), 1e-3)
    }
  }
})

test_that("chains that run side by side each see their own sample", {
  prior <- priors_about("powerfn", usual_parameters$powerfn)
  estimators <- list(
    exact = est_bayes(prior), chain = est_bayes(prior, method = "mcmc", chains = 3)
  )
  designs <- list(design_rss(3, 4), design_censored(12, time = 2.5))
  study <- run_study(usual_truth("powerfn"), designs, estimators, reps = 40, seed = 1, keep = TRUE)
  estimates <- with(as.data.frame(study, replicates = TRUE), split(estimate, estimator))
  expect_close(estimates$chain, estimates$exact, 0.04)
})

test_that("results are identical for any threads and chunks, and after a fork", {
  one <- mixed_study(threads = 1)
  expect_identical(mixed_study(threads = 3)$tallies, one$tallies)
  skip_on_os("windows")
  forked <- parallel::mccollect(parallel::mcparallel(mixed_study(threads = 2)$tallies))
  expect_identical(forked[[1]], one$tallies)
})

test_that("efficiency is measured against a design or an estimator, with an honest error", {
  efficiency <- function(seed, reference, row) {
    study <- run_study(
      exponential, list(few = design_srs(15), many = design_srs(30)),
      list(
        mle = est_mle(interval = "none"),
        unbiased = est_bayes(loss = loss_weighted(), interval = "none")
      ),
      reps = 2000, seed = seed
    )
    summary(study, reference)[row, ]
  }
  mse <- function(n) (n + 2) / (n - 1) / (n - 2)
  for (case in list(list("few", 3, mse(15) / mse(30)), list("mle", 2, mse(15) * 13))) {
    runs <- do.call(rbind, lapply(1:40, efficiency, case[[1]], case[[2]]))
    expect_measures(runs[1, ], efficiency = case[[3]])
    expect_close(mean(runs$efficiency_mcse), sd(runs$efficiency), 0.3)
  }
})

test_that("targets, other families and future values have their own truths", {
  study <- run_study(
    exponential, design_srs(8), list(right = est_bayes(), wrong = est_mle(family = "lognormal")),
    reps = 1000, seed = 1,
    targets = list(hazard = 1, mrl = 2, mean = TRUE, future = c(rank = 2, size = 3))
  )
  table <- summary(study)
  expect_equal(table$truth[1:7], c(2, 2, 0.5, 0.5, NA, NA, NA))
  expect_measures(table[5, ], coverage = 0.95, mean = 8 / 7 * (1 / 3 + 1 / 2) / 2)
  expect_true(is.na(table$bias[6]) && is.finite(table$mean[6]))
})

test_that("failures are counted by cause, and none is averaged in", {
  own <- function(sample) {
    list(estimate = coef(fit_mle(sample, "exponential")), lower = 1, upper = 3)
  }
  study <- run_study(
    exponential, design_censored(2, time = 0.25),
    list(mle = est_mle(), own = own, bayes = est_bayes(loss = loss_linex(-0.4))),
    reps = 1000, seed = 1
  )
  failures <- subset(study_failures(study), missing == "estimate")
  expect_identical(failures$cause, c("no_mle", "no_mle", "improper", "no_moment"))
  expect_close(failures$count[1:3], rep(1000 * exp(-1), 3), 0.15)
  expect_true(all(as.data.frame(study_sample(study, failures$first[1]))$upper == Inf))
  expect_close(summary(study)$mean[2], summary(study)$mean[1], 1e-9)
  expect_output(print(study), "no_moment")
})

test_that("the wide table keeps each figure and users' labels as text", {
  designs <- list("=1+1" = design_srs(5), "a|b" = design_rss(5))
  study <- run_study(usual_truth("chen"), designs, est_mle(), reps = 50, seed = 1)
  wide <- study_table(study, c("mse", "coverage"), digits = 8, mcse = FALSE)
  expect_named(wide, c("target", "=1+1 mse", "=1+1 coverage", "a|b mse", "a|b coverage"))
  expect_close(as.double(wide[["a|b mse"]]), summary(study)$mse[3:4], 1e-7)
  skip_if_not_installed("knitr")
  expect_match(knitr::kable(wide, "pipe")[1], "a&#124;b mse", fixed = TRUE)
})

test_that("a study that is stopped resumes to the identical result", {
  path <- withr::local_tempfile(fileext = ".rds")
  # The bar speaks after each chunk, and so can stop the study there.
  tryCatch(mixed_study(checkpoint = path, progress = TRUE), message = identity)
  expect_identical(readRDS(path)$state$done, c(64, 0))
  expect_identical(mixed_study(checkpoint = path, threads = 1)$tallies, mixed_study()$tallies)
  expect_identical(list.files(dirname(path), basename(path)), basename(path))

  before <- tools::md5sum(path)
  expect_refusal(mixed_study(reps = 300, checkpoint = path), "other `reps`")
  expect_identical(tools::md5sum(path), before)
  writeLines("notes", path)
  expect_refusal(mixed_study(checkpoint = path), "is not a checkpoint")
  expect_identical(readLines(path), "notes")
})

test_that("a killed process resumes, and an interrupt is obeyed", {
  skip_on_cran()
  skip_on_os("windows")
  path <- withr::local_tempfile(fileext = ".rds")
  long <- function(...) {
    run_study(usual_truth("chen"), design_rss(7), est_bayes(), 20000, 1, ...)$tallies
  }
  job <- parallel::mcparallel(long(checkpoint = path))
  while (!file.exists(path)) Sys.sleep(0.01)
  tools::pskill(job$pid, tools::SIGKILL)
  suppressWarnings(parallel::mccollect(job))
  expect_lt(readRDS(path)$state$done, 20000)
  expect_identical(long(checkpoint = path), long())

  endless <- est_mle(interval = "boot_p", reps = 1e7)
  expect_interruptible(run_study(usual_truth("gamma"), design_rss(9, 99), endless))
})

test_that("a cluster gives the identical result, even when a worker is killed", {
  skip_on_cran()
  skip_if_not_installed("future")
  lomax <- life_family("lomax", survival = ~ (1 + x)^-shape, pars = c(shape = "positive"))
  victim <- withr::local_tempfile()
  fragile <- function(sample) {
    if (file.exists(victim) && Sys.getpid() == readRDS(victim)) {
      tools::pskill(Sys.getpid(), tools::SIGKILL)
    }
    c(shape = runif(1))
  }
  study <- function() {
    estimators <- list(est_mle(), est_bayes(), fragile)
    run_study(life_dist(lomax, shape = 2), design_rss(4), estimators, 1500, 1, threads = 1)$tallies
  }
  expected <- study()
  cluster <- parallel::makeCluster(2)
  withr::defer(for (i in 1:2) try(parallel::stopCluster(cluster[i]), silent = TRUE))
  workers <- unlist(parallel::clusterCall(cluster, Sys.getpid))
  previous <- future::plan(future::cluster, workers = cluster)
  withr::defer(future::plan(previous))
  expect_identical(expect_silent(study()), expected)
  saveRDS(workers[2], victim)
  expect_warning(expect_identical(study(), expected), class = "ordlife_warning_worker")
})

test_that("bad studies are refused before any work", {
  study <- function(estimators = est_mle(), ...) {
    run_study(exponential, design_srs(5), estimators, ...)
  }
  expect_refusal(run_study("chen", design_srs(5), est_mle()), "`truth`")
  expect_refusal(study(list(est_mle(), est_mle())), "two called \"mle\"")
  expect_refusal(study(targets = list(survivor = 1)), "\"reliability\"")
  expect_refusal(study(targets = list(future = 1)), "`rank` and a `size`")
  expect_refusal(study(function(x) c(mean = 1)), "not a target")
  expect_refusal(study(function(x) stop("broken")), "broken")
  expect_refusal(study(reps = 1e8, keep = TRUE), "10,000,000")
  expect_refusal(study(est_bayes(method = "mcmc", draws = 2e6)), "1,000,000")
  expect_refusal(est_mle(interval = "hpd"), "\"wald\"")
  expect_error(study(est_mle(family = "giw")), class = "ordlife_error_unidentified")
})

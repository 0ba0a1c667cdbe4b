weibull <- life_dist("weibull", shape = 1.5, scale = 2)
cdf_at <- function(p) function(x) pweibull(x, p[["shape"]], p[["scale"]])
quantile_at <- function(p) function(u) qweibull(u, p[["shape"]], p[["scale"]])
log_survival <- function(x, p) pweibull(x, p[[1]], p[[2]], lower.tail = FALSE, log.p = TRUE)
values_of <- function(sample) as.data.frame(sample)$x

expect_minimum <- function(fit, objective, tolerance = 1e-7) {
  label <- paste(fit$family$name, fit$criterion)
  expect_lt(distance_from_minimum(objective, coef(fit)), tolerance, label = label)
}

test_that("every family's estimates minimise the textbook criteria", {
  fixtures <- c(family_fixtures(), family_fixtures(test_path("families", "composed"))["shifted"])
  for (name in names(fixtures)) {
    fixture <- fixtures[[name]]
    family <- if (is.null(fixture$family)) name else fixture$family()
    truth <- if (is.null(fixture$usual)) fixture$valid[[1]] else fixture$usual
    fixed <- truth[fixture$held]
    x <- values_of(draw_sample(design_srs(40), life_dist(family, truth), seed = 3))
    for (criterion in criteria) {
      expect_minimum(fit_by(criterion, x, family, fixed = fixed), tolerance = 1e-6, function(p) {
        textbook_criterion(
          criterion, x, function(t) call_with(fixture$cdf, c(p, fixed), x = t),
          function(u) unname(quantile(life_dist(family, c(p, fixed)), u))
        )
      })
    }
  }
})

test_that("a formula family, in closed form or as an integral, gives the built-in's estimates", {
  pars <- c(shape = "positive", scale = "positive")
  families <- list(
    life_family("closed", cumhaz = ~ (x / scale)^shape, pars = pars),
    life_family("integrated", hazard = ~ shape / x * (x / scale)^shape, pars = pars)
  )
  for (criterion in criteria) {
    expected <- coef(fit_by(criterion, bank_waits, "weibull"))
    for (family in families) {
      expect_equal(coef(fit_by(criterion, bank_waits, family)), expected, tolerance = 1e-7)
    }
  }
})

test_that("the optimum is the textbook's, less its value for a perfect fit", {
  x <- c(0.4, 1.1, 1.5, 2.6, 4.9)
  for (criterion in criteria) {
    fit <- fit_by(criterion, x, "weibull")
    value <- textbook_criterion(criterion, x, cdf_at(coef(fit)), quantile_at(coef(fit)))
    if (criterion %in% c("cvm", "ad", "ad_right", "ad_left")) {
      value <- value - textbook_criterion(criterion, (1:5 - 0.5) / 5, identity)
    }
    expect_equal(fit$optimum, if (criterion == "spacings") -value else value, tolerance = 1e-9)
    expect_equal(c(logLik(fit)), sum(dweibull(x, coef(fit)[1], coef(fit)[2], log = TRUE)))
  }
})

test_that("ties take the density, and weights are ties", {
  fit <- fit_mps(c(1, 2, 2, 2, 5), "weibull")
  expect_minimum(fit, function(p) {
    textbook_criterion("spacings", c(1, 2, 5), cdf_at(p)) - 2 * dweibull(2, p[1], p[2], log = TRUE)
  })
  for (criterion in criteria) {
    expect_equal(
      coef(fit_by(criterion, c(5, 2, 1), "weibull", weights = c(1, 3, 1))),
      coef(fit_by(criterion, c(1, 2, 2, 2, 5), "weibull"))
    )
  }
})

test_that("unbalanced ranked sets are compared with the mean of their units' laws", {
  sample <- draw_sample(design_rss(4, 6, ranks = c(1, 1, 3)), weibull, seed = 1)
  x <- values_of(sample)
  mixed <- function(u) (2 * pbeta(u, 1, 4) + pbeta(u, 3, 2)) / 3
  for (criterion in criteria) {
    expect_minimum(fit_by(criterion, sample, "weibull"), function(p) {
      pooled_quantile <- function(u) quantile_at(p)(inverse_of(mixed, c(0, 1))(u))
      textbook_criterion(criterion, x, function(t) mixed(cdf_at(p)(t)), pooled_quantile)
    })
  }
})

test_that("judged ranks and two stages have their own mixtures", {
  x <- c(0.3, 0.7, 0.9, 1.4, 2.2)
  # The lesser of two normal scores, with noise, is skew-normal.
  judged <- function(u) {
    slant <- -0.8 / sqrt(2 - 0.8^2)
    density <- function(z) 2 * dnorm(z) * pnorm(slant * z)
    vapply(qnorm(u), function(z) integrate(density, -Inf, z, rel.tol = 1e-12)$value, 0)
  }
  double <- function(u) 1 - (1 - u)^2 * (1 - u^2)
  laws <- list(list(judged, rss_data(x, 1, 2, 0.8)), list(double, rss_data(x, 1, 2, stages = 2)))
  for (law in laws) {
    for (criterion in c("spacings", "ad")) {
      expect_minimum(fit_by(criterion, law[[2]], "weibull"), tolerance = 1e-6, function(p) {
        textbook_criterion(criterion, x, function(t) law[[1]](cdf_at(p)(t)))
      })
    }
  }
})

test_that("progressive samples use the exact moments of their uniform order statistics", {
  x <- c(0.2, 0.5, 0.6, 1.3, 1.9)
  removed <- c(2, 0, 1, 0, 3)
  at_risk <- rev(cumsum(rev(removed + 1)))
  survival <- cumprod(at_risk / (at_risk + 1))
  variance <- cumprod(at_risk / (at_risk + 2)) - survival^2
  sample <- progressive_data(x, removed)
  expect_minimum(fit_mps(sample, "weibull"), function(p) {
    textbook_criterion("spacings", x, cdf_at(p)) - sum(removed * log_survival(x, p))
  })
  expect_minimum(fit_distance(sample, "weibull", "wls"), function(p) {
    sum((exp(log_survival(x, p)) - survival)^2 / variance)
  })
  # The first of three Weibull lives is a Weibull life of another scale.
  for (criterion in setdiff(criteria, "percentile")) {
    single <- coef(fit_by(criterion, sample, "weibull"))
    grouped <- coef(fit_by(criterion, progressive_data(x, removed, group_size = 3), "weibull"))
    expect_equal(grouped, single * c(1, 3^(1 / single[[1]])), tolerance = 1e-8)
  }
})

test_that("under random censoring the positions are Kaplan and Meier's", {
  skip_if_not_installed("survival")
  fans <- survival::genfan
  fans$hours <- fans$hours + seq_along(fans$hours) / 1000
  lives <- survival::Surv(fans$hours, fans$status)
  curve <- summary(survival::survfit(lives ~ 1))
  middle <- 1 - (curve$surv + c(1, head(curve$surv, -1))) / 2
  expect_minimum(fit_distance(lives, "weibull", "cvm"), function(p) {
    sum((cdf_at(p)(curve$time) - middle)^2)
  })
})

test_that("spacings keep the factors of entry times and intervals", {
  sample <- censored_data(c(1, 2, 3, 2.5, 4), c(1, 2, 3, 3.5, Inf), c(0.5, 0.8, 2.1, 0.5, 1))
  expect_minimum(fit_mps(sample, "weibull"), function(p) {
    -sum(log(diff(cdf_at(p)(c(0.5, 1, 2, 3, Inf))))) - log(diff(cdf_at(p)(c(2.5, 3.5)))) -
      log_survival(4, p) + sum(log_survival(c(0.5, 0.5, 0.8, 2.1, 0.5, 1), p))
  })
})

test_that("records are spaced in the cumulative hazard", {
  x <- c(0.6, 1.4, 1.7, 3.1, 3.9)
  levels <- list(
    upper = function(p) -log_survival(x, p), lower = function(p) -log(cdf_at(p)(rev(x)))
  )
  for (type in names(levels)) {
    sample <- record_data(if (type == "upper") x else rev(x), type, k = 2)
    expect_minimum(fit_mps(sample, "weibull"), function(p) {
      2 * max(levels[[type]](p)) - sum(log(diff(c(0, levels[[type]](p)))))
    })
  }
})

test_that("the estimates close in on the truth under every kind of design", {
  designs <- list(
    design_rss(4, 500, ranks = c(1, 1, 2)), design_rss(3, 500, "neoteric"),
    design_rss(3, 500, time = 2), design_censored(3000, time = 1.5),
    design_progressive(rep(1, 1500), time = 0.7, scheme = "adaptive"),
    design_progressive(rep(1, 1500), group_size = 2), design_inspection(2000, c(0.5, 1, 2, 3)),
    design_records(2000, k = 1000)
  )
  for (design in designs) {
    offered <- switch(design$kind, inspection = criteria[-1], records = criteria[1], criteria)
    estimators <- sapply(offered, est_by, interval = "none", simplify = FALSE)
    table <- summary(run_study(weibull, design, estimators, reps = 8, seed = 1))
    expect_lt(max(sqrt(table$mse) / coef(weibull)[table$target]), 0.06, label = format(design))
  }
  # Which a fit that ignored unbalanced ranks would not.
  ignoring <- run_study(weibull, designs[[1]], est_mps(rho = 0), reps = 8, seed = 1)
  expect_gt(max(sqrt(summary(ignoring)$mse) / coef(weibull)), 0.3)
})

test_that("the estimates are near the truth in large field samples, which no design gives", {
  withr::local_seed(1)
  n <- 20000
  life <- rweibull(n, 1.5, 2)
  time <- rexp(n, 0.4)
  has_failed <- life < time
  visit <- ceiling(time * 20) / 20
  samples <- list(
    random = censored_data(pmin(life, time), ifelse(has_failed, life, Inf)),
    limits = censored_data(ifelse(life < visit / 3, -Inf, life), pmax(life, visit / 3)),
    once = censored_data(ifelse(life < visit, -Inf, visit), ifelse(life < visit, visit, Inf)),
    late = censored_data(life[!has_failed], life[!has_failed], time[!has_failed])
  )
  for (name in names(samples)) {
    for (criterion in switch(name, once = criteria[-1], late = criteria[1], criteria)) {
      found <- coef(fit_by(criterion, samples[[name]], "weibull"))
      expect_lt(max(abs(found / coef(weibull) - 1)), 0.04, label = paste(name, criterion))
    }
  }
})

test_that("the standard errors of spacings match their spread, in ranked sets too", {
  designs <- list(
    design_srs(300), design_rss(6, 50), design_rss(4, 100, ranks = c(1, 1, 4)),
    design_rss(5, 60, rho = 0.8, time = 2)
  )
  for (design in designs) {
    table <- summary(run_study(weibull, design, est_mps(), reps = 600, seed = 1))
    ratio <- table$width / (2 * qnorm(0.975)) / sqrt(table$mse - table$bias^2)
    expect_lt(max(abs(ratio - 1)), 0.1, label = format(design))
  }
})

test_that("a distance finds the lower of two minima", {
  y <- c(-3.1, -3, 0, 0.01, 0.02, 0.03, 0.04, 0.05)
  objective <- function(p) textbook_criterion("ls", y, function(t) pnorm(t, p[1], exp(p[2])))
  minima <- c(nlminb(c(-1, 0.5), objective)$objective, nlminb(c(0.02, -3.5), objective)$objective)
  expect_gt(max(minima), 1.5 * min(minima))
  for (start in list(NULL, c(mean = -1, sd = 1.6), c(mean = 0.02, sd = 0.03))) {
    expect_equal(fit_distance(y, "normal", "ls", start = start)$optimum, min(minima))
  }
})

test_that("spacings have a maximum where the likelihood of a threshold has none", {
  x <- c(3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487)
  family <- family_shifted("weibull")
  expect_error(fit_mle(x, family), class = "ordlife_error_no_mle")
  expect_minimum(fit_mps(x, family), tolerance = 1e-6, function(p) {
    textbook_criterion("spacings", x - p[["threshold"]], cdf_at(p))
  })
  expect_warning(
    fit_distance(x, "powerfn", "ls"), "leaves out", class = "ordlife_warning_nonregular"
  )
})

test_that("estimates follow the unit of time", {
  for (criterion in criteria) {
    expected <- coef(fit_by(criterion, appliances, "gamma"))
    for (unit in c(1e-60, 1e60)) {
      found <- coef(fit_by(criterion, appliances * unit, "gamma"))
      expect_equal(found * c(1, unit), expected, tolerance = 1e-7)
    }
  }
})

test_that("studies, bootstraps and tests of fit apply the fit's own estimator", {
  for (criterion in c("spacings", "cvm")) {
    design <- design_rss(3, 4, "minimum")
    study <- run_study(weibull, design, est_by(criterion), reps = 3, seed = 1, keep = TRUE)
    fit <- fit_by(criterion, study_sample(study, 2), "weibull")
    replicates <- as.data.frame(study, replicates = TRUE)
    expect_equal(replicates$estimate[replicates$replicate == 2], unname(coef(fit)))

    redrawn <- life_dist("weibull", coef(fit))
    refits <- run_study(redrawn, design, est_by(criterion), reps = 4000, seed = 2, keep = TRUE)
    shapes <- subset(as.data.frame(refits, replicates = TRUE), target == "shape")$estimate
    ends <- confint(fit, "shape", level = 0.5, method = "boot_p", reps = 4000, seed = 1)
    expect_equal(c(ends), quantile(shapes, c(0.25, 0.75), names = FALSE), tolerance = 0.025)
    expect_identical(
      confint(fit, method = "boot_t", reps = 50, seed = 1, threads = 1),
      confint(fit, method = "boot_t", reps = 50, seed = 1, threads = 2)
    )
  }
  fit <- fit_distance(window_glass, "exponential", "cvm")
  tests <- gof(fit, reps = 99, seed = 1)
  expect_equal(tests$statistic[3], fit$optimum + 1 / (12 * nobs(fit)))
  expect_equal(tests$p_value, rep(0.01, 3))
})

test_that("the fits work with the rest of the package", {
  spacings <- fit_mps(appliances, "chen")
  distance <- fit_distance(appliances, "chen", "ad_left")
  expect_output(print(summary(spacings)), "product of spacings.*Wald")
  expect_output(print(summary(distance, reps = 50)), "left-tail.*studentised bootstrap")
  expect_equal(c(confint(spacings)), coef(spacings) + qnorm(0.975) * spacings$se %o% c(-1, 1),
    ignore_attr = TRUE
  )
  expect_identical(update(distance, family = "weibull")$criterion, "ad_left")
  expect_setequal(compare_fits(spacings, distance)$model, c("chen (spacings)", "chen (ad_left)"))
  odds <- stress_strength(spacings, distance, reps = 50, seed = 1)
  expect_true(odds$lower < 0.5 && odds$upper > 0.5)
  withr::local_pdf(NULL)
  expect_silent(plot(distance))
})

test_that("what has no consistent form is refused by name", {
  expect_input_error(fit_distance(record_data(1:4), "weibull"), "from records")
  expect_input_error(fit_distance(censored_data(2:4, 2:4, rep(1, 3)), "weibull"), "truncated")
  expect_input_error(fit_mps(censored_data(1:3, 2:4), "weibull"), "all censored")
  expect_input_error(fit_mps(rss_data(1:3, 1:3, 3, status = c(1, 0, 1)), "weibull"), "at one time")
  expect_input_error(fit_mps(rss_data(1:3, 1:3, 3, NA), "weibull"), "cannot estimate `rho`")
  expect_input_error(fit_mps(c(rss_data(1:3, 1:3, 3), record_data(1:2)), "weibull"), "pooled with")
  expect_input_error(fit_mps(1:3, "weibull", weights = c(1, 0.5, 1)), "weight of 0.5")
  expect_input_error(fit_mps(time ~ voltage, "weibull", insulating_fluid), "no formula")
  expect_input_error(fit_distance(0:3, "exponential", "ad"), "Observation 1 is 0")
  modes <- mode_data(1:4, c("a", "b", "a", "b"))
  expect_input_error(fit_distance(modes, family_series(a = "gamma", b = "gamma")), "modes")
  expect_equal(coef(fit_distance(modes, "gamma")), coef(fit_distance(1:4, "gamma")))
  expect_input_error(fit_distance(1:3, "weibull", "ks"), "`criterion` must be")
  expect_input_error(run_study(weibull, design_records(5), est_distance(), 5, 1), "no consistent")

  distance <- fit_distance(appliances, "weibull")
  expect_input_error(vcov(distance), "no standard errors")
  expect_input_error(confint(distance, method = "wald"), "no standard errors")
  shared <- fit_mps(draw_sample(design_rss(3, 4, "neoteric"), weibull, seed = 1), "weibull")
  expect_input_error(confint(shared, method = "wald"), "share a set")

  for (criterion in criteria) {
    expect_error(fit_by(criterion, c(3, 3, 3), "weibull"), class = "ordlife_error_no_mle")
    survivors <- censored_data(1:3, rep(Inf, 3))
    expect_error(fit_by(criterion, survivors, "weibull"), class = "ordlife_error_no_mle")
  }
})

test_that("sizes beyond the limits are refused", {
  expect_input_error(fit_mps(rss_data(1:1001, 1:1001, 1001), "weibull"), "up to 1000 different")
  expect_input_error(fit_distance(rss_data(1:21, 1:21, 22, 0.9), "weibull"), "These units have 21")
  expect_input_error(fit_distance(1:3, "weibull", weights = rep(2e7, 3)), "at most 10000000")
})

test_that("random fits are the best that any start finds, or are rightly refused", {
  # The last two are level around their first guess.
  seeds <- c(1:100, 167, 1111)
  verdicts <- vapply(seeds, function(seed) judge_criterion_case(random_case(seed)), "")
  expect_identical(which(!verdicts %in% c("right", "refused")), integer())
  expect_gt(mean(verdicts == "right"), 0.6)
})

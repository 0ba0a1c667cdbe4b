deaths <- subset(survival::colon, etype == 2)
years <- survival::Surv(deaths$time / 365.25, deaths$status)
eruptions <- datasets::faithful$eruptions

test_that("a composed family names its parameters, and refuses what it cannot build", {
  expect_named(family_shifted("gamma")$pars, c("shape", "rate", "threshold"))
  expect_named(
    family_cured(family_mixture("exponential", "lindley", "exponential"))$pars,
    c("rate1", "theta2", "rate3", "weight1", "weight2", "cured")
  )
  expect_named(family_series(a = "exponential", b = "lindley")$pars, c("a.rate", "b.theta"))
  expect_named(family_series("exponential", "lindley")$pars, c("rate1", "theta2"))
  expect_input_error(family_shifted("normal"), "no start for a threshold")
  expect_input_error(family_cured(family_cured("weibull")), "two parameters called `cured`")
  expect_input_error(family_mixture("weibull"), "at least two")
  expect_input_error(family_mixture(a = "weibull", b = "weibull"), "without names")
  expect_input_error(family_series(a = "weibull", "weibull"), "a name of its own")
  expect_input_error(do.call(family_mixture, as.list(rep("weibull", 6))), "17 parameters")
  three <- family_mixture("exponential", "exponential", "exponential")
  expect_input_error(
    life_dist(three, rate1 = 1, rate2 = 2, rate3 = 3, weight1 = 0.7, weight2 = 0.6), "add up to 1.3"
  )
  expect_warning(family_mixture("giw", "weibull"), "gamma1", class = "ordlife_warning_unidentified")
})

test_that("each kind of composed family has the textbook likelihood under every scheme", {
  for (name in names(composed_fixtures)) {
    parameters <- composed_fixtures[[name]]$usual
    family <- fixture_family(name)
    source <- if (name == "shifted") life_dist(family, parameters) else usual_truth("weibull")
    for (data in every_kind_of_sample(source, 1)[-4]) {
      spec <- c(fit_spec(data, family, NULL), method = "mle")
      expect_equal(
        core_log_likelihood(spec, rbind(values_to_links(parameters, spec))),
        textbook_log_likelihood(data, name, parameters), tolerance = 1e-9, label = name
      )
    }
  }
})

test_that("a cured share with covariates is the maximum of the textbook likelihood", {
  fit <- fit_mle(
    survival::Surv(time / 365.25, status) ~ sex, family_cured("weibull"), deaths,
    anc = list(cured = ~node4)
  )
  time <- years[, 1]
  height <- function(p) {
    cured <- plogis(p[3] + p[5] * deaths$node4)
    scale <- exp(p[2] + p[4] * deaths$sex)
    sum(log(ifelse(
      deaths$status == 1, (1 - cured) * dweibull(time, exp(p[1]), scale),
      cured + (1 - cured) * pweibull(time, exp(p[1]), scale, lower.tail = FALSE)
    )))
  }
  control <- list(fnscale = -1, reltol = 1e-14, parscale = rep(0.05, 5))
  best <- optim(c(0, 1, 0, 0, 0), height, method = "BFGS", control = control, hessian = TRUE)
  expect_equal(fit$log_likelihood, best$value, tolerance = 1e-9)
  expect_equal(unname(free_links(fit)), best$par, tolerance = 1e-4)
  expect_equal(unname(fit$se[4:5]), sqrt(diag(solve(-best$hessian)))[4:5], tolerance = 1e-4)
})

test_that("what lies among the units that never fail is infinite", {
  truth <- life_dist(family_cured("gamma"), shape = 2, rate = 1, cured = 0.25)
  expect_equal(quantile_of_truth(truth, c(0.3, 0.74, 0.76)), c(qgamma(c(0.3, 0.74) / 0.75, 2), Inf))
  expect_identical(predict(truth, "mean")$estimate, Inf)
  expect_identical(predict(truth, "mrl", 1)$estimate, Inf)

  expect_warning(none <- fit_mle(eruptions, family_cured("gamma")), "`cured` = 0")
  expect_equal(suppressWarnings(predict(none, "mean"))$estimate, mean(eruptions))
})

test_that("units that never fail are drawn under a design that ends, and refused otherwise", {
  truth <- life_dist(family_cured("exponential"), rate = 1, cured = 0.4)
  drawn <- as.data.frame(draw_sample(design_censored(20000, time = 3), truth, seed = 1))
  expect_equal(mean(drawn$upper == Inf), 0.4 + 0.6 * exp(-3), tolerance = 0.02)
  expect_gt(ks.test(pexp(drawn$lower[drawn$upper < Inf]) / pexp(3), "punif")$p.value, 0.01)
  expect_input_error(draw_sample(design_srs(50), truth, seed = 1), "never fail")

  # The last time is a failure, so some units are redrawn with no end of their own.
  sample <- survival::Surv(c(1:6, 2.5, 3.5, 4.5, 5.5, 7), rep(c(1, 0, 1), c(6, 4, 1)))
  fit <- fit_mle(sample, family_cured("exponential"), fixed = c(cured = 0.5))
  for (one in simulate(fit, 20, seed = 1)) expect_true(all(is.finite(as.data.frame(one)$lower)))
})

test_that("the defective Gompertz has the Gompertz's fit, or a falling hazard that it points to", {
  rising <- fit_mle(eruptions, "defective_gompertz")
  expect_equal(coef(rising), coef(fit_mle(eruptions, "gompertz")))
  expect_warning(fit_mle(years, "gompertz"), "defective_gompertz")
  falling <- coef(fit_mle(years, "defective_gompertz"))
  exposure <- function(shape) sum(expm1(shape * years[, 1]) / shape)
  profile <- function(shape) {
    shape * sum(years[, 1] * years[, 2]) - sum(years[, 2]) * log(exposure(shape))
  }
  shape <- optimize(profile, c(-1, -0.01), maximum = TRUE, tol = 1e-10)$maximum
  rate <- sum(years[, 2]) / exposure(shape)
  expect_equal(falling, c(shape = shape, rate = rate), tolerance = 1e-6)
})

test_that("a mixture is where the EM algorithm ends, in any unit", {
  x <- datasets::faithful$waiting
  share <- as.double(x < 65)
  for (step in 1:300) {
    moments <- vapply(list(share, 1 - share), FUN.VALUE = double(2), function(w) {
      centre <- weighted.mean(x, w)
      c(centre, sqrt(weighted.mean((x - centre)^2, w)))
    })
    first <- mean(share) * dnorm(x, moments[1], moments[2])
    share <- first / (first + (1 - mean(share)) * dnorm(x, moments[3], moments[4]))
  }
  for (unit in c(1, 1e-8, 1e8)) {
    expect_warning(
      fit <- fit_mle(x * unit, family_mixture("normal", "normal")), "grows without bound",
      class = "ordlife_warning_nonregular"
    )
    expect_equal(unname(coef(fit)) / c(rep(unit, 4), 1), c(moments, mean(share)), tolerance = 1e-7)
  }
})

test_that("like components keep their order in estimates, intervals and draws", {
  gaps <- diff(unique(boot::coal$date))
  family <- family_mixture("exponential", "exponential")
  fit <- fit_mle(gaps, family)
  expect_gt(coef(fit)[["rate1"]], coef(fit)[["rate2"]])
  swapped <- c(rate1 = 0.6, rate2 = 2.7, weight1 = 0.2)
  expect_equal(coef(fit_mle(gaps, family, start = swapped)), coef(fit))
  for (method in c("profile", "boot_p")) {
    ends <- suppressWarnings(confint(fit, method = method, reps = 100, seed = 1))
    expect_gt(ends["rate1", 1], ends["rate2", 2])
  }
  study <- function(...) run_study(life_dist(family, swapped), design_srs(50), est_mle(...), 2)
  expect_input_error(study(), "fails soonest")
  # A held value names its component.
  expect_s3_class(suppressWarnings(study(c(rate1 = 0.6))), "life_study")
  held <- fit_mle(gaps, family, fixed = c(rate1 = 0.6))
  expect_gt(coef(held)[["rate2"]], 2)

  # So few values leave the components overlapping. The reference weighs draws from the prior.
  few <- gaps[1:15]
  withr::local_seed(1)
  for (second in list(prior_gamma(2, 1), prior_gamma(2, 1.5))) {
    prior <- list(rate1 = prior_gamma(2, 1), rate2 = second)
    draws <- cbind(rgamma(2e5, 2), rgamma(2e5, 2, second$parameters[[2]]), runif(2e5))
    draws <- draws[draws[, 1] > draws[, 2], ]
    weight <- Reduce(`*`, lapply(few, function(x) {
      draws[, 3] * dexp(x, draws[, 1]) + (1 - draws[, 3]) * dexp(x, draws[, 2])
    }))
    for (method in c("nuts", "mcmc", "importance")) {
      posterior <- suppressWarnings(fit_bayes(few, family, prior, method = method, seed = 1))
      counted <- if (method == "importance") posterior$log_weight > -Inf else TRUE
      expect_true(all(posterior$draws[counted, 1] >= posterior$draws[counted, 2]))
      expected <- colSums(draws * weight) / sum(weight)
      expect_equal(unname(coef(posterior)), expected, tolerance = 0.03, label = method)
    }
  }
})

test_that("three overlapping components have a posterior, though the last weight may vanish", {
  x <- boot::aircondit7$hours[seq(1, 24, 2)] / 60
  withr::local_seed(1)
  rates <- matrix(rgamma(3e5, 2), ncol = 3)
  highest <- pmax(rates[, 1], rates[, 2], rates[, 3])
  lowest <- pmin(rates[, 1], rates[, 2], rates[, 3])
  rates <- cbind(highest, rowSums(rates) - highest - lowest, lowest)
  weights <- proportions(matrix(rexp(3e5), ncol = 3), 1)
  chance <- Reduce(`*`, lapply(x, function(time) rowSums(weights * dexp(time, rates))))
  expected <- colSums(cbind(rates, weights[, 1:2]) * chance) / sum(chance)

  prior <- setNames(rep(list(prior_gamma(2, 1)), 3), paste0("rate", 1:3))
  family <- family_mixture("exponential", "exponential", "exponential")
  fit <- suppressWarnings(fit_bayes(x, family, prior, seed = 1))
  expect_equal(unname(coef(fit)), unname(expected), tolerance = 0.03)
})

test_that("a covariate on the weight does not let the components switch", {
  table <- data.frame(x = eruptions, z = seq_along(eruptions) %% 3)
  family <- family_mixture("lognormal", "lognormal")
  fit <- suppressWarnings(fit_mle(x ~ z, family, table, acts_on = "weight1"))
  expect_lt(coef(fit)[["meanlog1"]], coef(fit)[["meanlog2"]])
  ends <- confint(fit, method = "boot_p", reps = 20, seed = 1)
  expect_lt(ends["meanlog1", 2], ends["meanlog2", 1])
})

test_that("a composed family survives saving, and its study does not depend on threads", {
  path <- withr::local_tempfile()
  saveRDS(life_dist(fixture_family("nested"), composed_fixtures$nested$usual), path)
  truth <- readRDS(path)
  expect_identical(truth$version, 4L)
  study <- function(threads) {
    estimator <- est_mle(fixed = c(a2 = 3, b2 = 10), interval = "wald")
    design <- design_censored(100, time = 60)
    summary(suppressWarnings(run_study(truth, design, estimator, 40, seed = 1, threads = threads)))
  }
  expect_identical(study(1), study(2))
})

test_that("random composed families are fitted at least as well as from the truth", {
  verdicts <- vapply(1:25, function(seed) judge_composed_case(random_composed_case(seed)), "")
  expect_identical(setdiff(verdicts, c("right", "refused")), character())
  expect_gt(mean(verdicts == "right"), 0.6)
})

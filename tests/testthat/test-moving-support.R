# Supports whose ends the parameters move.

trees <- datasets::trees$Girth
quietly <- suppressWarnings
pareto <- life_family(
  "pareto", survival = ~ (s / x)^a, pars = c(a = "positive", s = "positive"),
  support = list(~s, Inf)
)
gpd <- life_family(
  "gpd", survival = ~ (1 + xi * x / sigma)^(-1 / xi), pars = c(sigma = "positive", xi = "real"),
  support = list(0, ~ ifelse(xi < 0, -sigma / xi, Inf))
)

# The Weibull's log-likelihood at its best shape and scale, for `x` (numeric).
best_weibull <- function(x) {
  profile <- function(shape) sum(dweibull(x, shape, mean(x^shape)^(1 / shape), log = TRUE))
  optimize(profile, c(0.2, 30), maximum = TRUE, tol = 1e-10)$objective
}

test_that("a threshold is the proper peak of its profile, in any unit and from any origin", {
  best <- optimize(function(t) best_weibull(trees - t), c(0, 8.2), maximum = TRUE, tol = 1e-9)
  for (change in list(c(1, 0), c(1e-9, 0), c(1e9, 0), c(1, -1e5))) {
    expect_warning(
      fit <- fit_mle(trees * change[1] + change[2], family_shifted("weibull")), "without bound",
      class = "ordlife_warning_nonregular"
    )
    expect_equal((coef(fit)[["threshold"]] - change[2]) / change[1], best$maximum, tolerance = 1e-6)
    expect_equal(fit$log_likelihood + length(trees) * log(change[1]), best$objective)
  }
})

test_that("a profile stays with the proper peak, and warns where its theory fails", {
  fit <- quietly(fit_mle(trees, family_shifted("weibull")))
  expect_warning(ends <- confint(fit), "`threshold`", class = "ordlife_warning_nonregular")
  fall <- function(t) 2 * (fit$log_likelihood - best_weibull(trees - t))
  expect_equal(fall(ends["threshold", 1]), qchisq(0.95, 1), tolerance = 1e-6)
  expect_gt(ends["shape", 1], 1)

  regular <- quietly(fit_mle(datasets::trees$Height, family_shifted("weibull")))
  expect_gt(coef(regular)[["shape"]], 2)
  expect_no_warning(confint(regular, method = "wald"))
})

test_that("without a proper peak, the refusal names the way that the likelihood rises", {
  family <- family_shifted("weibull")
  expect_error(
    fit_mle(boot::aircondit7$hours, family), "`threshold` grows.*closes in on a failure",
    class = "ordlife_error_no_mle"
  )
  left_skewed <- -datasets::rivers
  error <- expect_error(
    fit_mle(left_skewed, family), "`threshold` shrinks", class = "ordlife_error_no_mle"
  )
  scale <- optimize(maximum = TRUE, interval = c(10, 2000), tol = 1e-8, function(scale) {
    z <- left_skewed / scale - log(mean(exp(left_skewed / scale)))
    sum(z - exp(z) - log(scale))
  })
  expect_equal(error$log_likelihood, scale$objective, tolerance = 1e-5)
})

test_that("an end on the data has its closed form, and an interval that is nearly exact", {
  n <- length(trees)
  expect_warning(fit <- fit_mle(trees, pareto), "`s` = 8.3", class = "ordlife_warning_nonregular")
  expect_equal(coef(fit), c(a = 1 / mean(log(trees / 8.3)), s = 8.3))
  expect_identical(coef(fit)[["s"]], 8.3)
  expect_identical(fit$se[["s"]], NA_real_)

  fit <- quietly(fit_mle(trees, family_shifted("exponential")))
  excess <- mean(trees) - 8.3
  expect_no_warning(ends <- confint(fit, "threshold"))
  expect_equal(unname(ends[1, ]), 8.3 - c(excess * (0.05^(-1 / n) - 1), 0))
  expect_warning(confint(fit, method = "profile"), class = "ordlife_warning_nonregular")
  truth <- life_dist(fit$family, rate = 1, threshold = 2)
  study <- summary(quietly(run_study(truth, design_srs(30), est_mle(), 2000, seed = 1)))
  expect_equal(study$coverage[2], 1 - 0.05^(29 / 30), tolerance = 0.02)
  expect_equal(study$bias[2], 1 / 30, tolerance = 0.08)
})

test_that("units that were withdrawn before the first failure do not bound a threshold", {
  sample <- survival::Surv(c(1, 2, trees), rep(0:1, c(2, length(trees))))
  fit <- quietly(fit_mle(sample, family_shifted("exponential")))
  expect_equal(coef(fit), c(rate = 1 / (mean(trees) - 8.3), threshold = 8.3))

  inspected <- censored_data(floor(trees), floor(trees) + 1)
  fit <- quietly(fit_mle(inspected, family_shifted("exponential")))
  height <- function(p) {
    sum(log(pexp(floor(trees) + 1 - p[2], exp(p[1])) - pexp(floor(trees) - p[2], exp(p[1]))))
  }
  best <- optim(c(-1.5, 8.1), height, control = list(fnscale = -1, reltol = 1e-14))
  expect_equal(fit$log_likelihood, best$value, tolerance = 1e-8)
})

test_that("both ends may meet the data, however they are written", {
  uniform <- function(cdf, pars, support) {
    quietly(fit_mle(trees, life_family("uniform", cdf, pars = pars, support = support)))
  }
  direct <- uniform(~ (x - a) / (b - a), c(a = "real", b = "real"), list(~a, ~b))
  expect_identical(coef(direct), c(a = 8.3, b = 20.6))
  centred <- uniform(~ (x - m + w) / (2 * w), c(m = "real", w = "positive"), list(~ m - w, ~ m + w))
  expect_equal(coef(centred), c(m = 14.45, w = 6.15), tolerance = 1e-8)
  # With the centre held, the half-width must reach the further end.
  reach <- 6.15 * (exp(qchisq(0.95, 1) / 2 / length(trees)) - 1)
  ends <- quietly(confint(centred, "m"))
  expect_equal(unname(ends[1, ]), 14.45 + c(-reach, reach), tolerance = 1e-6)
  inverse <- uniform(~ r * x, c(r = "positive"), list(0, ~ 1 / r))
  expect_equal(coef(inverse), c(r = 1 / 20.6))
})

test_that("a generalized Pareto has its proper peak on either side of an exponential", {
  for (x in list(boot::aircondit7$hours, datasets::islands)) {
    height <- function(p) sum(-p[1] - (1 / p[2] + 1) * log(pmax(1 + p[2] * x / exp(p[1]), 0)))
    best <- optim(c(log(median(x)), 0.1), height, control = list(fnscale = -1, reltol = 1e-14))
    fit <- quietly(fit_mle(x, gpd))
    expect_equal(unname(free_links(fit)), best$par, tolerance = 1e-5)
  }
  expect_error(fit_mle(trees, gpd), "`xi` shrinks", class = "ordlife_error_no_mle")
})

test_that("a threshold's posterior has its closed form under every method", {
  n <- length(trees)
  excess <- mean(trees) - 8.3
  expected <- c(rate = (n - 1) / (n * excess), threshold = 8.3 - excess / (n - 2))
  family <- family_shifted("exponential")
  expect_equal(coef(fit_bayes(trees, family)), expected, tolerance = 1e-6)
  for (method in c("mcmc", "gibbs", "nuts", "importance", "lindley")) {
    found <- coef(fit_bayes(trees, family, method = method, seed = 1))
    expect_equal(found / expected, c(rate = 1, threshold = 1), tolerance = 0.01, label = method)
  }
  # Each chain of a study has its own sample, and so its own bound.
  truth <- life_dist(family, rate = 1, threshold = 2)
  estimators <- list(grid = est_bayes(), chain = est_bayes(method = "mcmc", draws = 2000))
  table <- summary(quietly(run_study(truth, design_srs(10), estimators, 100, seed = 1)))
  expect_equal(table$mean[3:4], table$mean[1:2], tolerance = 0.01)
})

test_that("a support that cannot hold the data, or that covariates would move, is refused", {
  family <- family_shifted("weibull")
  expect_input_error(fit_mle(trees, family, c(threshold = 9)), "failed by 8.3, but `threshold`")
  expect_input_error(
    fit_bayes(trees, family, list(threshold = prior_uniform(9, 10))), "held by its prior above"
  )
  for (acts_on in c("threshold", "time")) {
    expect_error(
      fit_mle(Girth ~ Height, family, datasets::trees, acts_on = acts_on),
      class = "ordlife_error_nonregular"
    )
  }
  steep <- life_dist(family, shape = 1.5, scale = 1, threshold = 0)
  expect_error(design_efficiency(design_rss(3), steep), class = "ordlife_error_nonregular")
  shifted <- quietly(fit_mle(Girth ~ Height, family, datasets::trees))
  moved <- transform(datasets::trees, Girth = Girth - coef(shifted)[["threshold"]])
  expect_equal(coef(shifted)[-3], coef(fit_mle(Girth ~ Height, "weibull", moved)), tolerance = 1e-6)
})

test_that("a parameter in any range keeps its printed scale in priors and regressions", {
  transmuted <- life_family(
    "transmuted", ~ (1 - exp(-r * x)) * (1 + l * exp(-r * x)),
    pars = list(r = "positive", l = c(-1, 1))
  )
  x <- boot::aircondit7$hours / 64
  height <- function(l, x) prod(exp(-x) * (1 - l + 2 * l * exp(-x)))
  moment <- function(k) {
    integrand <- function(l) l^k * height(l, x) * dnorm(l, 0.5, 0.6)
    integrate(Vectorize(integrand), -1, 1, abs.tol = 0)$value
  }
  fit <- fit_bayes(x, transmuted, list(l = prior_normal(0.5, 0.6)), c(r = 1))
  expect_equal(coef(fit)[["l"]], moment(1) / moment(0), tolerance = 1e-6)
  expect_equal(fit$log_evidence, log(moment(0) / diff(pnorm(c(-1, 1), 0.5, 0.6))), tolerance = 1e-6)

  table <- data.frame(x, group = rep(c("a", "b"), 12))
  fit <- fit_mle(x ~ group, transmuted, table, acts_on = "l", fixed = c(r = 1))
  best <- tapply(x, table$group, function(own) {
    optimize(height, c(-1, 1), own, maximum = TRUE, tol = 1e-10)$maximum
  })
  odds <- log((1 + best) / (1 - best))
  expect_equal(unname(coef(fit)), unname(c(best[1], odds[2] - odds[1])), tolerance = 1e-6)
  expect_output(print(fit), "log((l + 1) / (1 - l))", fixed = TRUE)
})

test_that("under a weak ranking a threshold is still the least value", {
  sample <- rss_data(trees[1:12], rep(1:3, 4), 3, rho = 0.3)
  expect_warning(fit <- fit_mle(sample, family_shifted("exponential")), "`threshold` = 8.3\\.")
  expect_false(fit$unbounded)
})

on_line <- function(formula, kind = "density", ranges = list(m = "real")) {
  family_of(formula, kind, ranges, support = c(-Inf, Inf))
}

integrated_twins <- list(
  lognormal = list(density = ~ dnorm(log(x), meanlog, sdlog) / x),
  gamma = list(density = ~ rate^shape * x^(shape - 1) * exp(-rate * x) / gamma(shape)),
  normal = list(density = ~ exp(-(x - mean)^2 / (2 * sd^2)) / (sd * sqrt(2 * pi))),
  lindley = list(density = ~ theta^2 / (1 + theta) * (1 + x) * exp(-theta * x)),
  weibull = list(hazard = ~ shape / scale * (x / scale)^(shape - 1)),
  gompertz = list(hazard = ~ rate * exp(shape * x))
)
integrated_twin <- function(name) {
  original <- unclass(as_family(name))[c("pars", "support")]
  do.call(life_family, c("twin", integrated_twins[[name]], original))
}

# Both tails of `family` at `values` (named numbers) must be those of R's distribution `name`.
expect_tails <- function(family, name, values, tolerance = 1e-10) {
  base_r <- function(prefix, x, ...) {
    do.call(paste0(prefix, name), c(list(x), unname(values), log.p = TRUE, ...))
  }
  for (what in c("cdf", "survival")) {
    x <- base_r("q", -c(1e4, 300, 27.6, 10, 2, 0.7), lower.tail = what == "cdf")
    x <- x[abs(x) > 1e-300 & x < family$support[2] & x > -Inf]
    exact <- base_r("p", x, lower.tail = what == "cdf")
    expect_close(log_curve(family, what, x, values), exact, tolerance)
  }
}

test_that("an integrated family is exact in both tails, in any unit and beside a pole", {
  gamma <- integrated_twin("gamma")
  for (shape in c(1e-3, 0.3, 1e4)) expect_tails(gamma, "gamma", c(shape = shape, rate = 1e-9))
  lognormal <- integrated_twin("lognormal")
  expect_tails(lognormal, "lnorm", c(meanlog = 20, sdlog = 1e-4))
  expect_tails(lognormal, "lnorm", c(meanlog = -300, sdlog = 3))
  weibull <- integrated_twin("weibull")
  expect_tails(weibull, "weibull", c(shape = 0.02, scale = 1e9))
  expect_tails(weibull, "weibull", c(shape = 300, scale = 1e-9))
  cauchy <- on_line(~ 1 / (pi * s * (1 + ((x - m) / s)^2)))
  logistic <- on_line(~ plogis((x - m) / s) / s, "hazard")
  for (values in list(c(m = 0, s = 1), c(m = 1e5, s = 1), c(m = -1e-9, s = 1e-11))) {
    expect_tails(cauchy, "cauchy", values)
    expect_tails(logistic, "logis", values)
    expect_tails(on_line(~ dnorm(x, m, s)), "norm", values)
  }
  density <- ~ (1 + x^2 / n)^(-(n + 1) / 2) / (sqrt(n) * beta(1 / 2, n / 2))
  student <- on_line(density, ranges = list())
  for (n in c(0.3, 1e9)) expect_tails(student, "t", c(n = n))
  beta <- family_of(~ x^(a - 1) * (1 - x)^(b - 1) / beta(a, b), "density", support = 0:1)
  expect_tails(beta, "beta", c(a = 0.1, b = 0.2))
})

test_that("the hazard keeps its digits where the density and the survival function vanish", {
  x <- c(40, 1e4, 1e9, 1e100)
  found <- log_curve(integrated_twin("normal"), "hazard", x, mean = 0, sd = 1)
  expect_close(exp(found), x + 1 / x - 2 / x^3 + 10 / x^5, 1e-8)
})

test_that("a pole may move with the support", {
  family <- family_of(~ (x - t)^(k - 1) * exp(-(x - t)) / gamma(k), "density", list(t = "real"),
    support = list(~t, Inf)
  )
  x <- 1024 + c(-1, 0, 2^-40, 0.5, 30)
  found <- log_curve(family, "survival", x, t = 1024, k = 0.2)
  expect_equal(found, pgamma(x - 1024, 0.2, lower.tail = FALSE, log.p = TRUE), tolerance = 1e-12)
  uniform <- family_of(~ 1 / (b - a), "density", list(a = "real", b = "real"),
    support = list(~a, ~b)
  )
  expect_equal(exp(log_curve(uniform, "cdf", -3:4, a = -2, b = 3)), punif(-3:4, -2, 3))
  delayed <- family_of(~rate, "hazard", list(t = "real"), support = list(~t, Inf))
  expect_equal(log_curve(delayed, "survival", 1:4, rate = 3, t = 2), c(0, 0, -3, -6))
})

test_that("a narrow addend is not missed beneath a broad one", {
  x <- c(5, 999.99, 1000.06)
  mixture <- on_line(~ 0.3 * dnorm(x, m, s) + 0.7 * dnorm(x))
  exact <- 0.3 * pnorm(x, 1000, 0.01, FALSE) + 0.7 * pnorm(-x)
  expect_close(exp(log_curve(mixture, "survival", x, m = 1000, s = 0.01)), exact, 1e-9)
  bump <- family_of(~ a * (1 + b * dnorm(x, 1000, 0.01)), "hazard", check = FALSE)
  exact <- 1e-3 * (x + 50 * pnorm(x, 1000, 0.01))
  expect_close(-log_curve(bump, "survival", x, a = 1e-3, b = 50), exact, 1e-10)
})

test_that("every design and method gives the built-in family's answers", {
  for (name in names(integrated_twins)) {
    twin <- integrated_twin(name)
    samples <- every_kind_of_sample(usual_truth(name), seed = 11)
    for (x in samples) {
      results <- function(family) with(fit_mle(x, family), c(estimate, se, log_likelihood))
      expect_close(results(twin), results(name), 1e-7)
    }
    if (!name %in% c("gamma", "weibull")) next
    prior <- priors_about(name, usual_parameters[[name]], NULL)
    results <- function(family) {
      bayes <- fit_bayes(samples$rss, family, prior)
      mle <- fit_mle(samples$inspected, family)
      c(
        coef(bayes), coef(update(bayes, method = "lindley")), confint(mle, method = "profile"),
        predict(mle, "mean")$upper, predict(mle, "quantile", 0.1)$lower
      )
    }
    expect_close(results(twin), results(name), 1e-6)
  }
})

test_that("regressions on time, on the hazard and on parameters match too", {
  results <- function(family, ...) {
    fit <- fit_mle(survival::Surv(time, status) ~ karno, family, survival::veteran, ...)
    c(coef(fit), fit$se, logLik(fit))
  }
  for (name in c("gamma", "weibull")) {
    twin <- integrated_twin(name)
    for (acts_on in c("time", "hazard", "shape")) {
      expect_close(results(twin, acts_on = acts_on), results(name, acts_on = acts_on), 1e-6)
    }
  }
})

test_that("a study does not depend on its threads, and matches the built-in family's", {
  study <- function(family, threads) {
    truth <- life_dist(family, shape = 2, rate = 3)
    design <- design_censored(30, failures = 20)
    found <- run_study(truth, design, est_mle(), 40, 1, threads = threads)
    unlist(summary(found)[c("mean", "mse", "width")])
  }
  twin <- unserialize(serialize(integrated_twin("gamma"), NULL))
  expect_identical(study(twin, 2), study(twin, 1))
  expect_close(study(twin, 2), study("gamma", 2), 1e-6)
})

test_that("jumps and corners are integrated, with the derivatives of a corner that moves", {
  lives <- with(survival::veteran, data.frame(time, failed = status == 1))
  x <- with(lives, survival::Surv(time, failed))
  steps <- expect_silent(family_of(~ ifelse(x <= 50, a, ifelse(x <= 200, b, c)), "hazard"))
  deaths <- table(cut(lives$time[lives$failed], c(0, 50, 200, Inf)))
  exposure <- diff(vapply(c(0, 50, 200, Inf), function(t) sum(pmin(lives$time, t)), 0))
  fit <- fit_mle(x, steps)
  expect_close(c(coef(fit), fit$se), c(deaths / exposure, sqrt(deaths) / exposure), 1e-8)

  x <- censored_data(c(-Inf, 1, 2, 2, 4, 4, 7), c(1, 2, 4, 4, 7, 7, Inf))
  laplace <- on_line(~ exp(-abs(x - m) / s) / (2 * s))
  closed <- on_line(~ ifelse(x < m, exp((x - m) / s) / 2, 1 - exp(-(x - m) / s) / 2), "cdf")
  results <- function(family) with(fit_mle(x, family), c(estimate[c("m", "s")], se[c("m", "s")]))
  expect_close(results(laplace), results(closed), 1e-7)
  # The corner's estimate is now a limit of the intervals, whose two sides are alike.
  x <- censored_data(c(-Inf, 2, 2, 4, 4, 6), c(2, 4, 4, 6, 6, Inf))
  expect_close(results(laplace), results(closed), 1e-4)
})

test_that("what is no density or hazard is refused, with the reason", {
  density <- function(formula, ...) family_of(formula, "density", ...)
  expect_refusal(density(~ 2 * r * exp(-r * x)), "integrates to 2 and not to 1")
  expect_refusal(density(~ 1.00001 * r * exp(-r * x)), "integrates to 1.00001 and")
  expect_refusal(density(~ r / (1 + x)), "no finite integral")
  expect_refusal(density(~ r * exp(-r * x) * (3 - 4 * exp(-r * x))), "is negative at x =")
  expect_refusal(family_of(~ r - x, "hazard"), "the hazard is negative at x =")
  expect_refusal(family_of(~ r / x, "hazard"), "no finite integral")
  expect_refusal(family_of(~ r / (r + x)^2, "hazard"), "rises only to 0.632121")
  expect_refusal(density(~ r * abs(sin(x))), "as simple as `x - a`")
  expect_refusal(density(~ abs(x - a) + abs(x - b)), "several corners")
  expect_refusal(density(~r, support = list(0, ~ ifelse(r < 1, 1, Inf))), "can be infinite")
})

test_that("a density is checked again at given and at fitted values", {
  # Its mass is 1 only while `m` is many times `s`.
  untruncated <- family_of(~ dnorm(x, m, s), "density", check = FALSE)
  expect_refusal(life_dist(untruncated, m = 1, s = 1), "integrates to 0.8413447")
  x <- c(98, 99.5, 100, 103)
  expect_close(coef(fit_mle(x, untruncated)), coef(fit_mle(x, "normal")), 1e-8)
  expect_error(fit_mle(x - 97, untruncated), "no distribution", class = "ordlife_error_no_mle")
  # Its terms cancel to rounding error.
  expect_refusal(life_dist(integrated_twin("gamma"), shape = 1e14, rate = 1), "accurately")
})

test_that("integrals work side by side in a composed family", {
  x <- with(survival::veteran, survival::Surv(time, status))
  results <- function(first, second) {
    family <- family_series(early = first, wear = family_shifted(second))
    fixed <- c(wear.threshold = -5, wear.shape = 3)
    with(fit_or_refusal(x, family, fixed), c(estimate, na.omit(se), log_likelihood))
  }
  expect_close(
    results(integrated_twin("lognormal"), integrated_twin("weibull")),
    results("lognormal", "weibull"), 1e-6
  )
})

test_that("random fits with angles and integrals beat every restart, in any unit", {
  skip_unless_sweeping()
  cases <- lapply(1:6, random_formula_case, further_formulas)
  expect_identical(setdiff(vapply(cases, judge_formula_case, ""), "refused"), "right")
  expect_setequal(vapply(cases, judge_formula_study, "", reps = 2), "right")
})

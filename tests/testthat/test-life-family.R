formula_twins <- list(
  chen = list(cdf = ~ 1 - exp(lambda * (1 - exp(x^beta)))),
  chen = list(cumhaz = ~ lambda * expm1(x^beta)),
  weibull = list(survival = ~ exp(-(x / scale)^shape)),
  weibull = list(cdf = ~ -expm1(-(x / scale)^shape)),
  exp_weibull = list(cdf = ~ (1 - exp(-(x / scale)^shape))^power),
  loglogistic = list(cdf = ~ (x / scale)^shape / (1 + (x / scale)^shape)),
  loglogistic = list(cdf = ~ plogis(shape * log(x / scale))),
  gompertz = list(survival = ~ exp(-rate / shape * (exp(shape * x) - 1))),
  lognormal = list(cdf = ~ pnorm(log(x), sd = sdlog, mean = meanlog)),
  normal = list(survival = ~ 1 - pnorm((x - mean) / sd)),
  gamma = list(cdf = ~ pgamma(rate * x, shape)),
  giw = list(cdf = ~ exp(-gamma * (alpha / x)^beta))
)
twin <- function(i) {
  original <- as_family(names(formula_twins)[i])
  suppressWarnings(
    do.call(life_family, c("twin", formula_twins[[i]], unclass(original)[c("pars", "support")]))
  )
}

test_that("a formula matches its built-in family far into both tails", {
  for (i in seq_along(formula_twins)) {
    name <- names(formula_twins)[i]
    values <- as.list(usual_parameters[[name]])
    built_in <- function(what, x) core_distribution(as_family(name), what, x, values)
    log_p <- -c(300, 40, 3, 0.5)
    x <- c(built_in("quantile_lower", log_p), built_in("quantile_upper", log_p))
    for (what in c("log_density", "log_cdf", "log_survival", "log_hazard")) {
      expect_close(core_distribution(twin(i), what, x, values), built_in(what, x), 1e-10)
    }
    expect_close(core_distribution(twin(i), "quantile_upper", log_p, values), x[5:8], 1e-10)
  }
})

test_that("a formula's fits match the built-in family's, with no starting values", {
  for (i in seq_along(formula_twins)) {
    name <- names(formula_twins)[i]
    fixed <- usual_fixed(name)
    prior <- priors_about(name, usual_parameters[[name]], fixed)
    results <- function(family, x) {
      mle <- fit_mle(x, family, fixed)
      bayes <- fit_bayes(x, family, prior, fixed)
      lindley <- suppressWarnings(coef(update(bayes, method = "lindley"), loss_linex(0.01)))
      na.omit(c(coef(mle), mle$se, logLik(mle), coef(bayes), confint(bayes), lindley))
    }
    samples <- every_kind_of_sample(usual_truth(name), seed = 11)
    for (x in samples[c("rss", "upper_records", "inspected")]) {
      expect_close(results(twin(i), x), results(name, x), 1e-7)
    }
  }
  thousands <- c(3600, 4000, 2500, 4800, 5500)
  expect_close(coef(fit_mle(thousands, twin(1))), coef(fit_mle(thousands, "chen")), 1e-10)
})

test_that("a formula runs in a threaded study like the built-in family", {
  study <- function(family) {
    truth <- life_dist(family, usual_parameters$chen)
    summary(run_study(truth, design_rss(7), list(est_mle(), est_bayes(chen_priors)), 100, 1))
  }
  measures <- c("mean", "mse", "width")
  expect_close(unlist(study(twin(1))[measures]), unlist(study("chen")[measures]), 1e-8)
})

test_that("bounded supports, unit parameters and mixtures work", {
  kumaraswamy <- life_family("k", cdf = ~ 1 - (1 - x^a)^b, pars = positive("a", "b"), support = 0:1)
  expect_close(
    predict(life_dist(kumaraswamy, a = 2, b = 3), "mean")$estimate, 3 * beta(1.5, 3), 1e-9
  )
  expect_refusal(fit_mle(c(0.5, 1.2), kumaraswamy), "Observation 2 is 1.2")

  mixture <- life_family(
    "mixture", survival = ~ p * exp(-x) + (1 - p) * exp(-x / 10), pars = c(p = "unit")
  )
  x <- c(0.1, 0.5, 0.9, 2, 14, 7)
  log_likelihood <- function(p) sum(log(p * dexp(x) + (1 - p) * dexp(x, 0.1)))
  expect_close(
    coef(fit_mle(x, mixture)), optimize(log_likelihood, 0:1, maximum = TRUE, tol = 1e-10)$maximum,
    1e-6
  )
})

test_that("a definition is checked, and the flaw is located", {
  family <- function(cdf, pars = positive("a"), ...) life_family("bad", cdf, pars = pars, ...)
  expect_refusal(family(~ exp(-a * x)), "falls at x =")
  expect_refusal(family(~ a * x), "outside [0, 1] at x =")
  expect_refusal(family(~ (1 - exp(-a * x)) / 2), "rises only to 0.5")
  expect_refusal(family(~ pnorm(x - a)), "starts from")
  expect_refusal(family(~ 1 - exp(-x)), "does not use `a`")
  expect_refusal(family(~ 1 - exp(-a * b * x)), "uses `b`")
  expect_refusal(family(~ exp(x, a)), "`exp(x, a)`")
  expect_refusal(family(y ~ x), "one-sided")
  expect_refusal(family(~ x^rho, positive("rho"), support = 0:1), "\"rho\"")
  expect_refusal(family(~x, positive("a"), survival = ~x), "exactly one")
  expect_warning(
    family(~ 1 - exp(-a * b * x), positive("a", "b")), "`a` and `b`",
    class = "ordlife_warning_unidentified"
  )
})

test_that("rounding, overflow and slow tails are no flaws, at any values", {
  valid <- list(
    ~ (1 - (1 + x / b) * exp(-x / b))^a,
    ~ 1 - (1 + log(1 + x / b))^(-a),
    ~ (exp(a * exp(-b * x)) - exp(a)) / (1 - exp(a)),
    ~ x^a / (b^a + x^a),
    ~ pnorm(sqrt(a / x) * (x / b - 1)) + exp(2 * a / b) * pnorm(-sqrt(a / x) * (x / b + 1)),
    ~ (2 * pnorm(x / b) - 1 - sqrt(2 / pi) * x * exp(-x^2 / (2 * b^2)) / b)^a
  )
  sizes <- c(-900, -300, -40, -12, -3, 0.2, 3, 12, 40, 300, 900)
  links <- as.matrix(expand.grid(sizes, sizes))
  for (cdf in valid) {
    flaws <- core_flaws(life_family("valid", cdf, pars = positive("a", "b")), links)
    expect_identical(flaws, rep(NA_character_, nrow(links)))
  }
})

test_that("values that give no distribution are refused, in any unit", {
  family <- transmuted_exponential()
  for (r in 10^c(-100, -9, 0, 9, 100)) {
    for (l in c(-1, 0, 1)) expect_s3_class(life_dist(family, r = r, l = l), "life_dist")
    for (l in c(-3, -1.01, 1.01, 40)) {
      expect_refusal(life_dist(family, r = r, l = l), "outside [0, 1] at x =")
    }
  }
  expect_refusal(fit_mle(bank_waits, family, fixed = c(l = 2)), "the values in `fixed`")

  # The hazard a - b x + x^2 is negative somewhere if b^2 > 4 a.
  pars <- positive("a", "b")
  quadratic <- life_family("q", cumhaz = ~ a * x - b * x^2 / 2 + x^3 / 3, pars = pars)
  expect_s3_class(life_dist(quadratic, a = 1, b = 2), "life_dist")
  expect_refusal(life_dist(quadratic, a = 1, b = 2.02), "falls at x =")

  pars <- c(a = "real", b = "positive")
  gompertz <- life_family("g", cumhaz = ~ b / a * (exp(a * x) - 1), pars = pars)
  expect_refusal(life_dist(gompertz, a = -1, b = 1), "rises only to 0.632121")
  expect_refusal(
    life_family("f", ~ x^a / (b + 2 * x^a), pars = positive("a", "b")), "rises only to 0.5"
  )
})

test_that("nothing in a formula is evaluated, and its size is limited", {
  path <- withr::local_tempfile()
  family <- function(body) life_family("bad", cumhaz = eval(call("~", body)), pars = positive("a"))
  expect_refusal(family(bquote(a * x * file.create(.(path)))), "`file.create`")
  expect_refusal(family(quote(base::exp(a * x))), "`base::exp`")
  expect_false(file.exists(path))
  expect_refusal(family(Reduce(function(e, i) call("abs", e), 1:50, quote(a * x))), "40 levels")
  expect_refusal(family(Reduce(function(e, i) call("tanh", e), 1:30, quote(a * x))), "400 steps")
})

test_that("printed forms that cancel are exact in both tails, and where a parameter vanishes", {
  at <- expand.grid(x = c(1e-12, 0.3, 4, 200), a = c(1e-250, 1e-12, 0.4, 1, 30), b = c(1e-9, 0.7))
  for (level in level_families) {
    family <- life_family("level", level$cdf, pars = positive("a", "b"))
    exact <- level$log_density(at$x, log(at$a), log(at$b))
    found <- core_distribution(family, "log_density", at$x, at[c("a", "b")])
    expect_close(found[is.finite(exact)], exact[is.finite(exact)], 1e-10)
  }
  pars <- c(p = "unit")
  mixture <- life_family("m", ~ p * (1 - exp(-x)) + (1 - p) * (1 - exp(-x / 10)), pars = pars)
  expect_close(core_distribution(mixture, "log_survival", 5000, list(0.4)), log(0.6) - 500, 1e-13)
})

test_that("every family's standard deviation and entropy match integrals of its formulas", {
  for (family in names(usual_parameters)) {
    truth <- usual_truth(family)
    density <- function(x) do.call(all_fixtures[[family]]$density, c(list(x), coef(truth)))
    ends <- quantile(truth, c(0, 0.5, 1))
    mean_of <- function(g) {
      weighted <- function(x) replace(g(x) * density(x), !is.finite(log(density(x))), 0)
      half <- function(i) integrate(weighted, ends[i], ends[i + 1], rel.tol = 1e-10)$value
      half(1) + half(2)
    }
    centre <- mean_of(identity)
    expected <- c(sqrt(mean_of(function(x) (x - centre)^2)), -mean_of(function(x) log(density(x))))
    expect_equal(derive(truth, ~ sd(), ~ entropy())$estimate, expected, info = family)
  }
})

test_that("those integrals hold for heavy tails, narrow peaks, separate humps and survivors", {
  angle <- pi / 2.01
  expect_equal(
    derive(life_dist("loglogistic", shape = 2.01, scale = 1), ~ sd()^2)$estimate,
    2 * angle / sin(2 * angle) - (angle / sin(angle))^2
  )
  narrow <- life_dist("lognormal", meanlog = 200, sdlog = 1e-5)
  expect_equal(derive(narrow, ~ 1e5 * sd() / mean())$estimate, 1)
  humps <- life_family(
    "humps", cdf = ~ w * pnorm(x) + (1 - w) * pnorm(x, m), pars = c(w = "unit", m = "real"),
    support = c(-Inf, Inf)
  )
  expect_equal(
    derive(life_dist(humps, w = 0.3, m = 30), ~ sd()^2, ~ entropy())$estimate,
    c(1 + 0.21 * 900, log(2 * pi * exp(1)) / 2 - 0.3 * log(0.3) - 0.7 * log(0.7))
  )
  memoryless <- life_dist("exponential", rate = 2)
  survivor <- derive(memoryless, ~ sd(given = 3), ~ entropy(given = 3))
  expect_equal(survivor$estimate, c(0.5, 1 - log(2)))
})

test_that("a formula may use coefficients, constants and nested functions", {
  fit <- fit_mle(strengths, "weibull", fixed = c(shape = 5))
  scale <- "hidden by the coefficient"
  spec <- list(lowest = c(10, 20))
  found <- derive(
    fit, a = ~ scale * gamma(1 + 1 / shape), f = ~ cdf(mean()), ~ spec$lowest[2] / scale,
    none = ~ cdf(-1) + cdf(-2), tail = ~ reliability(201) / reliability(200), method = "boot_p",
    reps = 20, seed = 1
  )
  own <- coef(fit)[["scale"]]
  expect_named(found, c("name", "estimate", "lower", "upper"))
  expect_identical(found$name, c("a", "f", "spec$lowest[2]/scale", "none", "tail"))
  expect_equal(found$estimate[1:4], c(own * gamma(1.2), 1 - exp(-gamma(1.2)^5), 20 / own, 0))
  expect_equal(log(found$estimate[5]), (200 / own)^5 - (201 / own)^5)
})

test_that("Wald's interval is the delta method's, in the log of a positive formula", {
  fit <- fit_mle(strengths, "normal")
  margin <- function(slope) c(-1, 1) * qnorm(0.975) * sqrt(c(slope %*% vcov(fit) %*% slope))
  m <- coef(fit)[["mean"]]
  s <- coef(fit)[["sd"]]
  index <- (m - 20) / s
  expect_equal(ends_of(derive(fit, ~ (mean() - 20) / sd)), index + margin(c(1, -index) / s))
  expect_equal(ends_of(derive(fit, ~ sd()^2)), s^2 * exp(margin(c(0, 2 / s))))
})

test_that("a rising function of a coefficient has that function of its bounds", {
  fit <- fit_mle(strengths, "gamma")
  for (method in c("profile", "boot_p")) {
    expect_equal(
      ends_of(derive(fit, ~ (mean() / sd())^2, method = method, reps = 201, seed = 1)),
      c(confint(fit, "shape", method = method, reps = 201, seed = 1)), tolerance = 1e-7
    )
  }
  expect_equal(
    derive(fit, ~ quantile(0.1), method = "boot_t", reps = 50, seed = 1)[-1],
    predict(fit, "quantile", 0.1, method = "boot_t", reps = 50, seed = 1)[-1]
  )
  constant <- derive(fit_mle(strengths, "exponential"), ~ sd() / mean(), method = "profile")
  expect_equal(ends_of(constant), c(1, 1))
})

test_that("every Bayesian method and loss gives the gamma posterior's answer", {
  total <- sum(stresses)
  expected <- c(total / 6, total / 7, total / qgamma(0.5, 7))
  losses <- list(loss_squared(), loss_weighted(), loss_absolute())
  tolerances <- c(quadrature = 1e-5, lindley = 0.03, mcmc = 0.04, nuts = 0.04, importance = 0.02)
  for (method in names(tolerances)) {
    seed <- if (!method %in% c("quadrature", "lindley")) list(seed = 1)
    fit <- do.call(fit_bayes, c(list(stresses, "exponential", method = method), seed))
    found <- derive(fit, ~ exp(entropy() - 1), loss = losses)
    expect_equal(found$estimate, expected, tolerance = tolerances[[method]], info = method)
  }
  fit <- fit_ebayes(stresses, "exponential", hyperprior(2, 3, 1))
  expect_equal(derive(fit, ~ 1 / sd())$estimate, coef(fit)[["rate"]], tolerance = 1e-6)
})

test_that("a regression's formulas are placed at rows, or compare them", {
  fit <- fit_mle(time ~ log(voltage), "weibull", insulating_fluid)
  volts <- data.frame(voltage = c(20, 30))
  factors <- derive(
    fit, direct = ~ (20 / 30)^log(voltage), ratio = ~ mean(row = 1) / mean(row = 2),
    newdata = volts, method = "profile"
  )
  expected <- (20 / 30)^c(coef(fit)[[3]], rev(confint(fit, 3)))
  for (row in 1:2) expect_equal(unname(unlist(factors[row, -1])), expected, tolerance = 1e-6)
  expect_equal(
    derive(fit, ~ reliability(9, given = 2), newdata = volts)[-2],
    predict(fit, "reliability", 9, given = 2, newdata = volts)[-2]
  )
})

test_that("infinite moments, poles and gaps follow their rules", {
  heavy <- life_dist("loglogistic", shape = 0.8, scale = 1)
  expect_warning(found <- derive(heavy, ~ sd() / mean()), class = "ordlife_warning_no_moment")
  expect_identical(found$estimate, NA_real_)
  doubtful <- fit_mle(c(0.5, 0.8, 1, 1.3, 2.4), "loglogistic")
  expect_identical(derive(doubtful, ~ sd(), method = "profile")$upper, Inf)

  fit <- fit_bayes(stresses, "exponential")
  expect_warning(found <- derive(fit, ~ 1 / (rate - 0.02)), class = "ordlife_warning_no_moment")
  expect_true(is.na(found$estimate) && is.finite(found$median))
  removable <- derive(fit, ~ (rate^2 - 0.02^2) / (rate - 0.02))
  expect_equal(removable$estimate, 7 / sum(stresses) + 0.02, tolerance = 1e-6)
  mle <- fit_mle(stresses, "exponential")
  expect_warning(
    found <- derive(mle, ~ log(rate - 0.04), method = "boot_p", seed = 1),
    class = "ordlife_warning_input"
  )
  expect_identical(found$lower, NA_real_)
})

test_that("bad formulas are refused, and their code is not run", {
  fit <- fit_mle(strengths, "weibull")
  expect_input_error(derive(fit), "Give at least one formula")
  expect_input_error(derive(fit, a = "shape"), "`a` must be a one-sided formula")
  expect_input_error(derive(fit, a = ~ 2 * pi), "is the constant")
  expect_input_error(derive(fit, a = ~ shap), "The coefficients are `shape` and `scale`")
  expect_input_error(derive(fit, a = ~ shape + stop("run")), "`stop` is not among its functions")
  expect_input_error(derive(fit, a = ~ shape > 1), "belongs in `ifelse()`")
  expect_input_error(derive(fit, a = ~ mean(3)), "Write `mean()`")
  expect_input_error(derive(fit, a = ~ quantile(2)), "`p` must be between 0 and 1")
  expect_input_error(derive(fit, a = ~ cdf(1:2)), "must be one finite number")
  expect_input_error(derive(fit, a = ~ cdf(1, row = 2)), "`newdata` has 0 rows")
  expect_input_error(derive(fit, a = ~ log(-shape)), "undefined at the estimates")
  expect_input_error(derive(fit, a = ~shape, a = ~scale), "Two formulas are called `a`")
})

test_that("a threshold changes neither the spread nor the entropy, and a cured share ends both", {
  plain <- life_dist("weibull", shape = 1.4, scale = 2)
  shifted <- life_dist(family_shifted("weibull"), c(coef(plain), threshold = 7))
  expect_equal(derive(shifted, ~ sd(), ~ entropy()), derive(plain, ~ sd(), ~ entropy()))
  cured <- life_dist(family_cured("weibull"), c(coef(plain), cured = 0.3))
  expect_identical(derive(cured, ~ sd(), ~ entropy())$estimate, c(Inf, Inf))
  expect_equal(derive(plain, ~ pnorm(shape, lower.tail = FALSE))$estimate, pnorm(-1.4))
})

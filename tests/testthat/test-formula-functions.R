test_that("functions of a distribution function keep their digits in both tails", {
  # Near each end, F is about c G^n and 1 - F about c (1 - G)^n. These are the two pairs (c, n).
  a <- 0.7
  b <- 2.5
  limits <- list(
    list(~ sin(pi / 2 * G), pi / 2, 1, pi^2 / 8, 2),
    list(~ sin(pi * G / 2)^a, (pi / 2)^a, a, a * pi^2 / 8, 2),
    list(~ sqrt(2) * sin(pi / 4 * G), sqrt(2) * pi / 4, 1, pi / 4, 1),
    list(~ sin(pi / 2 * sin(pi / 2 * G)), pi^2 / 4, 1, (pi^2 / 8)^3, 4),
    list(~ 1 - cos(pi / 2 * G), pi^2 / 8, 2, pi / 2, 1),
    list(~ (1 - cos(pi * G)) / 2, pi^2 / 4, 2, pi^2 / 4, 2),
    list(~ 1 / cos(pi / 3 * G) - 1, pi^2 / 18, 2, 2 * pi / sqrt(3), 1),
    list(~ tan(pi / 4 * G), pi / 4, 1, pi / 2, 1),
    list(~ 4 / pi * atan(G), 4 / pi, 1, 2 / pi, 1),
    list(~ atan(a * G) / atan(a), a / atan(a), 1, a / (1 + a^2) / atan(a), 1),
    list(~ 2 / pi * atan(G / (1 - G)), 2 / pi, 1, 2 / pi, 1),
    list(~ 2 / pi * asin(sqrt(G)), 2 / pi, 0.5, 2 / pi, 0.5),
    list(~ 1 - 2 * acos(G) / pi, 2 / pi, 1, 2 * sqrt(2) / pi, 0.5),
    list(~ sinh(a * G) / sinh(a), a / sinh(a), 1, a / tanh(a), 1),
    list(~ 1 - exp(-a * atanh(G)), a, 1, 2^(-a / 2), a / 2),
    list(~ (1 + tanh(log(G / (1 - G)))) / 2, 1, 2, 1, 2),
    list(~ pnorm(qnorm(G)), 1, 1, 1, 1),
    list(~ pbeta(G, a, b), 1 / (a * beta(a, b)), a, 1 / (b * beta(a, b)), b)
  )
  values <- c(s = 1, k = 1, a = a, b = b)
  for (limit in limits) {
    family <- family_of(limit[[1]])
    curve <- function(what, x) log_curve(family, what, x, values)
    expect_close(curve("cdf", 1e-200), log(limit[[2]]) + limit[[3]] * log(1e-200), 1e-13)
    expect_close(curve("survival", 5000), log(limit[[4]]) - limit[[5]] * 5000, 1e-13)
    expect_close(exp(curve("hazard", 200)), limit[[5]], 1e-9)
    x <- c(0.05, 0.7, 3)
    plain <- eval(of_weibull(limit[[1]])[[2]], c(list(x = x), values))
    expect_close(exp(curve("cdf", x)), plain, 1e-11)
  }
})

test_that("functions of a score of either sign match R's, far into both tails", {
  on_line <- function(cdf) family_of(cdf, ranges = list(m = "real"), support = c(-Inf, Inf))
  x <- c(-1e150, -1e9, -30, -1, 2, 2.5, 40, 1e9, 1e150)
  cauchy <- on_line(~ 1 / 2 + atan((x - m) / s) / pi)
  sinh_arcsinh <- on_line(~ pnorm(sinh(s * asinh(x) - m)))
  for (what in c("cdf", "survival")) {
    is_lower <- what == "cdf"
    exact <- pcauchy(x, 2, 0.3, is_lower, TRUE)
    expect_close(log_curve(cauchy, what, x, m = 2, s = 0.3), exact, 1e-12)
    exact <- pnorm(sinh(0.3 * asinh(x) - 2), 0, 1, is_lower, TRUE)
    found <- log_curve(sinh_arcsinh, what, x, m = 2, s = 0.3)
    expect_close(found[exact < -1e-300], exact[exact < -1e-300], 1e-11)
  }
  expect_close(log_curve(cauchy, "density", x, m = 2, s = 0.3), dcauchy(x, 2, 0.3, TRUE), 1e-12)
  x <- c(1e-9, 0.3, 700)
  inverse <- family_of(~ acosh(cosh(a * x)), "cumhaz")
  expect_close(log_curve(inverse, "survival", x, a = 3), -3 * x, 1e-12)
})

test_that("pbeta() matches R's for small and large shapes", {
  family <- family_of(~ pbeta(x, a, b), support = 0:1)
  for (shapes in list(c(0.1, 0.2), c(1e-7, 1), c(1000, 2), c(3, 1e9), c(1e5, 1e5))) {
    centre <- shapes[1] / sum(shapes)
    x <- plogis(qlogis(centre) + c(-8, -2, -0.1, 0.3, 2) * sqrt(sum(1 / pmax(shapes, 0.5))))
    for (what in c("cdf", "survival")) {
      exact <- pbeta(x, shapes[1], shapes[2], lower.tail = what == "cdf", log.p = TRUE)
      expect_close(log_curve(family, what, x, a = shapes[1], b = shapes[2]), exact, 1e-9)
    }
  }
})

test_that("arguments are matched as R matches them", {
  x <- c(0.2, 1, 3)
  forms <- list(
    ~ pgamma(x, a, b, lower.tail = FALSE), ~ pgamma(scale = b, shape = a, q = x, lower.tail = FALSE),
    ~ pnorm(log(x, 10), a, b, FALSE), ~ plogis(log(x), a, b, lower.tail = FALSE),
    ~ pbeta(x / (1 + x), shape2 = a, shape1 = b, lower.tail = FALSE),
    ~ exp(pnorm(qnorm(exp(-x), a, b), log.p = TRUE)),
    ~ pnorm(qnorm(1 - exp(-x), a, b, lower.tail = FALSE)), ~ dnorm(a * x^b) / dnorm(0),
    ~ beta(a + x, b) / beta(a, b), ~ exp(-pmax(a * x, x^b)), ~ ifelse(x >= a, a / x, 1)^b * exp(-x)
  )
  for (form in forms) {
    found <- log_curve(family_of(form, "survival"), "survival", x, a = 0.7, b = 2.5)
    expect_close(exp(found), eval(form[[2]], list(a = 0.7, b = 2.5)), 1e-12)
  }
  expect_refusal(family_of(~ pgamma(x, a, rate = b, scale = b)), "both `rate` and `scale`")
  expect_refusal(family_of(~ pnorm(x, lower.tail = a)), "`a` where it needs `TRUE` or `FALSE`")
  expect_refusal(family_of(~ pbeta(x, a, b, 2)), "`ncp`")
  expect_refusal(family_of(~ pbeta(x, a)), "`pbeta(x, a)`")
  expect_refusal(family_of(~ ifelse(x == a, 0, 1)), "tests `x == a`")
  expect_refusal(family_of(~ (x < a) * x), "calls `<`")
})

test_that("flaws are proved through the new functions", {
  expect_refusal(family_of(~ sin(pi * G)), "falls at x =")
  expect_refusal(family_of(~ tan(pi / 3 * G)), "outside [0, 1]")
  expect_refusal(family_of(~ atan(G)), "rises only to 0.785398")
  expect_refusal(family_of(~ asin(x / s) * 2 / pi), "is undefined at x =")
  expect_refusal(family_of(~ pbeta(G / 2, 2, 3)), "rises only to 0.6875")
  expect_refusal(family_of(~ pnorm(qnorm(0.1 + 0.9 * G))), "starts from 0.1")
  expect_refusal(family_of(~ cosh(G) - 1), "rises only to 0.543081")
})

test_that("third derivatives in each of pbeta()'s shapes match a closed form's", {
  x <- draw_sample(design_rss(4, 10), life_dist("loglogistic", shape = 2, scale = 1), seed = 3)
  lindley <- function(cdf) {
    prior <- list(s = prior_gamma(2, 2), k = prior_gamma(4, 2), a = prior_gamma(3, 3))
    fit <- suppressWarnings(fit_bayes(x, family_of(cdf), prior, method = "lindley"))
    suppressWarnings(coef(fit))
  }
  expect_close(lindley(~ pbeta(G, a, 1)), lindley(~ G^a), 1e-7)
  expect_close(
    lindley(~ pbeta(1 / (1 + (x / s)^-k), 1, a)), lindley(~ 1 - (1 + (x / s)^k)^-a), 1e-7
  )
})

test_that("published distributions fit censored data as they do in plain R", {
  real <- function(...) as.list(setNames(rep("real", ...length()), c(...)))
  cdfs <- list(
    sine = list(~ sin(pi / 2 * G)),
    cosine = list(~ 1 - cos(pi / 2 * G)),
    tangent = list(~ tan(pi / 4 * G)),
    secant = list(~ 1 / cos(pi / 3 * G) - 1),
    arctangent = list(~ 4 / pi * atan(G)),
    arcsine = list(~ 2 / pi * asin(G)),
    sine_lomax = list(~ sin(pi / 2 * (1 - (1 + (x / s)^k)^-2))),
    half_cauchy = list(~ 2 / pi * atan(x / s)),
    power_cauchy = list(~ 2 / pi * atan((x / s)^k)),
    log_cauchy = list(~ 1 / 2 + atan((log(x) - m) / s) / pi, real("m")),
    hyperbolic_secant = list(~ 1 - 1 / cosh((x / s)^k)),
    birnbaum_saunders = list(~ pnorm(2 / a * sinh(log(x / s) / 2))),
    log_sinh_arcsinh = list(~ pnorm(sinh(asinh(k * log(x / s)) - e)), real("e")),
    beta_prime = list(~ pbeta(x / (s + x), a, b)),
    beta_lindley = list(~ pbeta(1 - (1 + t * x / (1 + t)) * exp(-t * x), a, 2)),
    beta_log_logistic = list(~ pbeta(1 / (1 + (x / s)^-k), a, 2)),
    probit_exponential = list(~ pnorm(b * qnorm(1 - exp(-x / s)))),
    transmuted = list(~ (1 - exp(-x / s)) * (1 + l * exp(-x / s)), list(l = c(-1, 1)))
  )
  time <- survival::veteran$time
  failed <- survival::veteran$status == 1
  for (case in cdfs) {
    family <- family_of(case[[1]], ranges = if (length(case) > 1) case[[2]] else list())
    fit <- fit_mle(survival::Surv(time, failed), family)
    cdf <- function(x, values) eval(of_weibull(case[[1]])[[2]], c(list(x = x), values))
    # The density is a five-point difference.
    height <- function(values) {
      at <- function(step) cdf(time[failed] * (1 + step * 1e-3), values)
      density <- (8 * (at(1) - at(-1)) - (at(2) - at(-2))) / (12e-3 * time[failed])
      sum(log(density)) + sum(log1p(-cdf(time[!failed], values)))
    }
    expect_close(logLik(fit), height(coef(fit)), 1e-9)
    control <- list(parscale = fit$se, ndeps = rep(1e-4, length(fit$se)))
    peer <- optim(coef(fit) + fit$se / 5, function(values) -height(values), NULL,
      method = "BFGS", control = c(control, reltol = 1e-14)
    )
    expect_lt(max(abs(peer$par - coef(fit)) / fit$se), 1e-3)
    curvature <- optimHess(0 * fit$se, function(z) -height(coef(fit) + z * fit$se))
    expect_close(diag(solve(curvature)), rep(1, length(fit$se)), 0.01)
  }
})

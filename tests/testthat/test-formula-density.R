test_that("a gamma probability's density keeps its digits at large shapes", {
  pars <- c(k = "positive", s = "positive")
  family <- life_family("g", ~ pgamma(x / s, k), pars = pars)
  for (k in c(1e-3, 2, 99, 101, 1e4, 9e7)) {
    x <- 3 * qgamma(c(0.5, 0.7, 1 - 1e-9), k)
    found <- core_distribution(family, "log_density", x, list(k, 3))
    expect_close(found, dgamma(x, k, scale = 3, log = TRUE), 1e-10)
  }
})

test_that("quotients have their textbook densities, also where they are 0 / 0", {
  pars <- c(a = "positive", b = "positive")
  power <- life_family("power", ~ (a^(1 - exp(-x^b)) - 1) / (a - 1), pars = pars)
  survival <- ~ a * exp(-x^b) / (1 - (1 - a) * exp(-x^b))
  tilted <- life_family("tilted", survival = survival, pars = pars)
  x <- c(1e-40, 0.2, 3, 500)
  weibull <- dweibull(x, 1.5, log = TRUE)
  cdf <- pweibull(x, 1.5)
  for (a in c(1e-200, 0.3, 1, 40, 1e200)) {
    constant <- if (a == 1) 0 else log(log(a) / (a - 1))
    found <- core_distribution(power, "log_density", x, list(a, 1.5))
    expect_close(found, weibull + constant + cdf * log(a), 1e-12)
    found <- core_distribution(tilted, "log_density", x, list(a, 1.5))
    expect_close(found, weibull + log(a) - 2 * log(cdf + a * exp(-x^1.5)), 1e-12)
  }
})

test_that("a vast parameter does not cancel in the log density", {
  cdf <- ~ (exp(l * exp(-x)) - exp(l)) / (1 - exp(l))
  family <- life_family("poisson", cdf, pars = c(l = "positive"))
  for (l in c(2, 1e8, 1e26)) {
    x <- c(1e-3, 1, 300) / l
    exact <- log(l) - log1p(-exp(-l)) - x + l * expm1(-x)
    expect_close(core_distribution(family, "log_density", x, list(l)), exact, 1e-12)
  }
})

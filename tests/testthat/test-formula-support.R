test_that("a parameter takes any range, which is checked and printed", {
  family <- family_of(~ G * (1 + l * (1 - G)), ranges = list(l = c(-1, 1), k = c(1, Inf), s = 0:1))
  expect_identical(family$pars, c(s = "unit", k = "(1, Inf)", l = "(-1, 1)"))
  expect_output(print(family), "k  a number above 1\n  l  a number between -1 and 1")
  expect_refusal(life_dist(family, s = 0.5, k = 2, l = 1.2), "between -1 and 1")
  expect_refusal(family_of(~G, ranges = list(k = c(2, 1))), "`pars$k` must be")
  expect_refusal(family_of(~G, ranges = list(k = 2)), "`pars$k` must be")
  # The formula is tried within the ranges, however far from 1 they lie.
  narrow <- family_of(~ 1 - exp(-(k - 5000) * x), ranges = list(k = c(5000, 5001)))
  expect_s3_class(narrow, "life_family")
})

test_that("`support` holds every support that the parameters can give", {
  envelope <- function(lower, upper, ranges = list()) {
    family_of(~ a * b * x, ranges = ranges, support = list(lower, upper), check = FALSE)$support
  }
  expect_identical(envelope(~a, Inf), c(0, Inf))
  expect_identical(envelope(~a, Inf, list(a = "real")), c(-Inf, Inf))
  expect_identical(envelope(~ -a, 3), c(-Inf, 3))
  expect_equal(envelope(~ a - b, ~ min(5, 2 * a), list(a = c(1, 4), b = "unit")), c(0, 5))
  expect_identical(gev_family()$support, c(-Inf, Inf))
  expect_output(print(gev_family()), "Support: (ifelse(xi > 0, mu - sigma/xi, -Inf), ", fixed = TRUE)
  expect_refusal(envelope(~x, Inf), "uses `x`, which is not a parameter")
  expect_refusal(envelope(~a, 0), "`support` must be")
  expect_refusal(envelope("a", Inf), "`support` must be")
})

test_that("the curves hold beyond the ends, and the density at an end is the formula's", {
  pareto <- family_of(~ (s / x)^a, "survival", support = list(~s, Inf))
  curve <- function(what) exp(log_curve(pareto, what, c(1, 2, 4), s = 2, a = 3))
  expect_equal(curve("survival"), c(1, 1, 1 / 8))
  expect_equal(curve("density"), c(0, 3 / 2, 3 / 32))
  expect_equal(curve("hazard"), c(0, 3 / 2, 3 / 4))
  uniform <- family_of(~ (x - a) / (b - a), "cdf", list(a = "real", b = "real"),
    support = list(~a, ~b)
  )
  expect_equal(exp(log_curve(uniform, "density", -2:4, a = -1, b = 3)), dunif(-2:4, -1, 3))
  expect_equal(exp(log_curve(uniform, "cdf", -2:4, a = -1, b = 3)), punif(-2:4, -1, 3))
})

test_that("the extreme value and generalized Pareto forms are exact through a shape of 0", {
  gev <- gev_family()
  pareto <- family_of(~ (1 + xi * x / sigma)^(-1 / xi), "survival", list(xi = "real"),
    support = list(0, ~ ifelse(xi < 0, -sigma / xi, Inf))
  )
  z <- c(-1.5, 1e-9, 0.4, 2)
  for (xi in c(-0.4, -1e-13, 0, 1e-200, 1e-7, 0.5)) {
    y <- if (xi == 0) z else log1p(xi * z) / xi
    curve <- function(family, what) log_curve(family, what, z, mu = 0, sigma = 1, xi = xi)
    expect_close(curve(gev, "cdf"), -exp(-y), 1e-13)
    expect_close(curve(gev, "density"), -(1 + xi) * y - exp(-y), 1e-13)
    expect_close(curve(pareto, "survival")[-1], -y[-1], 1e-13)
    expect_equal(curve(pareto, "density")[-1], -(1 + xi) * y[-1], tolerance = 1e-13)
  }
  expect_identical(log_curve(gev, "cdf", -3, mu = 0, sigma = 1, xi = 0.5), -Inf)
  expect_identical(log_curve(gev, "cdf", 3, mu = 0, sigma = 1, xi = -0.5), 0)
})

test_that("a formula is checked on the support that its parameters give", {
  pareto <- function(end) family_of(~ (s / x)^a, "survival", support = list(end, Inf))
  expect_refusal(pareto(~ 2 * s), "on (2 * s, Inf)")
  expect_refusal(pareto(~ 2 * s), "starts from")
  expect_refusal(pareto(~ s / 2), "outside [0, 1]")
  expect_refusal(pareto(~ log(-s)), "an end of the support is undefined")
  uniform <- family_of(~ (x - a) / (b - a), support = list(~a, ~b))
  expect_refusal(life_dist(uniform, a = 2, b = 1), "the support is empty, from 2 to 1")
  sizes <- c(-40, -3, -1e-9, 0, 1e-9, 0.3, 12)
  links <- as.matrix(expand.grid(c(-1e6, 0, 3), c(-12, 0, 40), sizes))
  expect_identical(core_flaws(gev_family(), links), rep(NA_character_, nrow(links)))
})

test_that("`check = FALSE` admits a family that is valid only at unusual values", {
  cdf <- ~ 1 - exp(-(a - 1000) * x)
  expect_refusal(family_of(cdf), "at any values that were tried")
  family <- family_of(cdf, check = FALSE)
  expect_s3_class(life_dist(family, a = 1001), "life_dist")
  expect_refusal(life_dist(family, a = 999), "no distribution")
})

test_that("only a family that needs the fourth format has it", {
  expect_identical(family_of(~ tanh(a * x))$version, 1L)
  newer <- list(
    family_of(~G, ranges = list(k = c(1, 2))), family_of(~ x / s, support = list(0, ~s)),
    family_of(~ sin(pi / 2 * G)), family_of(~a, "hazard"),
    family_of(~ a * b * c * d * e * f * g * h * i * x, "cumhaz", check = FALSE)
  )
  for (family in newer) expect_identical(family$version, 4L)
})

# Families from formulas with angles, beta probabilities, densities, hazards and moving ends.

positive <- function(...) setNames(rep("positive", ...length()), c(...))

# `formula` with the Weibull distribution function in place of `G`.
of_weibull <- function(formula) {
  weibull <- list(G = quote(1 - exp(-(x / s)^k)))
  stats::as.formula(do.call(substitute, list(formula, weibull)))
}

# A family whose parameters are the names in `formula`. They are positive unless `ranges` (named
# list) says otherwise. `kind` (string) and `...` go to life_family().
family_of <- function(formula, kind = "cdf", ranges = list(), ...) {
  formula <- of_weibull(formula)
  names <- union(setdiff(all.vars(formula), c("x", "pi")), names(ranges))
  pars <- utils::modifyList(as.list(do.call(positive, as.list(names))), ranges)
  do.call(life_family, c(list(kind, pars = pars, ...), setNames(list(formula), kind)))
}

# The log of the curve `what` (string) of `family` at `x`. `...` are its parameters, by name.
log_curve <- function(family, what, x, ...) {
  core_distribution(family, paste0("log_", what), x, as.list(c(...)[names(family$pars)]))
}

gev_family <- function() {
  life_family("gev",
    cdf = ~ exp(-(1 + xi * (x - mu) / sigma)^(-1 / xi)),
    pars = c(mu = "real", sigma = "positive", xi = "real"),
    support = list(~ ifelse(xi > 0, mu - sigma / xi, -Inf), ~ ifelse(xi < 0, mu - sigma / xi, Inf))
  )
}

# Fixtures for the conformance suite, as helper-families.R describes them, each with its `family`.
formula_fixtures <- function() {
  like_base_r <- function(name, family, valid, ...) {
    base <- function(prefix) get(paste0(prefix, name), asNamespace("stats"))
    list(
      family = family, valid = valid, base_r = name, density = base("d"), cdf = base("p"),
      survival = function(...) base("p")(..., lower.tail = FALSE), ...
    )
  }
  # The hazard of a `cdf` is a derivative, which overflows at the very ends of the doubles.
  short_of_overflow <- c(-1e308, 1e-300, 1e150)
  fixtures <- list(
    "a gamma density" = like_base_r(
      "gamma", family_of(~ x^(shape - 1) * rate^shape * exp(-rate * x) / gamma(shape), "density"),
      list(c(shape = 2.5, rate = 1e-3), c(shape = 0.4, rate = 7))
    ),
    "a Weibull hazard" = like_base_r(
      "weibull", family_of(~ shape / scale * (x / scale)^(shape - 1), "hazard"),
      list(c(shape = 3, scale = 2), c(shape = 0.5, scale = 40))
    ),
    "a normal density" = like_base_r(
      "norm",
      family_of(~ dnorm(x, mean, sd), "density", list(mean = "real"), support = c(-Inf, Inf)),
      list(c(mean = 3, sd = 2)),
      support = function(...) c(-Inf, Inf)
    ),
    "a beta probability" = like_base_r(
      "beta", family_of(~ pbeta(x, shape1, shape2), support = 0:1),
      list(c(shape1 = 2.5, shape2 = 4)),
      support = function(...) c(0, 1), extremes = short_of_overflow
    ),
    "a sine family" = list(
      family = family_of(~ sin(pi / 2 * G)), valid = list(c(s = 2, k = 1.5)),
      extremes = short_of_overflow,
      density = function(x, s, k) pi / 2 * dweibull(x, k, s) * cos(pi / 2 * pweibull(x, k, s)),
      cdf = function(x, s, k) sin(pi / 2 * pweibull(x, k, s))
    ),
    "a Pareto" = list(
      family = family_of(~ (s / x)^a, "survival", support = list(~s, Inf)),
      valid = list(c(s = 2, a = 3)), support = function(s, a) c(s, Inf),
      density = function(x, s, a) a * s^a / x^(a + 1), cdf = function(x, s, a) 1 - (s / x)^a
    )
  )
  lapply(fixtures, function(declared) {
    defaults <- list(
      survival = function(...) 1 - declared$cdf(...),
      support = function(...) c(0, Inf), has_mean = function(...) TRUE
    )
    c(declared, defaults[setdiff(names(defaults), names(declared))])
  })
}

list(
  family = function() {
    pars <- c(a = "positive", b = "positive")
    lomax <- life_family("lomax", survival = ~ (1 + x / b)^-a, pars = pars)
    family_cured(family_mixture("exponential", lomax))
  },
  valid = list(c(rate1 = 2, a2 = 3, b2 = 10, weight1 = 0.3, cured = 0.125)),
  usual = c(rate1 = 2, a2 = 3, b2 = 10, weight1 = 0.3, cured = 0.2),
  invalid = list(c(rate1 = 2, a2 = 0, b2 = 10, weight1 = 0.3, cured = 0.1)),
  density = function(x, rate1, a2, b2, weight1, cured) {
    lomax <- a2 / b2 * (1 + x / b2)^(-a2 - 1)
    (1 - cured) * (weight1 * rate1 * exp(-rate1 * x) + (1 - weight1) * lomax)
  },
  survival = function(x, rate1, a2, b2, weight1, cured) {
    cured + (1 - cured) * (weight1 * exp(-rate1 * x) + (1 - weight1) * (1 + x / b2)^-a2)
  },
  never_fails = function(rate1, a2, b2, weight1, cured) cured,
  has_mean = function(...) FALSE
)

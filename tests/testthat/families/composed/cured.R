list(
  family = function() family_cured("weibull"),
  valid = list(c(shape = 1.5, scale = 2, cured = 0.25), c(shape = 0.6, scale = 50, cured = 1e-06)),
  usual = c(shape = 1.5, scale = 2, cured = 0.3),
  invalid = list(c(shape = 1, scale = 1, cured = 1), c(shape = 1, scale = 1, cured = -0.1)),
  density = function(x, shape, scale, cured) {
    (1 - cured) * shape / scale * (x / scale)^(shape - 1) * exp(-(x / scale)^shape)
  },
  survival = function(x, shape, scale, cured) cured + (1 - cured) * exp(-(x / scale)^shape),
  never_fails = function(shape, scale, cured) cured,
  has_mean = function(...) FALSE
)

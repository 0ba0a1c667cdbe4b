list(
  family = function() family_shifted("weibull"),
  valid = list(
    c(shape = 2.5, scale = 3, threshold = 0.25), c(shape = 0.7, scale = 2, threshold = -4)
  ),
  usual = c(shape = 3, scale = 3, threshold = 1),
  invalid = list(c(shape = 0, scale = 1, threshold = 1), c(shape = 1, scale = 1, threshold = Inf)),
  density = function(x, shape, scale, threshold) {
    age <- (x - threshold) / scale
    shape / scale * age^(shape - 1) * exp(-age^shape)
  },
  survival = function(x, shape, scale, threshold) exp(-((x - threshold) / scale)^shape),
  support = function(shape, scale, threshold) c(threshold, Inf)
)

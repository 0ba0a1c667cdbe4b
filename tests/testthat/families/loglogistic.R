list(
  valid = list(
    c(shape = 3, scale = 2),
    c(shape = 1, scale = 0.1),
    c(shape = 0.5, scale = 40),
    c(shape = 1.3, scale = 1),
    c(shape = 25, scale = 5)
  ),
  usual = c(shape = 4, scale = 2),
  invalid = list(c(shape = 0, scale = 1), c(shape = 1, scale = -1)),
  density = function(x, shape, scale) {
    shape / scale * (x / scale)^(shape - 1) / (1 + (x / scale)^shape)^2
  },
  cdf = function(x, shape, scale) 1 / (1 + (scale / x)^shape),
  survival = function(x, shape, scale) 1 / (1 + (x / scale)^shape),
  has_mean = function(shape, scale) shape > 1
)

list(
  valid = list(
    c(shape = 1.5, scale = 2),
    c(shape = 1, scale = 0.1),
    c(shape = 0.3, scale = 500),
    c(shape = 12, scale = 1)
  ),
  usual = c(shape = 1.7, scale = 4),
  invalid = list(c(shape = 0, scale = 1), c(shape = 1, scale = -1)),
  density = function(x, shape, scale) {
    shape / scale * (x / scale)^(shape - 1) * exp(-(x / scale)^shape)
  },
  survival = function(x, shape, scale) exp(-(x / scale)^shape),
  base_r = "weibull"
)

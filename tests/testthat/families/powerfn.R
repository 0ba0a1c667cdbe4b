list(
  valid = list(
    c(shape = 2, scale = 5),
    c(shape = 1, scale = 1),
    c(shape = 0.7, scale = 195),
    c(shape = 40, scale = 0.01)
  ),
  usual = c(shape = 1.5, scale = 3),
  invalid = list(c(shape = 0, scale = 1), c(shape = 1, scale = -1)),
  density = function(x, shape, scale) shape * x^(shape - 1) / scale^shape,
  cdf = function(x, shape, scale) (x / scale)^shape,
  support = function(shape, scale) c(0, scale)
)

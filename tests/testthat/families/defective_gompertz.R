list(
  valid = list(
    c(shape = 0.5, rate = 0.2),
    c(shape = 1e-05, rate = 3),
    c(shape = -0.1, rate = 0.4),
    c(shape = -0.01, rate = 2)
  ),
  usual = c(shape = 0.8, rate = 0.2),
  invalid = list(c(shape = Inf, rate = 1), c(shape = 1, rate = 0)),
  density = function(x, shape, rate) rate * exp(shape * x - rate / shape * (exp(shape * x) - 1)),
  survival = function(x, shape, rate) exp(-rate / shape * (exp(shape * x) - 1)),
  never_fails = function(shape, rate) if (shape < 0) exp(rate / shape) else 0,
  has_mean = function(shape, rate) shape > 0
)

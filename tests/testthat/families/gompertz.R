list(
  valid = list(
    c(shape = 0.5, rate = 0.2),
    c(shape = 0.09, rate = 5e-05),
    c(shape = 1e-05, rate = 3)
  ),
  usual = c(shape = 0.8, rate = 0.2),
  invalid = list(c(shape = 0, rate = 1), c(shape = -0.1, rate = 1), c(shape = 1, rate = 0)),
  density = function(x, shape, rate) rate * exp(shape * x - rate / shape * (exp(shape * x) - 1)),
  survival = function(x, shape, rate) exp(-rate / shape * (exp(shape * x) - 1))
)

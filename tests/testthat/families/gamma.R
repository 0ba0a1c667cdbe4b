list(
  valid = list(
    c(shape = 2.5, rate = 0.5),
    c(shape = 1, rate = 3),
    c(shape = 0.1, rate = 0.01),
    c(shape = 150, rate = 12)
  ),
  usual = c(shape = 2.5, rate = 0.5),
  invalid = list(c(shape = 0, rate = 1), c(shape = 1, rate = -1)),
  density = function(x, shape, rate) {
    root <- (rate * x)^((shape - 1) / 2) # The whole power overflows.
    rate * root * exp(-rate * x) / gamma(shape) * root
  },
  cdf = function(x, shape, rate) pgamma(rate * x, shape),
  survival = function(x, shape, rate) pgamma(rate * x, shape, lower.tail = FALSE),
  base_r = "gamma"
)

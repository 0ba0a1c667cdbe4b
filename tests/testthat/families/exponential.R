list(
  valid = list(c(rate = 0.5), c(rate = 0.0001), c(rate = 300)),
  usual = c(rate = 2),
  invalid = list(c(rate = 0), c(rate = Inf)),
  density = function(x, rate) rate * exp(-rate * x),
  survival = function(x, rate) exp(-rate * x),
  base_r = "exp"
)

list(
  valid = list(
    c(shape = 1.5, scale = 2, power = 2),
    c(shape = 4, scale = 10, power = 0.15),
    c(shape = 0.5, scale = 0.1, power = 20),
    c(shape = 1, scale = 3, power = 1)
  ),
  usual = c(shape = 1.5, scale = 2, power = 2),
  held = "power",
  invalid = list(
    c(shape = 0, scale = 1, power = 1),
    c(shape = 1, scale = -1, power = 1),
    c(shape = 1, scale = 1, power = 0)
  ),
  density = function(x, shape, scale, power) {
    z <- (x / scale)^shape
    power * shape / x * z * exp(-z) * (-expm1(-z))^(power - 1)
  },
  cdf = function(x, shape, scale, power) (-expm1(-(x / scale)^shape))^power
)

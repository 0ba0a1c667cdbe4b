list(
  family = function() family_mixture("weibull", "lognormal"),
  valid = list(
    c(shape1 = 2, scale1 = 1, meanlog2 = 2, sdlog2 = 0.3, weight1 = 0.4),
    c(shape1 = 0.5, scale1 = 0.01, meanlog2 = 3, sdlog2 = 1, weight1 = 0.001)
  ),
  usual = c(shape1 = 2, scale1 = 1, meanlog2 = 2, sdlog2 = 0.3, weight1 = 0.4),
  invalid = list(c(shape1 = 2, scale1 = 1, meanlog2 = 2, sdlog2 = 0.3, weight1 = 1.5)),
  density = function(x, shape1, scale1, meanlog2, sdlog2, weight1) {
    weight1 * shape1 / scale1 * (x / scale1)^(shape1 - 1) * exp(-(x / scale1)^shape1) +
      (1 - weight1) * exp(-((log(x) - meanlog2) / sdlog2)^2 / 2) / (x * sdlog2 * sqrt(2 * pi))
  },
  cdf = function(x, shape1, scale1, meanlog2, sdlog2, weight1) {
    weight1 * (1 - exp(-(x / scale1)^shape1)) + (1 - weight1) * pnorm((log(x) - meanlog2) / sdlog2)
  },
  survival = function(x, shape1, scale1, meanlog2, sdlog2, weight1) {
    weight1 * exp(-(x / scale1)^shape1) + (1 - weight1) * pnorm((meanlog2 - log(x)) / sdlog2)
  }
)

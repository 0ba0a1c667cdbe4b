list(
  valid = list(c(mean = 10, sd = 2), c(mean = 0, sd = 1), c(mean = -300, sd = 40)),
  usual = c(mean = 5, sd = 2),
  invalid = list(c(mean = Inf, sd = 1), c(mean = 0, sd = 0)),
  density = function(x, mean, sd) exp(-((x - mean) / sd)^2 / 2) / (sd * sqrt(2 * pi)),
  cdf = function(x, mean, sd) pnorm((x - mean) / sd),
  survival = function(x, mean, sd) pnorm((mean - x) / sd),
  support = function(mean, sd) c(-Inf, Inf),
  base_r = "norm"
)

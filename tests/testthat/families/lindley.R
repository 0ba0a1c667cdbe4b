list(
  valid = list(c(theta = 0.5), c(theta = 0.001), c(theta = 60)),
  usual = c(theta = 1.2),
  invalid = list(c(theta = 0), c(theta = -1)),
  density = function(x, theta) theta^2 / (1 + theta) * (1 + x) * exp(-theta * x),
  survival = function(x, theta) (1 + theta + theta * x) / (1 + theta) * exp(-theta * x)
)

list(
  valid = list(c(theta = 0.5), c(theta = 0.001), c(theta = 0.2), c(theta = 60)),
  usual = c(theta = 0.5),
  invalid = list(c(theta = 0), c(theta = -1)),
  density = function(x, theta) theta^2 / (theta^2 + 1) * (theta + x) * exp(-theta * x),
  survival = function(x, theta) (theta^2 + 1 + theta * x) / (theta^2 + 1) * exp(-theta * x)
)

list(
  valid = list(
    c(meanlog = 0.5, sdlog = 0.8),
    c(meanlog = -4, sdlog = 3),
    c(meanlog = 2, sdlog = 0.05)
  ),
  usual = c(meanlog = 1, sdlog = 0.6),
  invalid = list(c(meanlog = -Inf, sdlog = 1), c(meanlog = 0, sdlog = 0)),
  density = function(x, meanlog, sdlog) {
    exp(-((log(x) - meanlog) / sdlog)^2 / 2) / (x * sdlog * sqrt(2 * pi))
  },
  cdf = function(x, meanlog, sdlog) pnorm((log(x) - meanlog) / sdlog),
  survival = function(x, meanlog, sdlog) pnorm((meanlog - log(x)) / sdlog),
  base_r = "lnorm"
)

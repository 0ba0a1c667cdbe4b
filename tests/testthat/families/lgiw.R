list(
  valid = list(
    c(gamma = 2, mu = 0.5, sigma = 1.5),
    c(gamma = 0.01, mu = -3, sigma = 0.2),
    c(gamma = 300, mu = 40, sigma = 25)
  ),
  usual = c(gamma = 2, mu = 0.5, sigma = 1.5),
  held = "mu",
  invalid = list(
    c(gamma = 0, mu = 0, sigma = 1),
    c(gamma = 1, mu = Inf, sigma = 1),
    c(gamma = 1, mu = 0, sigma = -1)
  ),
  density = function(x, gamma, mu, sigma) {
    gamma / sigma * exp(-(x - mu) / sigma - gamma * exp(-(x - mu) / sigma))
  },
  cdf = function(x, gamma, mu, sigma) exp(-gamma * exp(-(x - mu) / sigma)),
  support = function(gamma, mu, sigma) c(-Inf, Inf)
)

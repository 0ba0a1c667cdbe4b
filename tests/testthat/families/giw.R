list(
  valid = list(
    c(gamma = 2, alpha = 3, beta = 4),
    c(gamma = 2, alpha = 3, beta = 1.5),
    c(gamma = 0.05, alpha = 100, beta = 0.6),
    c(gamma = 30, alpha = 0.01, beta = 1)
  ),
  usual = c(gamma = 2, alpha = 3, beta = 2.5),
  held = "alpha",
  invalid = list(
    c(gamma = 0, alpha = 1, beta = 1),
    c(gamma = 1, alpha = -1, beta = 1),
    c(gamma = 1, alpha = 1, beta = 0)
  ),
  density = function(x, gamma, alpha, beta) {
    gamma * beta * alpha^beta * x^(-beta - 1) * exp(-gamma * (alpha / x)^beta)
  },
  cdf = function(x, gamma, alpha, beta) exp(-gamma * (alpha / x)^beta),
  has_mean = function(gamma, alpha, beta) beta > 1
)

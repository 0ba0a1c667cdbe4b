list(
  valid = list(
    c(beta = 0.5, lambda = 0.5),
    c(beta = 1, lambda = 2),
    c(beta = 3, lambda = 0.01),
    c(beta = 0.08, lambda = 40)
  ),
  usual = c(beta = 0.6, lambda = 0.4),
  invalid = list(c(beta = 0, lambda = 1), c(beta = 1, lambda = -1)),
  density = function(x, beta, lambda) {
    lambda * beta * x^(beta - 1) * exp(x^beta + lambda * (1 - exp(x^beta)))
  },
  survival = function(x, beta, lambda) exp(lambda * (1 - exp(x^beta)))
)

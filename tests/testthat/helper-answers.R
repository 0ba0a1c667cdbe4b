# Two small samples, for stress against strength.
strengths <- c(31.2, 24.8, 36.9, 28.4, 41.3, 22.1, 33.7, 29.5, 26.6)
stresses <- c(14.2, 27.5, 12.9, 21.3, 16.1, 30.8, 19.4)

ends_of <- function(table) unname(unlist(table[c("lower", "upper")]))

weibull_deviance <- function(fit, x, shape, scale) {
  2 * (as.numeric(logLik(fit)) - sum(dweibull(x, shape, scale, log = TRUE)))
}

# The integral of `f` (function) over the probabilities from 0 to 1.
over_probabilities <- function(f) integrate(f, 0, 1, rel.tol = 1e-10, subdivisions = 1000)$value

list(
  family = function() family_series(early = "weibull", wear = "gompertz"),
  valid = list(c(early.shape = 0.5, early.scale = 20, wear.shape = 1, wear.rate = 0.01)),
  usual = c(early.shape = 0.6, early.scale = 10, wear.shape = 1, wear.rate = 0.02),
  invalid = list(c(early.shape = 0.5, early.scale = 20, wear.shape = -1, wear.rate = 0.01)),
  density = function(x, ...) {
    p <- unname(list(...))
    hazard <- p[[1]] / p[[2]] * (x / p[[2]])^(p[[1]] - 1) + p[[4]] * exp(p[[3]] * x)
    hazard * exp(-(x / p[[2]])^p[[1]] - p[[4]] / p[[3]] * (exp(p[[3]] * x) - 1))
  },
  survival = function(x, ...) {
    p <- unname(list(...))
    exp(-(x / p[[2]])^p[[1]] - p[[4]] / p[[3]] * (exp(p[[3]] * x) - 1))
  }
)

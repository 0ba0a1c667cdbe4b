# Usage: Rscript data-raw/family-tails.R [FAMILY...]   (default: every family)
# Writes tests/testthat/families/FAMILY.csv: each fixture's textbook formulas, evaluated far into
# both tails with thousands of bits. It needs Rmpfr, and makes no use of ordlife.
suppressPackageStartupMessages(library(Rmpfr))
source("tests/testthat/helper-families.R")
folder <- "tests/testthat/families"

# Both tails of the gamma distribution at `x`, for mpfr numbers: from the power series for small
# `x`, and otherwise from Legendre's continued fraction. Rmpfr's igamma() keeps too few bits.
gamma_tails <- function(x, shape) {
  factor <- x^shape * exp(-x) / gamma(shape)
  if (x < 2 * shape + 200) {
    lower <- factor / shape * (1 + sum(cumprod(x / (shape + 1:2000))))
    return(c(lower, 1 - lower))
  }
  rest <- 0
  for (k in 100:1) rest <- k * (k - shape) / (x + 2 * k + 1 - shape - rest)
  upper <- factor / (x + 1 - shape - rest)
  c(1 - upper, upper)
}

# What the formulas need beyond arithmetic, for mpfr numbers.
precise <- list2env(list(
  pi = Const("pi", 256),
  pnorm = function(q) erfc(-q / sqrt(Rmpfr::mpfr(2, 256))) / 2,
  pgamma = function(q, shape, lower.tail = TRUE) {
    do.call(c, lapply(seq_along(q), function(i) gamma_tails(q[i], shape)[2 - lower.tail]))
  }
))

# Points all over `support` (two numbers), and ever closer to its ends.
points_in <- function(support) {
  x <- c(10^-c(250, 100, 30, 12, 6, 3:1), 0.5, 1, 2, 5, 7, 12, 30, 10^c(2:4, 6, 9, 12, 30, 100))
  if (is.finite(support[1]) && support[1] != 0) x <- c(x, support[1] + 2^-c(1, 10, 30))
  x <- c(-x[x >= 0.1], x, support[2] * c(0.01, 0.1, 1 - 2^-c(1, 4, 10, 30, 50)))
  sort(unique(x[x > support[1] & x < support[2]]))
}

# A matrix of doubles, one row for each of `x`, worked out with `bits` (count) of precision.
log_values <- function(fixture, parameters, x, bits) {
  parameters <- lapply(parameters, Rmpfr::mpfr, bits)
  formula <- function(name) call_with(fixture[[name]], parameters, Rmpfr::mpfr(x, bits))
  log_density <- log(formula("density"))
  log_survival <- log(formula("survival"))
  values <- list(
    log_density = log_density, log_cdf = log(formula("cdf")), log_survival = log_survival,
    log_hazard = log_density - log_survival, log_cumhaz = log(-log_survival)
  )
  vapply(values, Rmpfr::asNumeric, x)
}

# A point is kept only if doubling the precision changes nothing.
reference_rows <- function(parameters, fixture) {
  x <- points_in(call_with(fixture$support, parameters))
  values <- log_values(fixture, parameters, x, 4096)
  settled <- is.finite(values) & values == log_values(fixture, parameters, x, 2048)
  # Hexadecimal keeps `x` exact, which matters next to the end of a support.
  rows <- data.frame(parameters = parameter_label(parameters), x = sprintf("%a", x))
  rows[colnames(values)] <- matrix(sprintf("%.17g", values), length(x))
  rows[apply(settled, 1, all), ]
}

fixtures <- unlist(lapply(list.dirs(folder), family_fixtures, precise), recursive = FALSE)
chosen <- commandArgs(trailingOnly = TRUE)
for (name in if (length(chosen)) chosen else names(fixtures)) {
  rows <- do.call(rbind, lapply(fixtures[[name]]$valid, reference_rows, fixtures[[name]]))
  write.csv(rows, fixtures[[name]]$references, quote = FALSE, row.names = FALSE)
  message(name, ": ", nrow(rows), " points")
}

# The log-likelihood of one standard normal unit at each of `z` (numeric), judged `r`-th of `m`.
# With `estimated`, each point has its own `rho`.
judged_unit <- function(z, r, m, rho, status, estimated) {
  fit <- suppressWarnings(fit_mle(rss_data(1:3, 1:3, 3, if (estimated) NA else 0.5), "normal"))
  fit$data <- rss_data(0, r, m, if (estimated) NA else rho, status)
  core_log_likelihood(fit, cbind(-z, 0, if (estimated) rho))
}

# The same by the trapezoid rule, in the score on which the unit was judged.
judged_by_trapezoids <- function(z, r, m, rho, status) {
  w <- seq(-15, 15, by = 0.02)
  given <- if (status == 1) dnorm else function(...) pnorm(..., lower.tail = FALSE)
  terms <- dnorm(w, log = TRUE) + (r - 1) * pnorm(w, log.p = TRUE) - lbeta(r, m - r + 1) +
    (m - r) * pnorm(-w, log.p = TRUE) + given(z, rho * w, sqrt(1 - rho^2), log = TRUE)
  max(terms) + log(0.02 * sum(exp(terms - max(terms))))
}

test_that("a tabulated rank is its integral, whether rho is known or estimated", {
  z <- seq(-7, 7, by = 0.35)
  rho <- seq(0.01, 0.99, length.out = length(z))[order(sin(seq_along(z)))]
  for (set in list(c(1, 2), c(2, 3), c(4, 4), c(3, 7))) {
    for (status in 0:1) {
      error <- function(rho, estimated) {
        found <- judged_unit(z, set[1], set[2], rho, status, estimated)
        max(abs(found - mapply(judged_by_trapezoids, z, set[1], set[2], rho, status)))
      }
      expect_lt(max(error(0.8, FALSE), error(rho, TRUE)), if (status == 1) 1e-10 else 1e-8)
    }
  }
})

test_that("a tabulated value does not depend on what was asked before", {
  z <- c(seq(-40, 40, length.out = 97), 2000)
  rho <- c(seq(0, 1, length.out = 49), rep(0.6, 49))
  for (status in 0:1) {
    forwards <- judged_unit(z, 2, 30, rho, status, TRUE)
    expect_true(all(is.finite(forwards[-c(1, 49)])))
    expect_identical(rev(judged_unit(rev(z), 2, 30, rev(rho), status, TRUE)), forwards)
    expect_identical(judged_unit(z[60], 2, 30, rho[60], status, TRUE), forwards[60])
  }
})

test_that("the table's derivatives give the textbook likelihood's peak and curvature", {
  x <- c(-1.3, 0.2, -0.1, 1.9, -0.4, -0.9, 1.2, 0.3, 0.5, -0.2, 0.8, 1.1)
  rank <- rep(1:4, 3)
  status <- rep(c(1, 1, 0), 4)
  log_likelihood <- function(p) {
    sum(mapply(judged_by_trapezoids, (x - p[1]) / p[2], rank, 4, p[3], status) - status * log(p[2]))
  }
  fit <- fit_mle(rss_data(x, rank, 4, NA, status), "normal")
  p <- unname(coef(fit))
  slope <- apply(diag(1e-5, 3), 1, function(step) {
    (log_likelihood(p + step) - log_likelihood(p - step)) / 2e-5
  })
  expect_lt(max(abs(slope)), 1e-6)
  hessian <- optimHess(p, log_likelihood, control = list(ndeps = rep(1e-4, 3)))
  expect_close(vcov(fit), solve(-hessian), 1e-4)
})

# Runs `check` (a function) under each instruction set of this processor.
for_each_instruction_set <- function(check) {
  sets <- core_instruction_set()
  withr::defer(core_instruction_set(sets$previous))
  for (name in sets$available) {
    core_instruction_set(name)
    check()
  }
}

gamma_curve <- function(what, x, shape) {
  core_distribution(as_family("gamma"), what, x, list(shape, 1))
}

gamma_cases <- function() {
  cases <- expand.grid(
    shape = c(1e-9, 9e-4, 2e-3, 0.3, 0.5, 1, 1.5, 2, 2.5, 7.3, 10, 61, 900),
    ratio = c(1e-40, 1e-3, 0.2, 0.7, 0.999, 1, 1.001, 1.4, 3, 50)
  )
  data.frame(shape = cases$shape, x = cases$ratio * (cases$shape + 1))
}

test_that("the incomplete gamma function and its inverse agree with base R", {
  shape <- gamma_cases()$shape
  x <- gamma_cases()$x
  lower <- pgamma(x, shape, log.p = TRUE)
  upper <- pgamma(x, shape, lower.tail = FALSE, log.p = TRUE)
  for_each_instruction_set(function() {
    expect_close(gamma_curve("log_cdf", x, shape)[lower < -1e-100], lower[lower < -1e-100], 1e-11)
    expect_close(
      gamma_curve("log_survival", x, shape)[upper < -1e-100], upper[upper < -1e-100], 1e-11
    )
    expect_close(gamma_curve("log_density", x, shape) - 1, dgamma(x, shape, log = TRUE) - 1, 1e-12)
    usable <- upper < -1e-100
    expect_close(gamma_curve("quantile_upper", upper, shape)[usable], x[usable], 1e-10)
  })
})

test_that("no value depends on its neighbours", {
  cases <- gamma_cases()
  for (what in c("log_survival", "quantile_upper")) {
    x <- if (what == "log_survival") cases$x else -cases$x
    alone <- mapply(gamma_curve, what, x, cases$shape, USE.NAMES = FALSE)
    expect_identical(gamma_curve(what, x, cases$shape), alone)
  }
})

test_that("a censored gamma has the slope and curvature of the textbook likelihood", {
  for (shape in c(0.05, 0.8, 3, 40)) {
    x <- qgamma(ppoints(15), shape)
    failed <- seq_along(x) %% 3 != 0
    log_likelihood <- function(link) {
      p <- exp(link)
      sum(dgamma(x[failed], p[1], p[2], log = TRUE)) +
        sum(pgamma(x[!failed], p[1], p[2], lower.tail = FALSE, log.p = TRUE))
    }
    for_each_instruction_set(function() {
      fit <- fit_mle(censored_data(x, ifelse(failed, x, Inf)), "gamma")
      link <- unname(log(coef(fit)))
      slope <- apply(diag(1e-5, 2), 1, function(step) {
        (log_likelihood(link + step) - log_likelihood(link - step)) / 2e-5
      })
      expect_lt(max(abs(slope)), 1e-6)
      hessian <- optimHess(link, log_likelihood, control = list(ndeps = c(1e-4, 1e-4)))
      expect_close(solve(vcov(fit) / tcrossprod(coef(fit))), -hessian, 1e-5)
    })
  }
})

test_that("a censored unit of a ranked set has a binomial tail", {
  fit <- fit_mle(c(1, 2, 4), "exponential")
  rate <- c(1e-9, 0.01, 0.3, log(2), 1, 4, 300)
  for_each_instruction_set(function() {
    for (set in list(c(2, 2), c(2, 5), c(4, 5), c(17, 30), c(400, 1000))) {
      fit$data <- rss_data(1, set[1], set[2], status = 0)
      expected <- pbinom(set[2] - set[1], set[2], exp(-rate), lower.tail = FALSE, log.p = TRUE)
      found <- core_log_likelihood(fit, cbind(log(rate)))
      expect_lt(max(abs(found - expected) / (1 + abs(expected))), 1e-11)
    }
  })
})

test_that("large shapes agree with base R, inside the uniform expansion and across its edges", {
  for (shape in c(99.9, 100, 350, 1e4, 1e6, 9e7)) {
    ratio <- c(0.3, 0.311, 0.6, 1, 1.7, 2.349, 2.36)
    x <- c(shape * ratio, shape + c(0.999, 1.001), shape + sqrt(shape) * c(-6, -1, -1e-6, 0.5, 8))
    lower <- x < shape
    exact <- ifelse(
      lower, pgamma(x, shape, log.p = TRUE), pgamma(x, shape, lower.tail = FALSE, log.p = TRUE)
    )
    # The log of a tail is a difference of terms as large as log Gamma(shape).
    rounding <- 8 * .Machine$double.eps * lgamma(shape)
    for_each_instruction_set(function() {
      found <- gamma_curve("log_survival", x, shape)
      found[lower] <- gamma_curve("log_cdf", x[lower], shape)
      expect_lt(max(abs(found - exact)), rounding)
    })
  }
})

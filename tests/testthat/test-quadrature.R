# The short cuts of quadrature, each against the long way or a closed form.

# Under the default priors a normal sample's mean has Student's law, and its variance is a scaled
# inverse chi-squared. Its p-quantile is mean + z sd, whose law is a noncentral t.
normal_posterior <- function(x, p, level = 0.95) {
  n <- length(x)
  tails <- (1 + c(-level, 0, level)) / 2
  # The series of qt() is not accurate at a large noncentrality.
  below <- function(q) {
    integrate(rel.tol = 1e-10, lower = 0, upper = 1, function(u) {
      sd <- sd(x) * sqrt((n - 1) / qchisq(u, n - 1))
      pnorm(q, mean(x) + qnorm(p) * sd, sd / sqrt(n))
    })$value
  }
  list(
    mean = mean(x) + qt(tails, n - 1) * sd(x) / sqrt(n),
    sd = sd(x) * sqrt((n - 1) / qchisq(1 - tails, n - 1)),
    mean_of_sd = sd(x) * sqrt((n - 1) / 2) * exp(lgamma((n - 2) / 2) - lgamma((n - 1) / 2)),
    quantile = vapply(tails, FUN.VALUE = 0, function(tail) {
      uniroot(function(q) below(q) - tail, mean(x) + c(-9, 9) * sd(x), tol = 1e-10 * sd(x))$root
    })
  )
}

test_that("a large sample's posterior is as exact as a small one's", {
  for (n in c(12, 450, 20000)) {
    x <- withr::with_seed(n, rnorm(n, 0, 1e-3))
    fit <- fit_bayes(x, "normal")
    exact <- normal_posterior(x, 0.1)
    width <- diff(exact$mean[-2])
    ends <- confint(fit, method = "equal_tailed")
    expect_lt(max(abs(ends - rbind(exact$mean[-2], exact$sd[-2]))) / width, 1e-5)
    expect_lt(max(abs(coef(fit) - c(mean(x), exact$mean_of_sd))) / width, 1e-6)
    found <- predict(fit, "quantile", 0.1, method = "equal_tailed")
    expect_lt(max(abs(unlist(found[c("lower", "median", "upper")]) - exact$quantile)) / width, 1e-4)
  }
})

test_that("many rows with few failures are not taken for a normal posterior", {
  # Survivors at distinct times, so that no rows merge.
  time <- c(3, 5, 8, seq(9, 10, length.out = 600))
  lives <- censored_data(time, c(3, 5, 8, rep(Inf, 600)))
  prior <- list(shape = prior_gamma(2, 1), scale = prior_lognormal(5, 2))
  at <- expand.grid(shape = exp(seq(-3, 3, by = 0.04)), scale = exp(seq(1, 22, by = 0.02)))
  exposure <- vapply(unique(at$shape), function(shape) sum(time^shape), 0)
  weight <- with(at, {
    shape^3 * scale^(-3 * shape) * 120^shape * exp(-exposure / scale^shape) *
      shape * dgamma(shape, 2, 1) * dnorm(log(scale), 5, 2)
  })
  expect_equal(
    coef(fit_bayes(lives, "weibull", prior))[["shape"]], sum(weight * at$shape) / sum(weight),
    tolerance = 1e-6
  )
})

test_that("a plot's bands are within a pixel of the exact ones", {
  three <- list(shape = prior_gamma(4, 4), scale = prior_gamma(4, 2), power = prior_gamma(3, 2))
  fits <- list(
    fit_bayes(c(31, 169, 77, 259, 53), "weibull"), fit_bayes(appliances / 10, "powerfn"),
    fit_bayes(appliances, "exp_weibull", three)
  )
  for (fit in fits) {
    for (type in c("reliability", "hazard", "density")) {
      drawn <- fitted_curve(fit, type, 0.95)[c(5, 25, 45), ]
      exact <- predict(fit, type, drawn$at, loss = loss_absolute(), method = "equal_tailed")
      errors <- abs(drawn[-1] - exact[names(drawn)[-1]]) / (exact$upper - exact$lower)
      expect_lt(max(errors), 0.01)
    }
  }
})

test_that("the contours of a surface are those of the likelihood", {
  x <- c(31, 169, 77, 259, 53)
  axes <- list(seq(-1.5, 2, length.out = 73), seq(3, 7, length.out = 73))
  exact <- outer(exp(axes[[1]]), exp(axes[[2]]), Vectorize(function(shape, scale) {
    sum(dweibull(x, shape, scale, log = TRUE))
  }))
  found <- core_surface(fit_mle(x, "weibull"), axes[[1]], axes[[2]], FALSE)
  is_near <- exact > max(exact) - 6
  expect_lt(max(abs(found - exact)[is_near]), 0.02)
  expect_lt(max(found[!is_near]), max(exact) - 5.9)
})

test_that("a skewed posterior is drawn on a log axis, and keeps its mass there", {
  is_logged <- function(fit) vapply(core_marginals(rough(fit), 200), `[[`, NA, "logged")
  expect_identical(is_logged(fit_bayes(appliances, "weibull")), c(FALSE, FALSE))
  censored <- fit_bayes(censored_data(c(1:8, rep(9, 40)), c(1:8, rep(Inf, 40))), "weibull")
  expect_identical(is_logged(censored), c(FALSE, TRUE))
  scale <- core_marginals(rough(censored), 200)[[2]]
  height <- scale$density * scale$x
  expect_equal(sum(diff(log(scale$x)) * (height[-1] + height[-200]) / 2), 0.998, tolerance = 1e-3)
})

test_that("three vague priors give the means of a direct integral", {
  # Hjorth's hazard, d x + t / (1 + b x), levels off as any one parameter goes to zero.
  x <- c(0.1, 0.4, 1, 3, 11, 18, 32, 45, 60, 67, 75, 84)
  hjorth <- life_family(
    "hjorth",
    survival = ~ exp(-d * x^2 / 2) / (1 + b * x)^(t / b),
    pars = c(d = "positive", b = "positive", t = "positive")
  )
  mesh <- function(from, to) {
    u <- seq(from - 11, to, by = 0.25)
    data.frame(z = u - exp(from - u), log_step = log1p(exp(from - u)))
  }
  meshes <- list(d = mesh(-12, -4), b = mesh(-8, 11), t = mesh(-8, 9))
  link <- expand.grid(lapply(meshes, `[[`, "z"))
  at <- exp(link)
  height <- rowSums(expand.grid(lapply(meshes, `[[`, "log_step"))) + 0.001 * rowSums(link - at)
  for (value in x) {
    u <- pmax(at$b * value, 1e-300)
    height <- height + log(at$d * value + at$t / (1 + u)) - at$d * value^2 / 2 -
      at$t * value * (log1p(u) / u)
  }
  weight <- exp(height - max(height))
  fit <- expect_silent(fit_bayes(x, hjorth, lapply(meshes, function(m) prior_gamma(0.001, 0.001))))
  expect_lt(max(abs(coef(fit) / colSums(weight * at) * sum(weight) - 1)), 2e-5)
})

test_that("a plateau below the region of interest leaves every coefficient an interval", {
  # As the shape goes to zero the likelihood levels off, more than 1e-12 below its peak.
  x <- withr::with_seed(1, rweibull(100, 3, 50)[1:55])
  fit <- expect_silent(fit_bayes(x, "gompertz"))
  # Given the shape, the rate has a gamma posterior.
  shape <- exp(seq(-6, -2, by = 0.005))
  exposure <- vapply(shape, function(s) sum(expm1(s * x)) / s, 0)
  height <- shape * sum(x) - 55 * log(exposure)
  weight <- exp(height - max(height))
  below <- function(rate) sum(weight * pgamma(rate, 55, exposure)) / sum(weight)
  ends <- confint(fit, "rate", method = "equal_tailed")
  expect_lt(max(abs(vapply(ends, below, 0) - c(0.025, 0.975))), 1e-5)
})

# Means, mean residual lives and expected future values, against closed forms.

weibull_mixture <- life_family(
  "weibull_mixture",
  survival = ~ p * exp(-(x / s1)^b1) + (1 - p) * exp(-(x / s2)^b2),
  pars = c(p = "unit", s1 = "positive", b1 = "positive", s2 = "positive", b2 = "positive")
)
estimate_of <- function(...) predict(...)$estimate

# The integral of the mixture's survival function from `age` on.
mixture_area <- function(v, age = 0) {
  part <- function(s, b) s * gamma(1 + 1 / b) * pgamma((age / s)^b, 1 / b, lower.tail = FALSE)
  v[["p"]] * part(v[["s1"]], v[["b1"]]) + (1 - v[["p"]]) * part(v[["s2"]], v[["b2"]])
}

test_that("a mixture's mean and mean residual life are exact, however far apart its parts", {
  by_cdf <- life_family(
    "weibull_mixture", cdf = ~ p * (1 - exp(-(x / s1)^b1)) + (1 - p) * (1 - exp(-(x / s2)^b2)),
    pars = weibull_mixture$pars
  )
  cases <- expand.grid(p = c(1e-4, 0.3, 0.9, 1 - 1e-7), s1 = c(1e-30, 1, 1e40), b1 = c(0.6, 3, 80))
  for (i in seq_len(nrow(cases))) {
    for (apart in c(1.5, 100, 1e9)) {
      v <- c(unlist(cases[i, ]), s2 = cases$s1[i] * apart, b2 = 5)
      ages <- c(0.9 * v[["s1"]], v[["s1"]], 0.7 * v[["s2"]], 1.5 * v[["s2"]])
      survival <- v[["p"]] * exp(-(ages / v[["s1"]])^v[["b1"]]) +
        (1 - v[["p"]]) * exp(-(ages / v[["s2"]])^5)
      exact <- c(mixture_area(v), mixture_area(v, ages) / survival)
      means <- function(family, ages) {
        truth <- life_dist(family, v)
        c(estimate_of(truth, "mean"), estimate_of(truth, "mrl", ages))
      }
      expect_close(means(weibull_mixture, ages), exact, 1e-8)
      # A cdf holds the survival function only to 1e-16.
      if (v[["p"]] <= 0.9) expect_close(means(by_cdf, ages[1:3]), exact[1:4], 1e-8)
    }
  }
})

test_that("a mixture's future values are exact under every loss", {
  truth <- life_dist(weibull_mixture, p = 0.9, s1 = 1, b1 = 3, s2 = 100, b2 = 5)
  cdf <- function(x) 0.9 * pweibull(x, 3) + 0.1 * pweibull(x, 5, 100)
  density <- function(x) 0.9 * dweibull(x, 3) + 0.1 * dweibull(x, 5, 100)
  x <- exp(seq(-25, 6, by = 0.002))
  for (future in list(c(1, 1), c(5, 5), c(2, 7), c(90, 100))) {
    weight <- 0.002 * x * density(x) * dbeta(cdf(x), future[1], future[2] - future[1] + 1)
    average <- function(g) sum(weight * g)
    losses <- list(
      loss_squared(), loss_linex(2), loss_linex(-0.3), loss_linex(1e-9), loss_weighted(),
      loss_entropy(-2)
    )
    expect_close(
      predict_future(truth, future[1], future[2], loss = losses)$estimate,
      c(
        average(x), -log(average(exp(-2 * x))) / 2, log(average(exp(0.3 * x))) / 0.3,
        -log1p(average(expm1(-1e-9 * x))) / 1e-9, 1 / average(1 / x), sqrt(average(x^2))
      ),
      1e-8
    )
  }
  # Records of either kind, as E[Q(the level after one more exponential step)].
  for (type in c("upper", "lower")) {
    records <- if (type == "upper") c(0.5, 0.9, 1.2) else c(110, 100, 90)
    last <- records[3]
    free <- if (type == "upper") "b1" else "b2"
    known <- coef(truth)[names(coef(truth)) != free]
    fit <- fit_mle(record_data(records, type), weibull_mixture, known)
    v <- c(known, coef(fit))
    moment <- function(s, b) {
      s * gamma(1 + 1 / b) * pgamma((last / s)^b, 1 + 1 / b, lower.tail = type == "lower")
    }
    chance <- function(s, b) pweibull(last, b, s, type == "lower")
    mixed <- function(f) 0.9 * f(1, v[["b1"]]) + 0.1 * f(100, v[["b2"]])
    expect_close(predict_record(fit)$estimate, mixed(moment) / mixed(chance), 1e-8)
  }
})

test_that("mixtures on real and bounded supports, and with heavy tails, have exact means", {
  real <- life_family(
    "normals", cdf = ~ 0.3 * pnorm((x - a) / s) + 0.7 * pnorm((x - b) / s),
    pars = c(a = "real", b = "real", s = "positive"), support = c(-Inf, Inf)
  )
  for (unit in c(1e-20, 1, 1e12)) {
    truth <- life_dist(real, a = -1000 * unit, b = 50 * unit, s = unit)
    expect_close(estimate_of(truth, "mean"), -265 * unit, 1e-8)
    expect_close(estimate_of(truth, "mrl", -500 * unit), 550 * unit, 1e-8)
    expect_close(
      predict_future(truth, loss = loss_linex(0.01 / unit))$estimate,
      -100 * unit * (log(0.3 * exp(10) + 0.7 * exp(-0.5)) + 5e-5), 1e-8
    )
  }
  bounded <- life_family(
    "powers", cdf = ~ 0.4 * (1 - (1 - x)^a) + 0.6 * x^b, pars = c(a = "positive", b = "positive"),
    support = c(0, 1)
  )
  for (v in list(c(a = 500, b = 900), c(a = 0.2, b = 0.05))) {
    expect_close(
      estimate_of(life_dist(bounded, v), "mean"), 0.4 / (v[1] + 1) + 0.6 * v[2] / (v[2] + 1), 1e-8
    )
  }
  heavy <- life_family(
    "heavy", survival = ~ 0.9 * exp(-x^4) + 0.1 * (1 + x / s)^-a,
    pars = c(s = "positive", a = "positive")
  )
  for (a in c(3, 1.1, 1.005)) {
    expect_close(
      estimate_of(life_dist(heavy, s = 1e6, a = a), "mean"), 0.9 * gamma(1.25) + 1e5 / (a - 1), 1e-8
    )
  }
  expect_warning(
    predict(life_dist(heavy, s = 1e6, a = 0.99), "mean"), class = "ordlife_warning_no_moment"
  )
})

test_that("extreme shapes and huge samples keep their digits", {
  for (shape in c(0.01, 0.05, 0.2, 1e4)) {
    truth <- life_dist("weibull", shape = shape, scale = 1e-7)
    expect_close(estimate_of(truth, "mean"), 1e-7 * gamma(1 + 1 / shape), 1e-8)
  }
  for (sdlog in c(5, 15)) {
    truth <- life_dist("lognormal", meanlog = 0, sdlog = sdlog)
    expect_close(predict_future(truth)$estimate, exp(sdlog^2 / 2), 1e-8)
  }
  ranks <- c(1, 5e6, 1e7)
  expect_close(
    predict_future(life_dist("exponential", rate = 1), ranks, 1e7)$estimate,
    c(1e-7, digamma(1e7 + 1) - digamma(1e7 + 1 - ranks[-1])), 1e-8
  )
})

test_that("a normal prediction has its units, and no powers where it may be negative", {
  for (v in list(c(0, 1e-30), c(1e8, 1), c(-3, 1e20))) {
    found <- predict_future(life_dist("normal", mean = v[1], sd = v[2]), 2, 2)
    expect_close(
      (unlist(found[3:5]) - v[1]) / v[2], c(1 / sqrt(pi), qnorm(sqrt(c(0.025, 0.975)))), 1e-7
    )
  }
  future <- function(mean) {
    predict_future(life_dist("normal", mean = mean, sd = 1), loss = loss_entropy(-2))$estimate
  }
  expect_close(future(20), sqrt(401), 1e-8)
  expect_warning(future(1), class = "ordlife_warning_no_moment")
})

test_that("the delta method differentiates a mixture's mean", {
  x <- c(qweibull(ppoints(60), 3), qweibull(ppoints(20), 5, 100))
  fit <- fit_or_refusal(x, weibull_mixture, fixed = c(s1 = 1, b1 = 3))
  log_mean <- function(free) log(mixture_area(c(free, s1 = 1, b1 = 3)))
  gradient <- vapply(1:3, FUN.VALUE = 0, function(j) {
    step <- 1e-5 * coef(fit) * (1:3 == j)
    (log_mean(coef(fit) + step) - log_mean(coef(fit) - step)) / (2 * step[[j]])
  })
  se <- sqrt(drop(gradient %*% vcov(fit) %*% gradient))
  expect_close(
    predict(fit, "mean")[-1], exp(log_mean(coef(fit)) + qnorm(c(0.5, 0.025, 0.975)) * se), 1e-7
  )
})

test_that("an integral that cannot settle gives NA and a warning", {
  # Adding 1e11 rounds x to five decimals, which leaves a staircase.
  rough <- suppressWarnings(
    life_family("rough", cumhaz = ~ x + abs(abs(x + a) - a), pars = c(a = "real")),
    classes = "ordlife_warning_unidentified"
  )
  expect_warning(
    found <- predict(life_dist(rough, a = 1e11), "mean"), class = "ordlife_warning_accuracy"
  )
  expect_identical(found$estimate, NA_real_)
})

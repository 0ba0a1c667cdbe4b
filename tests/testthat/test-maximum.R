# What a maximum is, where the likelihood has several peaks, an edge, a ridge or a spike.

nonregular_fit <- function(code, pattern) {
  testthat::expect_warning(fit <- code, pattern, class = "ordlife_warning_nonregular")
  fit
}

falling_hazard <- c(0.01, 0.02, 0.1, 5, 30)

test_that("a fit on an edge is the limit's own, and its interval starts at the end", {
  fit <- nonregular_fit(fit_mle(falling_hazard, "gompertz"), "`shape` = 0")
  limit <- fit_mle(falling_hazard, "exponential")
  expect_identical(coef(fit)[["shape"]], 0)
  expect_close(c(coef(fit)[["rate"]], logLik(fit)), c(coef(limit), logLik(limit)), 1e-10)
  expect_close(fit$se[["rate"]], limit$se, 1e-8)

  ends <- confint(fit, "shape")
  profile <- function(shape) {
    rate <- 5 / sum(expm1(shape * falling_hazard) / shape)
    5 * log(rate) + shape * sum(falling_hazard) - 5
  }
  expect_identical(ends[[1]], 0)
  expect_close(2 * (logLik(fit) - profile(ends[[2]])), qchisq(0.95, 1), 1e-7)
})

test_that("a fit on an edge can be used like any other, and says where theory fails", {
  fit <- nonregular_fit(fit_mle(falling_hazard, "gompertz"), "end of a range")
  limit <- fit_mle(falling_hazard, "exponential")
  median <- nonregular_fit(predict(fit, "quantile", 0.5), "\"wald\" interval fails")
  expect_close(median$estimate, log(2) / coef(limit), 1e-9)
  expect_close(gof(fit, bank_waits)$statistic, gof(limit, bank_waits)$statistic, 1e-9)
  expect_output(print(summary(fit)), "highest at the end of a range")
  table <- expect_no_warning(fit_all(falling_hazard, c("gompertz", "exponential")))
  expect_close(table$delta_aic[2], 2, 1e-8)
  expect_match(table$problem[2], "`shape` = 0")
})

test_that("an edge is left where that pays at some value of an idle parameter", {
  # At t = 0 nothing depends on b, and only a small b makes a small t better.
  bearings <- c(
    17.88, 28.92, 33, 41.52, 42.12, 45.6, 48.8, 51.84, 51.96, 54.12, 55.56, 67.8, 68.64, 68.64,
    68.88, 84.12, 93.12, 98.64, 105.12, 105.84, 127.92, 128.04, 173.4
  )
  d <- 1.7e-4
  fit <- nonregular_fit(fit_mle(bearings, published_family("hjorth"), c(d = d)), "`b` = 0")
  linear <- function(t) sum(log(t + d * bearings) - t * bearings - d * bearings^2 / 2)
  expect_close(logLik(fit), optimize(linear, 0:1, maximum = TRUE, tol = 1e-10)$objective, 1e-9)
})

test_that("beside a spike the fit is the highest proper peak", {
  x <- withr::with_seed(1, c(rweibull(40, 3, 1), rweibull(60, 4, 5)))
  fit <- nonregular_fit(fit_mle(x, published_family("weibull_mixture")), "without bound")
  height <- function(z) {
    p <- exp(z)
    w <- plogis(z[5])
    sum(log(w * dweibull(x, p[2], p[1]) + (1 - w) * dweibull(x, p[4], p[3])))
  }
  peer <- nlminb(c(log(c(1, 3, 5, 4)), 0), function(z) -height(z))
  expect_close(logLik(fit), -peer$objective, 1e-8)
})

test_that("a ridge is refused with its direction and its height", {
  # Values lighter-tailed than any Lomax lead to its exponential limit.
  lomax <- life_family("lomax", ~ 1 - (1 + x / l)^(-a), pars = c(a = "positive", l = "positive"))
  error <- expect_error(
    fit_mle(1:9, lomax), "`a` grows and `l` grows", class = "ordlife_error_no_mle"
  )
  expect_close(error$log_likelihood, logLik(fit_mle(1:9, "exponential")), 1e-5)
})

test_that("an estimate never leaves the values at which a formula is a distribution", {
  family <- transmuted_exponential()
  expect_error(
    fit_mle(qgamma(ppoints(30), 9), family), "`l` goes to about -1, beyond which",
    class = "ordlife_error_no_mle"
  )
})

test_that("a start adds a point to search from, and cannot lower the fit", {
  x <- withr::with_seed(3, rweibull(50, 2))
  family <- published_family("transmuted")
  fit <- fit_or_refusal(x, family)
  for (w in c(0.05, 0.5, 0.95)) {
    started <- fit_or_refusal(x, family, start = c(s = 3, b = 0.3, w = w))
    expect_close(coef(started), coef(fit), 1e-6)
  }
  from_afar <- fit_mle(x, "weibull", start = c(shape = 40, scale = 1e-3))
  expect_close(coef(from_afar), coef(fit_mle(x, "weibull")), 1e-8)
  expect_refusal(fit_mle(x, "weibull", start = c(shape = 1)), "no value for `scale`")
})

test_that("a truncated exponentiated Weibull is the same fit in any unit", {
  skip_if_not_installed("boot")
  home <- subset(boot::channing, exit > entry)
  for (unit in c(1, 12, 1e-7)) {
    fit <- fit_mle(with(home, survival::Surv(entry / unit, exit / unit, cens)), "exp_weibull")
    expect_close(coef(fit), c(10.22862353, 1069.53635 / unit, 0.7321393761), 1e-5)
  }
})

test_that("a profile that never falls far enough ends at the end of the range", {
  # Both limits of `l` are the exponential, which these values nearly are.
  family <- life_family(
    "exp_poisson", ~ (exp(l * exp(-b * x)) - exp(l)) / (1 - exp(l)),
    pars = c(l = "positive", b = "positive")
  )
  fit <- fit_mle(qweibull(ppoints(30), 0.9), family)
  expect_identical(unname(confint(fit)["l", ]), c(0, Inf))
})

test_that("a profile keeps to the values at which the formula is a distribution", {
  skip_if_not_installed("boot")
  hours <- boot::aircondit7$hours
  fit <- fit_mle(hours, transmuted_exponential())
  log_likelihood <- function(l, r) sum(log(r * exp(-r * hours) * (1 - l + 2 * l * exp(-r * hours))))
  deviance <- function(r) {
    highest <- optimize(log_likelihood, c(-1, 1), r = r, maximum = TRUE, tol = 1e-10)$objective
    2 * (as.numeric(logLik(fit)) - highest)
  }
  ends <- confint(fit)
  # F passes 1 by (l - 1)^2 / 4, so rounding hides the wall's last digits.
  expect_close(ends[["l", 2]], 1, 1e-3)
  expect_close(vapply(unname(ends["r", ]), deviance, 0), rep(qchisq(0.95, 1), 2), 1e-3)
})

test_that("bootstrap refits spread over the peaks as single fits do", {
  skip_unless_sweeping()
  family <- published_family("transmuted")
  fit <- fit_or_refusal(withr::with_seed(2, rweibull(50, 2)), family)
  ends <- suppressWarnings(confint(fit, "w", 0.8, "boot_p", reps = 300, seed = 1))
  weight <- function(x) coef(fit_or_refusal(x, family))[["w"]]
  single <- quantile(vapply(simulate(fit, 300, seed = 1), weight, 0), c(0.1, 0.9))
  expect_gt(diff(single), 0.5)
  expect_lt(max(abs(ends - single)), 0.06)
})

test_that("random fits of published families beat every restart, in any unit", {
  skip_unless_sweeping()
  verdicts <- vapply(1:48, function(seed) judge_formula_case(random_formula_case(seed)), "")
  expect_identical(which(!verdicts %in% c("right", "refused")), integer())
  expect_gt(mean(verdicts == "right"), 0.5)
})

test_that("their profile intervals are long enough, and their studies are their single fits", {
  skip_unless_sweeping()
  cases <- lapply(1:12, random_formula_case)
  expect_setequal(vapply(cases, judge_formula_study, ""), "right")
  expect_setequal(vapply(cases, judge_formula_profile, ""), c("right", "refused"))
})

test_that("a limit far along a ridge is not made to look higher by rounding", {
  height <- function(z) {
    p <- exp(z)
    log_cdf <- pweibull(appliances, p[1], p[2], log.p = TRUE)
    sum(z[3] + dweibull(appliances, p[1], p[2], log = TRUE) + (p[3] - 1) * log_cdf)
  }
  peer <- nlminb(c(0, 1, 0), function(z) -height(z))
  for (family in list("exp_weibull", published_family("exp_weibull"))) {
    expect_close(logLik(fit_mle(appliances, family)), -peer$objective, 1e-9)
  }
})

test_that("two survivors in a group of their own have no maximum, among any number of failures", {
  for (size in c(30, 20000)) {
    units <- data.frame(time = qweibull(ppoints(size), 8, 100), z = sin(seq_len(size)), group = 0)
    units$group[c(7, 19)] <- 1
    for (family in c("weibull", "lognormal", "normal")) {
      expect_error(
        fit_mle(survival::Surv(time, group == 0) ~ group + z, family, units),
        "`group` grows",
        class = "ordlife_error_no_mle"
      )
    }
  }
})

test_that("the rounding error of vast cumulative hazards at entry is no maximum", {
  case <- random_formula_case(5)
  units <- as.data.frame(case$data)
  failed <- units$lower == units$upper
  height <- function(z, s) {
    p <- exp(z)
    survival <- function(x) (1 + (x / s)^p[1])^-p[2]
    density <- function(x) prod(p) / x * survival(x) / (1 + (s / x)^p[1])
    between <- survival(units$lower) - survival(units$upper)
    sum(log(ifelse(failed, density(units$lower), between) / survival(units$entry)))
  }
  for (s in c(0.1, 0.4)) {
    best <- optim(c(0, 0), height, s = s, control = list(fnscale = -1, reltol = 1e-14))
    expect_close(logLik(fit_mle(case$data, case$family, c(s = s))), best$value, 1e-8)
  }
})

test_that("a batch of points refuses the same rounding error, and only where it arises", {
  entry <- c(1, 2, 3, 4)
  exit <- entry + c(0.5, 2, 1, 4)
  # By the first entry, the cumulative hazard has jumped by a^-20, which the likelihood ignores.
  cumhaz <- ~ a * x + a^-20 * (1 - exp(-1000 * x))
  family <- life_family("jump", cumhaz = cumhaz, pars = c(a = "positive"))
  fit <- fit_mle(censored_data(exit, exit, entry), family)
  rate <- c(1, 0.1, 0.8)
  found <- core_log_likelihood(fit, cbind(log(rate)))
  expect_identical(is.nan(found), c(FALSE, TRUE, FALSE))
  expect_close(found[-2], 4 * log(rate[-2]) - rate[-2] * sum(exit - entry), 1e-10)
})

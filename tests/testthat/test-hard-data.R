# A value for each kind of sample that is as awkward as `x` (rising numbers) allows.
awkward_samples <- function(x) {
  n <- length(x)
  c(
    list(
      srs_data(x), rss_data(x, rep_len(1:3, n), 3), progressive_data(x, rep_len(c(0, 40), n)),
      censored_data(c(x, rep(x[n], 3000)), c(x, rep(Inf, 3000)))
    ),
    if (!anyDuplicated(x)) list(record_data(x), record_data(rev(x), "lower")),
    if (!anyDuplicated(x) && n > 1) list(censored_data(x[-n], x[-1]))
  )
}

hard_values <- list(
  ties = c(2, 2, 2, 3, 3), equal = c(5, 5, 5), one = 7, two = c(3, 7), close = 1 + 1:5 * 1e-7,
  tiny = 1:5 * 1e-100, huge = 1:5 * 1e100, spread = 10^c(-100, -30, 0, 40, 100)
)

# The samples of awkward_samples() whose estimates no double can hold, by family and values.
beyond_doubles <- list(
  "chen tiny" = 6:7, "giw close" = 1:7, "giw tiny" = 5, "giw huge" = 5, "gompertz close" = 1:7,
  "lgiw close" = 1:7, "lgiw tiny" = 1:7, "exp_weibull spread" = 4, "gamma spread" = 4,
  "loglogistic spread" = 4, "powerfn spread" = 4, "weibull spread" = 4,
  "defective_gompertz close" = 1:7
)

# Why sample number `i` of the hard values `name` has no fit of `family` (strings), or NULL. One
# value, or one interval, cannot show a spread; `no_spread` (string) is the cause then.
expected_refusal <- function(family, name, i, no_spread) {
  has_one_value <- name %in% c("equal", "one") || (name == "two" && i == 7)
  if (i %in% beyond_doubles[[paste(family, name)]]) {
    "ordlife_error_numerical"
  } else if (has_one_value && length(usual_parameters[[family]]) > 1) {
    paste0("ordlife_error_", no_spread)
  }
}

test_that("hard data give a maximum that nothing near it beats, or the error that is due", {
  skip_unless_sweeping()
  for (family in names(usual_parameters)) {
    for (name in names(hard_values)) {
      samples <- awkward_samples(hard_values[[name]])
      for (i in seq_along(samples)) {
        fit <- fit_or_refusal(samples[[i]], family, usual_fixed(family))
        label <- paste(family, name, format(samples[[i]]))
        refusal <- expected_refusal(family, name, i, "no_mle")
        expect_identical(class(fit)[1], c(refusal, "life_mle")[1], label = label)
        if (inherits(fit, "error")) next
        link <- free_links(fit)
        sizes <- outer(10^(-9:0), ifelse(free_domains(fit) == "real", abs(link) + fit$se, 1))
        moves <- withr::with_seed(
          1, sizes[rep(1:10, 20), , drop = FALSE] * rnorm(200 * length(link))
        )
        nearby <- core_log_likelihood(fit, t(link + t(moves)))
        expect_lt(max(nearby, na.rm = TRUE), fit$log_likelihood + 1e-5, label = label)
        ends <- suppressWarnings(confint(fit, method = "profile"))
        expect_true(
          all(ends[, 1] <= coef(fit) * (1 + 1e-12 * sign(coef(fit))) & coef(fit) <= ends[, 2]),
          label = label
        )
      }
    }
  }
})

test_that("hard data with a closed form get it", {
  for (x in hard_values[c("ties", "two", "close", "tiny", "huge", "spread")]) {
    spread <- function(v) sqrt(mean((v - mean(v))^2))
    expect_close(coef(fit_mle(x, "normal")), c(mean(x), spread(x)), 1e-8)
    expect_close(coef(fit_mle(x, "lognormal")), c(mean(log(x)), spread(log(x))), 1e-8)
    expect_close(coef(fit_mle(x, "powerfn")), c(1 / mean(log(max(x) / x)), max(x)), 1e-8)
    expect_close(coef(fit_bayes(x, "exponential")), 1 / mean(x), 1e-12)
    mean_of_logs <- suppressWarnings(fit_bayes(x, "lognormal"))
    expect_close(confint(mean_of_logs, "meanlog"), t.test(log(x))$conf.int, 1e-4)
  }
  # Intervals far narrower than a double's precision in the distribution function.
  narrow <- fit_mle(censored_data(c(1, 2, 4), c(1, 2, 4) + 1e-13), "weibull")
  expect_close(coef(narrow), coef(fit_mle(c(1, 2, 4), "weibull")), 1e-9)
  # Two values leave a posterior whose scale spreads without limit as the shape falls.
  below <- function(shape) integrate(function(k) (3 / 7)^k / (1 + (3 / 7)^k)^2, 0, shape)$value
  shape <- coef(fit_bayes(c(3, 7), "weibull"), loss_absolute())[[1]]
  expect_close(below(shape) / below(Inf), 0.5, 1e-5)
  for (x in list(c(3, 7), c(1, 100), c(1, 1.1))) {
    marginal <- function(y) {
      exp(lgamma(2 * exp(y)) - 2 * lgamma(exp(y)) + exp(y) * sum(log(x / sum(x))))
    }
    area <- function(to) integrate(marginal, -40, to, rel.tol = 1e-8)$value
    shape <- coef(fit_bayes(x, "gamma"), loss_absolute())[[1]]
    expect_close(area(log(shape)) / area(12), 0.5, 1e-5)
  }
  # The mean of two normal values has a Cauchy posterior, whose tails must not be left to cancel.
  expect_warning(means <- coef(fit_bayes(c(3, 7), "normal")), class = "ordlife_warning_no_moment")
  expect_true(all(is.na(means)))
  # These have a maximum, but its rate is about exp(-1e7).
  expect_error(fit_mle(hard_values$close, "gompertz"), class = "ordlife_error_numerical")
  # One failure among thousands.
  lives <- censored_data(c(3, rep(10, 5000)), c(3, rep(Inf, 5000)))
  score <- function(shape) 1 / shape + log(3) - weighted.mean(log(c(3, 10)), c(0.3^shape, 5000))
  expect_close(
    coef(fit_mle(lives, "weibull"))[1], uniroot(score, c(0.1, 5), tol = 1e-12)$root, 1e-8
  )
})

# As expected_refusal(), under the default priors.
expected_posterior_refusal <- function(family, name, i) {
  # With a flat prior on its shape, the posterior of the rate's log is in reach.
  if (family == "defective_gompertz" && name == "close") {
    return(NULL)
  }
  refusal <- expected_refusal(family, name, i, "improper")
  # The Gompertz likelihood levels off as its shape falls, under an improper default prior.
  if (family == "gompertz" && is.null(refusal)) "ordlife_error_improper" else refusal
}

test_that("hard data give ordered posterior summaries, or the error that is due", {
  skip_unless_sweeping()
  for (family in names(usual_parameters)) {
    for (name in names(hard_values)) {
      for (i in 1:2) {
        data <- awkward_samples(hard_values[[name]])[[i]]
        fit <- tryCatch(
          fit_bayes(data, family, fixed = usual_fixed(family)), ordlife_error = identity
        )
        label <- paste(family, name, format(data))
        refusal <- expected_posterior_refusal(family, name, i)
        expect_identical(class(fit)[1], c(refusal, "life_bayes")[1], label = label)
        if (inherits(fit, "error")) next
        median <- coef(fit, loss_absolute())
        ends <- confint(fit)
        expect_true(all(ends[, 1] <= median & median <= ends[, 2]), label = label)
      }
    }
  }
})

test_that("failures in two neighbouring intervals have no maximum", {
  # The fit improves for ever as the distribution narrows about the common bound.
  samples <- list(
    lgiw = list(c(-Inf, 2.035, 5.016), c(1, 3)), giw = list(c(-Inf, 5.054, 12.05), c(5, 2)),
    chen = list(c(0.1531, 3.255, 133.9), c(2, 5))
  )
  for (family in names(samples)) {
    for (shift in 1 + 0:19 / 50) {
      bounds <- samples[[family]][[1]] * shift
      counts <- samples[[family]][[2]]
      data <- censored_data(rep(bounds[1:2], counts), rep(bounds[2:3], counts))
      expect_error(fit_mle(data, family, usual_fixed(family)), class = "ordlife_error_no_mle")
    }
  }
})

test_that("a limit of the arithmetic is not blamed on the model", {
  # Proper priors, a hundred decades from the data.
  for (family in c("normal", "powerfn")) {
    prior <- priors_about(family, usual_parameters[[family]])
    expect_error(fit_bayes(hard_values$huge, family, prior), class = "ordlife_error_numerical")
  }
  crowded <- awkward_samples(hard_values$close)[[4]]
  expect_error(fit_mle(crowded, "giw", c(alpha = 3)), class = "ordlife_error_numerical")
})

test_that("a profile interval follows the higher of two ridges", {
  x <- c(1.6308131, 0.1330519, -0.4204782, 0.5774865, -0.2954268)
  fit <- fit_mle(censored_data(x, x, rep(-1.164148, 5)), "lgiw", c(mu = 0.5137555))
  expect_lt(abs(profile_shortfall(fit)), 1e-4)
})

test_that("the gamma's tails, quantiles and residual life hold at extreme shapes", {
  gamma <- as_family("gamma")
  for (shape in c(1e-200, 1e-18, 1e-8, 9e-4, 0.3, 150, 1e4)) {
    x <- max(shape, 1) * c(1e-5, 0.9, 1.0005, 1.2, 40)
    expected <- pgamma(x, shape, lower.tail = FALSE, log.p = TRUE)
    x <- x[expected < 0]
    expected <- expected[expected < 0]
    expect_close(core_distribution(gamma, "log_survival", x, list(shape, 1)), expected, 1e-10)
    expect_close(core_distribution(gamma, "quantile_upper", expected, list(shape, 1)), x, 1e-10)
    residual <- vapply(seq_along(x), FUN.VALUE = 0, function(i) {
      unit <- if (x[i] < shape) shape else 1
      beyond <- function(t) pgamma(x[i] + unit * t, shape, lower.tail = FALSE, log.p = TRUE)
      unit * integrate(function(t) exp(beyond(t) - expected[i]), 0, Inf, rel.tol = 1e-9)$value
    })
    expect_close(core_distribution(gamma, "mrl", x, list(shape, 1)), residual, 1e-7)
  }
})

test_that("a posterior whose tails pass the range of doubles can be plotted", {
  withr::local_pdf(NULL)
  data <- awkward_samples(hard_values$spread)[[4]]
  expect_silent(plot(suppressWarnings(fit_bayes(data, "gamma")), c("posterior", "joint")))
})

test_that("a search that lands far along an asymptote finds no maximum there", {
  # As gamma falls, the truncated distribution tends to a Pareto, which fits these best.
  x <- c(63.28588, 5050.93835, 29.22216, 43.85543, 54.03134, 52.15316)
  for (alpha in seq(5, 7, by = 0.02)) {
    truncated <- censored_data(x, x, rep(20.67423, 6))
    expect_error(fit_mle(truncated, "giw", c(alpha = alpha)), class = "ordlife_error_no_mle")
  }
})

test_that("a batch of likelihoods is exact where a cumulative hazard overflows or underflows", {
  x <- c(1e-30, 0.5, 2)
  # Each gives log c, log u and the log hazard, for a cumulative hazard c (exp(u) - 1).
  parts <- list(
    chen = function(a, b) {
      log_u <- exp(a) * log(x)
      list(c = b, u = log_u, hazard = a + b + log_u - log(x) + exp(log_u))
    },
    gompertz = function(a, b) list(c = b - a, u = a + log(x), hazard = b + exp(a) * x)
  )
  links <- as.matrix(expand.grid(c(-680, -3, 0, 2.26, 2.37, 5.9), c(-900, -730, -490, 0, 5)))
  for (family in names(parts)) {
    expected <- apply(links, 1, function(link) {
      at <- parts[[family]](link[1], link[2])
      log_cumhaz <- at$c + ifelse(at$u < -40, at$u, exp(at$u) + log(-expm1(-exp(at$u))))
      log_cdf <- ifelse(log_cumhaz < -40, log_cumhaz, log(-expm1(-exp(log_cumhaz))))
      sum(log(3) + at$hazard - exp(log_cumhaz) + 2 * log_cdf)
    })
    spec <- c(fit_spec(rss_data(x, rank = c(3, 3, 3), set_size = 3), family, NULL), method = "mle")
    found <- core_log_likelihood(spec, links)
    expect_close(found[is.finite(expected)], expected[is.finite(expected)], 1e-11)
    expect_identical(found, apply(links, 1, function(link) core_log_likelihood(spec, rbind(link))))
  }
})

test_that("quadrature matches a brute-force grid under every loss", {
  fit <- fit_bayes(chen_rss, "chen", chen_priors)
  grid <- brute_chen()
  expect_close(marginal_likelihood(fit), grid$log_mass, 1e-8)
  values <- cbind(grid$a, grid$b, exp(-grid$b * expm1(2^grid$a)))
  mean_of <- function(f) colSums(grid$weight * f(values))
  expect_close(c(coef(fit), predict(fit, at = 2)$estimate), mean_of(identity), 1e-7)
  expect_close(vcov(fit), cov.wt(values[, 1:2], grid$weight, method = "ML")$cov, 1e-6)
  values <- values[, 1:2]
  expect_close(coef(fit, loss_linex(2)), -log(mean_of(function(v) exp(-2 * v))) / 2, 1e-7)
  expect_close(coef(fit, loss_weighted()), 1 / mean_of(function(v) 1 / v), 1e-7)
  expect_close(
    coef(fit, loss_quadratic()), mean_of(function(v) 1 / v) / mean_of(function(v) v^-2), 1e-7
  )
  expect_close(coef(fit, loss_entropy(-0.5)), mean_of(sqrt)^2, 1e-7)
})

test_that("posterior risks are the expected losses", {
  fit <- fit_bayes(chen_rss, "chen", chen_priors)
  grid <- brute_chen()
  cases <- list(
    list(loss_squared(), function(d, v) (d - v)^2),
    list(loss_absolute(), function(d, v) abs(d - v)),
    list(loss_linex(2), function(d, v) exp(2 * (d - v)) - 2 * (d - v) - 1),
    list(loss_weighted(), function(d, v) (d - v)^2 / v),
    list(loss_quadratic(), function(d, v) (1 - d / v)^2),
    list(loss_entropy(2), function(d, v) (d / v)^2 - 2 * log(d / v) - 1)
  )
  for (case in cases) {
    expected <- sum(grid$weight * case[[2]](coef(fit, case[[1]])[[2]], grid$b))
    expect_close(posterior_risk(fit, case[[1]])[2], expected, 3e-4)
  }
})

shortest_interval <- function(quantile, level = 0.95) {
  width <- function(p) quantile(p + level) - quantile(p)
  quantile(optimize(width, c(0, 1 - level), tol = 1e-12)$minimum + c(0, level))
}

test_that("a conjugate posterior is the gamma, in closed form", {
  x <- c(0.3, 1.2, 2.2)
  fit <- fit_bayes(record_data(x), "chen", list(lambda = prior_gamma(2, 3)), c(beta = 0.5))
  rate <- 3 + expm1(sqrt(2.2))
  expect_true(fit$conjugate)
  expect_close(c(coef(fit), coef(fit, loss_linex(1))), c(5 / rate, 5 * log1p(1 / rate)), 1e-13)
  expect_close(confint(fit, method = "equal_tailed"), qgamma(c(0.025, 0.975), 5, rate), 1e-10)
  expect_close(confint(fit), shortest_interval(function(p) qgamma(p, 5, rate)), 1e-6)
  hazards <- sum(log(0.5 / sqrt(x)) + sqrt(x))
  expect_close(marginal_likelihood(fit), hazards + log(9 * 24 / rate^5), 1e-9)
  # With one failure the density falls from zero, and the interval starts there.
  expect_equal(c(confint(fit_bayes(2, "exponential"))), c(0, qexp(0.95, 2)))
})

test_that("the normal model gives Student's t, also when it is very narrow or far away", {
  for (case in list(c(6, 0, 1), c(9, 1e6, 1e-3), c(20000, -3e40, 1e39))) {
    n <- case[1]
    x <- case[2] + case[3] * (qnorm(ppoints(n)) + 0.3)
    fit <- fit_bayes(x, "normal")
    se <- sd(x) / sqrt(n)
    expect_close((confint(fit, "mean") - mean(x)) / se, qt(c(0.025, 0.975), n - 1), 1e-5)
    sd_quantile <- function(p) sd(x) * sqrt((n - 1) / qchisq(1 - p, n - 1))
    expect_close(confint(fit, "sd"), shortest_interval(sd_quantile), 1e-5)
    expect_close(
      coef(fit)[2], sd(x) * sqrt((n - 1) / 2) * exp(lgamma(n / 2 - 1) - lgamma(n / 2 - 0.5)), 1e-6
    )
    expect_close(vcov(fit)[1, 1], se^2 * (n - 1) / (n - 3), 1e-5)
  }
})

test_that("a predicted quantile has its noncentral t interval", {
  x <- c(4.1, 5.3, 2.2, 6.8, 5.9, 4.4, 3.7, 7.5)
  found <- predict(fit_bayes(x, "normal"), "quantile", at = 0.9, method = "equal_tailed")
  ends <- mean(x) + sd(x) * suppressWarnings(qt(c(0.025, 0.975), 7, qnorm(0.9) * sqrt(8))) / sqrt(8)
  expect_close(c(found$lower, found$upper), ends, 1e-5)
})

test_that("a banana-shaped posterior is followed along its ridge", {
  # lambda is conjugate given beta, which leaves one dimension to integrate.
  x <- c(3600, 4000, 2500, 4800, 5500, 3900)
  exposure <- function(beta) vapply(beta, function(b) sum(expm1(x^b)), 0)
  marginal <- function(beta) {
    vapply(beta, function(b) exp(5 * log(b) + sum(b * log(x) + x^b) - 6 * log(exposure(b))), 0)
  }
  area <- function(f, to = 0.55) integrate(f, 1e-9, to, rel.tol = 1e-11, abs.tol = 0)$value
  fit <- fit_bayes(x, "chen")
  moments <- c(area(function(b) b * marginal(b)), area(function(b) 6 / exposure(b) * marginal(b)))
  expect_close(coef(fit), moments / area(marginal), 1e-6)
  ends <- confint(fit, method = "equal_tailed")
  expect_close(area(marginal, ends[1, 1]) / area(marginal), 0.025, 1e-4)
  below <- area(function(b) pgamma(ends[2, 2], 6, exposure(b)) * marginal(b))
  expect_close(below / area(marginal), 0.975, 1e-6)
})

test_that("a posterior on the support's boundary is the Pareto", {
  fit <- fit_bayes(c(0.4, 1.1, 2.7, 3), "powerfn", fixed = c(shape = 1.5))
  expect_close(c(coef(fit), confint(fit)), 3 * c(6 / 5, 1, 0.05^(-1 / 6)), 1e-6)
  # Beyond the largest value the reliability has a kink in the scale.
  expect_close(predict(fit, at = 3.5)$estimate, (3 / 3.5)^6 * (1 - 6 / 7.5), 1e-6)
})

test_that("three free parameters agree with the two-parameter model that they extend", {
  # Under the reciprocal prior, gamma absorbs mu.
  x <- draw_sample(design_rss(3, 5), usual_truth("lgiw"), seed = 1)
  expect_warning(
    three <- fit_bayes(x, "lgiw", list(mu = prior_normal(0.5, 0.4))),
    class = "ordlife_warning_unidentified"
  )
  two <- fit_bayes(x, "lgiw", fixed = c(mu = 0))
  expect_close(coef(three)[2:3], c(0.5, coef(two)[["sigma"]]), 1e-6)
  expect_close(
    confint(three)[2:3, ], rbind(0.5 + 0.4 * qnorm(c(0.025, 0.975)), confint(two)[2, ]), 1e-5
  )
  expect_close(predict(three, at = 2)[-1], unlist(predict(two, at = 2)[-1]), 1e-4)
})

test_that("every prior is normalised on the parameter's range", {
  priors <- list(
    list(prior_normal(1, 2), function(r) dnorm(r, 1, 2) / pnorm(0.5), c(0, 30)),
    list(prior_lognormal(0, 1), dlnorm, c(0, 30)),
    list(prior_beta(2, 0.5), function(r) dbeta(r, 2, 0.5), c(0, 1)),
    list(prior_uniform(0.2, 0.6), function(r) dunif(r, 0.2, 0.6), c(0.2, 0.6))
  )
  for (case in priors) {
    fit <- fit_bayes(c(1, 2, 4), "exponential", list(rate = case[[1]]))
    moment <- function(k) {
      integrate(
        function(r) r^(3 + k) * exp(-7 * r) * case[[2]](r), case[[3]][1], case[[3]][2],
        rel.tol = 1e-10
      )$value
    }
    expect_close(
      c(marginal_likelihood(fit, FALSE), coef(fit)), c(moment(0), moment(1) / moment(0)), 1e-6
    )
  }
  expect_close(coef(fit_bayes(c(1, 2, 4), "exponential", list(rate = prior_flat()))), 4 / 7, 1e-12)
  expect_refusal(marginal_likelihood(fit_bayes(1:3, "exponential")), "proper prior")
})

test_that("improper posteriors and infinite means are reported under every method", {
  for (method in names(bayes_methods)) {
    fit <- function(...) suppressWarnings(fit_bayes(..., method = method, seed = 1))
    expect_error(fit(2.5, "weibull"), class = "ordlife_error_improper")
    # This one has a mode, and a plateau towards the exponential.
    expect_error(fit(c(1, 2, 2.5, 3), "gompertz"), class = "ordlife_error_improper")
    wide <- fit(c(0.10, 0.12, 0.14), "chen")
    caught <- character()
    means <- withCallingHandlers(coef(wide), warning = function(w) {
      caught <<- c(caught, class(w)[1])
      invokeRestart("muffleWarning")
    })
    expect_true("ordlife_warning_no_moment" %in% caught)
    expect_true(is.na(means[["lambda"]]))
    expect_true(all(is.finite(coef(wide, loss_absolute()))))
    # E[exp(c rate)] needs c below the exposure, 3.
    edge <- fit(c(1, 2), "exponential")
    expect_warning(coef(edge, loss_linex(-3.1)), class = "ordlife_warning_no_moment")
    if (method == "tierney_kadane") next # One failure leaves the rate no mode above zero.
    expect_warning(predict(fit(2, "exponential"), "mean"), class = "ordlife_warning_no_moment")
  }
})

test_that("bad priors and settings are refused", {
  expect_refusal(fit_bayes(1:3, "chen", prior_gamma(1, 1)), "named list")
  expect_refusal(fit_bayes(1:3, "chen", list(rate = prior_flat())), "unknown parameter `rate`")
  expect_refusal(fit_bayes(1:3, "chen", list(beta = 2)), "`prior$beta`")
  expect_refusal(fit_bayes(1:3, "chen", chen_priors, c(beta = 1)), "both `fixed` and `prior`")
  expect_refusal(fit_bayes(1:3, "chen", list(beta = prior_uniform(-2, -1))), "no weight")
  expect_refusal(fit_bayes(1:3, "powerfn", list(scale = prior_uniform(0, 2))), "The data reach 3")
  expect_refusal(fit_bayes(1:3, "chen", draws = 100), "no use for `draws`")
  expect_refusal(fit_bayes(1:3, "chen", method = "mcmc", draws = 1e8), "10,000,000")
  expect_refusal(fit_bayes(1:3, "chen", method = "mcmc", proposal_sd = 1), "fixed `proposal`")
})

test_that("a prior at odds with the data may leave two peaks, and both are integrated", {
  x <- c(7.0806, 6.3792, 7.2753, 6.6832, 6.6668, 7.347, 7.0548, 7.1959, 6.8885, 7.2438, 7.2057)
  x <- c(x, 7.903)
  sd <- exp(seq(-3, 4, by = 0.005))
  for (centre in seq(15.6, 15.9, by = 0.02)) {
    # Given the sd, the mean is normal and integrates out.
    weight <- sd^-10 * exp(-sum((x - mean(x))^2) / (2 * sd^2) - sd) *
      dnorm(mean(x), centre, sqrt(1 + sd^2 / 12))
    given_sd <- (centre + sum(x) / sd^2) / (1 + 12 / sd^2)
    fit <- fit_bayes(x, "normal", list(mean = prior_normal(centre, 1), sd = prior_gamma(1, 1)))
    expect_close(coef(fit), c(weighted.mean(given_sd, weight), weighted.mean(sd, weight)), 1e-6)
  }
})

test_that("vague priors on a likelihood that levels off give the right means", {
  expect_identical(vapply(1:10, judge_vague_posterior, ""), rep("right", 10))
})

test_that("a unit parameter's prior counts where the parameter rounds to 1", {
  family <- life_family(
    "exp_log", ~ 1 - log(1 - (1 - p) * exp(-x / 10)) / log(p), pars = c(p = "unit")
  )
  x <- bank_waits[seq(5, 100, 5)]
  density <- Vectorize(function(z) {
    log_p <- plogis(z, log.p = TRUE)
    log_q <- plogis(-z, log.p = TRUE)
    ratio <- if (z > 40) 1 else exp(log_q) / -log_p
    exp(0.1 * (log_p + log_q) + sum(log(ratio) - log1p(-exp(log_q - x / 10))))
  })
  mass <- function(f) integrate(f, -60, 500, rel.tol = 1e-11, subdivisions = 1000)$value
  expect_close(
    coef(fit_bayes(x, family, list(p = prior_beta(0.1, 0.1)))),
    mass(function(z) plogis(z) * density(z)) / mass(density), 1e-8
  )
})

test_that("proper priors are improper only under an unbounded likelihood", {
  vague <- prior_gamma(0.1, 0.1)
  cancels <- life_family(
    "cosh", ~ (exp(a * x) + exp(-a * x) - 2) / (exp(a) + exp(-a) - 2),
    pars = c(a = "positive"), support = 0:1
  )
  for (method in c("quadrature", "mcmc", "importance")) {
    expect_error(
      fit_bayes(c(0.3, 0.6, 0.7, 0.9), cancels, list(a = vague), method = method),
      class = "ordlife_error_numerical"
    )
    expect_error(
      fit_bayes(c(2, 2, 2), "normal", list(mean = prior_normal(0, 3), sd = vague), method = method),
      "unbounded", class = "ordlife_error_improper"
    )
  }
})

test_that("a posterior may not lie where the formula is no distribution", {
  family <- transmuted_exponential()
  prior <- list(r = prior_gamma(1, 1), l = prior_normal(0, 1))
  for (method in c("quadrature", "mcmc", "importance")) {
    expect_refusal(
      fit_bayes(bank_waits, family, prior, method = method), "is no distribution: with r ="
    )
  }
  prior$l <- prior_uniform(-1, 1)
  expect_gt(confint(fit_bayes(bank_waits, family, prior))["l", 1], -1 - 1e-12)
})

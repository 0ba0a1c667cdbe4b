skip_if_not_installed("survival")
Surv <- survival::Surv # nolint: object_name_linter.
d <- regression_table()

test_that("each family's formula acts on its documented parameter", {
  skip_unless_sweeping()
  defaults <- c(
    chen = "lambda", exp_weibull = "scale", exponential = "rate", gamma = "rate", giw = "alpha",
    gompertz = "rate", lgiw = "mu", lindley = "theta", loglogistic = "scale", lognormal = "meanlog",
    normal = "mean", powerfn = "shape", shanker = "theta", weibull = "scale"
  )
  expect_identical(vapply(builtin_families(), default_acts_on, "")[names(defaults)], defaults)
  d$status <- 1
  for (family in setdiff(names(defaults), "powerfn")) {
    fixed <- switch(family, giw = , lgiw = c(gamma = 1), exp_weibull = c(power = 2))
    fit <- fit_mle(time ~ z, family, d, fixed = fixed)
    expect_maximum_of(fit, function(b) {
      name <- defaults[[family]]
      is_real <- name %in% c("mu", "mean", "meanlog")
      sum(mapply(d$time, b[["z"]] * d$z, FUN = function(time, shift) {
        values <- c(b[names(b) != "z"], fixed)
        values[[name]] <- if (is_real) values[[name]] + shift else values[[name]] * exp(shift)
        log(predict(life_dist(family, values), "density", time)$estimate)
      }))
    })
  }
})

test_that("a formula may act on time, on the hazard or on any parameter", {
  fit <- function(...) fit_mle(Surv(time, status) ~ z, "gamma", d, ...)
  textbook <- function(shape, rate, power = 1) {
    log_survival <- pgamma(d$time, shape, rate, lower.tail = FALSE, log.p = TRUE)
    log_hazard <- dgamma(d$time, shape, rate, log = TRUE) - log_survival
    sum(d$status * (log(power) + log_hazard) + power * log_survival)
  }
  expect_maximum_of(fit(acts_on = "time"), function(b) textbook(b[1], b[2] / exp(b[3] * d$z)))
  expect_maximum_of(fit(acts_on = "hazard"), function(b) textbook(b[1], b[2], exp(b[3] * d$z)))
  expect_maximum_of(fit(acts_on = "shape"), function(b) textbook(b[1] * exp(b[3] * d$z), b[2]))
  expect_maximum_of(fit(anc = list(shape = ~g)), function(b) {
    textbook(b[1] * exp(c(0, b[4:5])[d$g]), b[2] * exp(b[3] * d$z))
  })
  expect_maximum_of(fit(fixed = c(z = 0.5)), function(b) textbook(b[1], b[2] * exp(0.5 * d$z)))
  expect_equal(coef(fit(start = c(shape = 9, rate = 9, z = -1))), coef(fit()), tolerance = 1e-7)
})

test_that("a formula for the shape agrees with flexsurv", {
  fit <- fit_mle(Surv(time, status) ~ z, "weibull", d, anc = list(shape = ~g))
  for (answers in peer_answers("flexsurv")) {
    expect_equal(coef(fit), answers$shape_by_group$estimate, tolerance = 1e-4)
    expect_equal(sqrt(diag(vcov(fit))), answers$shape_by_group$se, tolerance = 1e-3)
  }
})

test_that("a formula family takes covariates on time, and on a parameter between 0 and 1", {
  family <- life_family(
    "own", cumhaz = ~ (x / b)^(4 * p), pars = c(p = "unit", b = "positive")
  )
  fit <- fit_mle(Surv(time, status) ~ z, family, d, anc = list(p = ~ I(z - 2)))
  expect_maximum_of(fit, function(b) {
    weibull_log_likelihood(d, 4 * plogis(qlogis(b[1]) + b[4] * (d$z - 2)), b[2] * exp(b[3] * d$z))
  })
  expect_output(print(fit), "log(time) ~ z\nModel: logit(p) ~ I(z - 2)", fixed = TRUE)
})

test_that("interval-censored, left-censored and truncated rows take covariates", {
  d$lower <- ifelse(d$time < 0.5, NA, floor(2 * d$time) / 2)
  d$upper <- ifelse(d$status == 1, floor(2 * d$time) / 2 + 0.5, NA)
  formula <- Surv(lower, upper, type = "interval2") ~ z + g
  peer <- survival::survreg(formula, d, dist = "lognormal", control = list(rel.tolerance = 1e-13))
  expect_equal(coef(fit_mle(formula, "lognormal", d))[3:5], coef(peer)[-1], tolerance = 1e-6)

  d$entry <- d$time * rep_len(c(0, 0.3), 60)
  expect_maximum_of(fit_mle(Surv(entry, time, status) ~ z, "weibull", d), function(b) {
    scale <- b[2] * exp(b[3] * d$z)
    weibull_log_likelihood(d, b[1], scale) + sum((d$entry / scale)^b[1])
  })
})

test_that("ranked sets take covariates, with perfect or estimated ranking", {
  truth <- life_dist("weibull", shape = 2, scale = 1)
  sets <- as.data.frame(draw_sample(design_rss(3, 20, rho = 0.8), truth, seed = 1))
  sets$z <- rep(0:3, each = 15)
  sets$x <- sets$x * exp(0.3 * sets$z)
  expect_maximum_of(fit_mle(rss_data(x, rank, 3) ~ z, "weibull", sets), function(b) {
    scale <- b[2] * exp(b[3] * sets$z)
    ranked <- dbeta(pweibull(sets$x, b[1], scale), sets$rank, 4 - sets$rank, log = TRUE)
    sum(ranked + dweibull(sets$x, b[1], scale, log = TRUE))
  })
  fit <- fit_mle(rss_data(x, rank, 3, rho = NA) ~ z, "weibull", sets)
  expect_named(coef(fit), c("shape", "scale", "z", "rho"))
  rescaled <- rss_data(sets$x / exp(coef(fit)[["z"]] * sets$z), sets$rank, 3, rho = NA)
  expect_equal(coef(fit)[-3], coef(fit_mle(rescaled, "weibull")), tolerance = 1e-6)
})

test_that("interleaved records and progressive tests keep their own covariates", {
  r <- records_table()
  last <- !duplicated(r$site, fromLast = TRUE)
  fit <- fit_mle(record_data(x, series = site) ~ load, "weibull", r)
  hazards <- function(b) unname((r$x / (b[2] * exp(b[3] * r$load)))^b[1])
  expect_maximum_of(fit, function(b) sum(log(b[[1]] * hazards(b) / r$x)) - sum(hazards(b)[last]))
  steps <- ave(hazards(coef(fit)), r$site, FUN = function(h) diff(c(0, h)))
  expect_equal(residuals(fit), steps)
  expect_equal(fitted(fit), predict(fit, "quantile", 0.5, newdata = r)$estimate)
  expect_identical(as.list(as.data.frame(fit$data)[c("x", "load")]), as.list(r[c("x", "load")]))
  expect_identical(as.data.frame(simulate(fit, seed = 1)[[1]])$load, r$load)
  expect_identical(coef(fit_mle(~load, "weibull", fit$data)), coef(fit))

  r$removed <- rep(c(1, 0, 0, 2, 3), each = 4)
  tests <- fit_mle(progressive_data(x, removed, test = site) ~ load, "weibull", r)
  at_risk <- rev(cumsum(rev(c(1, 0, 0, 2, 3) + 1)))
  expect_maximum_of(tests, function(b) {
    4 * sum(log(at_risk)) + sum(log(b[[1]] * hazards(b) / r$x) - (1 + r$removed) * hazards(b))
  })
})

test_that("a series stands or falls as a whole", {
  r <- records_table()
  fit <- function(side, ...) {
    fit_mle(update(side, record_data(x, series = site) ~ .), "weibull", r, ...)
  }
  kept <- r[r$site != "b", ]
  some <- fit(~load, subset = r$site != "b")
  alone <- fit_mle(record_data(x, series = site) ~ load, "weibull", kept)
  expect_identical(residuals(some), residuals(alone))
  twice <- rbind(r, transform(r[r$site == "b", ], site = "e"))
  expect_equal(
    coef(fit(~load, weights = 1 + (r$site == "b"))),
    coef(fit_mle(record_data(x, series = site) ~ load, "weibull", twice))
  )
  r$changing <- replace(r$load, 6, 9)
  snapshot_refusals({
    fit(~changing)
    fit(~load, weights = 1:20)
    fit(~load, subset = -6)
    record_data(c(1, 5, 2, 4), series = c(1, 2, 1, 2))
    record_data(1:4, series = 1:2)
    record_data(1:2, series = c(1, NA))
    record_data(1:2, times = 1:2, n = 3:4, series = c(1, 1))
    progressive_data(c(2, 1), c(0, 0), test = c("a", "a"))
  })
})

test_that("labelled series are the pooled series", {
  expect_identical(
    record_data(c(1, 3, 2, 5), times = c(1, 4, 1, 2), n = c(6, 6, 9, 9), series = c(7, 7, 3, 3)),
    c(record_data(c(1, 3), times = c(1, 4), n = 6), record_data(c(2, 5), times = 1:2, n = 9))
  )
  mixed <- record_data(c(1, 2, 3, 5), series = c(1, 2, 1, 2))
  expect_identical(as.data.frame(c(srs_data(9), mixed))$x, c(9, 1, 2, 3, 5))
})

test_that("a parameter beyond a double is shown as its log", {
  d$year <- 2020 + d$z / 2
  fit <- fit_mle(Surv(time, status) ~ year, "weibull", d)
  peer <- survival::survreg(Surv(time, status) ~ year, d, control = list(rel.tolerance = 1e-13))
  expect_warning(coef(fit), "`scale` is about exp", class = "ordlife_warning_numerical")
  expect_warning(vcov(fit), class = "ordlife_warning_numerical")
  expect_output(print(fit), "log(scale)", fixed = TRUE)
  table <- expect_silent(summary(fit))$coefficients
  expect_equal(
    unname(table[c("log(scale)", "year"), c("estimate", "se")]),
    unname(summary(peer)$table[1:2, 1:2]), tolerance = 1e-5
  )
  centred <- fit_mle(Surv(time, status) ~ I(year - 2021), "weibull", d)
  for (method in c("wald", "profile", "boot_p")) {
    ask_of <- function(fit) {
      predict(fit, "quantile", 0.1, method = method, reps = 50, seed = 1, newdata = d[1:2, ])
    }
    expect_equal(expect_silent(ask_of(fit)), ask_of(centred), tolerance = 1e-6)
  }
  expect_equal(residuals(fit), residuals(centred), tolerance = 1e-6)
  expect_equal(fitted(fit), fitted(centred), tolerance = 1e-6)
  expect_equal(gof(fit, d[1:30, ], 20, 1), gof(centred, d[1:30, ], 20, 1), tolerance = 1e-6)
})

test_that("the log is shown where only the interval overflows, and for a posterior", {
  d$year <- 2020 + d$count / 4
  fit <- fit_mle(time ~ year, "weibull", d)
  expect_silent(coef(fit))
  expect_warning(confint(fit), class = "ordlife_warning_numerical")
  expect_true(all(is.finite(summary(fit)$coefficients["log(scale)", 1:4])))

  d$year <- 2020 + d$z / 2
  bayes <- fit_bayes(time ~ year, "exponential", d, method = "mcmc", seed = 1)
  table <- expect_silent(summary(bayes))$coefficients
  centred <- fit_bayes(time ~ I(year - 2021), "exponential", d)
  expect_equal(table["log(rate)", "mean"], -2021 * coef(centred)[[2]], tolerance = 0.05)
})

test_that("a parameter between 0 and 1 takes a covariate far from zero", {
  geometric <- life_family("geometric",
    survival = ~ (1 - p) * exp(-x) / (1 - p * exp(-x)), pars = c(p = "unit")
  )
  table <- expand.grid(u = ppoints(20), z = 0:1)
  p <- plogis(table$z / 2)
  table$time <- log(p + (1 - p) / table$u)
  near <- fit_mle(time ~ z, geometric, table, acts_on = "p")
  answer <- function(fit) predict(fit, "quantile", 0.1, newdata = table[40, ], method = "profile")
  for (origin in c(-2000, -80, 2000)) {
    far <- fit_mle(time ~ I(z + origin), geometric, table, acts_on = "p")
    expect_equal(logLik(far), logLik(near), tolerance = 1e-10)
    expect_warning(effects <- coef(far), "plogis", class = "ordlife_warning_numerical")
    expect_equal(effects[[2]], coef(near)[[2]], tolerance = 1e-7)
    expect_equal(answer(far), answer(near), tolerance = 1e-6)
    expect_equal(residuals(far), residuals(near), tolerance = 1e-6)
    expect_output(print(far), "logit(p)", fixed = TRUE)
  }

  # Its posterior, against a lattice in the parameter itself.
  lattice <- expand.grid(p = (1:400 - 0.5) / 400, z = seq(-6, 6, by = 0.04))
  weight <- dbeta(lattice$p, 2, 3) * dnorm(lattice$z)
  for (i in seq_len(nrow(table))) {
    p <- plogis(qlogis(lattice$p) + lattice$z * table$z[i])
    weight <- weight * (1 - p) / (1 - p * exp(-table$time[i]))^2
  }
  expected <- colSums(lattice * weight) / sum(weight)
  prior <- list(p = prior_beta(2, 3), z = prior_normal(0, 1))
  posterior <- function(...) {
    fit_bayes(time ~ z, geometric, table, acts_on = "p", prior = prior, ...)
  }
  expect_equal(coef(posterior()), expected, tolerance = 1e-4)
  draws <- as.matrix(posterior(method = "mcmc", seed = 1))
  expect_equal(colMeans(draws), expected, tolerance = 0.05)
})

# Random fits of published families with three to five parameters, under heavy and mixed censoring,
# and in two units of time. The tests run a few dozen, and tools/long-properties.R many more.

# Each has its distribution function, and typical values of its parameters. `w` lies in (0, 1).
published_formulas <- list(
  exp_weibull = list(~ (1 - exp(-(x / s)^b))^a, c(s = 1, b = 1.5, a = 2)),
  marshall_olkin = list(
    ~ 1 - a * exp(-(x / s)^b) / (1 - (1 - a) * exp(-(x / s)^b)), c(s = 1, b = 1.5, a = 2)
  ),
  alpha_power = list(~ (a^(1 - exp(-l * x^b)) - 1) / (a - 1), c(l = 1, b = 1.5, a = 3)),
  transmuted = list(
    ~ (1 - exp(-(x / s)^b)) * (1 + (2 * w - 1) * exp(-(x / s)^b)), c(s = 1, b = 2, w = 0.7)
  ),
  gen_gamma = list(~ pgamma((x / s)^b, k), c(s = 1, b = 1.5, k = 2)),
  burr = list(~ 1 - (1 + (x / s)^b)^(-k), c(s = 1, b = 3, k = 1)),
  gen_gompertz = list(~ (1 - exp(-l / b * (exp(b * x) - 1)))^a, c(l = 0.5, b = 1, a = 1.5)),
  hjorth = list(~ 1 - exp(-d * x^2 / 2) / (1 + b * x)^(t / b), c(d = 0.5, b = 2, t = 1)),
  exponential_mixture = list(
    ~ 1 - w * exp(-x / s1) - (1 - w) * exp(-x / s2), c(s1 = 0.2, s2 = 3, w = 0.4)
  ),
  additive_weibull = list(
    ~ 1 - exp(-(x / s1)^b1 - (x / s2)^b2), c(s1 = 3, b1 = 0.6, s2 = 1, b2 = 4)
  ),
  exp_burr = list(~ (1 - (1 + (x / s)^b)^(-k))^a, c(s = 1, b = 3, k = 1, a = 1)),
  weibull_mixture = list(
    ~ w * (1 - exp(-(x / s1)^b1)) + (1 - w) * (1 - exp(-(x / s2)^b2)),
    c(s1 = 1, b1 = 2, s2 = 6, b2 = 4, w = 0.4)
  )
)

# The same with angles and integrals. A third element names a formula that is no `cdf`.
further_formulas <- list(
  exp_sine = list(~ sin(pi / 2 * (1 - exp(-(x / s)^b)))^a, c(s = 1, b = 1.5, a = 2)),
  arctangent = list(~ atan(a * (1 - exp(-(x / s)^b))) / atan(a), c(s = 1, b = 1.5, a = 3)),
  beta_prime = list(~ pbeta(x / (s + x), a, b), c(s = 1, a = 2, b = 3)),
  gamma_density = list(
    ~ b / s * (x / s)^(b * k - 1) * exp(-(x / s)^b) / gamma(k), c(s = 1, b = 1.5, k = 2), "density"
  ),
  inverse_gaussian = list(
    ~ sqrt(l / (2 * pi * x^3)) * exp(-l * (x - m)^2 / (2 * m^2 * x)), c(m = 1, l = 2), "density"
  ),
  burr_hazard = list(
    ~ k * b / s * (x / s)^(b - 1) / (1 + (x / s)^b), c(s = 1, b = 3, k = 1), "hazard"
  )
)

# `name` (string) is one of `formulas`.
published_family <- function(name, formulas = published_formulas) {
  entry <- formulas[[name]]
  parameters <- names(entry[[2]])
  domains <- stats::setNames(ifelse(parameters == "w", "unit", "positive"), parameters)
  given <- stats::setNames(entry[1], if (length(entry) > 2) entry[[3]] else "cdf")
  do.call(life_family, c(list(name, pars = domains), given))
}

# Case number `seed` among `formulas`, as random_case() gives it, with the same sample in another
# `unit` too.
random_formula_case <- function(seed, formulas = published_formulas) {
  withr::local_seed(seed)
  name <- names(formulas)[seed %% length(formulas) + 1]
  family <- published_family(name, formulas)
  truth <- formulas[[name]][[2]]
  truth <- truth * exp(rnorm(length(truth), 0, ifelse(names(truth) == "w", 0.05, 0.4)))
  source <- life_dist(family, truth)
  schemes <- observation_schemes[names(observation_schemes) != "bins"]
  scheme <- if (runif(1) < 0.3) function(x, q) srs_data(x) else sample(schemes, 1)[[1]]
  n <- sample(c(20, 60, 120), 1)
  observe <- function(unit) {
    q <- function(p) unit * quantile_of_truth(source, p)
    withr::with_seed(seed, scheme(q(runif(n)), q))
  }
  unit <- 10^runif(1, -6, 6)
  list(
    family = family, truth = truth, data = observe(1), unit = unit, rescaled = observe(unit),
    seed = seed
  )
}

# The maximum-likelihood fit of `family` to `data`, or the classed error.
fit_or_refusal <- function(data, family, ...) {
  tryCatch(
    suppressWarnings(fit_mle(data, family, ...), classes = "ordlife_warning_nonregular"),
    ordlife_error = identity
  )
}

# The highest log-likelihood at which R's optimiser settles, from the truth and around it. Where
# `sharp` (flag), only proper peaks count, since a spike may be higher.
peer_maximum <- function(case, sharp) {
  spec <- c(fit_spec(case$data, case$family, NULL), method = "mle")
  is_weight <- spec$free == "w"
  height <- function(z) {
    value <- core_log_likelihood(spec, rbind(replace(z, is_weight, plogis(z[is_weight]))))
    if (is.finite(value) && all(abs(z) < 8)) value else -1e10
  }
  truth <- case$truth[spec$free]
  start <- replace(log(truth), is_weight, qlogis(truth[is_weight]))
  heights <- withr::with_seed(case$seed, vapply(0:3, FUN.VALUE = 0, function(i) {
    found <- nlminb(start + (i > 0) * rnorm(length(start)), function(z) -height(z))
    is_peak <- function() {
      all(abs(found$par) < 4) && min(eigen(-optimHess(found$par, height))$values) > 0.05
    }
    if (!sharp || is_peak()) -found$objective else -Inf
  }))
  max(heights)
}

# Whether two results of fit_or_refusal() for `case`, in its two units, say the same.
agree_across_units <- function(fit, other, case) {
  if (inherits(fit, "error") || inherits(other, "error")) {
    # A parameter that carries a power of the unit may be no double in one of them.
    numerical <- vapply(list(fit, other), inherits, NA, "ordlife_error_numerical")
    return(identical(class(fit), class(other)) || any(numerical))
  }
  p <- c(0.2, 0.5)
  quantiles <- function(one) suppressWarnings(predict(one, "quantile", p))$estimate
  isTRUE(all.equal(quantiles(fit), quantiles(other) / case$unit, tolerance = 1e-4))
}

# "right", "refused" or what is wrong.
judge_formula_case <- function(case) {
  fit <- fit_or_refusal(case$data, case$family)
  if (!agree_across_units(fit, fit_or_refusal(case$rescaled, case$family), case)) {
    return("depends on the unit")
  }
  if (!inherits(fit, "error")) {
    is_beaten <- peer_maximum(case, fit$unbounded) > fit$log_likelihood + 1e-4
    return(if (is_beaten) "beaten by a restart" else "right")
  }
  if (!inherits(fit, "ordlife_error_no_mle")) {
    return(conditionMessage(fit))
  }
  # A ridge is only followed for so long, and so its end is known less well than a peak.
  if (peer_maximum(case, FALSE) > fit$log_likelihood + 0.02) "missed maximum" else "refused"
}

# "right" or what is wrong, for a study of the truth of `case` against its single fits.
judge_formula_study <- function(case, reps = 4) {
  truth <- life_dist(case$family, case$truth)
  design <- list(
    design_srs(40), design_rss(4, 10), design_censored(60, time = quantile_of_truth(truth, 0.6))
  )[[case$seed %% 3 + 1]]
  estimator <- est_mle(interval = "none")
  study <- run_study(truth, design, estimator, reps, case$seed, threads = 1, keep = TRUE)
  single <- vapply(seq_len(reps), FUN.VALUE = case$truth, function(replicate) {
    fit <- fit_or_refusal(study_sample(study, replicate), case$family)
    if (inherits(fit, "error")) NA * case$truth else coef(fit)
  })
  kept <- as.data.frame(study, replicates = TRUE)$estimate
  if (isTRUE(all.equal(kept, c(single), tolerance = 1e-9))) "right" else "differs from single fits"
}

# "right", "refused" or what is wrong, for the ends of the profile intervals of `case`. Holding a
# parameter at a finite end must lower the maximum by the cutoff, whichever ridge the refit finds.
judge_formula_profile <- function(case) {
  fit <- fit_or_refusal(case$data, case$family)
  if (inherits(fit, "error") || fit$unbounded) {
    return("refused")
  }
  ends <- confint(fit)
  is_inside <- ends > 1e-100 & ends < ifelse(rownames(ends) == "w", 1, 1e100)
  parameters <- rownames(ends)[row(ends)[is_inside]]
  deviances <- mapply(parameters, ends[is_inside], FUN = function(parameter, end) {
    held <- fit_or_refusal(case$data, case$family, stats::setNames(end, parameter))
    2 * (fit$log_likelihood - if (is.null(held$log_likelihood)) -Inf else held$log_likelihood)
  })
  is_short <- any(unlist(deviances) < qchisq(0.95, 1) - 0.02)
  if (is_short) "profile interval too short" else "right"
}

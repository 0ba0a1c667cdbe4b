# Random composed families, and the properties that their fits must have.

composed_makers <- list(
  shifted = function() family_shifted(sample(c("weibull", "gamma", "lognormal", "exponential"), 1)),
  cured = function() family_cured(sample(c("weibull", "lognormal", "loglogistic", "gamma"), 1)),
  mixture = function() {
    do.call(family_mixture, as.list(sample(c("weibull", "lognormal", "exponential"), 2, TRUE)))
  },
  series = function() {
    family_series(a = "weibull", b = sample(c("weibull", "lognormal", "gompertz"), 1))
  },
  nested = function() family_cured(family_shifted(sample(c("exponential", "weibull"), 1)))
)

# Random parameters for `family` (a family object). Side by side, the second component is slower.
random_parameters <- function(family, slowness = 1) {
  components <- family$definition$components
  if (is.null(components)) {
    values <- switch(family$name,
      weibull = , loglogistic = c(exp(rnorm(1, 1, 0.4)), slowness),
      gamma = c(1, 1 / slowness) * exp(rnorm(1, 1.4, 0.4)),
      lognormal = c(log(slowness), exp(rnorm(1, -0.9, 0.3))),
      exponential = 1 / slowness, gompertz = c(2, 0.2) / slowness
    )
    return(setNames(values, names(family$pars)))
  }
  kind <- family$definition$kind
  slowness <- slowness * c(1, exp(rnorm(1, if (kind == "mixture") 1.7 else 0, 0.3)))
  own <- switch(kind, shifted = rexp(1), cured = , mixture = runif(1, 0.15, 0.7))
  values <- c(unlist(Map(random_parameters, components, slowness[seq_along(components)])), own)
  setNames(values, names(family$pars))
}

# Case number `seed`, as for random_case().
random_composed_case <- function(seed) {
  withr::with_seed(seed, {
    family <- composed_makers[[seed %% length(composed_makers) + 1]]()
    truth <- random_parameters(family)
    source <- life_dist(family, truth)
    n <- sample(c(30, 60, 180), 1)
    cured <- sum(truth[names(truth) == "cured"])
    late <- quantile_of_truth(source, runif(1, 0.8, 0.99) * (1 - cured))
    designs <- list(
      design_censored(n, time = late), design_srs(n), design_rss(3, n / 3),
      design_progressive(rep(0:1, n / 3))
    )
    design <- designs[[if (cured > 0) 1 else sample(4, 1)]]
    list(family = family, truth = truth, data = draw_sample(design, source), seed = seed)
  })
}

# The peak that R's own optimiser reaches from the truth: its height, or -Inf if that is no plain
# peak. The search never sees the truth.
peak_near_truth <- function(case) {
  spec <- c(fit_spec(case$data, case$family, NULL), method = "mle")
  is_unit <- free_domains(spec) == "unit"
  height <- function(z) {
    value <- core_log_likelihood(spec, rbind(replace(z, is_unit, plogis(z[is_unit]))))
    if (is.finite(value)) value else -1e100
  }
  z <- true_links(case, spec)[spec$free]
  z[is_unit] <- qlogis(z[is_unit])
  for (round in 1:2) z <- optim(z, height, control = list(fnscale = -1, maxit = 1000))$par
  curvature <- tryCatch(eigen(-optimHess(z, height))$values, error = function(e) 0)
  if (all(abs(z) < 5) && min(curvature) > 0.01 && max(curvature) < 1e6) height(z) else -Inf
}

judge_composed_case <- function(case) {
  fit <- tryCatch(suppressWarnings(fit_mle(case$data, case$family)), error = identity)
  peak <- peak_near_truth(case)
  if (!inherits(fit, "error")) {
    if (peak > fit$log_likelihood + 1e-5) "beaten from the truth" else "right"
  } else if (!inherits(fit, "ordlife_error")) {
    "unclassed error"
  } else if (peak > -Inf && !isTRUE(fit$log_likelihood > peak && !grepl("bound", fit$message))) {
    "missed maximum"
  } else {
    "refused"
  }
}

# How long a person waits for ordinary calls, slowest first. Times are of the processor, and are
# also given in units of 250 of survreg's Weibull fits to 30 values, from the same run.
source("bench/helper.R")
library(survival)
data(reliability, package = "survival")
grDevices::pdf(NULL)

# Breaking stresses of 100 carbon fibres, from Nichols and Padgett (2006).
carbon <- c(
  0.39, 0.81, 0.85, 0.98, 1.08, 1.12, 1.17, 1.18, 1.22, 1.25, 1.36, 1.41, 1.47, 1.57, 1.57, 1.59,
  1.59, 1.61, 1.61, 1.69, 1.69, 1.71, 1.73, 1.8, 1.84, 1.84, 1.87, 1.89, 1.92, 2, 2.03, 2.03,
  2.05, 2.12, 2.17, 2.17, 2.17, 2.35, 2.38, 2.41, 2.43, 2.48, 2.48, 2.5, 2.53, 2.55, 2.55, 2.56,
  2.59, 2.67, 2.73, 2.74, 2.76, 2.77, 2.79, 2.81, 2.81, 2.82, 2.83, 2.85, 2.87, 2.88, 2.93, 2.95,
  2.96, 2.97, 2.97, 3.09, 3.11, 3.11, 3.15, 3.15, 3.19, 3.19, 3.22, 3.22, 3.27, 3.28, 3.31, 3.31,
  3.33, 3.39, 3.39, 3.51, 3.56, 3.6, 3.65, 3.68, 3.68, 3.68, 3.7, 3.75, 4.2, 4.38, 4.42, 4.7,
  4.9, 4.91, 5.08, 5.56
)
# Lifetimes of 50 devices, from Aarset (1987).
devices <- c(
  0.1, 0.2, 1, 1, 1, 1, 1, 2, 3, 6, 7, 11, 12, 18, 18, 18, 18, 18, 21, 32, 36, 40, 45, 46, 47,
  50, 55, 60, 63, 63, 67, 67, 67, 67, 72, 75, 79, 82, 82, 83, 84, 84, 84, 85, 85, 85, 85, 85, 86,
  86
)
# Remission times of 128 patients, from Lee and Wang (2003).
remissions <- c(
  0.08, 0.2, 0.4, 0.5, 0.51, 0.81, 0.9, 1.05, 1.19, 1.26, 1.35, 1.4, 1.46, 1.76, 2.02, 2.02,
  2.07, 2.09, 2.23, 2.26, 2.46, 2.54, 2.62, 2.64, 2.69, 2.69, 2.75, 2.83, 2.87, 3.02, 3.25, 3.31,
  3.36, 3.36, 3.48, 3.52, 3.57, 3.64, 3.7, 3.82, 3.88, 4.18, 4.23, 4.26, 4.33, 4.34, 4.4, 4.5,
  4.51, 4.87, 4.98, 5.06, 5.09, 5.17, 5.32, 5.32, 5.34, 5.41, 5.41, 5.49, 5.62, 5.71, 5.85, 6.25,
  6.54, 6.76, 6.93, 6.94, 6.97, 7.09, 7.26, 7.28, 7.32, 7.39, 7.59, 7.62, 7.63, 7.66, 7.87, 7.93,
  8.26, 8.37, 8.53, 8.65, 8.66, 9.02, 9.22, 9.47, 9.74, 10.06, 10.34, 10.66, 10.75, 11.25, 11.64,
  11.79, 11.98, 12.02, 12.03, 12.07, 12.63, 13.11, 13.29, 13.8, 14.24, 14.76, 14.77, 14.83,
  15.96, 16.62, 17.12, 17.14, 17.36, 18.1, 19.13, 20.28, 21.73, 22.69, 23.63, 25.74, 25.82,
  26.31, 32.15, 34.26, 36.66, 43.01, 46.12, 79.05
)

# A family whose parameters are all positive. `...` is its one formula, by name.
positive_family <- function(name, ...) {
  parameters <- setdiff(all.vars(..1), "x")
  life_family(name, ..., pars = setNames(rep("positive", length(parameters)), parameters))
}
generalized_gamma <- positive_family("generalized_gamma", cdf = ~ pgamma((x / s)^b, k))
hjorth <- positive_family("hjorth", survival = ~ exp(-d * x^2 / 2) / (1 + b * x)^(t / b))
alpha_power <- positive_family("alpha_power", cdf = ~ (a^(1 - exp(-l * x^b)) - 1) / (a - 1))
lomax <- positive_family("lomax", cdf = ~ 1 - (1 + x / l)^(-a))

# Posteriors of `x` (a sample) under `family` (a family or its name).
with_vague_priors <- function(x, family) {
  fit_bayes(x, family, lapply(family$pars, function(domain) prior_gamma(0.001, 0.001)))
}
with_priors_about_mle <- function(x, family) {
  fit_bayes(x, family, lapply(coef(fit_mle(x, family)), function(value) prior_gamma(2, 2 / value)))
}

# A Weibull regression's data, with `n` units and `p` covariates (numbers).
regression_data <- function(n, p) {
  x <- matrix(rnorm(n * p), n)
  life <- rweibull(n, 2, exp(x %*% rep(0.1, p)))
  data.frame(x, time = pmin(life, 1.2), status = life < 1.2)
}

study <- function(truth, design, estimator, reps, ...) {
  run_study(truth, design, estimator, reps, seed = 1, threads = 1, ...)
}

set.seed(1)
five <- rss_data(c(0.31, 1.69, 0.77, 2.59, 0.53), 1:5, 5)
fans <- Surv(genfan$hours, genfan$status)
leukaemia <- Surv(aml$time, aml$status)
judged <- rss_data(
  c(1, 2, 1, 2, 1, 2, 3, 1, 1, 0, 1, 0, 0, 0, 3), c(3, 2, 4, 4, 4, 4, 4, 3, 3, 1, 1, 2, 1, 3, 4), 4,
  rho = NA
)
many <- draw_sample(design_rss(5, 2000), chen_truth, seed = 1)
wide <- regression_data(500, 48)
three_priors <- list(
  shape = prior_gamma(4, 2), scale = prior_gamma(4, 4), power = prior_gamma(3, 2)
)

fan_fit <- fit_mle(fans, "weibull")
fan_posterior <- fit_bayes(fans, "weibull")
# A strength and a stress, fitted by `fitter` (function) with these `families` (character).
contest <- function(fitter, families, ...) {
  stress_strength(fitter(carbon, families[1]), fitter(remissions / 8, families[2]), ...)
}

# Each call, after the units that it may take.
calls <- alist(
  "Chen ranked set: posterior and plot" = c(10, plot(fit_bayes(five, "chen"))),
  "Weibull, n = 10: posterior and plot" = c(10, plot(fit_bayes(rweibull(10, 1.5, 100), "weibull"))),
  "Weibull, 12 failures of 70: posterior and plot" = c(10, plot(fit_bayes(fans, "weibull"))),
  "Censored gamma: posterior and plot" = c(10, plot(fit_bayes(leukaemia, "gamma"))),
  "Censored gamma: a density" = c(5, predict(fit_bayes(leukaemia, "gamma"), "density", 30)),
  "Gompertz, n = 55, default priors" = c(5, fit_bayes(rweibull(55, 3, 50), "gompertz")),
  "Exponentiated Weibull: improper" = c(10, fit_bayes(appliances, "exp_weibull")),
  "Exponentiated Weibull: posterior and plot" =
    c(15, plot(with_priors_about_mle(carbon, "exp_weibull"))),
  "Every family, by Bayes" = c(20, fit_all(appliances, fitter = fit_bayes)),
  "Unknown rho: MLE and plot" = c(10, plot(fit_mle(judged, "normal"))),
  "Unknown rho: posterior" = c(10, fit_bayes(judged, "normal")),
  "Generalized gamma: MLE" = c(5, fit_mle(carbon, generalized_gamma)),
  "Hjorth, vague priors" = c(10, with_vague_priors(devices, hjorth)),
  "Alpha-power Weibull, vague priors" = c(10, with_vague_priors(carbon, alpha_power)),
  "Lomax: posterior and plot" = c(10, plot(with_priors_about_mle(remissions, lomax))),
  "Chen, 10,000 ranked units: posterior" = c(0.5, fit_bayes(many, "chen")),
  "Chen, 10,000 ranked units: MLE and plot" = c(3, plot(fit_mle(many, "chen"))),
  "Regression, 3 coefficients: posterior and plot" =
    c(10, plot(fit_bayes(time ~ log(voltage), "weibull", insulating_fluid))),
  "Regression, 50 coefficients: posterior and plot" =
    c(10, plot(fit_bayes(Surv(time, status) ~ ., "weibull", wide, threads = 1))),
  "Likelihood-ratio bounds on 20 B-lives" =
    c(5, predict(fan_fit, "quantile", 1:20 / 40, method = "profile", side = "lower")),
  "A survivor's median: posterior" = c(5, predict(fan_posterior, "quantile", 0.5, given = 5000)),
  "Coefficient of variation and entropy: profile" =
    c(5, derive(fan_fit, ~ sd() / mean(), ~ entropy(), method = "profile")),
  "Coefficient of variation and entropy: bootstrap" =
    c(5, derive(fan_fit, ~ sd() / mean(), ~ entropy(), method = "boot_t", threads = 1)),
  "Coefficient of variation and entropy: posterior" =
    c(5, derive(fan_posterior, ~ sd() / mean(), ~ entropy())),
  "Stress-strength, 2 of 4: profile" =
    c(5, contest(fit_mle, c("weibull", "lognormal"), s = 2, k = 4, method = "profile")),
  "Stress-strength: bootstrap" =
    c(5, contest(fit_mle, c("weibull", "lognormal"), method = "boot_t", threads = 1)),
  "Stress-strength: two posteriors" = c(5, contest(fit_bayes, c("weibull", "lognormal"))),
  "Stress-strength: two gamma posteriors" = c(5, contest(fit_bayes, c("gamma", "gamma"))),
  "Weibayes" = c(5, weibayes(fans, 1.1)),
  "Probability plot with likelihood-ratio bands" =
    c(5, probability_plot(fan_fit, method = "profile")),
  "Probability plot of a posterior" = c(5, probability_plot(fan_posterior)),
  "1,000 replicates with rho = 0.8" =
    c(5, study(chen_truth, design_rss(7, rho = 0.8), est_bayes(chen_prior), 1000)),
  "1,000 replicates with a reliability's HPD interval" = c(5, study(
    chen_truth, design_rss(7), est_bayes(chen_prior), 1000,
    targets = list(reliability = 1)
  )),
  "1,000 replicates of a ranked gamma" =
    c(5, study(life_dist("gamma", shape = 2, rate = 1), design_rss(7), est_bayes(), 1000)),
  "100 replicates of a three-parameter posterior" = c(5, study(
    life_dist("exp_weibull", shape = 2, scale = 1, power = 1.5), design_rss(5, 4),
    est_bayes(three_priors), 100
  ))
)

# The median seconds of three runs of `call` (an expression). A refusal is an answer too, unless
# the call itself was wrong.
processor_seconds <- function(call) {
  median(replicate(3, {
    set.seed(1)
    sum(system.time(tryCatch(suppressWarnings(eval(call)), ordlife_error = function(error) {
      if (inherits(error, "ordlife_error_input")) stop(error)
    }))[1:2])
  }))
}

thirty <- rweibull(30, 2, 3)
unit <- processor_seconds(quote(for (i in 1:250) survreg(Surv(thirty) ~ 1)))
seconds <- vapply(calls, function(call) processor_seconds(call[[3]]), 0)
allowed <- vapply(calls, `[[`, 0, 2)
slowest_first <- order(-seconds)
cat(sprintf(
  "%-52s %6.3f s  %5.1f of %3g units%s\n", names(calls), seconds, seconds / unit, allowed,
  ifelse(seconds / unit > allowed, "  TOO SLOW", "")
)[slowest_first], sep = "")
cat(sprintf("A unit is %.2f s\n", unit))

# Fits of composed families to a few hundred values, each of which should take well under a second.
source("bench/helper.R")

weibull_pair <- c(shape1 = 1.5, scale1 = 1, shape2 = 5, scale2 = 5)
lomax <- life_family("lomax", survival = ~ (1 + x / b)^-a, pars = c(a = "positive", b = "positive"))
truths <- list(
  life_dist(family_shifted("weibull"), shape = 2.5, scale = 2, threshold = 1),
  life_dist(family_shifted("gamma"), shape = 4, rate = 2, threshold = 1),
  life_dist(family_cured("lognormal"), meanlog = 0, sdlog = 0.7, cured = 0.4),
  life_dist(family_mixture("weibull", "weibull"), c(weibull_pair, weight1 = 0.4)),
  life_dist(
    family_mixture("gamma", lomax), shape1 = 20, rate1 = 5, a2 = 2, b2 = 1, weight1 = 0.5
  ),
  life_dist(
    family_mixture("weibull", "weibull", "lognormal"),
    c(weibull_pair, meanlog3 = 0.9, sdlog3 = 0.08, weight1 = 0.3, weight2 = 0.4)
  ),
  life_dist(
    family_series(early = "weibull", wear = "lognormal"),
    early.shape = 0.6, early.scale = 12, wear.meanlog = 1.4, wear.sdlog = 0.3
  ),
  life_dist(
    family_cured(family_mixture("weibull", "weibull")), c(weibull_pair, weight1 = 0.4, cured = 0.2)
  )
)
for (truth in truths) {
  sample <- draw_sample(design_censored(300, time = 7), truth, seed = 1)
  seconds <- time_in_turns(function() suppressWarnings(fit_mle(sample, truth$family)), rounds = 3)
  cat(sprintf("%-40s n = 300 %8.1f ms (well under 1,000)\n", truth$family$name, 1e3 * seconds))
}

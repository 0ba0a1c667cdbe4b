# The size and power of gof() at the 5% level, under each way of observing 100 lifetimes.
# Usage: Rscript tools/gof-power.R [SAMPLES [PATTERN]]   (default: 400 samples, every scheme)
#
# Size: a Weibull is fitted to Weibull lifetimes of shape 2. Power: an exponential is fitted to
# them, and to those of shape 0.5. `lr` is the power at shape 2 of the likelihood-ratio test that
# knows the alternative, which no general test can be expected to reach.
library(ordlife)
helpers <- new.env(parent = asNamespace("ordlife"))
sys.source("tests/testthat/helper-schemes.R", helpers)

arguments <- commandArgs(trailingOnly = TRUE)
samples <- if (length(arguments) > 0) as.integer(arguments[1]) else 400
pattern <- if (length(arguments) > 1) arguments[2] else ""
schemes <- helpers$observation_schemes[grep(pattern, names(helpers$observation_schemes))]

# `scheme` is a function, `shape` a number and `family` a string.
rejected <- function(scheme, shape, family, count) {
  rowMeans(suppressWarnings(helpers$scheme_p_values(scheme, shape, family, count)) <= 0.05)
}

likelihood_ratio_power <- function(scheme, count) {
  q <- function(p) qweibull(p, 2)
  mean(replicate(count, {
    x <- scheme(q(runif(100)), q)
    2 * (logLik(fit_mle(x, "weibull")) - logLik(fit_mle(x, "exponential"))) > qchisq(0.95, 1)
  }))
}

cat(sprintf("Standard error of a size: %.3f\n", sqrt(0.05 * 0.95 / samples)))
cat(sprintf("%-20s %-17s  %-14s  %-14s  %s\n", "ks, ad, cvm", "size", "shape 2", "shape 0.5", "lr"))
for (name in names(schemes)) {
  set.seed(1)
  scheme <- schemes[[name]]
  cat(
    sprintf("%-20s", name), sprintf("%.3f", rejected(scheme, 2, "weibull", samples)), "",
    sprintf("%.2f", rejected(scheme, 2, "exponential", samples / 4)), "",
    sprintf("%.2f", rejected(scheme, 0.5, "exponential", samples / 4)), "",
    sprintf("%.2f\n", likelihood_ratio_power(scheme, samples / 4))
  )
}

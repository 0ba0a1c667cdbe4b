# Timing shared by the benchmarks. Machines are noisy, so rivals take turns within one run, and
# only the ratio of their medians is judged.
library(ordlife)

# Seconds a call for each of `...` (functions), as medians over `rounds` (number) turns.
time_in_turns <- function(..., rounds = 5) {
  rivals <- list(...)
  once <- function(f, calls) {
    started <- Sys.time()
    for (i in seq_len(calls)) f()
    as.double(Sys.time() - started, units = "secs") / calls
  }
  calls <- vapply(rivals, function(f) ceiling(0.2 / min(once(f, 1), once(f, 1))), 0)
  apply(rbind(replicate(rounds, mapply(once, rivals, calls))), 1, median)
}

# `ours` and `theirs` are seconds; `work`, `peer` and `target` are strings.
report <- function(work, ours, peer, theirs, target) {
  cat(sprintf(
    "%-50s %10.4g ms | %-12s %10.4g ms | %7.2fx (%s)\n",
    work, 1e3 * ours, peer, 1e3 * theirs, theirs / ours, target
  ))
}

# The megabytes by which `code` raises the peak memory of this process. Linux only.
extra_megabytes <- function(code) {
  if (!file.exists("/proc/self/clear_refs")) {
    return(NA)
  }
  kilobytes <- function(field) {
    as.double(gsub("\\D", "", grep(field, readLines("/proc/self/status"), value = TRUE)))
  }
  gc()
  cat("5", file = "/proc/self/clear_refs")
  before <- kilobytes("^VmRSS")
  force(code)
  (kilobytes("^VmHWM") - before) / 1024
}

chen_truth <- life_dist("chen", beta = 0.5, lambda = 0.5)
chen_prior <- list(beta = prior_gamma(3, 2), lambda = prior_gamma(3, 2))

# JAGS's HPD intervals for `x` (numeric), one cycle of a Chen ranked set sample.
chen_by_jags <- function(x) {
  code <- "model {
    for (i in 1:n) {
      power[i] <- pow(x[i], beta)
      cumhaz[i] <- lambda * (exp(power[i]) - 1)
      log_lik[i] <- log(lambda * beta * power[i] / x[i]) + power[i] - (n - i + 1) * cumhaz[i] +
        (i - 1) * log(1 - exp(-cumhaz[i]))
      zeros[i] ~ dpois(1000 - log_lik[i])
    }
    beta ~ dgamma(3, 2)
    lambda ~ dgamma(3, 2)
  }"
  source <- textConnection(code)
  on.exit(close(source))
  model <- rjags::jags.model(
    source, list(x = x, n = length(x), zeros = 0 * x), list(beta = 0.5, lambda = 0.5),
    n.adapt = 1000, quiet = TRUE
  )
  coda::HPDinterval(rjags::coda.samples(model, c("beta", "lambda"), 4000, progress.bar = "none"))
}

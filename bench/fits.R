# Single fits, through the public functions, on one thread.
source("bench/helper.R")

ranked <- draw_sample(design_rss(7), chen_truth, seed = 1)
values <- as.data.frame(ranked)$x
ours <- function() confint(fit_bayes(ranked, "chen", chen_prior))
stopifnot(max(abs(ours() - chen_by_jags(values)[[1]])) < 0.1)
times <- time_in_turns(ours, function() chen_by_jags(values))
report("Chen RSS, n = 7: fit and HPD intervals", times[1], "JAGS", times[2], "at least 25x")

set.seed(1)
for (n in c(30, 1e6)) {
  x <- rweibull(n, 2, 10)
  lives <- survival::Surv(x)
  if (n > 30) {
    cat(sprintf(
      "Extra memory at n = 1e6: %.0f MB (under 200)\n", extra_megabytes(fit_mle(x, "weibull"))
    ))
  }
  times <- time_in_turns(
    function() fit_mle(x, "weibull"), function() survival::survreg(lives ~ 1),
    rounds = if (n > 30) 3 else 5
  )
  target <- if (n > 30) "at least 20x" else "at least 2x"
  report(paste("Weibull MLE, n =", n), times[1], "survreg", times[2], target)
}

x <- rweibull(30, 2, 10)
fit <- fit_mle(x, "weibull")
peer <- fitdistrplus::fitdist(x, "weibull")
times <- time_in_turns(
  function() confint(fit, method = "boot_p", reps = 1000, threads = 1),
  function() fitdistrplus::bootdist(peer, niter = 1000),
  rounds = 3
)
report("1,000 bootstrap refits, Weibull, n = 30", times[1], "bootdist", times[2], "at least 100x")

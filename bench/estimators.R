# A replicate of a study by spacings or a distance, against fitdistrplus in an R loop.
source("bench/helper.R")

truth <- life_dist("weibull", shape = 1.5, scale = 2)
reps <- 10000
loops <- 20

# fitdistrplus has no least squares, so those criteria meet its Cramer-von Mises, and percentiles
# its Anderson-Darling.
peer_criteria <- c(
  ls = "CvM", wls = "CvM", cvm = "CvM", ad = "AD", ad_right = "ADR", ad_left = "ADL",
  percentile = "AD"
)
peers <- c(
  list(spacings = function(x) fitdistrplus::msedist(x, "weibull")),
  lapply(peer_criteria, function(gof) function(x) fitdistrplus::mgedist(x, "weibull", gof = gof))
)
for (criterion in names(peers)) {
  is_spacings <- criterion == "spacings"
  estimator <- if (is_spacings) est_mps() else est_distance(criterion)
  times <- time_in_turns(
    function() run_study(truth, design_srs(30), estimator, reps = reps, seed = 1, threads = 1),
    function() for (i in seq_len(loops)) peers[[criterion]](stats::rweibull(30, 1.5, 2)),
    rounds = 3
  )
  report(
    paste("Weibull replicate, n = 30, by", criterion), times[1] / reps,
    if (is_spacings) "msedist" else "mgedist", times[2] / loops, "at least 100x, aim 300x"
  )
}

# Usage: Rscript tools/answer-coverage.R
# The coverage of 95% intervals and one-sided bounds on predictions, formulas, stress against
# strength and Weibayes. A cell is "both sides (lower bound, upper bound)".
library(ordlife)
options(width = 160)
sides <- c("both", "lower", "upper")
many <- 10000
few <- 1000
refits <- 199

# `rows` (data frame) has `target`, `interval`, `side` and `coverage`.
print_coverage <- function(title, rows) {
  cell <- function(coverage) do.call(sprintf, c("%.3f (%.3f, %.3f)", as.list(coverage)))
  rows <- rows[order(match(rows$side, sides)), ]
  by <- lapply(rows[c("target", "interval")], function(column) factor(column, unique(column)))
  cat("\n", title, "\n", sep = "")
  print(noquote(tapply(rows$coverage, by, cell)))
}

# The arguments are those of run_study().
study_coverage <- function(truth, design, targets, ...) {
  run <- function(reps, make) {
    estimators <- lapply(setNames(nm = sides), make)
    study <- run_study(truth, design, estimators, reps, seed = 1, targets = targets, ...)
    rows <- summary(study)
    rows <- rows[!rows$target %in% names(coef(truth)), ]
    data.frame(rows[c("target", "interval", "coverage")], side = rows$estimator)
  }
  rbind(
    run(many, function(side) est_mle(interval = c("wald", "profile"), side = side)),
    run(few, function(side) est_mle(interval = c("boot_p", "boot_t"), reps = refits, side = side)),
    run(few, function(side) est_bayes(loss = loss_absolute(), interval = "equal_tailed", side = side))
  )
}

life <- life_dist("weibull", shape = 1.5, scale = 1)
targets <- list(
  quantile = 0.01, given = ~ reliability(0.4, given = 0.2), cv = ~ sd() / mean(),
  entropy = ~ entropy()
)
print_coverage("Weibull, 20 units", study_coverage(life, design_srs(20), targets))
print_coverage(
  "Weibull, 70 units of which 12 are expected to fail",
  study_coverage(life, design_censored(70, time = quantile(life, 12 / 70)[[1]]), targets)
)

roles <- data.frame(stress = 0:1)
print_coverage(
  "Stress against strength, with a common shape, from 12 ranked units each",
  study_coverage(
    life_model("weibull", ~stress, coef = c(shape = 2, scale = 1, stress = -1)),
    design_groups(design_rss(4, 3), roles), list(stress_strength = list(s = 1:2, k = c(1, 4))),
    newdata = roles
  )
)

# Whether each interval from two fits covers `truth` (number), in one pair of `samples` (list).
pair_covers <- function(samples, truth, seed, methods) {
  cases <- expand.grid(side = sides, interval = methods, stringsAsFactors = FALSE)
  fitter <- if (identical(methods, "equal_tailed")) fit_bayes else fit_mle
  fits <- Map(fitter, samples, c("weibull", "lognormal"))
  covers <- vapply(methods, FUN.VALUE = logical(3), function(method) {
    ends <- lapply(c(0.95, 0.9), function(level) {
      stress_strength(
        fits[[1]], fits[[2]], level = level, loss = loss_absolute(), method = method,
        reps = refits, seed = seed, threads = 1
      )
    })
    both <- ends[[1]]$lower <= truth && truth <= ends[[1]]$upper
    c(both, ends[[2]]$lower <= truth, truth <= ends[[2]]$upper)
  })
  cbind(cases, target = "stress_strength", coverage = c(covers))
}

load <- life_dist("lognormal", meanlog = -2.5, sdlog = 0.6)
truth <- stress_strength(life, load)$estimate
pair_rows <- function(reps, methods) {
  found <- lapply(seq_len(reps), function(i) {
    samples <- Map(draw_sample, list(design_srs(12)), list(life, load), seed = c(i, -i))
    pair_covers(samples, truth, i, methods)
  })
  replace(found[[1]], "coverage", list(rowMeans(sapply(found, `[[`, "coverage"))))
}
print_coverage(
  sprintf("Weibull strength and lognormal stress, 12 units each, R = %.3f", truth),
  rbind(pair_rows(few, c("wald", "profile", "boot_p", "boot_t")), pair_rows(200, "equal_tailed"))
)

cat("\nWeibayes, 10 units: the coverage of the 95% lower bound\n")
designs <- list(
  "stopped at 4 expected failures" = design_censored(10, time = quantile(life, 0.4)[[1]]),
  "stopped at the 2nd failure" = design_censored(10, failures = 2),
  "ranked sets" = design_rss(5, 2)
)
print(vapply(designs, FUN.VALUE = 0, function(design) {
  mean(vapply(seq_len(few), FUN.VALUE = NA, function(i) {
    coef(weibayes(draw_sample(design, life, seed = i), 1.5))[["scale"]] <= 1
  }))
}))

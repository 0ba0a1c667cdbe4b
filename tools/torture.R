# Calls each function of the glue with a garbage collection at every allocation. An object that is
# not protected then gives a crash, or a result that differs from the ordinary call's.
library(ordlife)
space <- asNamespace("ordlife")
names <- ls(space, pattern = "^core_")
calls <- list()
originals <- mget(names, space)
for (name in names) {
  local({
    own <- name
    utils::assignInNamespace(own, ns = "ordlife", function(...) {
      if (length(calls[[own]]) < 3) calls[[own]] <<- c(calls[[own]], list(list(...)))
      originals[[own]](...)
    })
  })
}

pdf(NULL)
own <- life_family("own", survival = ~ (1 + x)^-a, pars = c(a = "positive"))
truth <- life_dist("chen", beta = 0.5, lambda = 0.5)
x <- draw_sample(design_rss(3, 3), truth, seed = 1)
fit <- fit_bayes(x, "chen", method = "mcmc", seed = 1)
nuts <- suppressWarnings(fit_bayes(x, "chen", method = "nuts", draws = 100, seed = 1))
regression <- fit_mle(dist ~ speed, "weibull", cars)
results <- list(
  fitted(regression), space$core_residual_positions(regression),
  predict(regression, "mean", newdata = cars[1, ]), simulate(regression, seed = 1),
  try(fit_mle(c(1, 1), "weibull"), silent = TRUE), plot(fit), posterior_risk(fit), residuals(fit),
  fit_bayes(x, own), gof(fit, reps = 5), ranking_test(x, 5),
  design_efficiency(design_rss(2), truth), simulate(fit, seed = 1),
  space$core_log_likelihood(fit, fit$draws[1:2, ]), space$core_instruction_set(),
  summary(run_study(
    truth, design_srs(5), list(est_mle(), function(x) c("future(1 of 1)" = 1)), 3,
    targets = list(future = c(rank = 1, size = 1))
  ))
)
stopifnot(setequal(names(calls), names))

for (name in names) {
  for (arguments in calls[[name]]) {
    run <- function() {
      tryCatch(do.call(originals[[name]], arguments), ordlife_error = conditionMessage)
    }
    expected <- run()
    gctorture(TRUE)
    found <- run()
    gctorture(FALSE)
    stopifnot(identical(found, expected))
  }
}
cat(length(names), "functions of the glue give the same results under gctorture.\n")

# Calls each function of the glue with a garbage collection at every allocation. An object that is
# not protected then gives a crash, or a result that differs from the ordinary call's.
library(ordlife)
space <- asNamespace("ordlife")
originals <- mget(sub("_ordlife_", "", ls(space, all.names = TRUE, pattern = "^_ordlife_")), space)
pdf(NULL)
# Otherwise R would compile functions while it is being tortured, which takes minutes.
invisible(compiler::enableJIT(0))

truth <- life_dist("chen", beta = 0.5, lambda = 0.5)
ranked <- draw_sample(design_rss(3, 3), truth, seed = 1)
failures <- c(6.7, 9.1, 12.2, 13.2, 14.3, 17.5, 20.1, 20.9, 22.7, 26.5)

# Between them, these must call every function of the glue.
uses <- expression(
  chains = {
    fit <- fit_bayes(ranked, "chen", method = "mcmc", seed = 1)
    plot(fit)
    posterior_risk(fit)
    residuals(fit)
    gof(fit, reps = 5)
    simulate(fit, seed = 1)
    space$core_log_likelihood(fit, fit$draws[1:2, ])
  },
  nuts = fit_bayes(ranked, "chen", method = "nuts", draws = 100, seed = 1),
  spacings = gof(fit_mps(ranked, "chen"), reps = 5),
  distance = fit_distance(ranked, "chen"),
  laplace = fit_bayes(ranked, "chen", method = "tierney_kadane"),
  refusal = try(fit_mle(c(1, 1), "weibull"), silent = TRUE),
  regression = {
    fit <- fit_mle(dist ~ speed, "weibull", cars)
    fitted(fit)
    space$core_residual_positions(fit)
    predict(fit, "mean", newdata = cars[1, ])
    simulate(fit, seed = 1)
  },
  formula = {
    own <- life_family("own", survival = ~ (1 + x)^-a, pars = c(a = "positive"))
    fit_bayes(ranked, own)
  },
  integral = {
    own <- life_family("linear", hazard = ~ a + b * x, pars = c(a = "positive", b = "positive"))
    derive(fit_mle(appliances, own), cv = ~ sd() / mean())
  },
  support = {
    space$core_families()
    life_family("late", cumhaz = ~ x - a, pars = c(a = "positive"), support = list(~a, Inf))
  },
  modes = {
    modes <- mode_data(failures, c(rep(c("seal", "rod"), 4), NA, NA))
    predict(fit_mle(modes, family_series(seal = "weibull", rod = "weibull")), at = 9, mode = "seal")
  },
  mixture = {
    mixture <- family_mixture("exponential", "exponential")
    components <- life_dist(mixture, rate1 = 5, rate2 = 0.2, weight1 = 0.5)
    summary(run_study(components, design_srs(40), est_mle(interval = "wald"), 2, seed = 1))
  },
  pair = stress_strength(fit_mle(failures, "weibull"), life_dist("normal", mean = 9, sd = 3)),
  planning = {
    ranking_test(ranked, 5)
    design_efficiency(design_rss(2), truth)
    design_cost(design_progressive(c(1, 0, 2), time = 1, scheme = "hybrid"), truth, seed = 1)
    draw_sample(design_rss(3, 2, "neoteric"), truth, seed = 1)
    space$core_instruction_set()
  },
  study = summary(run_study(
    truth, design_srs(5), list(est_mle(), function(x) c("future(1 of 1)" = 1)), 3,
    targets = list(future = c(rank = 1, size = 1))
  ))
)

# The arguments with which `use` (expression) first calls each function of the glue, by name.
first_calls <- function(use) {
  calls <- list()
  replace <- function(name, by) utils::assignInNamespace(name, by, "ordlife")
  on.exit(Map(replace, names(originals), originals))
  lapply(names(originals), function(name) {
    replace(name, function(...) {
      if (is.null(calls[[name]])) calls[[name]] <<- list(...)
      originals[[name]](...)
    })
  })
  suppressMessages(suppressWarnings(eval(use, new.env())))
  calls
}

calls <- do.call(c, unname(lapply(uses, first_calls)))
missed <- setdiff(names(originals), names(calls))
if (length(missed)) stop("Add a use that calls ", toString(missed), ".")

for (i in seq_along(calls)) {
  run <- function() {
    tryCatch(do.call(originals[[names(calls)[i]]], calls[[i]]), ordlife_error = conditionMessage)
  }
  expected <- run()
  gctorture(TRUE)
  found <- run()
  gctorture(FALSE)
  if (!identical(found, expected)) stop(names(calls)[i], "() changes under gctorture.")
}
cat(sprintf(
  "%d calls to the glue's %d functions give the same results under gctorture.\n",
  length(calls), length(originals)
))

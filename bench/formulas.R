# Families whose tails are integrals, against the same families in closed form.
source("bench/helper.R")

lives <- with(survival::lung, survival::Surv(time, status))
pars <- c(shape = "positive", scale = "positive")
closed <- life_family("closed", cumhaz = ~ (x / scale)^shape, pars = pars)
integrated <- list(
  hazard = life_family("hazard", hazard = ~ shape / x * (x / scale)^shape, pars = pars),
  density = life_family("density",
    density = ~ shape / x * (x / scale)^shape * exp(-(x / scale)^shape), pars = pars
  )
)
for (kind in names(integrated)) {
  family <- integrated[[kind]]
  stopifnot(all.equal(coef(fit_mle(lives, family)), coef(fit_mle(lives, closed))))
  times <- time_in_turns(function() fit_mle(lives, family), function() fit_mle(lives, closed))
  label <- paste("Weibull MLE by its", kind, "on 228 censored values")
  report(label, times[1], "cumhaz", times[2], "well under a second")
}

# A fit is a plain list. The core reads these fields, and rebuilds the rest on each call:
#
#   data, family  the sample and the family
#   fixed, free   the held parameters' values, and the names of the others ("rho" last)
#   method        "known", "mle", "ebayes" or a method of fit_bayes()
#   settings      the method's arguments
#   link          the maximum or the posterior mode: every parameter, then rho, with positive
#                 ones as logs
#   prior, draws, log_weight   for Bayesian fits; draws are links too

# The fields that every method needs. `family` and `fixed` are as in fit_mle(); `estimates_rho`
# is a flag.
model_spec <- function(family, fixed, estimates_rho) {
  family <- as_family(family)
  fixed <- check_parameters(fixed, family, "fixed")
  free <- c(setdiff(names(family$pars), names(fixed)), if (estimates_rho) "rho")
  if (length(free) == 0) {
    abort_input("`fixed` leaves nothing to estimate. For known parameters use `life_dist()`.")
  }
  list(family = family, fixed = fixed, free = free)
}

# The same with the sample `x` (anything that as_life_data() takes).
fit_spec <- function(x, family, fixed) {
  if (missing(family)) abort_input("`family` is missing. Give a name such as \"weibull\".")
  data <- as_sample(x)
  c(list(data = data), model_spec(family, fixed, has_unknown_rho(data)))
}

# `data` is a sample.
has_unknown_rho <- function(data) anyNA(unlist(lapply(data$parts, `[[`, "rho")))

# `distribution` (a life_dist) in the form of a fit.
known_spec <- function(distribution) {
  distribution <- check_version(distribution, "distribution")
  spec <- list(family = distribution$family, fixed = distribution$parameters, method = "known")
  spec$link <- core_link(spec)
  spec
}

# `object` is a fit or a life_dist.
as_fit <- function(object, name = "object") {
  if (inherits(object, "life_dist")) {
    return(known_spec(object))
  }
  check_class(object, name, "life_fit", "a fitting function such as `fit_mle()`, or `life_dist()`")
  check_version(object, "fit")
}

# The domain of each free parameter of `spec` (a fit or a model_spec()).
free_domains <- function(spec) c(spec$family$pars, rho = "unit")[spec$free]

# `link` (matrix) has a column for each free parameter of `spec`.
links_to_values <- function(link, spec) {
  positive <- free_domains(spec) == "positive"
  link[, positive] <- exp(link[, positive])
  colnames(link) <- spec$free
  link
}

free_links <- function(fit) fit$link[match(fit$free, c(names(fit$family$pars), "rho"))]

# The name of the free parameter that is the top of the support, or NULL.
support_parameter <- function(spec) {
  top <- top_of_support(spec$family)
  if (any(top %in% spec$free)) top
}

# A sentence about the free parameters of `spec` that no data can separate, or NULL.
describe_inseparable <- function(spec) {
  known <- names(spec$family$pars)
  involved <- known[core_inseparable(spec$family, unname(spec$fixed[known]))]
  if (length(involved) > 0) {
    paste0(
      "No data can separate ", enumerate(involved), " of the ", spec$family$name,
      " family: different values give the same distribution."
    )
  }
}

refuse_inseparable <- function(spec) {
  problem <- describe_inseparable(spec)
  if (!is.null(problem)) abort("unidentified", problem, " Hold one of them with `fixed`.")
}

# `seed` is a whole number, or NULL to take one from R's own stream.
resolve_seed <- function(seed) {
  if (is.null(seed)) {
    return(sample.int(.Machine$integer.max, 1))
  }
  check_count(seed, "seed", min = -.Machine$integer.max)
}

# The arguments of a simulation, as the core's settings.
simulation_settings <- function(reps, seed, threads) {
  list(
    reps = check_count(reps, "reps", min = 2, max = limits$draws),
    threads = check_count(threads, "threads", max = limits$threads),
    seed = resolve_seed(seed)
  )
}

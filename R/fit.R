# A fit is a plain list. The core reads these fields, and rebuilds the rest on each call:
#
#   data, family  the sample and the family
#   predictors    in a regression, each formula's model matrix; see predictor_rows()
#   fixed, free   the held coefficients' values, and the names of the others ("rho" last)
#   method        "known", "mle", "mps", "distance", "ebayes" or a method of fit_bayes()
#   criterion     for "mps" and "distance": "spacings", or the distance's name
#   settings      the method's arguments
#   link          the maximum or the posterior mode: every parameter, with positive ones as logs,
#                 then every effect, then rho; one in (0, 1) that has a formula is as log odds
#   prior, draws, log_weight   for Bayesian fits; draws are links too
#   trajectories  for "nuts", each chain's divergent transitions, those at the depth limit, and its
#                 gradients, all after the warm-up; the core only writes it
#
# These are for R alone, and may be absent:
#
#   regression    the description of the formulas; see regression_terms()
#   has_standard_errors   FALSE where a criterion gives none
#   inputs        the arguments of a formula method, for update()
#   rows          which of the user's rows the sample holds, if some were left out

# The fields that every method needs. `family` and `fixed` are as in fit_mle(); `estimates_rho`
# is a flag, and `regression` comes from regression_terms().
model_spec <- function(family, fixed, estimates_rho, regression = NULL) {
  family <- as_family(family)
  fixed <- check_coefficients(fixed, family, regression, "fixed")
  free <- c(names(family$pars), regression$effects, if (estimates_rho) "rho")
  free <- free[!free %in% names(fixed)]
  if (length(free) == 0) {
    abort_input("`fixed` leaves nothing to estimate. For known parameters use `life_dist()`.")
  }
  spec <- list(family = family, fixed = fixed, free = free)
  spec$regression <- regression
  spec
}

# `values` (named numbers) as doubles in the model's order, with the parameters that `regression`
# (a description or NULL) holds. `name` (string) is the argument's.
check_coefficients <- function(values, family, regression, name) {
  if (is.null(regression) || length(values) + length(regression$held) == 0) {
    return(check_parameters(values, family, name))
  }
  twice <- intersect(names(values), names(regression$held))
  if (length(twice) > 0) {
    abort_input(
      "`", name, "` names `", twice[1], "`, which a formula without an intercept already holds. ",
      "Leave it out."
    )
  }
  family <- with_effects(family, regression$effects)
  values <- c(check_parameters(values, family, name), regression$held)
  values[intersect(names(family$pars), names(values))]
}

# `family` with `effects` (character or NULL) among its parameters, for the checks of names and
# ranges.
with_effects <- function(family, effects) {
  family$pars[effects] <- "real"
  family$effects <- effects
  family
}

without_effects <- function(family) {
  family$pars <- family$pars[!names(family$pars) %in% family$effects]
  family
}

# The same with the data: `x` and `weights` are as in fit_mle(), or `x` is from new_fit_data().
fit_spec <- function(x, family, fixed, weights = NULL) {
  if (missing(family)) abort_input("`family` is missing. Give a name such as \"weibull\".")
  fields <- weighted_data(x, weights, family)
  spec <- model_spec(family, fixed, has_unknown_rho(fields$data), fields[["regression"]])
  fields$regression <- NULL
  c(fields, spec)
}

# `fit` (a specification with its results) as an object of `class` (character).
new_fit <- function(fit, class) {
  of_priors <- if (!is.null(fit[["prior"]])) newest_version(fit$prior)
  version <- max(fit$data$version, fit$family$version, of_priors, method_version(fit$method))
  new_object(fit, c(class, "life_fit"), version)
}

# The coefficients of `fit` that `fixed` held, without those that its formulas hold.
user_fixed <- function(fit) fit$fixed[!names(fit$fixed) %in% names(fit[["regression"]]$held)]

# `data` is a sample.
has_unknown_rho <- function(data) anyNA(sample_rhos(data))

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

is_bayesian <- function(spec) spec$method %in% c(names(bayes_methods), "ebayes")

is_mle <- function(spec) spec$method == "mle"

is_frequentist <- function(spec) spec$method %in% c("mle", "mps", "distance")

# The domain of each free coefficient of `spec` (a fit or a model_spec()).
free_domains <- function(spec) {
  c(with_effects(spec$family, effect_names(spec))$pars, rho = "unit")[spec$free]
}

# The range of the free coefficient of `spec` at position `j` (number).
free_range <- function(spec, j) parameter_range(free_domains(spec)[[j]])

# The link of each free coefficient of `spec`: "log", "logit" or "identity".
link_names <- function(spec) {
  domains <- free_domains(spec)
  names <- ifelse(domains == "positive", "log", "identity")
  if (is_regression(spec)) names[is_bounded_range(domains) & has_formula(spec)] <- "logit"
  unname(names)
}

# Whether each free coefficient of `spec` is the intercept of a formula.
has_formula <- function(spec) {
  spec$free %in% unlist(lapply(spec[["regression"]]$formulas, `[[`, "parameter"))
}

# `values` (numeric) is empty, or has each free coefficient of `spec`.
values_to_links <- function(values, spec) {
  if (length(values) == 0) {
    return(values)
  }
  links <- link_names(spec)
  values[links == "log"] <- log(values[links == "log"])
  for (j in which(links == "logit")) values[j] <- log_odds_in(free_range(spec, j), values[j])
  values
}

# `link` (matrix) has a column for each free coefficient of `spec`.
links_to_values <- function(link, spec) {
  links <- link_names(spec)
  link[, links == "log"] <- exp(link[, links == "log"])
  for (j in which(links == "logit")) link[, j] <- at_log_odds(free_range(spec, j), link[, j])
  colnames(link) <- spec$free
  link
}

free_links <- function(fit) {
  fit$link[match(fit$free, c(names(fit$family$pars), effect_names(fit), "rho"))]
}

# The name of the free parameter that is the top of the support, or NULL.
support_parameter <- function(spec) {
  top <- top_of_support(spec$family)
  if (any(top %in% spec$free)) top
}

# The names of the free parameters that move an end of the support.
end_parameters <- function(spec) intersect(spec$free, family_traits(spec$family)$moving)

# Those of them whose estimates put that end on an observed time. The power function's scale is left
# out of a likelihood's: it is expected there, and has an exact interval.
parameters_on_data <- function(fit) {
  setdiff(fit$free[fit[["on_data"]]], if (is_mle(fit)) support_parameter(fit))
}

# Those of them for which the usual theory fails at the estimates of `fit`.
irregular_parameters <- function(fit) union(support_parameter(fit), fit$free[fit[["irregular"]]])

# A sentence about the free parameters of `spec` that no data can separate, or NULL.
describe_inseparable <- function(spec) {
  involved <- inseparable_parameters(spec$family, spec$fixed)
  if (length(involved) > 0) {
    paste0(
      "No data can separate ", enumerate(involved), " of the ", spec$family$name,
      " family: different values give the same distribution."
    )
  }
}

# `fixed` (named numbers) are held. The usual case is remembered, since it would otherwise be a
# tenth of a small fit's time.
inseparable_parameters <- function(family, fixed) {
  if (has_several_components(family)) {
    return(inseparable_in_components(family, fixed))
  }
  is_usual <- is.null(family$definition) && length(fixed) == 0
  involved <- if (is_usual) family_cache$inseparable[[family$name]]
  if (is.null(involved)) {
    known <- names(family$pars)
    involved <- known[core_inseparable(family, unname(fixed[known]))]
    if (is_usual) family_cache$inseparable[family$name] <- list(involved)
  }
  involved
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

# The arguments of a Bayesian method, checked once for fits and for studies.

# The most free parameters that quadrature takes.
quadrature_size <- 3

# The same for the Tierney-Kadane approximation, whose work grows with their fourth power.
tierney_kadane_size <- 30

# The settings that each method takes, with their defaults.
bayes_methods <- local({
  chains <- list(draws = 20000, warmup = 1000, chains = 4, thin = 1, proposal = "adaptive")
  list(
    quadrature = list(), mcmc = chains, gibbs = chains, lindley = list(),
    tierney_kadane = list(), importance = list(draws = 20000),
    nuts = list(draws = 8000, warmup = 500, chains = 4, thin = 1, target_acceptance = 0.9)
  )
})

# Adds to `spec` (from model_spec()) the `prior` (list), the `method` (string, or NULL for the
# default) and the settings that were `given` (named list). `sampler` (string) is the default where
# quadrature is not possible.
bayes_spec <- function(spec, prior, method, given, sampler = "nuts") {
  too_many <- length(spec$free) > quadrature_size
  given <- given[!vapply(given, is.null, NA)]
  if (is.null(method)) {
    # A grid is slow beside the wall at which like components change their order.
    suits_grid <- !too_many && !has_like_components(spec$family)
    method <- if (suits_grid) "quadrature" else if (names_proposal(given)) "mcmc" else sampler
  }
  spec$method <- check_choice(method, "method", names(bayes_methods))
  if (method == "quadrature") check_free_count(spec, quadrature_size, "Quadrature")
  if (method == "tierney_kadane") {
    check_free_count(spec, tierney_kadane_size, "The Tierney-Kadane approximation")
  }
  spec$prior <- complete_prior(prior, spec)
  spec$default_priors <- setdiff(spec$free, names(prior))
  spec$settings <- check_settings(given, spec)
  spec
}

# Refuses `spec` if it has more than `most` (number) free parameters. `method` (string) opens the
# message.
check_free_count <- function(spec, most, method) {
  if (length(spec$free) > most) {
    abort_input(
      method, " takes up to ", most, " free parameters, and this model has ", length(spec$free),
      ". Use method = \"nuts\"."
    )
  }
}

# Whether `settings` (named list) describe a random walk.
names_proposal <- function(settings) {
  !is.null(settings[["proposal"]]) || !is.null(settings[["proposal_sd"]])
}

complete_prior <- function(prior, spec) {
  if (inherits(prior, "life_prior") || !(is.null(prior) || is.list(prior))) {
    abort_input("`prior` must be a named list, such as `list(", spec$free[1], " = prior_flat())`.")
  }
  held <- intersect(names(prior), names(spec$fixed))
  if (length(held) > 0) {
    abort_input("`", held[1], "` is in both `fixed` and `prior`. Leave it out of one.")
  }
  domains <- free_domains(spec)
  check_parameter_names(prior, estimated_family(spec), "prior")
  lapply(stats::setNames(nm = spec$free), function(name) {
    if (!name %in% names(prior)) {
      return(if (domains[[name]] == "positive") prior_reciprocal() else prior_flat())
    }
    check_class(prior[[name]], paste0("prior$", name), "life_prior", "a call such as prior_gamma()")
    check_version(prior[[name]], "prior")
  })
}

# The family of `spec`, with its effects among its parameters, and rho if that is estimated.
estimated_family <- function(spec) {
  family <- with_effects(spec$family, effect_names(spec))
  if ("rho" %in% spec$free) family$pars[["rho"]] <- "unit"
  family
}

# A random walk in p dimensions needs about p steps for each that it needs in one, and about p^2
# to learn the posterior's shape.
default_settings <- function(spec) {
  settings <- bayes_methods[[spec$method]]
  p <- length(spec$free)
  if (spec$method == "nuts" && is_large_problem(spec)) {
    settings[c("draws", "warmup", "target_acceptance")] <- list(4000, 200, 0.8)
  }
  if (is_regression(spec) && spec$method == "mcmc") {
    settings$thin <- ceiling(p / 2)
    settings$warmup <- max(settings$warmup, 20 * p^2)
  }
  settings
}

# Then gradients are dear, and the posterior is seldom far from normal. In a study `spec` has no
# sample yet, but knows its size.
is_large_problem <- function(spec) {
  data <- spec[["data"]]
  rows <- if (is.null(data$parts)) spec$design_size else sum(part_sizes(data))
  length(spec$free) > 50 || rows > 250
}

check_settings <- function(given, spec) {
  settings <- default_settings(spec)
  # A seed does no harm to a method that needs none.
  known <- c(names(settings), "seed", if (!is.null(settings$proposal)) "proposal_sd")
  unused <- setdiff(names(given), known)
  if (length(unused) > 0) {
    abort_input(
      "Method \"", spec$method, "\" has no use for ", enumerate(unused), ". Leave it out."
    )
  }
  settings[names(given)] <- given
  settings$seed <- NULL
  if (!is.null(settings$draws)) {
    settings$draws <- check_count(settings$draws, "draws", min = 12, max = limits$draws)
  }
  if (is.null(settings$chains)) settings else check_chain_settings(settings, spec)
}

check_chain_settings <- function(settings, spec) {
  chains <- check_count(settings$chains, "chains", max = min(settings$draws %/% 12, 1000))
  c(
    list(
      draws = ceiling(settings$draws / chains) * chains,
      warmup = check_count(settings$warmup, "warmup", min = 0, max = limits$draws),
      chains = chains, thin = check_count(settings$thin, "thin", max = limits$draws)
    ),
    if (spec$method == "nuts") check_nuts_settings(settings) else check_proposal(settings, spec)
  )
}

check_nuts_settings <- function(settings) {
  target <- settings$target_acceptance
  if (!is_number(target) || !(target > 0 && target < 1)) {
    abort_argument("target_acceptance", "a number between 0 and 1", target)
  }
  list(target_acceptance = as.double(target))
}

check_proposal <- function(settings, spec) {
  proposal <- check_choice(
    settings$proposal, "proposal", c("adaptive", "normal", "truncated_normal")
  )
  sd <- settings$proposal_sd
  if (!is.null(sd)) {
    if (proposal == "adaptive") abort_input("`proposal_sd` needs a fixed `proposal`.")
    if (is.null(names(sd)) && length(sd) %in% c(1, length(spec$free))) {
      sd <- stats::setNames(rep_len(sd, length(spec$free)), spec$free)
    }
    if (!setequal(names(sd), spec$free)) {
      abort_input("`proposal_sd` must have a value for each of ", enumerate(spec$free), ".")
    }
    sd <- vapply(sd[spec$free], check_positive, 0, "proposal_sd")
  }
  list(proposal = proposal, proposal_sd = sd)
}

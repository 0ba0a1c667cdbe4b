# The arguments of a Bayesian method, checked once for fits and for studies.

# The most free parameters that quadrature takes.
quadrature_size <- 3

# The settings that each method takes, with their defaults.
bayes_methods <- local({
  chains <- list(draws = 20000, warmup = 1000, chains = 4, thin = 1, proposal = "adaptive")
  list(
    quadrature = list(), mcmc = chains, gibbs = chains, lindley = list(),
    importance = list(draws = 20000)
  )
})

# Adds to `spec` (from model_spec()) the `prior` (list), the `method` (string, or NULL for the
# default) and the settings that were `given` (named list).
bayes_spec <- function(spec, prior, method, given) {
  too_many <- length(spec$free) > quadrature_size
  if (is.null(method)) method <- if (too_many) "mcmc" else "quadrature"
  spec$method <- check_choice(method, "method", names(bayes_methods))
  if (method == "quadrature" && too_many) {
    abort_input(
      "Quadrature takes up to ", quadrature_size, " free parameters, and this model has ",
      length(spec$free), ". Use method = \"mcmc\"."
    )
  }
  spec$prior <- complete_prior(prior, spec)
  spec$default_priors <- setdiff(spec$free, names(prior))
  spec$settings <- check_settings(given[!vapply(given, is.null, NA)], spec)
  spec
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
  if (is_regression(spec) && spec$method == "mcmc") {
    p <- length(spec$free)
    settings$thin <- ceiling(p / 2)
    settings$warmup <- max(settings$warmup, 20 * p^2)
  }
  settings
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
  list(
    draws = ceiling(settings$draws / chains) * chains,
    warmup = check_count(settings$warmup, "warmup", min = 0, max = limits$draws),
    chains = chains, thin = check_count(settings$thin, "thin", max = limits$draws),
    proposal = proposal, proposal_sd = sd
  )
}

#' Build a family from others
#'
#' Each of these makes a new family from built-in ones, from ones of [life_family()], or from each
#' other. It works wherever a family does, and finds its own starting values.
#'
#' | Call | Definition | Parameters |
#' | --- | --- | --- |
#' | `family_shifted(f)` | `F(x) = G(x - threshold)` | Those of `f`, and `threshold` |
#' | `family_cured(f)` | `F(x) = (1 - cured) G(x)` | Those of `f`, and `cured` |
#' | `family_mixture(f, g)` | `F = weight1 G1 + (1 - weight1) G2` | `shape1`, ..., `weight1` |
#' | `family_series(a = f, b = g)` | `S = S1 S2` | `a.shape`, ..., `b.shape`, ... |
#'
#' A family may have 16 parameters in all.
#'
#' @section Thresholds:
#' The threshold is any number up to the first failure. If the density can be infinite at its start,
#' as a Weibull's or a gamma's can, the likelihood grows without bound as the threshold nears that
#' failure. The fit is then the highest proper peak, with a warning, or an `ordlife_error_no_mle`
#' if there is none. If the density is finite there, as an exponential's is, the estimate is the
#' first failure itself; see [confint.life_fit()] for its interval.
#'
#' The usual theory of intervals fails for a threshold where `F` starts like `x^2` or more steeply,
#' which for a Weibull or a gamma means a shape of at most 2. A fit warns when such an interval is
#' asked for. A flat prior on the threshold often leaves the posterior improper, so give one such as
#' `prior_uniform(0, 100)`. Covariates cannot move a threshold.
#'
#' @section Units that never fail:
#' The mean life, and every quantile from `1 - cured` on, is `Inf`. Samples can be drawn under a
#' design that ends at a time. `anc = list(cured = ~ group)` puts covariates on the log odds.
#'
#' @section Mixtures:
#' The last component has the weight that the others leave. Components of the same family are
#' numbered in the order of their medians, in estimates, intervals and draws alike, unless `fixed`
#' or a formula tells them apart. A posterior is restricted to that order, and a study's truth
#' must follow it. Since a component may hold no unit, a posterior needs proper priors unless the
#' data clearly show every component.
#'
#' Most mixtures' likelihoods are unbounded, where a component closes in on one value. The fit is
#' the highest proper peak that the search finds, with a warning. On such a peak a component may
#' fit just a few close values. The warning says so if one holds fewer than five units.
#'
#' @section Modes of failure:
#' With [mode_data()], the names given to `family_series()` are the modes in the data, and
#' `predict(mode =)` describes one of them alone. A design draws each failure's mode as well.
#' Without names, the parameters are numbered as in a mixture and modes are never seen. Where they
#' are not seen, components of the same family are in the order of their 0.1% lives.
#'
#' @param family A built-in family's name, or a family object.
#' @param ... Two or more such families. For `family_series()`, name all of them or none.
#' @return An object of class `life_family`.
#' @examples
#' deaths <- with(subset(survival::colon, etype == 2), survival::Surv(time / 365.25, status))
#' fit_mle(deaths, family_cured("weibull"))
#'
#' family_shifted("weibull")
#' family_mixture("weibull", "lognormal")
#' family_cured(family_series(early = "weibull", wear = "lognormal"))
#' @name composed-families
NULL

#' @rdname composed-families
#' @export
family_shifted <- function(family) {
  family <- as_family(family)
  if (all(is.infinite(family$support)) && is.null(family$ends) && !is_composed(family)) {
    abort_input(
      "The ", family$name, " family has values all along the real line, so it has no start for a ",
      "threshold to move. Use it as it is."
    )
  }
  compose_families("shifted", list(family))
}

#' @rdname composed-families
#' @export
family_cured <- function(family) compose_families("cured", list(as_family(family)))

#' @rdname composed-families
#' @export
family_mixture <- function(...) {
  if (any(nzchar(...names()))) {
    abort_input("A mixture numbers its components. Give the families without names.")
  }
  compose_families("mixture", as_components(list(...), "family_mixture(\"weibull\", \"weibull\")"))
}

#' @rdname composed-families
#' @export
family_series <- function(...) {
  example <- "family_series(early = \"weibull\", wear = \"lognormal\")"
  families <- list(...)
  labels <- names(families)
  if (!all(nzchar(labels)) || anyDuplicated(labels)) {
    abort_input("Give each mode a name of its own, as in `", example, "`, or name none.")
  }
  compose_families("series", as_components(families, example), labels)
}

# `families` (list) as family objects. `example` (string) is a call that has enough of them.
as_components <- function(families, example) {
  if (length(families) < 2) abort_input("Give at least two families, as in `", example, "`.")
  lapply(unname(families), as_family)
}

# `kind` (string) names the combinator, `components` is a list of family objects, and `labels`
# (character or NULL) names their modes of failure.
compose_families <- function(kind, components, labels = NULL) {
  definition <- list(kind = kind, components = components)
  definition$labels <- if (!is.null(labels)) enc2utf8(labels)
  traits <- core_describe_family(list(name = kind, definition = definition))
  pars <- vapply(traits$ranges, name_range, "")
  if (anyDuplicated(names(pars))) {
    abort_input(
      "The ", traits$name, " family would have two parameters called `",
      names(pars)[anyDuplicated(names(pars))], "`. Leave out one step, or rename the other in ",
      "`life_family()`."
    )
  }
  fields <- list(name = traits$name, pars = pars, support = traits$support, definition = definition)
  family <- new_object(fields, "life_family", 4L)
  warn_if_family_is_inseparable(family)
  family
}

# Each of these takes a family object.
is_composed <- function(family) !is.null(family$definition[["components"]])

warn_if_family_is_inseparable <- function(family) {
  inseparable <- describe_inseparable(list(family = family, fixed = double()))
  if (!is.null(inseparable)) warn("unidentified", inseparable, " Hold one with `fixed` in a fit.")
}

# The parameters that are `moving` an end of the support, the `modes` of failure, whether it
# `has_survivors` that never fail, and the position of the `regression` parameter or 0.
family_traits <- function(family) {
  if (!is.null(family$definition)) {
    return(core_describe_family(without_effects(family)))
  }
  if (is.null(family_cache$traits[[family$name]])) {
    family_cache$traits[[family$name]] <- core_describe_family(family)
  }
  family_cache$traits[[family$name]]
}

# The parameters of a composed family that no data can separate, given `fixed` (named numbers).
# Components that stand side by side are judged one by one: near ones are hard to tell apart, but
# only data can show whether they are near.
inseparable_in_components <- function(family, fixed) {
  components <- family$definition$components
  sizes <- lengths(lapply(components, `[[`, "pars"))
  involved <- Map(components, cumsum(sizes) - sizes, f = function(component, before) {
    outer <- names(family$pars)[before + seq_along(component$pars)]
    names(outer) <- names(component$pars)
    held <- outer[outer %in% names(fixed)]
    outer[inseparable_parameters(component, stats::setNames(fixed[held], names(held)))]
  })
  unname(unlist(involved))
}

# Whether two or more components stand side by side anywhere in the family.
has_several_components <- function(family) {
  components <- family$definition[["components"]]
  length(components) > 1 || (length(components) == 1 && has_several_components(components[[1]]))
}

# Whether any two that stand side by side are the same family.
has_like_components <- function(family) {
  components <- family$definition[["components"]]
  anyDuplicated(components) > 0 || any(vapply(components, has_like_components, NA))
}

# A sentence on the lightest component of `fit`, if it is a mixture's and holds few units; or NULL.
describe_light_component <- function(fit) {
  if (!identical(fit$family$definition$kind, "mixture") || is_regression(fit)) {
    return(NULL)
  }
  count <- length(fit$family$definition$components)
  weights <- c(fit$estimate, fit$fixed)[paste0("weight", seq_len(count - 1))]
  units <- nobs(fit$data) * c(weights, 1 - sum(weights))
  if (min(units) > 0 && min(units) < 5) {
    paste0(
      "Component ", which.min(units), " holds only about ", format(min(units), digits = 2),
      " units, and may fit no more than a chance cluster."
    )
  }
}

# A study would compare each estimate with the wrong component of `truth` (a life_dist or a
# life_model), if its estimator of `family` with `fixed` (named numbers) numbered them otherwise.
refuse_disordered_truth <- function(truth, family, fixed) {
  may_switch <- inherits(truth, "life_dist") && identical(truth$family, family) &&
    has_like_components(family) && length(family_traits(family)$modes) == 0
  if (!may_switch) {
    return()
  }
  spec <- c(model_spec(family, fixed, FALSE), list(link = known_spec(truth)$link))
  if (!core_are_in_order(spec)) {
    abort_input(
      "Estimates number like components from the one that fails soonest, but the truth, ",
      format(truth), ", does not. Give its components in that order."
    )
  }
}

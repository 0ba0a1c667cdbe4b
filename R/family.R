#' Built-in families
#'
#' Any of these names can be given wherever a function asks for a `family`.
#' [life_family()] defines others, and [family_shifted()] and its kin build on any. Every parameter
#' is positive, but for `mu`, `mean`, `meanlog` and the defective Gompertz's `shape`, which may be
#' any number. Where that shape is negative, a share `exp(rate / shape)` of the units never fails.
#'
#' | Name | Parameters | Definition |
#' | --- | --- | --- |
#' | `"chen"` | `beta`, `lambda` | [dchen()] |
#' | `"defective_gompertz"` | `shape`, `rate` | The Gompertz, with a `shape` of either sign |
#' | `"exp_weibull"` | `shape`, `scale`, `power` | `F(x) = pweibull(x, shape, scale)^power` |
#' | `"exponential"` | `rate` | [dexp()] |
#' | `"gamma"` | `shape`, `rate` | [dgamma()] |
#' | `"giw"` | `gamma`, `alpha`, `beta` | [dgiw()] |
#' | `"gompertz"` | `shape`, `rate` | `h(x) = rate * exp(shape * x)` |
#' | `"lgiw"` | `gamma`, `mu`, `sigma` | [dlgiw()] |
#' | `"lindley"` | `theta` | `f(x) = theta^2 * (1 + x) * exp(-theta * x) / (1 + theta)` |
#' | `"loglogistic"` | `shape`, `scale` | `S(x) = 1 / (1 + (x / scale)^shape)` |
#' | `"lognormal"` | `meanlog`, `sdlog` | [dlnorm()] |
#' | `"normal"` | `mean`, `sd` | [dnorm()] |
#' | `"powerfn"` | `shape`, `scale` | [dpowerfn()] |
#' | `"shanker"` | `theta` | [dshanker()] |
#' | `"weibull"` | `shape`, `scale` | [dweibull()] |
#'
#' Here `f` is the density, `F` the distribution function, `S = 1 - F` the
#' reliability and `h = f / S` the hazard.
#'
#' @section Other names:
#' Letter case, spaces, hyphens, dots and underscores do not matter, so `"Log-Normal"` works. So do
#' these names from base R, survival, fitdistrplus and flexsurv. Results always have the name and
#' the parameters of the table above.
#'
#' | Name | Also |
#' | --- | --- |
#' | `"exponential"` | `"exp"` |
#' | `"loglogistic"` | `"llogis"` |
#' | `"lognormal"` | `"lnorm"`, `"loggaussian"` |
#' | `"normal"` | `"norm"`, `"gaussian"` |
#' | `"weibull"` | `"weibull.quiet"` |
#' | `"exp_weibull"`, `"powerfn"` | `"exponentiated Weibull"`, `"power function"` |
#'
#' flexsurv's `"gompertz"` allows a negative shape, and so is `"defective_gompertz"` here. The
#' Weibull of `survreg()` has the intercept `log(scale)` and the scale `1 / shape`. For
#' `"weibullPH"`, `"gengamma"`, `"logistic"`, `"extreme"` and `"rayleigh"`, the error gives the call
#' to use instead.
#'
#' @examples
#' fit_mle(appliances, "lnorm")
#' life_dist("gompertz", shape = 0.1, rate = 0.01)$family
#' @name families
NULL

# `name` is a string; `pars` (named character) holds names of ranges; `support` is two numbers,
# which hold every support that the parameters can give; `definition` is NULL for a built-in family;
# `ends` is NULL, or a list of the programs for the `lower` and `upper` ends, if those move.
new_family <- function(name, pars, support, definition = NULL, ends = NULL) {
  fields <- list(name = name, pars = pars, support = support, definition = definition)
  fields$ends <- ends
  new_object(fields, "life_family", family_version(fields))
}

# The oldest format that holds a family with these `fields` (list).
family_version <- function(fields) {
  is_plain <- c(
    is.null(fields$ends), length(fields$pars) <= 8, fields$pars %in% names(named_ranges),
    fields$definition$kind %in% c("cdf", "survival", "cumhaz"),
    fields$definition$steps %in% first_format_steps
  )
  if (all(is_plain)) 1L else 4L
}

family_cache <- new.env(parent = emptyenv())

builtin_families <- function() {
  if (is.null(family_cache$families)) {
    definitions <- core_families()
    family_cache$tops <- lapply(definitions, function(family) {
      if (family$top > 0) names(family$pars)[family$top]
    })
    family_cache$families <- lapply(definitions, function(family) {
      new_family(family$name, family$pars, family$support)
    })
  }
  family_cache$families
}

# The name of the parameter that is the top of the support of `family` (a family object), or NULL.
top_of_support <- function(family) {
  builtin_families()
  if (is.null(family$definition)) family_cache$tops[[family$name]]
}

# What a formula acts on in `family` (a family object), unless the user says otherwise.
default_acts_on <- function(family) {
  c(names(family$pars)[family_traits(family)$regression], "time")[1]
}

# `family` is a family object, or any name of a built-in family.
as_family <- function(family) {
  if (inherits(family, "life_family")) {
    return(check_version(family, "family"))
  }
  found <- if (is_string(family)) builtin_families()[[canonical_family_name(family)]]
  if (is.null(found)) refuse_family(family)
  found
}

# `values` (named numbers, as a vector or a list) as doubles in the order of `family` (a family
# object). `name` (string) is the argument's name; `complete` (flag) asks for every parameter.
check_parameters <- function(values, family, name, complete = FALSE) {
  if (!is.null(values) && (is.object(values) || !(is.atomic(values) || is.list(values)))) {
    abort_argument(name, "a named vector or list of numbers", values)
  }
  given <- check_parameter_names(values, family, name, complete)
  values <- vapply(given, function(parameter) {
    range <- parameter_range(family$pars[[parameter]])
    check_number(values[[parameter]], parameter, range$words, function(v) in_range(v, range))
  }, 0)
  own <- values[!names(values) %in% family$effects]
  flaw <- if (length(own) > 0) describe_flaw(without_effects(family), own)
  if (!is.null(flaw)) {
    abort_input(
      "The ", family$name, " family is no distribution at ",
      if (complete) "these values" else paste0("the values in `", name, "`"), ": ", flaw,
      ". Choose values at which its formula rises from 0 to 1."
    )
  }
  values
}

# The names of `values` (any vector or list) in the family's order; other arguments as above.
check_parameter_names <- function(values, family, name, complete = FALSE) {
  known <- names(family$pars)
  given <- names(values)
  refuse <- function(...) {
    if (length(family$effects) > 0) {
      abort_input(..., " The model has the coefficients ", enumerate(known), ".")
    }
    noun <- if (length(known) == 1) "parameter" else "parameters"
    abort_input(..., " The ", family$name, " family has the ", noun, " ", enumerate(known), ".")
  }
  if (length(given) != length(values) || anyNA(given) || !all(nzchar(given))) {
    refuse("Every value in `", name, "` needs a parameter's name.")
  }
  if (!all(given %in% known)) {
    refuse("`", name, "` names the unknown parameter `", setdiff(given, known)[1], "`.")
  }
  if (anyDuplicated(given)) {
    abort_input("`", name, "` names `", given[anyDuplicated(given)], "` twice. Give it once.")
  }
  if (complete && length(given) < length(known)) {
    refuse("`", name, "` has no value for ", enumerate(setdiff(known, given)), ".")
  }
  known[known %in% given]
}

#' @export
format.life_family <- function(x, ...) format_call(x$name, names(x$pars))

#' @export
print.life_family <- function(x, ...) {
  print_labelled(x, "Family")
  words <- vapply(x$pars, function(name) parameter_range(name)$words, "")
  cat(paste0("  ", format(names(x$pars)), "  ", words, "\n"), sep = "")
  cat("Support: ", format_support(x), "\n", sep = "")
  invisible(x)
}

# The support of `family` (a family object), as it was written.
format_support <- function(family) {
  shown <- format_numbers(family$support)
  if (!is.null(family$ends$lower)) shown[1] <- family$ends$lower$text
  if (!is.null(family$ends$upper)) shown[2] <- family$ends$upper$text
  format_call("", shown)
}

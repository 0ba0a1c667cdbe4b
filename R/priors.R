#' Prior distributions
#'
#' Each function describes the prior of one parameter. Give them to
#' [fit_bayes()] as a list named by parameter.
#'
#' | Function | Density, up to a constant | Proper |
#' | --- | --- | --- |
#' | `prior_gamma()` | `theta^(shape - 1) * exp(-rate * theta)` | When both are positive |
#' | `prior_inverse_gamma()` | `theta^(-shape - 1) * exp(-scale / theta)` | When both are positive |
#' | `prior_normal()` | As [dnorm()] | Yes |
#' | `prior_lognormal()` | As [dlnorm()] | Yes |
#' | `prior_beta()` | As [dbeta()] | Yes |
#' | `prior_uniform()` | 1 from `min` to `max` | Yes |
#' | `prior_reciprocal()` | `1 / theta`, the same as `prior_gamma(0, 0)` | No |
#' | `prior_flat()` | 1 | Only for a parameter between 0 and 1 |
#'
#' @param shape,rate Numbers, zero or positive: the gamma distribution's shape and rate.
#' @param scale Number, zero or positive. Under `prior_inverse_gamma(shape, scale)`, `1 / theta`
#'   has a gamma distribution with that shape, and with `scale` as its rate.
#' @param mean,sd Numbers: the normal distribution's mean and its positive standard deviation.
#' @param meanlog,sdlog Numbers: the same for the parameter's logarithm.
#' @param shape1,shape2 Positive numbers: the beta distribution's shapes.
#' @param min,max Finite numbers: the ends of the range, `min` below `max`.
#' @return An object of class `life_prior`, with `format()` and `print()` methods.
#' @examples
#' prior_gamma(3, 2)
#' prior_inverse_gamma(shape = 3, scale = 200)
#' list(gamma = prior_reciprocal(), mu = prior_normal(0, 1))
#' @name priors
NULL

#' @rdname priors
#' @export
prior_gamma <- function(shape, rate) {
  new_prior(
    "gamma",
    shape = check_not_negative(shape, "shape"), rate = check_not_negative(rate, "rate")
  )
}

#' @rdname priors
#' @export
prior_inverse_gamma <- function(shape, scale) {
  new_prior(
    "inverse_gamma",
    shape = check_not_negative(shape, "shape"), scale = check_not_negative(scale, "scale"),
    version = 5L
  )
}

#' @rdname priors
#' @export
prior_normal <- function(mean = 0, sd = 1) {
  new_prior("normal", mean = check_number(mean, "mean"), sd = check_positive(sd, "sd"))
}

#' @rdname priors
#' @export
prior_lognormal <- function(meanlog = 0, sdlog = 1) {
  new_prior(
    "lognormal",
    meanlog = check_number(meanlog, "meanlog"), sdlog = check_positive(sdlog, "sdlog")
  )
}

#' @rdname priors
#' @export
prior_beta <- function(shape1 = 1, shape2 = 1) {
  new_prior(
    "beta",
    shape1 = check_positive(shape1, "shape1"), shape2 = check_positive(shape2, "shape2")
  )
}

#' @rdname priors
#' @export
prior_uniform <- function(min = 0, max = 1) {
  min <- check_number(min, "min")
  max <- check_number(
    max, "max", paste0("a finite number above `min` (", describe_value(min), ")"),
    function(value) value > min
  )
  new_prior("uniform", min = min, max = max)
}

#' @rdname priors
#' @export
prior_reciprocal <- function() new_prior("reciprocal")

#' @rdname priors
#' @export
prior_flat <- function() new_prior("flat")

# `kind` (string) names the distribution; `...` are its parameters, as named numbers; `version`
# (integer) is the oldest format that knows it.
new_prior <- function(kind, ..., version = 1L) {
  new_object(list(kind = kind, parameters = c(double(), ...)), "life_prior", version)
}

check_not_negative <- function(value, name) {
  check_number(value, name, "zero or a positive number", function(v) v >= 0)
}

#' @export
format.life_prior <- function(x, ...) format_call(x$kind, format_numbers(x$parameters))

#' @export
print.life_prior <- function(x, ...) print_labelled(x, "Prior")

#' Hyperprior for expected Bayes estimation
#'
#' [fit_ebayes()] averages the Bayes estimate under a gamma prior over that
#' prior's shape and rate. The shape has a Beta(`s`, `g`) distribution on
#' (0, 1). The rate `b`, independent of it, has one of three densities on (0, `k`):
#'
#' | `rate` | Density |
#' | --- | --- |
#' | `"uniform"` | `1 / k` |
#' | `"decreasing"` | `2 * (k - b) / k^2` |
#' | `"increasing"` | `2 * b / k^2` |
#'
#' @param s,g Positive numbers: the shapes of the beta distribution.
#' @param k A positive number: the largest rate.
#' @param rate A string: `"uniform"`, `"decreasing"` or `"increasing"`.
#' @return An object of class `life_hyperprior`, with `format()` and `print()` methods.
#' @examples
#' hyperprior(0.5, 0.5, 12, "decreasing")
#' @export
hyperprior <- function(s, g, k, rate = "uniform") {
  fields <- list(
    s = check_positive(s, "s"),
    g = check_positive(g, "g"),
    k = check_positive(k, "k"),
    rate = check_choice(rate, "rate", c("uniform", "decreasing", "increasing"))
  )
  new_object(fields, "life_hyperprior")
}

#' @export
format.life_hyperprior <- function(x, ...) {
  paste0(
    "shape ", format_call("beta", format_numbers(c(x$s, x$g))),
    ", rate ", x$rate, " on (0, ", format_numbers(x$k), ")"
  )
}

#' @export
print.life_hyperprior <- function(x, ...) print_labelled(x, "Hyperprior")

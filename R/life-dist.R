#' A fully known lifetime distribution
#'
#' A family with a value for each parameter: the truth of a simulation study,
#' a source of samples, or a model to test data against. With covariates, use [life_model()].
#'
#' @param family A string that names a built-in family (see [families]), or a family made by
#'   [life_family()].
#' @param ... A number for each parameter, by name; or one named vector or list that holds them
#'   all, such as a fit's `coef()`. A family's formula must be a distribution at these values.
#' @return An object of class `life_dist`. `coef()` gives its parameters.
#' @examples
#' truth <- life_dist("chen", beta = 0.5, lambda = 0.5)
#' truth
#' life_dist("chen", 2 * coef(truth))
#' @export
life_dist <- function(family, ...) {
  values <- list(...)
  # R hands a parameter called `f` or `fam` to `family`, and the family to the dots. Swap them.
  written <- as.character(names(match.call(function(...) NULL, sys.call(), envir = parent.frame())))
  taken <- written[nzchar(written) & startsWith("family", written)]
  unnamed <- if (is.null(names(values))) seq_along(values) else which(!nzchar(names(values)))
  if (length(taken) == 1 && taken != "family" && length(unnamed) > 0) {
    parameter <- stats::setNames(list(family), taken)
    family <- values[[unnamed[1]]]
    values <- c(values[-unnamed[1]], parameter)
  }
  if (length(values) == 1 && is.null(names(values))) values <- values[[1]]

  family <- as_family(family)
  parameters <- check_parameters(values, family, "...", complete = TRUE)
  new_object(list(family = family, parameters = parameters), "life_dist", family$version)
}

#' @importFrom stats coef
#' @export
coef.life_dist <- function(object, ...) {
  check_no_dots(...)
  check_version(object, "distribution")$parameters
}

#' @export
format.life_dist <- function(x, ...) {
  format_call(x$family$name, paste(names(x$parameters), "=", format_numbers(x$parameters)))
}

#' @export
print.life_dist <- function(x, ...) print_labelled(x, "Distribution")

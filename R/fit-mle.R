#' Fit by maximum likelihood
#'
#' Finds the maximum by Newton's method with exact derivatives. It needs no starting values. A
#' formula family, or one with three free parameters, may have several peaks, and is searched from
#' many points that depend on the sample alone.
#'
#' @section What a maximum is:
#' | The likelihood | Result |
#' | --- | --- |
#' | Peaks inside the parameters' ranges | The highest peak |
#' | Is best at a finite end of a range, where a distribution remains | That fit, and a warning |
#' | Is unbounded somewhere, as a mixture's is, but has proper peaks | The highest, and a warning |
#' | Rises along a ridge, or only towards a spike | An error that names the direction |
#'
#' The warnings have the class `ordlife_warning_nonregular`. The error has the class
#' `ordlife_error_no_mle`, and its field `log_likelihood` holds the best value seen. It also arises
#' when no unit failed, and when the likelihood rises towards values at which a formula is no
#' distribution. Parameters that no data can separate, such as the LGIW's `gamma` and `mu`, give
#' `ordlife_error_unidentified`.
#'
#' An estimate at an end of its range has no standard error, and [vcov()] gives `NA` for it. Nor has
#' the power function's `scale` when it lies on the largest value.
#' [confint()][confint.life_fit] still gives their intervals.
#'
#' @param x A sample: a numeric vector, a `survival::Surv` object, a sample such as [rss_data()],
#'   or anything else that [as_life_data()] takes.
#' @param family A built-in family's name (string; see [families]), or a [life_family()].
#' @param fixed Named numbers: parameters, or a regression's effects, to hold at known values.
#' @param ... For a formula, the arguments of the default method, such as `fixed`. Otherwise not
#'   used.
#' @param start `NULL`, or named numbers with a value for each free parameter: one more point to
#'   search from.
#' @param weights `NULL`, or numbers from zero up, one a row: how many units the row stands for.
#'   With a formula it may name a column of `data`. See [regression].
#' @param formula A formula, with the lifetimes on the left and covariates on the right. See
#'   [regression].
#' @param data A data frame; a sample, if `formula` has no left side; or `NULL` to take variables
#'   from the formula's environment.
#' @param anc `NULL`, or a named list of one-sided formulas for other parameters, such as
#'   `list(shape = ~ batch)`.
#' @param acts_on String: the parameter on which `formula` acts, `"time"` or `"hazard"`. `NULL`
#'   gives the family's default.
#' @param subset `NULL`, or a logical or numeric vector: the rows to use. It may name columns of
#'   `data`.
#' @param na.action `NULL` to refuse missing values; or [na.omit()] or [na.exclude()], as a function
#'   or a string, to leave their rows out.
#' @return A fit of class `life_mle`. See [life_fit] for what to do with it.
#' @examples
#' fit <- fit_mle(appliances, "chen")
#' summary(fit)
#' predict(fit, "reliability", at = c(1, 5))
#'
#' fit_mle(record_data(c(1.6, 3.5, 5.0, 5.1, 5.7)), "chen", fixed = c(beta = 0.8))
#'
#' fit_mle(time ~ log(voltage), "weibull", insulating_fluid)
#' @export
fit_mle <- function(x, ...) {
  if (has_named_formula(...)) UseMethod("fit_mle", ~1) else UseMethod("fit_mle")
}

# A call may name its formula anywhere, as in `data |> fit_mle(formula = t ~ z, family = "gamma")`.
has_named_formula <- function(...) "formula" %in% ...names()

#' @rdname fit_mle
#' @export
fit_mle.default <- function(x, family, fixed = NULL, ..., start = NULL, weights = NULL) {
  check_no_dots(...)
  fit <- fit_spec(x, family, fixed, weights)
  fit$method <- "mle"
  find_optimum(fit, start, "life_mle")
}

#' @rdname fit_mle
#' @export
fit_mle.formula <- function(formula, family, data = NULL, ..., anc = NULL, acts_on = NULL,
                            weights = NULL, subset = NULL, na.action = NULL) {
  inputs <- list(
    formula = formula, data = data, anc = anc, acts_on = acts_on, na.action = na.action,
    weights = row_argument(substitute(weights), weights, data),
    subset = row_argument(substitute(subset), subset, data)
  )
  fit_mle.default(formula_data(inputs, family), family, ...)
}

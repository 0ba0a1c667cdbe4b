#' Fit by maximum likelihood
#'
#' Finds the maximum by Newton's method with exact derivatives. It needs no starting values.
#'
#' The power function's `scale` is the top of its support, so its maximum often lies on the largest
#' value. An estimated `rho` may lie at 0 or 1. Such an estimate has no standard error, and
#' [vcov()] gives `NA` for it; [confint()][confint.life_fit] still gives its interval.
#'
#' A likelihood with no maximum, as when all values are equal or no unit failed, is an error of
#' class `ordlife_error_no_mle`. Parameters that no data can separate, such as the LGIW's `gamma`
#' and `mu`, give `ordlife_error_unidentified`.
#'
#' @param x A sample: a numeric vector, a `survival::Surv` object, a sample such as [rss_data()],
#'   or anything else that [as_life_data()] takes.
#' @param family A built-in family's name (string; see [families]), or a [life_family()].
#' @param fixed Named numbers: parameters to hold at known values.
#' @param ... Not used by the default method.
#' @return A fit of class `life_mle`. See [life_fit] for what to do with it.
#' @examples
#' fit <- fit_mle(appliances, "chen")
#' summary(fit)
#' predict(fit, "reliability", at = c(1, 5))
#'
#' fit_mle(record_data(c(1.6, 3.5, 5.0, 5.1, 5.7)), "chen", fixed = c(beta = 0.8))
#' @export
fit_mle <- function(x, ...) UseMethod("fit_mle")

#' @rdname fit_mle
#' @export
fit_mle.default <- function(x, family, fixed = NULL, ...) {
  check_no_dots(...)
  fit <- fit_spec(x, family, fixed)
  fit$method <- "mle"
  refuse_inseparable(fit)
  fit <- c(fit, core_fit_mle(fit))
  names(fit$estimate) <- names(fit$se) <- fit$free
  dimnames(fit$vcov) <- list(fit$free, fit$free)
  new_object(fit, c("life_mle", "life_fit"))
}

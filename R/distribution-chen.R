#' The Chen distribution
#'
#' Chen's two-parameter distribution on \eqn{x > 0} has the survival function
#' \deqn{S(x) = \exp\{\lambda (1 - e^{x^\beta})\}.}{S(x) = exp(lambda (1 - exp(x^beta))).}
#' Its hazard is bathtub-shaped when `beta` is below 1, and rises otherwise.
#'
#' @param x,q A numeric vector of values.
#' @param p A numeric vector of probabilities.
#' @param n A count: the number of draws. For a longer vector, its length.
#' @param beta,lambda Numeric vectors of positive values: the shape, and the factor that multiplies
#'   the hazard.
#' @param log,log.p A flag: whether the result, or the probability `p`, is a logarithm.
#' @param lower.tail A flag: whether probabilities are of the values up to `q`, or of those above.
#' @return A numeric vector: the density (`d`), distribution function (`p`), quantiles (`q`), random
#'   draws (`r`), hazard (`h`) or cumulative hazard (`H`).
#'
#'   As in base R, arguments are recycled to the longest, whose attributes the result keeps; `NA`
#'   and `NaN` pass through; and an invalid parameter or probability gives `NaN` with one warning,
#'   of class `ordlife_warning_input`. Each tail is computed directly on the log scale, so it stays
#'   accurate where the probability itself would round to 0 or 1.
#' @seealso [families] for every built-in family.
#' @examples
#' pchen(c(0.1, 1, 4), beta = 0.5, lambda = 0.5)
#' hchen(c(0.1, 1, 4), beta = 0.5, lambda = 0.5)
#' qchen(-500, beta = 0.5, lambda = 0.5, lower.tail = FALSE, log.p = TRUE)
#' rchen(3, beta = 0.5, lambda = 0.5)
#' @name chen
NULL

#' @rdname chen
#' @export
dchen <- function(x, beta, lambda, log = FALSE) {
  distribution_value("chen", "log_density", x, list(beta = beta, lambda = lambda), log)
}

#' @rdname chen
#' @export
pchen <- function(q, beta, lambda, lower.tail = TRUE, log.p = FALSE) {
  distribution_probability("chen", q, list(beta = beta, lambda = lambda), lower.tail, log.p)
}

#' @rdname chen
#' @export
qchen <- function(p, beta, lambda, lower.tail = TRUE, log.p = FALSE) {
  distribution_quantile("chen", p, list(beta = beta, lambda = lambda), lower.tail, log.p)
}

#' @rdname chen
#' @export
rchen <- function(n, beta, lambda) {
  distribution_draws("chen", n, list(beta = beta, lambda = lambda))
}

#' @rdname chen
#' @export
hchen <- function(x, beta, lambda, log = FALSE) {
  distribution_value("chen", "log_hazard", x, list(beta = beta, lambda = lambda), log)
}

#' @rdname chen
#' @export
Hchen <- function(x, beta, lambda, log = FALSE) {
  distribution_value("chen", "log_cumhaz", x, list(beta = beta, lambda = lambda), log)
}

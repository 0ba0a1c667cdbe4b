#' The generalized inverse Weibull distribution
#'
#' The generalized inverse Weibull distribution on \eqn{x > 0} has the distribution function
#' \deqn{F(x) = \exp\{-\gamma (\alpha / x)^\beta\}.}{F(x) = exp(-gamma (alpha / x)^beta).}
#' It depends on `gamma` and `alpha` only through `gamma * alpha^beta`, so no data can separate
#' them. To fit it, fix one of the two or give one a proper prior. The mean is finite only when
#' `beta` is above 1.
#'
#' @inheritParams chen
#' @param gamma,alpha,beta Numeric vectors of positive values: the power of the distribution
#'   function, the scale and the shape.
#' @inherit chen return
#' @seealso [families] for every built-in family.
#' @examples
#' pgiw(c(1, 5, 20), gamma = 2, alpha = 3, beta = 1.5)
#' hgiw(c(1, 5, 20), gamma = 2, alpha = 3, beta = 1.5)
#' qgiw(-500, gamma = 2, alpha = 3, beta = 1.5, lower.tail = FALSE, log.p = TRUE)
#' rgiw(3, gamma = 2, alpha = 3, beta = 1.5)
#' @name giw
NULL

#' @rdname giw
#' @export
dgiw <- function(x, gamma, alpha, beta, log = FALSE) {
  parameters <- list(gamma = gamma, alpha = alpha, beta = beta)
  distribution_value("giw", "log_density", x, parameters, log)
}

#' @rdname giw
#' @export
pgiw <- function(q, gamma, alpha, beta, lower.tail = TRUE, log.p = FALSE) {
  parameters <- list(gamma = gamma, alpha = alpha, beta = beta)
  distribution_probability("giw", q, parameters, lower.tail, log.p)
}

#' @rdname giw
#' @export
qgiw <- function(p, gamma, alpha, beta, lower.tail = TRUE, log.p = FALSE) {
  parameters <- list(gamma = gamma, alpha = alpha, beta = beta)
  distribution_quantile("giw", p, parameters, lower.tail, log.p)
}

#' @rdname giw
#' @export
rgiw <- function(n, gamma, alpha, beta) {
  distribution_draws("giw", n, list(gamma = gamma, alpha = alpha, beta = beta))
}

#' @rdname giw
#' @export
hgiw <- function(x, gamma, alpha, beta, log = FALSE) {
  parameters <- list(gamma = gamma, alpha = alpha, beta = beta)
  distribution_value("giw", "log_hazard", x, parameters, log)
}

#' @rdname giw
#' @export
Hgiw <- function(x, gamma, alpha, beta, log = FALSE) {
  parameters <- list(gamma = gamma, alpha = alpha, beta = beta)
  distribution_value("giw", "log_cumhaz", x, parameters, log)
}

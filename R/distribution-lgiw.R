#' The log-generalized inverse Weibull distribution
#'
#' The logarithm of a [generalized inverse Weibull][giw] lifetime has, on the whole real line,
#' \deqn{F(x) = \exp\{-\gamma e^{-(x - \mu) / \sigma}\}.}{
#'   F(x) = exp(-gamma exp(-(x - mu) / sigma)).}
#' This is the Gumbel distribution with location `mu + sigma * log(gamma)`, so no data can
#' separate `gamma` from `mu`. To fit it, fix one of the two or give one a proper prior.
#'
#' @inheritParams chen
#' @param gamma,sigma Numeric vectors of positive values: the power of the distribution function,
#'   and the scale.
#' @param mu A numeric vector of finite values: the location.
#' @inherit chen return
#' @seealso [families] for every built-in family.
#' @examples
#' plgiw(c(-1, 1, 4), gamma = 2, mu = 0.5, sigma = 1.5)
#' hlgiw(c(-1, 1, 4), gamma = 2, mu = 0.5, sigma = 1.5)
#' qlgiw(-500, gamma = 2, mu = 0.5, sigma = 1.5, lower.tail = FALSE, log.p = TRUE)
#' rlgiw(3, gamma = 2, mu = 0.5, sigma = 1.5)
#' @name lgiw
NULL

#' @rdname lgiw
#' @export
dlgiw <- function(x, gamma, mu, sigma, log = FALSE) {
  parameters <- list(gamma = gamma, mu = mu, sigma = sigma)
  distribution_value("lgiw", "log_density", x, parameters, log)
}

#' @rdname lgiw
#' @export
plgiw <- function(q, gamma, mu, sigma, lower.tail = TRUE, log.p = FALSE) {
  parameters <- list(gamma = gamma, mu = mu, sigma = sigma)
  distribution_probability("lgiw", q, parameters, lower.tail, log.p)
}

#' @rdname lgiw
#' @export
qlgiw <- function(p, gamma, mu, sigma, lower.tail = TRUE, log.p = FALSE) {
  parameters <- list(gamma = gamma, mu = mu, sigma = sigma)
  distribution_quantile("lgiw", p, parameters, lower.tail, log.p)
}

#' @rdname lgiw
#' @export
rlgiw <- function(n, gamma, mu, sigma) {
  distribution_draws("lgiw", n, list(gamma = gamma, mu = mu, sigma = sigma))
}

#' @rdname lgiw
#' @export
hlgiw <- function(x, gamma, mu, sigma, log = FALSE) {
  parameters <- list(gamma = gamma, mu = mu, sigma = sigma)
  distribution_value("lgiw", "log_hazard", x, parameters, log)
}

#' @rdname lgiw
#' @export
Hlgiw <- function(x, gamma, mu, sigma, log = FALSE) {
  parameters <- list(gamma = gamma, mu = mu, sigma = sigma)
  distribution_value("lgiw", "log_cumhaz", x, parameters, log)
}

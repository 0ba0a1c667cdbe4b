#' The Shanker distribution
#'
#' Shanker's one-parameter distribution on \eqn{x > 0} has the density
#' \deqn{f(x) = \frac{\theta^2}{\theta^2 + 1} (\theta + x) e^{-\theta x}.}{
#'   f(x) = theta^2 (theta + x) exp(-theta x) / (theta^2 + 1).}
#' It mixes an exponential distribution and a gamma distribution of shape 2, both of rate `theta`.
#' Its hazard rises towards `theta`.
#'
#' @inheritParams chen
#' @param theta A numeric vector of positive values: the rate.
#' @inherit chen return
#' @seealso [families] for every built-in family.
#' @examples
#' pshanker(c(1, 5, 20), theta = 0.2)
#' hshanker(c(1, 5, 20), theta = 0.2)
#' qshanker(-500, theta = 0.2, lower.tail = FALSE, log.p = TRUE)
#' rshanker(3, theta = 0.2)
#' @name shanker
NULL

#' @rdname shanker
#' @export
dshanker <- function(x, theta, log = FALSE) {
  distribution_value("shanker", "log_density", x, list(theta = theta), log)
}

#' @rdname shanker
#' @export
pshanker <- function(q, theta, lower.tail = TRUE, log.p = FALSE) {
  distribution_probability("shanker", q, list(theta = theta), lower.tail, log.p)
}

#' @rdname shanker
#' @export
qshanker <- function(p, theta, lower.tail = TRUE, log.p = FALSE) {
  distribution_quantile("shanker", p, list(theta = theta), lower.tail, log.p)
}

#' @rdname shanker
#' @export
rshanker <- function(n, theta) {
  distribution_draws("shanker", n, list(theta = theta))
}

#' @rdname shanker
#' @export
hshanker <- function(x, theta, log = FALSE) {
  distribution_value("shanker", "log_hazard", x, list(theta = theta), log)
}

#' @rdname shanker
#' @export
Hshanker <- function(x, theta, log = FALSE) {
  distribution_value("shanker", "log_cumhaz", x, list(theta = theta), log)
}

#' The power function distribution
#'
#' The power function distribution has the distribution function
#' \deqn{F(x) = (x / scale)^{shape}}{F(x) = (x / scale)^shape}
#' from 0 to `scale`. With `shape = 1` it is uniform.
#'
#' @inheritParams chen
#' @param shape,scale Numeric vectors of positive values: the power, and the upper end of the
#'   support.
#' @inherit chen return
#' @seealso [families] for every built-in family.
#' @examples
#' ppowerfn(c(0.1, 1, 4), shape = 2, scale = 5)
#' hpowerfn(c(0.1, 1, 4), shape = 2, scale = 5)
#' qpowerfn(-500, shape = 2, scale = 5, log.p = TRUE)
#' rpowerfn(3, shape = 2, scale = 5)
#' @name powerfn
NULL

#' @rdname powerfn
#' @export
dpowerfn <- function(x, shape, scale, log = FALSE) {
  distribution_value("powerfn", "log_density", x, list(shape = shape, scale = scale), log)
}

#' @rdname powerfn
#' @export
ppowerfn <- function(q, shape, scale, lower.tail = TRUE, log.p = FALSE) {
  distribution_probability("powerfn", q, list(shape = shape, scale = scale), lower.tail, log.p)
}

#' @rdname powerfn
#' @export
qpowerfn <- function(p, shape, scale, lower.tail = TRUE, log.p = FALSE) {
  distribution_quantile("powerfn", p, list(shape = shape, scale = scale), lower.tail, log.p)
}

#' @rdname powerfn
#' @export
rpowerfn <- function(n, shape, scale) {
  distribution_draws("powerfn", n, list(shape = shape, scale = scale))
}

#' @rdname powerfn
#' @export
hpowerfn <- function(x, shape, scale, log = FALSE) {
  distribution_value("powerfn", "log_hazard", x, list(shape = shape, scale = scale), log)
}

#' @rdname powerfn
#' @export
Hpowerfn <- function(x, shape, scale, log = FALSE) {
  distribution_value("powerfn", "log_cumhaz", x, list(shape = shape, scale = scale), log)
}

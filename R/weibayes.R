#' A lower bound on life from few or no failures
#'
#' With few failures the data cannot show a Weibull's shape, and with none they have no maximum.
#' `weibayes()` takes the shape as known, from earlier tests or from the mechanism of failure, and
#' gives the distribution at the lower confidence bound of the scale. Its quantiles and
#' reliabilities are then lower bounds at the same `level`.
#'
#' With r failures, and T the sum of every unit's time to the power `shape`, the bound is
#' `(2 * T / qchisq(level, 2 * r + 2))^(1 / shape)`. It holds its level however the test was
#' stopped, and is conservative for one that stopped at a failure. It is only as good as `shape`, so
#' try the ends of its plausible range.
#'
#' That is also the posterior's bound under a flat prior on `scale^-shape`. Samples whose likelihood
#' has another form, such as intervals and ranked sets, get that Bayesian bound.
#'
#' @inheritParams fit_mle
#' @param shape Positive number: the Weibull shape.
#' @param level Number: the bound's confidence.
#' @param weights `NULL`, or numbers from zero up, one a row: how many units the row stands for.
#' @return A [life_dist()].
#' @examples
#' survivors <- data.frame(time = c(500, 700, 900, 1200), status = 0)
#' bound <- weibayes(survivors, shape = 2, level = 0.9)
#' bound
#' quantile(bound, 0.1)
#' @export
weibayes <- function(x, shape, level = 0.95, weights = NULL) {
  if (missing(shape)) abort_input("`shape` is missing. Give the Weibull shape to assume.")
  shape <- check_positive(shape, "shape")
  level <- check_level(level)
  sample <- weighted_data(x, weights)$data
  values <- observed_values(sample)
  if (any(values < 0) || all(values == 0)) {
    abort_input(
      "A Weibull needs positive lifetimes, and `x` has ", format_numbers(min(values)),
      ". Give each unit's age."
    )
  }
  # A Weibull lifetime to the power of its shape is exponential. In this unit none overflows.
  unit <- max(values)
  powers <- map_times(sample, function(time) sign(time) * abs(time / unit)^shape)
  posterior <- fit_bayes(powers, "exponential", prior = list(rate = prior_flat()))
  rate <- confint(posterior, "rate", level, side = "upper")[[2]]
  scale <- unit * rate^(-1 / shape)
  if (!is_number(log(scale))) {
    abort("numerical", "With `shape` = ", shape, " the bound is beyond a double. Check `shape`.")
  }
  life_dist("weibull", shape = shape, scale = scale)
}

# `sample` with `map` (a rising function) applied to all of its times.
map_times <- function(sample, map) {
  sample$parts <- lapply(sample$parts, function(part) {
    times <- intersect(c("x", "lower", "upper", "entry", "time"), names(Filter(is.numeric, part)))
    replace(part, times, lapply(part[times], map))
  })
  sample
}

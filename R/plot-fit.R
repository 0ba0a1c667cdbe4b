#' Plot a fit or a distribution
#'
#' The data are shown as their design requires. Points are estimates that assume no family: they
#' allow for ranks, censoring and records. A histogram is drawn only for samples that follow the
#' parent distribution, and others get a rug. Pooled samples have a symbol for each part.
#'
#' @param x A fit or a [life_dist()].
#' @param which Character: the panels, from
#'   * `"density"`, `"reliability"` and `"hazard"`: the fitted curve with a pointwise band. A
#'     Bayesian curve is the posterior median;
#'   * `"qq"`: the data against the fitted quantiles;
#'   * `"posterior"`: each parameter's prior and posterior. An improper prior is drawn to an
#'     arbitrary scale;
#'   * `"joint"`: contours of the likelihood or posterior in the first two parameters, with any
#'     others at their best values. They enclose about 50, 90 and 99 per cent;
#'   * `"trace"` and `"acf"`: each chain's path and autocorrelation.
#'
#'   The default is all that apply but the last two.
#' @param level Number: the bands' probability or confidence.
#' @param ... Not used.
#' @return `x`, invisibly.
#' @examples
#' plot(fit_mle(appliances, "chen"))
#' plot(fit_bayes(bank_waits, "shanker", method = "mcmc", seed = 1), c("trace", "acf"))
#' plot(life_dist("chen", beta = 0.5, lambda = 0.5))
#' @export
plot.life_fit <- function(x, which = NULL, level = 0.95, ...) {
  check_no_dots(...)
  fit <- as_fit(x, "x")
  level <- check_level(level)
  usual <- c(
    "density", "reliability", "hazard", if (fit$method != "known") "qq",
    if (inherits(fit, "life_bayes")) "posterior", if (length(fit$free) > 1) "joint"
  )
  available <- c(usual, if (!is.null(fit$settings$chains)) c("trace", "acf"))
  if (is.null(which)) which <- usual
  for (panel in which) check_choice(panel, "which", available)
  count <- sum(ifelse(which %in% c("posterior", "trace", "acf"), length(fit$free), 1))
  with_panels(count, for (panel in which) {
    switch(panel,
      qq = plot_qq(fit),
      posterior = plot_marginals(fit),
      joint = plot_joint(fit),
      trace = ,
      acf = plot_chains(fit, panel),
      plot_curve(fit, panel, level)
    )
  })
  invisible(x)
}

#' @rdname plot.life_fit
#' @export
plot.life_dist <- plot.life_fit

fitted_points <- function(fit, ...) empirical_points(fit$data, fit$link[length(fit$link)], ...)

# The quantiles at `log_survival` (numeric), under the parameters at the fit's maximum or mode.
fitted_quantiles <- function(fit, log_survival) {
  values <- fit$link[seq_along(fit$family$pars)]
  positive <- fit$family$pars == "positive"
  values[positive] <- exp(values[positive])
  core_distribution(fit$family, "quantile_upper", log_survival, as.list(values))
}

observed_values <- function(data) {
  values <- unlist(lapply(data$parts, `[`, c("x", "lower", "upper")), use.names = FALSE)
  values[is.finite(values)]
}

# `count` (number) points that span the data of `fit`, or most of a known distribution.
curve_times <- function(fit, count) {
  ends <- if (fit$method == "known") {
    fitted_quantiles(fit, log(c(0.999, 0.01)))
  } else {
    range(observed_values(fit$data))
  }
  if (ends[1] == ends[2]) ends <- range(ends, fitted_quantiles(fit, log(c(0.9, 0.1))))
  support <- fit$family$support
  from <- if (is.finite(support[1])) support[1] else ends[1] - diff(ends) / 20
  margin <- if (is.null(top_of_support(fit$family))) (ends[2] - from) / 20 else 0
  to <- min(ends[2] + margin, support[2])
  from + (to - from) * (seq_len(count) / (count + 0.25))^1.5
}

# The curve of `type` (string) with its band: a data frame of `at`, `estimate`, `lower` and `upper`.
fitted_curve <- function(fit, type, level) {
  regular <- is.null(support_parameter(fit))
  interval <- switch(fit$method,
    known = "none",
    mle = if (regular) "wald" else "none",
    "equal_tailed"
  )
  # Each point of a Bayesian curve may cost a grid of its own.
  at <- curve_times(fit, if (interval == "equal_tailed") 60 else 200)
  questions <- new_questions(type, at, list(loss_absolute()), interval, level)
  data.frame(at = at, core_answer(rough(fit), questions)[c("estimate", "lower", "upper")])
}

# A picture needs only a study's accuracy.
rough <- function(fit) {
  fit$settings$rough <- TRUE
  fit
}

# The values of `data` if, pooled, they follow the parent distribution; else NULL.
representative_values <- function(data) {
  follows <- vapply(data$parts, FUN.VALUE = NA, function(part) {
    if (part$kind != "rss" || !is.null(part[["status"]])) {
      return(part$kind == "srs")
    }
    counts <- Map(tabulate, split(part$rank, part$set_size), sort(unique(part$set_size)))
    all(vapply(counts, function(count) all(count == count[1]), NA))
  })
  if (all(follows) && nobs(data) >= 10) observed_values(data)
}

plot_curve <- function(fit, type, level) {
  curve <- fitted_curve(fit, type, level)
  values <- if (type == "density" && !is.null(fit$data)) representative_values(fit$data)
  bars <- if (!is.null(values)) graphics::hist(values, plot = FALSE)
  # A pole at either end must not flatten the rest.
  body <- curve[round(0.08 * nrow(curve)):round(0.95 * nrow(curve)), ]
  top <- if (type == "reliability") {
    1
  } else {
    c(1.2 * body$estimate, pmin(body$upper, 2 * max(body$estimate)), bars$density)
  }
  titles <- c(density = "Density", reliability = "Reliability", hazard = "Hazard")
  new_panel(c(curve$at, bars$breaks), c(0, top), time_label(fit), type, titles[[type]])
  if (!is.null(bars)) {
    graphics::plot(bars, freq = FALSE, add = TRUE, col = ink$bars, border = "white")
  }
  ceiling <- 2 * graphics::par("usr")[4]
  graphics::polygon(
    c(curve$at, rev(curve$at)), pmin(c(curve$lower, rev(curve$upper)), ceiling),
    col = ink$band, border = NA
  )
  if (!is.null(bars)) graphics::plot(bars, freq = FALSE, add = TRUE, col = NA, border = ink$guide)
  graphics::lines(curve$at, curve$estimate, col = ink$fit, lwd = 2)
  if (is.null(fit$data)) {
    return()
  }
  if (type == "reliability") {
    points <- fitted_points(fit)
    draw_points(points, points$x, exp(points$log_survival))
  } else if (type == "density" && is.null(bars)) {
    values <- sort(observed_values(fit$data))
    graphics::rug(values[thinned(length(values))], col = ink$data, quiet = TRUE)
  }
}

plot_qq <- function(fit) {
  points <- fitted_points(fit)
  if (nrow(points) == 0) {
    return(empty_panel("No failures to plot"))
  }
  expected <- fitted_quantiles(fit, points$log_survival)
  new_panel(c(expected, points$x), c(expected, points$x), "fitted quantile", "observed", "Q-Q")
  graphics::abline(0, 1, col = ink$fit, lwd = 2)
  draw_points(points, expected, points$x)
}

#' Plot a fit or a distribution
#'
#' The data are shown as their design requires. Points are estimates that assume no family: they
#' allow for ranks, censoring and records. A histogram is drawn only for samples that follow the
#' parent distribution, and others get a rug. Pooled samples have a symbol for each part.
#'
#' @section Regressions:
#' A group is the units that share their covariates. Up to 16 groups, of two units or more on
#' average, are told apart.
#'
#' * `"probability"`: each group's points and the model's line. Points that stray from their line
#'   speak against the model. Each row of `newdata` adds a line with bounds. Without groups, each
#'   unit is carried to the first row of `newdata`, at its own fitted percentile; or, without
#'   `newdata`, the panel is `"qq"`.
#' * `"stress"`: life against one covariate, with lines of quantiles and their bounds, which reach
#'   to the values in `newdata`. The axis straightens a term in [arrhenius()] or `log()`. A number
#'   beside a mark counts its units. Other covariates get a colour for each of up to four
#'   combinations in the data, and for those in `newdata`; failing both, they are held at a median
#'   or the commonest level. Records and ranked units are drawn as observed, so they need not
#'   straddle the median.
#' * `"qq"`: the Cox-Snell residuals, which under the model lie on the line.
#' * `"density"`, `"reliability"` and `"hazard"`: a curve with a band for each row of `newdata`, or
#'   else a curve for each group.
#'
#' The default is the first two, or the first if no covariate is a number. There is no `"joint"`.
#'
#' @param x A fit or a [life_dist()].
#' @param which Character: the panels, from
#'   * `"modes"`: for a [family_series()], the reliability under each mode alone, and the system's;
#'   * `"density"`, `"reliability"` and `"hazard"`: the fitted curve with a pointwise band. A
#'     Bayesian curve is the posterior median. It is as exact as a picture needs: for numbers use
#'     [predict()][predict.life_fit];
#'   * `"qq"`: the data against the fitted quantiles;
#'   * `"posterior"`: each parameter's prior and posterior. An improper prior is drawn to an
#'     arbitrary scale, and a skewed posterior on a log axis;
#'   * `"joint"`: contours of the likelihood or posterior in the first two parameters, with any
#'     others at their best values. They enclose about 50, 90 and 99 per cent;
#'   * `"trace"` and `"acf"`: each chain's path and autocorrelation;
#'   * `"probability"`: the data and the fit on probability paper;
#'   * `"stress"`: for a regression, life against a covariate.
#'
#'   Without covariates, the default is all that apply of those up to `"joint"`.
#' @param level Number: the bands' probability or confidence.
#' @param ... Not used.
#' @param newdata For a regression, `NULL` or a data frame: covariates to draw the model at, such as
#'   the conditions of use.
#' @param method For a maximum-likelihood fit, `NULL` or a string: `"wald"` (the default) or
#'   `"profile"` bounds.
#' @param paper `NULL` for the family's own, or a string as in [probability_plot()].
#' @param stress `NULL`, or a string: the covariate of the panel `"stress"`. The default is the one
#'   with the most values.
#' @param p `NULL`, or numeric: the probabilities of that panel's quantiles. The default is 0.1, 0.5
#'   and 0.9, or with several colours 0.5.
#' @return `x`, invisibly.
#' @examples
#' plot(fit_mle(appliances, "chen"))
#' plot(fit_bayes(bank_waits, "shanker", method = "mcmc", seed = 1), c("trace", "acf"))
#' plot(life_dist("chen", beta = 0.5, lambda = 0.5))
#'
#' fit <- fit_mle(time ~ log(voltage), "weibull", insulating_fluid)
#' plot(fit, newdata = data.frame(voltage = 20))
#' @export
plot.life_fit <- function(x, which = NULL, level = 0.95, ..., newdata = NULL, method = NULL,
                          paper = NULL, stress = NULL, p = NULL) {
  check_no_dots(...)
  fit <- as_fit(x, "x")
  view <- plot_view(fit, level, newdata, method, paper, stress, p)
  which <- check_panels(which, fit)
  count <- sum(ifelse(which %in% c("posterior", "trace", "acf"), length(fit$free), 1))
  draw <- function(panel) {
    switch(panel,
      probability = plot_paper(fit, view),
      stress = plot_stress(fit, view),
      qq = if (is_regression(fit)) plot_residuals(fit) else plot_qq(fit),
      posterior = plot_marginals(fit),
      joint = plot_joint(fit),
      modes = plot_modes(fit, view),
      trace = ,
      acf = plot_chains(fit, panel),
      plot_curve(fit, panel, view)
    )
  }
  with_panels(count, lapply_with_progress(which, draw, "Plotting"))
  invisible(x)
}

#' @rdname plot.life_fit
#' @export
plot.life_dist <- plot.life_fit

# The arguments of plot.life_fit() that its panels share, checked.
plot_view <- function(fit, level = 0.95, newdata = NULL, method = NULL, paper = NULL,
                      stress = NULL, p = NULL) {
  given <- names(Filter(Negate(is.null), list(newdata = newdata, stress = stress, p = p)))
  if (length(given) > 0 && !is_regression(fit)) {
    abort_input("`", given[1], "` is for a regression, and `x` has no covariates. Leave it out.")
  }
  if (is.null(paper)) paper <- own_paper(fit$family)
  list(
    bounds = list(interval = band_interval(fit, method), level = check_level(level)),
    paper = check_choice(canonical_family_name(paper), "paper", names(papers)),
    newdata = newdata, stress = stress, p = if (!is.null(p)) unique(check_at(p, "quantile", "p"))
  )
}

# The interval of the bands of `fit`. `method` is a string or NULL.
band_interval <- function(fit, method) {
  if (!is.null(method) && !is_mle(fit)) {
    abort_input("`method` is for a maximum-likelihood fit. Leave it out.")
  }
  if (!is_frequentist(fit)) {
    return(if (is_bayesian(fit)) "equal_tailed" else "none")
  }
  method <- if (is.null(method)) "wald" else check_choice(method, "method", c("wald", "profile"))
  if (has_standard_errors(fit) && length(irregular_parameters(fit)) == 0) method else "none"
}

# `which` (character), or for NULL the usual panels of `fit`.
check_panels <- function(which, fit) {
  has_data <- fit$method != "known"
  usual <- c(names(curve_titles), if (has_data) "qq", if (is_bayesian(fit)) "posterior")
  others <- c(if (!is.null(fit$settings$chains)) c("trace", "acf"), if (has_data) "probability")
  if (is_regression(fit)) {
    if ("joint" %in% which) {
      abort_input("The panel \"joint\" is not for a regression. Use `confint()` or `vcov()`.")
    }
    others <- c(usual, others, "stress")
    if (is.null(which)) usual <- c("probability", if (length(stress_variables(fit)) > 0) "stress")
  } else if (length(fit$free) > 1 && is.null(fit[["criterion"]])) {
    usual <- c(usual, "joint")
  }
  usual <- c(panel_of_modes(fit), usual)
  for (panel in which) check_choice(panel, "which", union(usual, others))
  if (is.null(which)) usual else which
}

curve_titles <- c(density = "Density", reliability = "Reliability", hazard = "Hazard")

fitted_points <- function(fit, ...) empirical_points(fit$data, fit$link[length(fit$link)], ...)

# The quantiles at `log_survival` (numeric), under the parameters at the fit's maximum or mode.
fitted_quantiles <- function(fit, log_survival) fitted_function(fit, "quantile_upper", log_survival)

# The quantiles at `p` (numeric) of the units that fail at all, under the same parameters.
times_of_failing <- function(fit, p) {
  fitted_quantiles(fit, log1p(-p * exp(fitted_function(fit, "log_cdf", 1e300))))
}

# The core's function called `what` (string) at `x` (numeric), likewise.
fitted_function <- function(fit, what, x) {
  values <- fit$link[seq_along(fit$family$pars)]
  positive <- fit$family$pars == "positive"
  values[positive] <- exp(values[positive])
  core_distribution(fit$family, what, x, as.list(values))
}

observed_values <- function(data) {
  values <- unlist(lapply(data$parts, `[`, c("x", "lower", "upper")), use.names = FALSE)
  values[is.finite(values)]
}

# `count` (number) points that span the data of `fit`, or most of a known distribution.
curve_times <- function(fit, count) {
  ends <- if (fit$method == "known") {
    times_of_failing(fit, c(0.001, 0.99))
  } else {
    range(observed_values(fit$data))
  }
  if (ends[1] == ends[2]) ends <- range(ends, times_of_failing(fit, c(0.1, 0.9)))
  support <- fit$family$support
  from <- if (is.finite(support[1])) support[1] else ends[1] - diff(ends) / 20
  margin <- if (is.null(top_of_support(fit$family))) (ends[2] - from) / 20 else 0
  to <- min(ends[2] + margin, support[2])
  from + (to - from) * (seq_len(count) / (count + 0.25))^1.5
}

# The curve of `type` (string) with its band: a data frame of `at`, `estimate`, `lower` and `upper`.
# `mode` (number or NULL) is the position of one mode of failure.
fitted_curve <- function(fit, type, level, interval = band_interval(fit, NULL), mode = NULL) {
  # Each point of a Bayesian curve is a quantile of thousands of values.
  at <- curve_times(fit, if (is_bayesian(fit)) 60 else 200)
  questions <- new_questions(type, at, list(loss_absolute()), interval, level)
  questions$mode <- mode
  data.frame(at = at, core_answer(rough(fit), questions)[c("estimate", "lower", "upper")])
}

# A picture needs only the accuracy of a pixel.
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
    all(vapply(split(seq_along(part$rank), part$set_size), FUN.VALUE = NA, function(rows) {
      counts <- rowsum(part_counts(part)[rows], part$rank[rows])
      length(counts) == part$set_size[rows[1]] && all(counts == counts[1])
    }))
  })
  if (all(follows) && nobs(data) >= 10) observed_values(data)
}

# The histogram of `values`, each of which stands for its entry of `counts` (both numeric).
counted_histogram <- function(values, counts) {
  # Sturges's rule, but with two rows or more to a bar.
  classes <- min(ceiling(log2(sum(counts)) + 1), ceiling(length(values) / 2))
  bars <- graphics::hist(values, classes, plot = FALSE)
  bars$counts <- diff(c(0, cumsum(counts[order(values)]))[1 + c(0, cumsum(bars$counts))])
  bars$density <- bars$counts / sum(counts) / diff(bars$breaks)
  bars
}

plot_curve <- function(fit, type, view) {
  draw <- if (is_regression(fit)) plot_regression_curve else plot_one_curve
  draw(fit, type, view)
}

plot_one_curve <- function(fit, type, view) {
  curve <- fitted_curve(fit, type, view$bounds$level, view$bounds$interval)
  values <- if (type == "density" && !is.null(fit$data)) representative_values(fit$data)
  bars <- if (!is.null(values)) counted_histogram(values, row_counts(fit$data))
  # A pole at either end must not flatten the rest.
  body <- curve[round(0.08 * nrow(curve)):round(0.95 * nrow(curve)), ]
  top <- if (type == "reliability") {
    1
  } else {
    c(1.2 * body$estimate, pmin(body$upper, 2 * max(body$estimate)), bars$density)
  }
  new_panel(c(curve$at, bars$breaks), c(0, top), time_label(fit), type, curve_titles[[type]])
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

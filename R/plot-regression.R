# The panels of plot.life_fit() that show the distributions of a regression. `view` comes from
# plot_view().

# probability_plot() adds to `view` its `xlab`, and how many `banded_groups` there may be.
plot_regression_paper <- function(fit, view) {
  groups <- data_groups(fit)
  use <- use_conditions(fit, view$newdata, length(groups$colour))
  if (is.null(groups) && is.null(use)) {
    return(plot_residuals(fit))
  }
  paper <- view$paper
  points <- if (is.null(groups)) residual_points(fit) else groups$points
  check_paper(groups$points$x, paper)
  log_survival <- line_levels(points$log_survival, line_points)
  knots <- papers[[paper]](log_survival)
  height <- spread(range(knots), 100, FALSE)
  quantiles <- function(set, ...) {
    p <- -expm1(log_survival)
    found <- if (!is.null(set)) answers_at(fit, "quantile", p, set$predictors, ...)
    lapply(found, interpolate_lives, knots, height, paper)
  }
  has_bands <- is.null(use) && length(groups$colour) <= max(0, view$banded_groups)
  in_groups <- if (has_bands) quantiles(groups, view$bounds) else quantiles(groups)
  at_use <- quantiles(use, view$bounds)
  if (is.null(groups)) {
    # A unit's residual, read off the line in use, is the life that it would have had there.
    points$x <- interpolate_lives(at_use$estimate, height, papers[[paper]](-points$x), paper)[, 1]
  }
  x <- on_paper(points$x, paper)
  y <- papers[[paper]](points$log_survival)
  lines <- on_paper(cbind(in_groups$estimate, at_use$estimate), paper)
  lives <- on_paper(c(x, lines, within_reach(at_use, paper), unlist(groups$censored)), paper)
  banded <- if (has_bands) c(in_groups, groups["colour"]) else c(at_use, use["colour"])
  paper_panel(
    lives, with_headroom(c(y, height), groups$censored), paper,
    c(view$xlab, time_label(fit, "life"))[1],
    underlay = draw_bands(height, banded$lower, banded$upper, banded$colour, across = TRUE)
  )
  graphics::matlines(lines, height, col = c(groups$colour, use$colour), lty = 1, lwd = 2)
  if (is.null(groups)) {
    graphics::points(x, y, col = use$colour[1], cex = 0.8)
    panel_note("Points are carried to their line's conditions.")
  } else {
    draw_group_points(groups, x, y)
    draw_censored(groups$censored, groups$colour, paper)
    if (anyNA(x)) panel_note("Failures at 0 lie off this scale.")
  }
  drawn <- c(lines, at_use$lower, at_use$upper)
  ages <- unlist(groups$censored)
  conditions_legend(
    groups, use, c(x, drawn, ages), c(y, rep_len(height, length(drawn)), mark_heights(ages))
  )
}

# `count` (number) values of log S that span `log_survival` (numeric) and a little more, and at
# least 1 to 50 per cent failed.
line_levels <- function(log_survival, count) {
  known <- log_survival[is.finite(log_survival) & log_survival < 0]
  span <- range(log(-known) - 0.3, log(-known) + 0.3, log(-log(c(0.99, 0.5))))
  -exp(seq(span[1], min(span[2], log(30)), length.out = count))
}

# How many points of a smooth line to compute.
line_points <- 30

# Each column of `lives` (matrix), which are given at `knots`, at `at` (both numeric) instead. The
# splines are made on the scale of `paper`.
interpolate_lives <- function(lives, knots, at, paper) {
  logged <- is_logged(paper)
  values <- if (logged) log(pmax(lives, 0)) else lives
  result <- matrix(NA_real_, length(at), ncol(lives))
  nearest <- round(stats::approx(knots, seq_along(knots), at, rule = 2)$y)
  for (j in seq_len(ncol(lives))) {
    known <- is.finite(values[, j])
    if (sum(known) > 1) result[, j] <- stats::splinefun(knots[known], values[known, j])(at)
    # A bound at the end of the range must stay there.
    result[, j] <- ifelse(known[nearest], result[, j], values[nearest, j])
  }
  if (logged) exp(result) else result
}

# The bounds in `answers` (from answers_at()), cut off where they would dwarf the estimates.
within_reach <- function(answers, paper) {
  known <- answers$estimate[is.finite(answers$estimate)]
  if (length(known) == 0) {
    return(NULL)
  }
  ends <- range(known)
  ends <- if (is_logged(paper)) ends * c(0.01, 100) else ends + c(-2, 2) * diff(ends)
  pmin(pmax(c(answers$lower, answers$upper), ends[1]), ends[2])
}

# Like empirical_points(), for the Cox-Snell residuals of `fit`: `x` is a cumulative hazard.
residual_points <- function(fit, to_draw = TRUE) {
  found <- core_residual_positions(fit)
  kept <- order(found$x)[thinned(length(found$x), if (to_draw) 2000 else Inf)]
  data.frame(lapply(found[c("x", "log_survival")], `[`, kept), part = rep(1, length(kept)))
}

# Under the model the residuals are standard exponential, whatever the covariates.
plot_residuals <- function(fit) {
  points <- residual_points(fit)
  x <- on_paper(points$x, "weibull")
  y <- papers$weibull(points$log_survival)
  if (!any(is.finite(x + y))) {
    return(empty_panel("No failures to plot"))
  }
  paper_panel(x, y, "weibull", "Cox-Snell residual", "Residuals on Weibull paper")
  ends <- graphics::par("usr")[3:4]
  graphics::lines(exp(ends), ends, col = ink$fit, lwd = 2)
  draw_points(points, x, y)
}

# The curve of `type` (string) at each row of `newdata` with its band, or else in each group.
plot_regression_curve <- function(fit, type, view) {
  use <- use_conditions(fit, view$newdata)
  groups <- if (is.null(use)) data_groups(fit)
  shown <- if (is.null(use)) groups else use
  if (is.null(shown)) {
    abort_input(
      "The ", type, " differs from unit to unit, and the data form no few groups. Give the ",
      "covariates to draw it at in `newdata`."
    )
  }
  if (type != "reliability") groups$points <- NULL
  points <- groups$points
  ends <- span_of_lives(fit, shown$predictors)
  if (!all(is.finite(ends))) {
    abort("numerical", "The lives to plot are too large for a double. Check `newdata`.")
  }
  logged <- all(ends > 0) && max(ends[2, ]) > 5 * min(ends[2, ])
  span <- range(ends, on_paper(points$x, if (logged) "weibull" else "normal"), finite = TRUE)
  count <- if (is_bayesian(fit)) 30 else 150
  at <- spread(span, count, logged)
  bounds <- replace(view$bounds, "interval", if (is.null(use)) "none" else view$bounds$interval)
  curves <- answers_at(fit, type, at, shown$predictors, bounds)
  # A pole, or a hazard far beyond a group's lives, must not flatten the rest.
  body <- outer(at, ends[1, ], ">") & outer(at, ends[2, ], "<") & seq_along(at) > 0.05 * count
  top <- if (type == "reliability") 1 else 1.2 * curves$estimate[body]
  new_panel(
    at, c(0, top), time_label(fit, "life"), type, curve_titles[[type]],
    log = if (logged) "x" else "", xaxt = "n"
  )
  life_axis(1)
  draw_bands(at, curves$lower, curves$upper, use$colour)
  graphics::matlines(at, curves$estimate, col = shown$colour, lty = 1, lwd = 2)
  if (!is.null(points)) draw_group_points(groups, points$x, exp(points$log_survival))
  conditions_legend(groups, use, rep(at, ncol(ends)), curves$estimate)
}

# For each row of `predictors`, a column of two times between which nearly all its failures lie.
span_of_lives <- function(fit, predictors) {
  failing <- 1
  if (family_traits(fit$family)$has_survivors) {
    failing <- answers_at(fit, "cdf", 1e300, predictors)$estimate
  }
  ends <- answers_at(fit, "quantile", c(0.005, 0.98) * min(failing), predictors)$estimate
  if (all(failing == 1)) {
    return(ends)
  }
  # Beyond the last failures, the data show how many units never fail.
  rbind(ends[1, ], pmax(ends[2, ], max(observed_values(fit$data))))
}

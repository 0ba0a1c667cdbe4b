#' Probability paper and total time on test
#'
#' Two plots that show a sample's shape before any family is chosen. On probability paper, the
#' paper's own family is a straight line. The scaled total-time-on-test curve lies on the diagonal
#' for a constant hazard, above it for a rising one and below it for a falling one; a bathtub goes
#' below and then above.
#'
#' `plotting_positions()` gives the estimates that both use. They assume no family, only the design:
#' * simple random and right-censored samples: the middle of each Kaplan-Meier step, which is
#'   (i - 1/2) / n without censoring, with entry times and progressive withdrawals allowed for;
#' * interval-censored samples: Turnbull's estimate;
#' * ranked sets: the same estimate for the pooled units, mapped back through the mixture of their
#'   ranks' distributions;
#' * records: the expected log cumulative hazard of each record, or with record times the
#'   nonparametric maximum-likelihood estimate.
#'
#' A row with a count is one point, at the middle of its whole step. A regression has points for
#' each group, as [plot()][plot.life_fit] shows them, and no total time on test.
#'
#' For a sample that stops short of the longest lives, the total time on test is scaled by its value
#' at the last failure.
#'
#' @section What the paper shows:
#' A fit adds its line, which for a Bayesian fit is the posterior median, and a pointwise band for
#' its quantiles. Triangles along the top mark the ages of censored units: they point up for a unit
#' that was still running, and down for one that had failed before it was first seen.
#'
#' A list puts several samples or fits on one sheet, in a colour each. Fits of the same data share
#' their points. The groups of a regression have bands, unless `newdata` has them instead.
#'
#' @inheritParams plot.life_fit
#' @param x A sample, as for [fit_mle()], or a fit, whose curve is then drawn too. For
#'   `probability_plot()`, also a list of up to 16 samples, fits without covariates and
#'   [life_dist()] objects, whose names make the legend; or the result of [fit_all()].
#' @param paper String: `"weibull"`, `"lognormal"`, `"loglogistic"`, `"normal"`, `"gumbel"` or
#'   `"exponential"`.
#' @param bands Flag: whether to draw bands. `NULL` does for up to four lines.
#' @param xlab String: the label of the lifetimes. `NULL` takes their name, where the call or the
#'   fit's formula shows it.
#' @return A data frame with each point's `x`, `probability` and `part`, after any covariates;
#'   `ttt_plot()` adds `share` and `ttt`. The plots give it invisibly. For a regression without
#'   groups, `x` is the Cox-Snell residual. For a list, the first column is `series`.
#' @examples
#' probability_plot(fit_mle(appliances, "chen"))
#' probability_plot(fit_all(appliances, c("chen", "weibull", "lognormal")), bands = FALSE)
#' by_voltage <- split(insulating_fluid$time, insulating_fluid$voltage)
#' probability_plot(lapply(by_voltage, fit_mle, "weibull"), method = "profile", xlab = "minutes")
#' ttt_plot(appliances)
#' plotting_positions(rss_data(c(2, 3, 7), rank = 1, set_size = 3))
#' @export
probability_plot <- function(x, paper = "weibull", level = 0.95, method = NULL, bands = NULL,
                             newdata = NULL, xlab = NULL) {
  paper <- check_choice(canonical_family_name(paper), "paper", names(papers))
  if (!is.null(bands)) bands <- check_flag(bands, "bands")
  if (!is.null(xlab) && !is_string(xlab)) abort_argument("xlab", "a string", xlab)
  if (is_regression_fit(x)) {
    view <- c(plot_view(x, level, newdata, method, paper), list(xlab = xlab))
    if (isFALSE(bands)) view$bounds$interval <- "none"
    view$banded_groups <- if (isTRUE(bands)) most_groups else most_bands
    with_panels(1, plot_regression_paper(x, view))
    return(invisible(regression_positions(x)))
  }
  if (!is.null(newdata)) {
    abort_input("`newdata` is for one regression, and `x` is none. Leave it out.")
  }
  is_vector <- is.numeric(x) && !is.object(x)
  name <- if (is_vector || is.call(substitute(x))) variable_name(substitute(x), "x") else "x"
  series <- paper_series(x)
  if (is.null(xlab)) xlab <- time_label(series[[1]]$source, name)
  with_panels(1, draw_paper(series, paper, xlab, paper_bounds(series, level, method, bands)))
  invisible(series_table(series))
}

is_regression_fit <- function(x) inherits(x, "life_fit") && is_regression(as_fit(x, "x"))

# The panel "probability" of plot.life_fit(). `view` comes from plot_view().
plot_paper <- function(fit, view) {
  if (is_regression(fit)) {
    return(plot_regression_paper(fit, view))
  }
  series <- list(new_series(fit))
  if (nrow(series[[1]]$points) == 0) {
    return(empty_panel("No failures to plot"))
  }
  draw_paper(series, view$paper, time_label(fit), list(view$bounds))
}

# `x` (numeric) are the lives to be drawn.
check_paper <- function(x, paper) {
  if (is_logged(paper) && length(x) > 0 && (any(x < 0) || all(x == 0))) {
    abort_input("The ", paper, " paper needs positive values. Use \"normal\" or \"gumbel\".")
  }
}

is_logged <- function(paper) paper %in% c("weibull", "lognormal", "loglogistic")

# `x` (numeric or NULL), with NA for what lies off the axis of lives on `paper`.
on_paper <- function(x, paper) if (is_logged(paper) && !is.null(x)) replace(x, x <= 0, NA) else x

# The paper on which `family` (a family object) is straight, or else the usual one for its support.
own_paper <- function(family) {
  if (is.null(family$definition) && family$name %in% c("lognormal", "loglogistic")) {
    family$name
  } else if (family$support[1] < 0) {
    "normal"
  } else {
    "weibull"
  }
}

# Empty `paper` that spans `x` and the heights `y` (numeric). The labels are strings, and `underlay`
# is code that draws beneath the grid.
paper_panel <- function(x, y, paper, xlab, title = paste("Probability plot,", paper, "paper"),
                        underlay = NULL) {
  new_panel(
    x, y, xlab, "per cent failed", title, log = if (is_logged(paper)) "x" else "", xaxt = "n",
    yaxt = "n"
  )
  force(underlay)
  marks <- percent_marks(paper)
  height <- papers[[paper]](log1p(-marks / 100))
  graphics::abline(h = height, v = life_grid(), col = ink$bars, lwd = 0.7)
  graphics::axis(2, height, sprintf("%g", marks), gap.axis = 0)
  life_axis(1)
}

# The percentages to label on the open panel of `paper`: the roundest first, and then as many more
# as have room. With counts in the billions, the points reach far into the tails.
percent_marks <- function(paper) {
  decades <- 10^(-1:-12)
  candidates <- c(
    50, 10, 1, 90, 99, decades, 99.9, 99.999, 5, 20, 70, 2, 30, 5 * decades, 2 * decades, 95, 80,
    40, 60, 3, 99.5, 99.99, 98
  )
  limits <- graphics::par("usr")[3:4]
  height <- papers[[paper]](log1p(-candidates / 100))
  room <- 1.6 * graphics::strheight("0")
  kept <- integer()
  for (i in which(height > limits[1] & height < limits[2])) {
    if (all(abs(height[i] - height[kept]) > room)) kept <- c(kept, i)
  }
  sort(candidates[kept])
}

# Where the open panel has vertical lines. A log axis has those between its decades, if they fit.
life_grid <- function() {
  ticks <- graphics::axTicks(1)
  limits <- graphics::par("usr")[1:2]
  inches_a_decade <- graphics::par("pin")[1] / diff(limits)
  if (!graphics::par("xlog") || diff(limits) < 1 || inches_a_decade < 0.4) {
    return(ticks)
  }
  steps <- if (inches_a_decade > 1) 1:9 else c(1, 2, 5)
  c(steps %o% 10^(floor(limits[1]):ceiling(limits[2])))
}

# Each paper's vertical scale, as a function of log S.
papers <- local({
  score <- function(log_s) stats::qnorm(log_s, lower.tail = FALSE, log.p = TRUE)
  list(
    weibull = function(log_s) log(-log_s), lognormal = score,
    loglogistic = function(log_s) log(expm1(-log_s)), normal = score,
    gumbel = function(log_s) -log(-log1p(-exp(log_s))), exponential = function(log_s) -log_s
  )
})

# `x` is a fit or a sample; `...` goes to empirical_points().
points_of <- function(x, ...) {
  if (inherits(x, "life_fit")) {
    fitted_points(as_fit(x), ...)
  } else {
    empirical_points(as_sample(x), ...)
  }
}

points_to_plot <- function(x, ...) {
  points <- points_of(x, ...)
  if (nrow(points) == 0) abort_input("`x` has no failures, so there is nothing to plot.")
  points
}

position_table <- function(points) {
  data.frame(x = points$x, probability = -expm1(points$log_survival), part = points$part)
}

#' @rdname probability_plot
#' @export
plotting_positions <- function(x) {
  if (is_regression_fit(x)) {
    regression_positions(x, to_draw = FALSE)
  } else {
    position_table(points_of(x, to_draw = FALSE))
  }
}

# The table of the points of the regression `fit`. `to_draw` (flag) thins them.
regression_positions <- function(fit, to_draw = TRUE) {
  groups <- data_groups(fit, to_draw = to_draw)
  if (is.null(groups)) {
    return(position_table(residual_points(fit, to_draw)))
  }
  after_columns(position_table(groups$points), table_rows(groups$table, groups$points$group))
}

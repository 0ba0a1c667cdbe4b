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
#' @param x A sample, as for [fit_mle()], or a fit, whose curve is then drawn too.
#' @param paper String: `"weibull"`, `"lognormal"`, `"loglogistic"`, `"normal"`, `"gumbel"` or
#'   `"exponential"`.
#' @return A data frame with each point's `x`, `probability` and `part`, after any covariates;
#'   `ttt_plot()` adds `share` and `ttt`. The plots give it invisibly. For a regression without
#'   groups, `x` is the Cox-Snell residual.
#' @examples
#' probability_plot(fit_mle(appliances, "chen"))
#' ttt_plot(appliances)
#' plotting_positions(rss_data(c(2, 3, 7), rank = 1, set_size = 3))
#' @export
probability_plot <- function(x, paper = "weibull") {
  paper <- check_choice(paper, "paper", names(papers))
  if (is_regression_fit(x)) {
    plot(x, "probability", paper = paper)
    return(invisible(regression_positions(x)))
  }
  points <- points_to_plot(x)
  with_panels(1, draw_paper(x, points, paper))
  invisible(position_table(points))
}

is_regression_fit <- function(x) inherits(x, "life_fit") && is_regression(as_fit(x, "x"))

# The panel "probability" of plot.life_fit(). `view` comes from plot_view().
plot_paper <- function(fit, view) {
  if (is_regression(fit)) {
    return(plot_regression_paper(fit, view))
  }
  points <- fitted_points(fit)
  if (nrow(points) == 0) empty_panel("No failures to plot") else draw_paper(fit, points, view$paper)
}

# The `points` of `x` (a sample, or a fit without covariates) on `paper` (string).
draw_paper <- function(x, points, paper) {
  check_paper(points$x, paper)
  at_zero <- is_logged(paper) & points$x == 0
  points <- points[!at_zero, ]
  height <- papers[[paper]]
  y <- height(points$log_survival)
  paper_panel(points$x, y, paper, time_label(x))
  if (inherits(x, "life_fit")) {
    span <- log(-range(points$log_survival[is.finite(y)]))
    log_survival <- -exp(seq(span[1] + 0.5, span[2] - 0.5, length.out = 200))
    graphics::lines(fitted_quantiles(x, log_survival), height(log_survival), col = ink$fit, lwd = 2)
  }
  draw_points(points, points$x, y)
  if (any(at_zero)) panel_note("Failures at 0 lie off this scale.")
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

# Empty `paper` that spans `x` and the heights `y` (numeric). The labels are strings.
paper_panel <- function(x, y, paper, xlab, title = paste("Probability plot,", paper, "paper")) {
  new_panel(
    x, y, xlab, "per cent failed", title, log = if (is_logged(paper)) "x" else "", xaxt = "n",
    yaxt = "n"
  )
  life_axis(1)
  # With counts in the billions, the points reach far into the tails.
  marks <- c(10^(-12:-1), 1, 5, 10, 25, 50, 75, 90, 99, 99.9, 99.999)
  height <- papers[[paper]](log1p(-marks / 100))
  if (sum(height > graphics::par("usr")[3] & height < graphics::par("usr")[4]) < 3) {
    marks <- sort(c(marks, c(2, 5) %o% 10^(-12:-1), 2))
    height <- papers[[paper]](log1p(-marks / 100))
  }
  graphics::axis(2, height, sprintf("%g", marks))
  graphics::abline(h = height, col = ink$bars)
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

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
#' For a sample that stops short of the longest lives, the total time on test is scaled by its value
#' at the last failure.
#'
#' @param x A sample, as for [fit_mle()], or a fit, whose curve is then drawn too.
#' @param paper String: `"weibull"`, `"lognormal"`, `"loglogistic"`, `"normal"`, `"gumbel"` or
#'   `"exponential"`.
#' @return A data frame with each point's `x`, `probability` and `part`; `ttt_plot()` adds `share`
#'   and `ttt`. The plots give it invisibly.
#' @examples
#' probability_plot(fit_mle(appliances, "chen"))
#' ttt_plot(appliances)
#' plotting_positions(rss_data(c(2, 3, 7), rank = 1, set_size = 3))
#' @export
probability_plot <- function(x, paper = "weibull") {
  paper <- check_choice(paper, "paper", names(papers))
  points <- points_to_plot(x)
  logged <- paper %in% c("weibull", "lognormal", "loglogistic")
  if (logged && (any(points$x < 0) || all(points$x == 0))) {
    abort_input("The ", paper, " paper needs positive values. Use \"normal\" or \"gumbel\".")
  }
  table <- position_table(points)
  at_zero <- logged & points$x == 0
  points <- points[!at_zero, ]
  height <- papers[[paper]]
  with_panels(1, {
    y <- height(points$log_survival)
    new_panel(
      points$x, y, time_label(x), "per cent failed", paste("Probability plot,", paper, "paper"),
      log = if (logged) "x" else "", yaxt = "n"
    )
    marks <- c(0.001, 0.01, 0.1, 1, 5, 10, 25, 50, 75, 90, 99, 99.9, 99.999)
    graphics::axis(2, height(log1p(-marks / 100)), marks)
    graphics::abline(h = height(log1p(-marks / 100)), col = ink$bars)
    if (inherits(x, "life_fit")) {
      span <- log(-range(points$log_survival[is.finite(y)]))
      log_survival <- -exp(seq(span[1] + 0.5, span[2] - 0.5, length.out = 200))
      graphics::lines(
        fitted_quantiles(x, log_survival), height(log_survival), col = ink$fit, lwd = 2
      )
    }
    draw_points(points, points$x, y)
    if (any(at_zero)) graphics::mtext("Failures at 0 lie off this scale.", adj = 0, cex = 0.7)
  })
  invisible(table)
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

points_to_plot <- function(x) {
  points <- points_of(x)
  if (nrow(points) == 0) abort_input("`x` has no failures, so there is nothing to plot.")
  points
}

position_table <- function(points) {
  data.frame(x = points$x, probability = -expm1(points$log_survival), part = points$part)
}

#' @rdname probability_plot
#' @export
plotting_positions <- function(x) position_table(points_of(x, to_draw = FALSE))

# `x` (rising) and `survival` (numeric) are plotting positions. Between two of them the reliability
# is their mean, which for a complete sample gives the classical statistic.
total_time <- function(x, survival) {
  n <- length(x)
  before <- c(1, (survival[-1] + survival[-n]) / 2)
  total <- cumsum(diff(c(0, x)) * before)
  data.frame(share = 1 - c(before[-1], max(2 * survival[n] - before[n], 0)), ttt = total / total[n])
}

#' @rdname probability_plot
#' @export
ttt_plot <- function(x) {
  points <- points_to_plot(x)
  if (any(points$x < 0) || !all(tapply(points$x > 0, points$part, any))) {
    abort_input(
      "Total time on test needs positive lifetimes. Use `probability_plot(x, \"normal\")`."
    )
  }
  curves <- lapply(
    split(points, points$part), function(part) total_time(part$x, exp(part$log_survival))
  )
  curve <- do.call(rbind, unname(curves))
  with_panels(1, {
    new_panel(
      c(0, curve$share), 0:1, "share failed", "scaled total time on test", "Total time on test"
    )
    graphics::segments(0, 0, max(curve$share), 1, col = ink$guide, lty = 2)
    if (inherits(x, "life_fit")) {
      survival <- 1 - (1:400 - 0.5) / 400 * min(max(curve$share), 1 - 0.5 / nrow(points))
      fitted <- total_time(fitted_quantiles(x, log(survival)), survival)
      graphics::lines(fitted$share, fitted$ttt, col = ink$fit, lwd = 2)
    }
    draw_points(points, curve$share, curve$ttt)
  })
  invisible(cbind(position_table(points), curve))
}

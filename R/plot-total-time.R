# The scaled total time on test at `x` (rising), where the reliability falls to `after` (numeric).
total_time <- function(x, after) {
  total <- cumsum(diff(c(0, x)) * c(1, after[-length(x)]))
  data.frame(share = 1 - after, ttt = total / total[length(x)])
}

# The reliability after each of the plotting positions `survival` (falling). Between two of them it
# is their mean, which for a complete sample gives the classical statistic.
after_even_steps <- function(survival) {
  n <- length(survival)
  before <- c(1, (survival[-1] + survival[-n]) / 2)
  c(before[-1], max(2 * survival[n] - before[n], 0))
}

# The same for rows with counts, whose steps differ too much for a mean. Each position is the middle
# of its own step.
after_uneven_steps <- function(survival) {
  after <- c(survival[-1], 0)
  before <- 1
  for (i in seq_along(survival)) {
    before <- after[i] <- min(max(2 * survival[i] - before, after[i]), survival[i])
  }
  after
}

# Whether the positions of `part` are the middles of steps that have counts.
has_counted_steps <- function(part) {
  has_intervals <- any(part[["lower"]] < part[["upper"]] & part[["upper"]] < Inf)
  !is.null(part[["count"]]) && !is_series(part) && !has_intervals
}

#' @rdname probability_plot
#' @export
ttt_plot <- function(x) {
  if (is_regression_fit(x)) {
    abort_input(
      "Total time on test is for one distribution, and `x` is a regression. Use `plot(x, \"qq\")`."
    )
  }
  data <- if (inherits(x, "life_fit")) x$data else as_sample(x)
  counted <- vapply(data$parts, has_counted_steps, NA)
  points <- points_to_plot(if (inherits(x, "life_fit")) x else data, to_draw = !any(counted))
  points <- points[order(points$part, points$x), ]
  if (any(points$x < 0) || !all(tapply(points$x > 0, points$part, any))) {
    abort_input(
      "Total time on test needs positive lifetimes. Use `probability_plot(x, \"normal\")`."
    )
  }
  curves <- lapply(split(points, points$part), function(part) {
    after <- if (counted[part$part[1]]) after_uneven_steps else after_even_steps
    total_time(part$x, after(exp(part$log_survival)))
  })
  curve <- do.call(rbind, unname(curves))
  with_panels(1, {
    new_panel(
      c(0, curve$share), 0:1, "share failed", "scaled total time on test", "Total time on test"
    )
    graphics::segments(0, 0, max(curve$share), 1, col = ink$guide, lty = 2)
    if (inherits(x, "life_fit")) {
      units <- if (any(counted)) max(nobs(data), nrow(points)) else nrow(points)
      survival <- 1 - (1:400 - 0.5) / 400 * min(max(curve$share), 1 - 0.5 / units)
      fitted <- total_time(fitted_quantiles(x, log(survival)), after_even_steps(survival))
      graphics::lines(fitted$share, fitted$ttt, col = ink$fit, lwd = 2)
    }
    shown <- if (any(counted)) thinned(nrow(points)) else seq_len(nrow(points))
    draw_points(points[shown, ], curve$share[shown], curve$ttt[shown])
  })
  invisible(cbind(position_table(points), curve))
}

# What all the plots share.

ink <- list(
  fit = "#0072B2", band = "#CCE3F0", data = "grey25", bars = "grey88", guide = "grey55",
  prior = "#D55E00"
)

# `n` (number) colours that people with colour blindness can tell apart, as far as that is possible.
series_colours <- function(n) {
  safe <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
  if (n <= length(safe)) safe[seq_len(n)] else grDevices::hcl.colors(n, "Dark 3")
}

# Evaluates `code`, which draws `count` (number) panels, and puts the device's settings back. A
# single panel keeps the user's layout.
with_panels <- function(count, code) {
  saved <- graphics::par(
    c("mar", "mgp", "las", "tcl", "bty", "font.main", if (count > 1) c("mfrow", "cex"))
  )
  on.exit(graphics::par(saved))
  if (count > 1) graphics::par(mfrow = rev(grDevices::n2mfrow(min(count, 12))))
  graphics::par(
    mar = c(3.6, 4.4, 2.2, 1), mgp = c(2.2, 0.5, 0), las = 1, tcl = -0.3, bty = "l", font.main = 1
  )
  code
}

# Empty axes that span the finite values of `x` and `y` (numeric). The labels are strings.
new_panel <- function(x, y, xlab, ylab, title, ...) {
  span <- function(values) if (any(is.finite(values))) range(values, finite = TRUE) else c(0.1, 1)
  graphics::plot(span(x), span(y), type = "n", xlab = xlab, ylab = "", main = title, ...)
  graphics::title(ylab = ylab, line = 3.2)
}

# The label of an axis of lifetimes, for `x`: a fit, a distribution or a sample.
time_label <- function(x) {
  data <- if (inherits(x, "life_fit")) x$data else x
  unit <- if (inherits(data, "life_data")) sample_unit(data) else time_unit(data)
  if (is.null(unit)) "x" else paste0("x (", unit, ")")
}

empty_panel <- function(text) {
  graphics::plot.new()
  graphics::text(0.5, 0.5, text, col = ink$guide)
}

# At most `most` (number) of the positions 1 to `n`: evenly spread, and always both ends.
thinned <- function(n, most = 2000) {
  if (n <= most) {
    seq_len(n)
  } else {
    unique(round(c(1:50, seq(51, n - 50, length.out = most - 100), n - 49:0)))
  }
}

# The estimate of `data` (a sample) that assumes no family: a data frame of `x`, `log_survival` and
# `part`. `rho` (number) stands in for an unknown one; `to_draw` (flag) sorts and thins the points.
empirical_points <- function(data, rho = 1, to_draw = TRUE) {
  parts <- core_positions(data, rho)
  do.call(rbind, Map(parts, seq_along(parts), f = function(part, number) {
    kept <- if (to_draw) order(part$x)[thinned(length(part$x))] else seq_along(part$x)
    data.frame(
      x = part$x[kept], log_survival = part$log_survival[kept], part = rep(number, length(kept))
    )
  }))
}

# `points` come from empirical_points(); `x` and `y` (numeric) are where to draw them.
draw_points <- function(points, x, y) {
  graphics::points(
    x, y, col = ink$data, pch = c(1, 2, 0, 5, 6)[(points$part - 1) %% 5 + 1], cex = 0.8
  )
}

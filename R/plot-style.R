# What all the plots share.

ink <- list(
  fit = "#0072B2", band = "#CCE3F0", data = "grey25", bars = "grey88", guide = "grey55",
  prior = "#D55E00", use = "grey15"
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
  graphics::plot(span(x), span(y), type = "n", xlab = xlab, ylab = "", ...)
  graphics::title(ylab = ylab, line = 3.2)
  # A long title shrinks to the panel and its right margin.
  room <- graphics::par("pin")[1] + graphics::par("mai")[4]
  size <- room / graphics::strwidth(title, "inches")
  graphics::title(title, cex.main = min(graphics::par("cex.main"), size))
}

# The label of an axis of lifetimes, for `x`: a fit, a distribution or a sample. `name` (string) is
# what they are called, unless the left side of a fit's formula says.
time_label <- function(x, name = "x") {
  formula <- if (inherits(x, "life_fit")) x[["inputs"]][["formula"]]
  if (length(formula) == 3) name <- variable_name(formula[[2]], name)
  data <- if (inherits(x, "life_fit")) x$data else x
  unit <- if (inherits(data, "life_data")) sample_unit(data) else time_unit(data)
  if (is.null(unit)) name else paste0(name, " (", unit, ")")
}

# The name of the lifetimes in the `expression` that gave them, or `otherwise` (string).
variable_name <- function(expression, otherwise) {
  if (!is.call(expression)) {
    return(if (is.name(expression)) as.character(expression) else otherwise)
  }
  name <- called_name(expression)
  if (name == "$") {
    return(as.character(expression[[3]]))
  }
  # With more arguments, the first of Surv() is an entry time or a bound.
  wraps <- endsWith(name, "_data") || (name == "Surv" && length(expression) <= 3)
  starts_with_times <- length(expression) > 1 && all(names(expression)[2] %in% c("", "x", "time"))
  if (wraps && starts_with_times) variable_name(expression[[2]], otherwise) else otherwise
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
  graphics::points(x, y, col = ink$data, pch = series_symbols(points$part), cex = 0.8)
}

# The symbol of each of `series` (numbers). They repeat at another period than the colours.
series_symbols <- function(series) c(1, 2, 0, 5, 6)[(series - 1) %% 5 + 1]

# `count` (number) points across `span` (two numbers), evenly or, if `logged` (flag), in ratio.
spread <- function(span, count, logged) {
  share <- seq(0, 1, length.out = count)
  if (logged) span[1] * (span[2] / span[1])^share else span[1] + diff(span) * share
}

short_numbers <- function(values) trimws(formatC(as.vector(values), 4, format = "fg"))

# `text` (string) runs up the right margin, from its foot or, if `adj` (number) is 1, to its top.
panel_note <- function(text, adj = 0) {
  graphics::mtext(text, 4, adj = adj, las = 0, cex = 0.7 * graphics::par("cex"))
}

# An axis of lifetimes on `side` (number), in plain figures while they are short.
life_axis <- function(side) {
  at <- graphics::axTicks(side)
  decades <- at[at > 0 & abs(log10(abs(at)) - round(log10(abs(at)))) < 1e-9]
  if (graphics::par(c("xlog", "ylog")[side]) && length(decades) >= 3) at <- decades
  plain <- format(at, scientific = FALSE, trim = TRUE, drop0trailing = TRUE)
  graphics::axis(side, at, if (max(nchar(plain)) <= 6) plain else TRUE)
}

# A band from each column of `lower` to that of `upper` (matrices) along `at` (numeric), in a tint
# of its entry of `colours`. With `across` (flag), `at` is on the vertical axis.
draw_bands <- function(at, lower, upper, colours, across = FALSE) {
  side <- if (across) 1:2 else 3:4
  ends <- graphics::par("usr")[side]
  ends <- ends + c(-1, 1) * diff(ends)
  if (graphics::par(if (across) "xlog" else "ylog")) ends <- 10^ends
  # Not every device has transparency, so the edges go on top of all the bands.
  for (edges in c(FALSE, TRUE)) {
    for (j in seq_along(colours)) {
      known <- !is.na(lower[, j] + upper[, j])
      if (!any(known)) next
      bounds <- c(lower[known, j], rev(upper[known, j]))
      outline <- list(c(at[known], rev(at[known])), pmin(pmax(bounds, ends[1]), ends[2]))
      if (across) outline <- rev(outline)
      graphics::polygon(
        outline[[1]], outline[[2]], col = if (!edges) tint(colours[j], 0.15),
        border = if (edges) tint(colours[j], 0.45) else NA, lwd = 0.7
      )
    }
  }
}

# `colour` (string) at `strength` (number from 0 to 1) on white.
tint <- function(colour, strength) {
  grDevices::rgb(t(255 - strength * (255 - grDevices::col2rgb(colour))), maxColorValue = 255)
}

# A legend of `labels` (character), in the corner where it covers the fewest of the points `x`, `y`
# (numeric). `...` goes to legend().
corner_legend <- function(x, y, labels, ...) {
  if (graphics::par("xlog")) x <- log10(replace(x, x <= 0, NA))
  if (graphics::par("ylog")) y <- log10(replace(y, y <= 0, NA))
  place <- function(corner, plot) {
    graphics::legend(
      corner, legend = labels, ..., cex = 0.75, bg = "white", box.col = ink$bars, inset = 0.01,
      ncol = ceiling(length(labels) / 9), plot = plot
    )$rect
  }
  corners <- c("topright", "topleft", "bottomright", "bottomleft")
  covered <- vapply(corners, FUN.VALUE = 0, function(corner) {
    box <- place(corner, FALSE)
    sum(x > box$left & x < box$left + box$w & y < box$top & y > box$top - box$h, na.rm = TRUE)
  })
  place(corners[which.min(covered)], TRUE)
}

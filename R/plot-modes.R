# The panel "modes" of plot.life_fit(): the reliability under each mode of failure alone, and the
# system's. `view` comes from plot_view().
plot_modes <- function(fit, view) {
  modes <- family_traits(fit$family)$modes
  curves <- lapply(seq_along(modes), function(mode) {
    fitted_curve(fit, "reliability", view$bounds$level, view$bounds$interval, mode)
  })
  column <- function(name) vapply(curves, `[[`, curves[[1]]$at, name)
  system <- fitted_curve(fit, "reliability", view$bounds$level, "none")
  colours <- series_colours(length(modes))
  new_panel(system$at, 0:1, time_label(fit), "reliability", "Modes of failure")
  draw_bands(system$at, column("lower"), column("upper"), colours)
  lines <- cbind(column("estimate"), system$estimate)
  graphics::matlines(system$at, lines, col = c(colours, ink$data), lty = 1, lwd = 2)
  for (i in seq_along(modes)) {
    alone <- one_mode_sample(fit$data, modes[i])
    if (is.null(alone)) next
    points <- empirical_points(alone, 1)
    graphics::points(points$x, exp(points$log_survival), col = colours[i], cex = 0.8)
  }
  graphics::legend(
    "bottomleft", c(modes, "system"), col = c(colours, ink$data), lwd = 2, bty = "n", cex = 0.9
  )
}

# `sample` (or NULL) as it is seen by `mode` (string), to which other failures are survivors. NULL
# unless its units are independent, and every failure's mode is known.
one_mode_sample <- function(sample, mode) {
  is_plain <- function(part) part$kind %in% c("srs", "censored") && !is.null(part[["mode"]])
  if (is.null(sample) || !all(vapply(sample$parts, is_plain, NA))) {
    return(NULL)
  }
  new_life_data(lapply(sample$parts, function(part) {
    time <- if (part$kind == "srs") part$x else part$lower
    list(
      kind = "censored", lower = time, upper = ifelse(part_modes(part) %in% mode, time, Inf),
      entry = part[["entry"]], count = part[["count"]]
    )
  }))
}

# The name of this panel if `fit` has it, or else NULL.
panel_of_modes <- function(fit) {
  if (!is_regression(fit) && length(family_traits(fit$family)$modes) > 0) "modes"
}

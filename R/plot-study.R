#' @rdname summary.life_study
#' @export
plot.life_study <- function(x, measures = "mse", reference = NULL, ...) {
  check_no_dots(...)
  table <- summary(check_study(x, "x"), reference)
  for (measure in measures) check_choice(measure, "measures", study_measures)
  panels <- expand.grid(target = unique(table$target), measure = measures, stringsAsFactors = FALSE)
  with_panels(nrow(panels), for (i in seq_len(nrow(panels))) {
    plot_measure(table[table$target == panels$target[i], ], panels$measure[i], x)
  })
  invisible(x)
}

# One panel: a line of dots for each estimator in `table` (a summary), coloured by design.
plot_measure <- function(table, measure, study) {
  ignored <- if (measure %in% interval_measures) "loss" else "interval"
  keys <- intersect(setdiff(study_keys, c(ignored, "design", "target")), names(table))
  table <- table[!duplicated(table[c(keys, "design")]) & is.finite(table[[measure]]), ]
  if (nrow(table) == 0) {
    return(empty_panel(paste("No", measure, "to show")))
  }
  keys <- Filter(function(key) key == "estimator" || length(unique(table[[key]])) > 1, keys)
  line <- row_ids(table[keys])
  labels <- do.call(paste, table[!duplicated(line), keys, drop = FALSE])
  design <- match(table$design, names(study$designs))
  y <- -line - 0.5 * (design - mean(range(design))) / max(design)
  ends <- table[[measure]] + outer(table[[paste0(measure, "_mcse")]], c(-1.96, 1.96))
  levels <- vapply(study$estimators, `[[`, 0, "level")
  guide <- list(bias = 0, coverage = unique(levels), efficiency = 1, mse = 0, risk = 0)[[measure]]
  graphics::par(
    mai = replace(graphics::par("mai"), 2, 0.3 + max(graphics::strwidth(labels, "inches")))
  )
  new_panel(
    c(ends, table[[measure]], guide), c(-max(line) - 0.5, 0), measure, "", table$target[1],
    yaxt = "n"
  )
  graphics::axis(2, -seq_along(labels), labels, tick = FALSE)
  graphics::abline(v = guide, col = ink$guide, lty = 2)
  colours <- series_colours(length(study$designs))
  graphics::segments(ends[, 1], y, ends[, 2], y, col = colours[design], lwd = 2)
  graphics::points(table[[measure]], y, col = colours[design], pch = 15 + design %% 4)
  graphics::legend(
    "top", names(study$designs),
    col = colours, pch = 15 + seq_along(colours) %% 4, bty = "n", ncol = min(length(colours), 4)
  )
}

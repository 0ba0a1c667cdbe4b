#' @rdname summary.life_study
#' @export
plot.life_study <- function(x, measures = "mse", reference = NULL, ..., by = NULL, targets = NULL) {
  check_no_dots(...)
  table <- summary(check_study(x, "x"), reference)
  measures <- check_measures(measures)
  for (target in targets) check_choice(target, "targets", unique(table$target))
  if (length(targets) > 0) table <- table[table$target %in% targets, ]
  for (key in by) check_choice(key, "by", c("estimator", "design"))
  if (!is.null(table[["size"]])) {
    plot_sizes(table, measures, if (length(by) > 0) unique(by), x)
    return(invisible(x))
  }
  if (!is.null(by)) {
    abort_input(
      "`by` chooses the lines against the size, and this study has no grid of sizes. Leave it out."
    )
  }
  panels <- expand.grid(target = unique(table$target), measure = measures, stringsAsFactors = FALSE)
  with_panels(nrow(panels), for (i in seq_len(nrow(panels))) {
    plot_measure(table[table$target == panels$target[i], ], panels$measure[i], x)
  })
  invisible(x)
}

# The two ends of a 95% Monte Carlo interval for `measure` (string) in each row of `table`.
error_bars <- function(table, measure) {
  table[[measure]] + outer(table[[paste0(measure, "_mcse")]], c(-1.96, 1.96))
}

# The values of `measure` (string) that the figures of `study` are held against, or NULL.
measure_guide <- function(measure, study) {
  levels <- unique(vapply(study$estimators, `[[`, 0, "level"))
  list(bias = 0, coverage = levels, efficiency = 1, mse = 0, mae = 0, mre = 0, risk = 0)[[measure]]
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
  ends <- error_bars(table, measure)
  guide <- measure_guide(measure, study)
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

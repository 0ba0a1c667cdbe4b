# A study's measures against the size of the sample.

# With more, a panel is too small to read, and the rest go on further pages.
panels_a_page <- 9

# Measures that fall by powers of the size, and so are straight on logarithmic axes.
logged_measures <- c("mse", "mae", "mre", "risk", "width")

# Panels of each of `measures` in `table` (the summary of `study`), with a line for each combination
# of `by` (character or NULL).
plot_sizes <- function(table, measures, by, study) {
  table <- by_variant(table, measures)
  if (is.null(by)) by <- if (length(unique(table$estimator)) > 1) "estimator" else "design"
  style <- line_styles(table, by)
  table$line <- row_ids(table[by])
  keys <- telling_keys(table, setdiff(row_keys(table), c(by, "size", "loss", "interval")))
  table$title <- do.call(paste, c(unname(table[c("target", setdiff(keys, "target"))]), sep = ", "))
  # Panels of one target share their vertical axis, so that designs can be compared across them.
  table$scale <- row_ids(table[intersect(c("distribution", "target"), keys)])
  table <- table[order(table$scale), ]
  table$panel <- row_ids(table[keys])
  panels <- expand.grid(panel = unique(table$panel), measure = measures, stringsAsFactors = FALSE)
  draw <- function(i) {
    is_own <- table$panel == panels$panel[i]
    alike <- table[table$scale == table$scale[is_own][1], ]
    plot_size_panel(table[is_own, ], alike, panels$measure[i], style, study)
  }
  across <- length(unique(table$panel[table$scale == 1]))
  if (across == 1) across <- max(table$panel)
  with_shared_legend(nrow(panels), across, style, draw)
}

# A data frame of the `label`, `col`, `pch` and `lty` of each combination of `by` (character) in
# `table`. The first key sets the colour and the symbol, and a second the kind of line.
line_styles <- function(table, by) {
  lines <- unique(table[by])
  first <- row_ids(lines[1])
  colours <- c(series_colours(7), "#8C510A", "grey55")
  if (max(first) > length(colours)) colours <- series_colours(max(first))
  symbols <- c(16, 17, 15, 18, 1, 2, 0, 5, 6, 4, 3, 8)
  data.frame(
    label = do.call(paste, c(unname(lines), sep = ", ")), col = colours[first],
    pch = rep_len(symbols, max(first))[first], lty = (row_ids(lines[-1]) - 1) %% 6 + 1
  )
}

# Calls `draw` (function) for each of `count` panels, `across` (numbers) to a row if that fits, with
# the legend of `style` (from line_styles()) under each page. One panel keeps the user's layout.
with_shared_legend <- function(count, across, style, draw) {
  with_panels(count, {
    if (count > 1) {
      shown <- min(count, panels_a_page)
      if (!across %in% 2:3) across <- grDevices::n2mfrow(shown)[1]
      graphics::par(mfrow = c(min(ceiling(shown / across), 3), across))
    }
    width <- graphics::par(if (count > 1) "din" else "fin")[1]
    entry <- max(graphics::strwidth(style$label, "inches")) +
      7 * graphics::par("cin")[1] * graphics::par("cex")
    rows <- ceiling(nrow(style) / max(1, floor(width / entry)))
    margin <- if (count > 1) "oma" else "mar"
    saved <- graphics::par(margin)
    graphics::par(stats::setNames(list(saved + c(rows + 0.7, 0, 0, 0)), margin))
    tryCatch(finally = graphics::par(stats::setNames(list(saved), margin)), {
      for (i in seq_len(count)) {
        draw(i)
        if (i == count || i %% prod(graphics::par("mfrow")) == 0) {
          bottom_legend(style, rows, if (count > 1) "ndc" else "nfc")
        }
      }
    })
  })
}

# The legend of `style` in so many `rows` (number), at the foot of `region` (a string of units).
bottom_legend <- function(style, rows, region) {
  graphics::legend(
    graphics::grconvertX(0.5, region), graphics::grconvertY(0, region), paste0(style$label, "  "),
    col = style$col, pch = style$pch, lty = style$lty, seg.len = 3, xjust = 0.5,
    yjust = 0, ncol = ceiling(nrow(style) / rows), bty = "n", xpd = NA
  )
}

# One panel of `measure` (string) in `table`, on axes that hold `alike` (both rows of a summary).
plot_size_panel <- function(table, alike, measure, style, study) {
  table <- table[order(table$size), ]
  table <- table[is.finite(table[[measure]]), ]
  if (nrow(table) == 0) {
    return(empty_panel(paste("No", measure, "to show")))
  }
  values <- alike[[measure]][is.finite(alike[[measure]])]
  is_logged <- measure %in% logged_measures && all(values > 0)
  guide <- if (!is_logged) measure_guide(measure, study)
  span <- c(values, error_bars(alike, measure), guide)
  # A bar that reaches towards zero runs off a logarithmic axis, rather than stretch it.
  if (is_logged) span <- pmax(span, min(values) / 2)
  sizes <- sort(unique(alike$size))
  shift <- bar_shifts(sizes, nrow(style))
  new_panel(
    outer(sizes, shift), span, "size", measure, table$title[1],
    log = if (is_logged) "xy" else "x", xaxt = "n", yaxt = "n"
  )
  graphics::axis(1, sizes, format_count(sizes))
  life_axis(2)
  graphics::abline(h = guide, col = ink$guide, lty = 2)
  # Only the bars are set apart. A sloping line that was shifted would seem higher or lower.
  x <- table$size * shift[table$line]
  ends <- error_bars(table, measure)
  if (is_logged) ends <- pmax(ends, 10^graphics::par("usr")[3])
  graphics::segments(x, ends[, 1], x, ends[, 2], col = tint(style$col[table$line], 0.6))
  for (own in split(table, table$line)) {
    look <- style[own$line[1], ]
    graphics::lines(
      own$size, own[[measure]], type = "o", col = look$col, pch = look$pch, lty = look$lty,
      cex = 0.85
    )
  }
  failed <- max(if (measure %in% interval_measures) table$failed_interval else table$failed)
  if (failed > most_failed_share * study$reps) {
    panel_note(sprintf("up to %.0f%% failed", 100 * failed / study$reps))
  }
}

# The factors that set `count` (number) bars side by side at each of the rising `sizes` (numbers).
bar_shifts <- function(sizes, count) {
  gaps <- if (length(sizes) > 1) diff(log(sizes)) else 1
  step <- min(0.009 * sum(gaps), 0.4 * min(gaps) / count)
  exp(step * (seq_len(count) - (count + 1) / 2))
}

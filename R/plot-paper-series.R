# Samples, fits and distributions on one sheet of probability paper. Each is a series, a list of:
#
#   source    what the user gave, as a sample, a fit or a life_dist
#   fit       the same as a fit, or NULL for a sample
#   points    its empirical_points(), or NULL without data
#   censored  its censored_ages(), likewise

# More bands than this hide each other.
most_bands <- 4

# `x` is a sample, a fit without covariates or a life_dist.
new_series <- function(x) {
  if (inherits(x, "life_dist")) {
    return(list(source = x, fit = as_fit(x)))
  }
  fit <- if (inherits(x, "life_fit")) as_fit(x, "x")
  if (is.null(fit)) x <- as_sample(x)
  censored <- censored_ages(if (is.null(fit)) x else fit$data)
  list(source = x, fit = fit, points = points_of(x), censored = censored)
}

# The series of the argument `x` of probability_plot(). They have names if it was a list.
paper_series <- function(x) {
  if (inherits(x, "life_comparison")) {
    fits <- attr(x, "fits")
    x <- fits[intersect(x$model, names(fits))]
  }
  # RSSampling gives one sample as a list of matrices.
  is_list <- is.list(x) && !is.object(x) &&
    !any(c("sample", "samples", "sample.x") %in% names(Filter(is.matrix, x)))
  if (is_list) check_series_list(x)
  series <- lapply(if (is_list) x else list(x), new_series)
  if (sum(vapply(series, function(one) NROW(one$points), 0L)) == 0) {
    abort_input("`x` has no failures, so there is nothing to plot. For a bound, see `weibayes()`.")
  }
  units <- unique(unlist(lapply(series, function(one) sample_unit(series_sample(one)))))
  if (length(units) > 1) {
    abort_input("`x` has times in ", enumerate(units, ""), ". Give them all in one unit.")
  }
  if (is_list) names(series) <- model_labels(x, unlist(Map(series_label, series, seq_along(x))))
  series
}

check_series_list <- function(x) {
  if (!length(x) %in% seq_len(most_groups)) {
    abort_input("A plot takes 1 to ", most_groups, " samples or fits, not ", length(x), ".")
  }
  regression <- match(TRUE, vapply(x, is_regression_fit, NA))
  if (!is.na(regression)) {
    abort_input(
      "Entry ", regression, " of `x` is a regression, whose groups need a sheet of their own. ",
      "Plot it alone."
    )
  }
}

series_sample <- function(series) if (is.null(series$fit)) series$source else series$fit[["data"]]

# `position` is a number.
series_label <- function(series, position) {
  if (is.null(series$fit)) paste("sample", position) else series$fit$family$name
}

series_table <- function(series) {
  with_data <- Filter(function(one) !is.null(one$points), series)
  tables <- lapply(unname(with_data), function(one) position_table(one$points))
  table <- do.call(rbind, tables)
  if (is.null(names(series))) {
    return(table)
  }
  cbind(series = rep(names(with_data), vapply(tables, nrow, 0L)), table)
}

# The bounds, as in plot_view(), of each of `series`. The rest are as in probability_plot().
paper_bounds <- function(series, level, method, bands) {
  fits <- Filter(Negate(is.null), lapply(series, `[[`, "fit"))
  if (!is.null(method) && !any(vapply(fits, is_mle, NA))) {
    abort_input("`method` is for a maximum-likelihood fit. Leave it out.")
  }
  if (is.null(bands)) bands <- length(fits) <= most_bands
  level <- check_level(level)
  lapply(series, function(one) {
    interval <- if (!is.null(one$fit)) band_interval(one$fit, if (is_mle(one$fit)) method)
    list(interval = if (bands && !is.null(interval)) interval else "none", level = level)
  })
}

# The ages at which units of `sample` were `right` and `left` censored, thinned for drawing.
censored_ages <- function(sample) {
  right <- lapply(sample$parts, function(part) {
    switch(part$kind,
      censored = part$lower[part$upper == Inf],
      progressive = part$x[part$removed > 0],
      rss = part$x[part[["status"]] == 0]
    )
  })
  left <- lapply(sample$parts, function(part) part[["upper"]][part[["lower"]] == -Inf])
  lapply(list(right = right, left = left), function(ages) {
    ages <- sort(unique(as.double(unlist(ages))))
    ages[thinned(length(ages), 500)]
  })
}

# The `estimate`, `lower` and `upper` quantiles of `fit` (or NULL) at the `height`s (numeric) of
# `paper`, interpolated between those at `log_survival` (numeric). `bounds` is as in plot_view().
paper_line <- function(fit, bounds, log_survival, height, paper) {
  if (is.null(fit)) {
    return(list(estimate = NA * height, lower = NA * height, upper = NA * height))
  }
  if (has_several_components(fit$family) || family_traits(fit$family)$has_survivors) {
    return(paper_line_by_time(fit, bounds, height, paper))
  }
  questions <- new_questions(
    "quantile", -expm1(log_survival), list(loss_absolute()), bounds$interval, bounds$level
  )
  answers <- core_answer(rough(fit), questions)[c("estimate", "lower", "upper")]
  knots <- papers[[paper]](log_survival)
  lapply(answers, function(lives) interpolate_lives(cbind(lives), knots, height, paper)[, 1])
}

# The same from the reliability at many times. Between a mixture's components, and where units stop
# failing, quantiles leap, and their bounds with them.
paper_line_by_time <- function(fit, bounds, height, paper) {
  is_log <- is_logged(paper)
  lives <- if (is.null(fit$data)) curve_times(fit, 20) else observed_values(fit$data)
  ends <- range(on_paper(lives, paper), na.rm = TRUE)
  at <- spread(if (is_log) ends * c(0.01, 10) else ends + c(-1, 1) * diff(ends), 300, is_log)
  questions <- new_questions(
    "reliability", at, list(loss_absolute()), bounds$interval, bounds$level
  )
  lapply(core_answer(rough(fit), questions)[c("estimate", "lower", "upper")], function(survival) {
    reached <- papers[[paper]](log(survival))
    known <- is.finite(reached)
    if (length(unique(reached[known])) < 2) {
      return(NA * height)
    }
    rising <- cummax(reached[known])
    stats::approx(rising, at[known], height, yleft = at[1], yright = Inf, ties = min)$y
  })
}

# Draws `series` (list) with their `bounds` (list) on `paper`. `xlab` is a string.
draw_paper <- function(series, paper, xlab, bounds) {
  points <- do.call(rbind, lapply(series, `[[`, "points"))
  check_paper(points$x, paper)
  x <- on_paper(points$x, paper)
  y <- papers[[paper]](points$log_survival)
  lines <- series_lines(series, bounds, line_levels(points$log_survival, line_points), paper)
  marks <- series_marks(series)
  colours <- series_colours(length(series))
  lives <- on_paper(c(x, unlist(marks$censored)), paper)
  paper_panel(
    c(lives, within_span(lines$estimate, lives, paper)),
    with_headroom(c(y, if (any(lines$is_drawn)) lines$height), marks$censored), paper, xlab,
    underlay = draw_bands(lines$height, lines$lower, lines$upper, colours, across = TRUE)
  )
  for (i in which(lines$is_drawn)) {
    graphics::lines(on_paper(lines$estimate[, i], paper), lines$height, col = colours[i], lwd = 2)
  }
  for (i in which(marks$is_drawn)) {
    own <- series[[i]]$points
    graphics::points(
      on_paper(own$x, paper), papers[[paper]](own$log_survival), col = marks$colour[i],
      pch = series_symbols(if (sum(marks$is_drawn) > 1) i else own$part), cex = 0.8
    )
  }
  draw_censored(marks$censored, marks$colour[marks$is_drawn], paper)
  if (anyNA(x)) panel_note("Failures at 0 lie off this scale.")
  if (length(series) > 1) series_legend(names(series), lines, marks, x, y)
}

# The `height`s on `paper` that span `log_survival` (numeric); the matrices `estimate`, `lower` and
# `upper` of quantiles there, with a column for each of `series`; and whether each `is_drawn`.
series_lines <- function(series, bounds, log_survival, paper) {
  height <- spread(range(papers[[paper]](log_survival)), 100, FALSE)
  fits <- lapply(series, `[[`, "fit")
  lines <- Map(paper_line, fits, bounds, list(log_survival), list(height), paper)
  columns <- lapply(c(estimate = "estimate", lower = "lower", upper = "upper"), function(name) {
    vapply(lines, `[[`, height, name)
  })
  c(columns, list(height = height, is_drawn = lengths(fits) > 0))
}

# A legend of `labels` (character) for `lines` (from series_lines()) and `marks` (from
# series_marks()), clear of those and of the points `x`, `y` (numeric).
series_legend <- function(labels, lines, marks, x, y) {
  ages <- unlist(marks$censored)
  is_several <- sum(marks$is_drawn) > 1
  symbols <- series_symbols(if (is_several) seq_along(labels) else 1)
  corner_legend(
    c(x, lines$estimate, ages), c(y, rep(lines$height, length(labels)), mark_heights(ages)), labels,
    col = ifelse(lines$is_drawn, series_colours(length(labels)), marks$colour),
    lty = ifelse(lines$is_drawn, 1, 0), lwd = 2, pt.lwd = 1,
    pch = ifelse(marks$is_drawn & (is_several | !lines$is_drawn), symbols, NA)
  )
}

# Whether the points of each of `series` are drawn (`is_drawn`), their `colour`, and the `censored`
# ages of those that are. A sample that several share is drawn once, and if it is the only one, in
# no line's colour.
series_marks <- function(series) {
  samples <- lapply(series, series_sample)
  is_drawn <- lengths(samples) > 0 & !duplicated(samples)
  colour <- if (sum(is_drawn) > 1) series_colours(length(series)) else rep(ink$data, length(series))
  list(is_drawn = is_drawn, colour = colour, censored = lapply(series[is_drawn], `[[`, "censored"))
}

# `values` (numeric), cut off where they would dwarf the `lives` (numeric) on `paper`.
within_span <- function(values, lives, paper) {
  ends <- range(lives, finite = TRUE)
  ends <- if (is_logged(paper)) ends * c(0.2, 5) else ends + c(-0.25, 0.25) * diff(ends)
  pmin(pmax(values, ends[1]), ends[2])
}

# Each sample with censored units has a row of marks, as this share of a panel's height.
mark_row <- 0.03

# The range of `heights` (numeric), with room above for `censored` (list, from censored_ages()).
with_headroom <- function(heights, censored) {
  ends <- range(heights, finite = TRUE)
  ends + c(0, mark_row * sum(has_marks(censored)) * diff(ends))
}

has_marks <- function(censored) vapply(censored, function(ages) sum(lengths(ages)) > 0, NA)

# About where the marks of `ages` (numeric) lie in the open panel, for a legend to avoid.
mark_heights <- function(ages) {
  limits <- graphics::par("usr")[3:4]
  rep(limits[2] - mark_row * diff(limits), length(ages))
}

# Marks each of `censored` (list, from censored_ages()) in its entry of `colours` (character).
draw_censored <- function(censored, colours, paper) {
  limits <- graphics::par("usr")[3:4]
  shown <- which(has_marks(censored))
  for (row in seq_along(shown)) {
    ages <- censored[[shown[row]]]
    x <- on_paper(c(ages$right, ages$left), paper)
    y <- limits[2] - (row - 0.4) * mark_row * diff(limits)
    colour <- colours[shown[row]]
    symbols <- rep(c(24, 25), lengths(ages[c("right", "left")]))
    graphics::points(x, rep(y, length(x)), pch = symbols, col = colour, bg = colour, cex = 0.55)
  }
  if (length(shown) > 0) panel_note("Filled triangles: censored", adj = 1)
}

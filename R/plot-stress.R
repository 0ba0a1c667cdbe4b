# The panel of plot.life_fit() that shows life against one covariate. `view` is from plot_view().

# The covariates of `fit` that are numbers and enter no factor, so that a line can run along them.
stress_variables <- function(fit) {
  discrete <- unlist(lapply(fit$regression$formulas, function(one) {
    variables <- as.list(attr(one$terms, "variables"))[-1]
    lapply(variables[one$kinds %in% c("a factor", "TRUE or FALSE")], column_names)
  }))
  is_number <- function(column) is.numeric(column) && !is.matrix(column) && any(column != column[1])
  setdiff(names(Filter(is_number, fit$data$covariates)), discrete)
}

# `stress` (string), or for NULL the candidate with the most values.
choose_stress <- function(fit, stress) {
  candidates <- stress_variables(fit)
  if (length(candidates) == 0) {
    abort_input(
      "The panel \"stress\" needs a numeric covariate that is not used as a factor. Use the panel ",
      "\"probability\"."
    )
  }
  if (!is.null(stress)) {
    return(check_choice(stress, "stress", candidates))
  }
  candidates[which.max(lengths(lapply(fit$data$covariates[candidates], unique)))]
}

# The scale on which the model's term in `stress` (string) is straight: the axis's `label`, a flag
# `logged`, and `place`, a rising function of the stress.
stress_scale <- function(fit, stress) {
  terms <- fit$regression$formulas[[1]]$terms
  own <- Filter(
    function(term) identical(column_names(term), stress), as.list(attr(terms, "variables"))[-1]
  )
  called <- vapply(own, called_name, "")
  if ("arrhenius" %in% called) {
    term <- own[[match("arrhenius", called)]]
    place <- function(values) -eval(term, stats::setNames(list(values), stress), environment(terms))
    return(list(label = paste(stress, "(Arrhenius scale)"), logged = FALSE, place = place))
  }
  if (any(called %in% c("log", "log2", "log10")) && all(fit$data$covariates[[stress]] > 0)) {
    return(list(label = paste(stress, "(log scale)"), logged = TRUE, place = log))
  }
  list(label = stress, logged = FALSE, place = identity)
}

# The values of the covariates `others` (character) at which lines are drawn: `rows`, a list of data
# frames of one row, and `of_data`, each observation's position among them or NA.
stress_series <- function(fit, others, newdata) {
  covariates <- fit$data$covariates
  if (length(others) == 0) {
    return(list(rows = list(table_rows(covariates, 1)), of_data = rep(1, nrow(covariates))))
  }
  group <- distinct_ids(covariates[others])
  first <- if (max(group) <= 4) match(seq_len(max(group)), group) else integer()
  first <- first[covariate_order(table_rows(covariates[others], first))]
  rows <- c(
    lapply(first, table_rows, table = covariates),
    lapply(seq_len(NROW(newdata)), table_rows, table = newdata)
  )
  if (length(rows) == 0) rows <- list(typical_row(covariates, row_counts(fit$data)))
  labels <- vapply(rows, function(row) covariate_labels(row[others]), "")
  list(rows = rows[!duplicated(labels)], of_data = match(group, group[first]))
}

# The median of each number in `covariates` (data frame), and the commonest of anything else.
# `counts` (numeric) weigh the rows.
typical_row <- function(covariates, counts) {
  columns <- lapply(names(covariates), function(name) {
    column <- covariates[[name]]
    row <- if (is.numeric(column)) {
      sorted <- covariate_order(covariates[name])
      sorted[match(TRUE, cumsum(counts[sorted]) >= sum(counts) / 2)]
    } else {
      first <- match(column, column)
      sort(unique(first))[which.max(rowsum(counts, first))]
    }
    table_rows(covariates[name], row)[[1]]
  })
  new_table(stats::setNames(columns, names(covariates)), 1)
}

# The `count` units of `part` whose lives lie from `lower` to `upper`, and their `row`.
part_lives <- function(part) {
  count <- part_counts(part)
  row <- seq_along(count)
  if (part$kind == "censored") {
    return(data.frame(row, lower = part$lower, upper = part$upper, count))
  }
  upper <- replace(part$x, part[["status"]] == 0, Inf)
  lives <- data.frame(row, lower = part$x, upper, count)
  if (part$kind != "progressive") {
    return(lives)
  }
  withdrawn <- data.frame(row, lower = part$x, upper = Inf, count = count * withdrawn_units(part))
  rbind(lives, withdrawn[withdrawn$count > 0, ])
}

# The marks for the data of `fit`: those of part_lives() with their `stress` and `series`, which
# have an entry for each row. Marks that coincide are merged.
stress_marks <- function(fit, stress, series) {
  lives <- do.call(rbind, Map(fit$data$parts, part_offsets(fit$data), f = function(part, before) {
    lives <- part_lives(part)
    lives$row <- lives$row + before
    lives
  }))
  marks <- data.frame(
    stress = stress[lives$row], series = series[lives$row], lives[c("lower", "upper")]
  )
  id <- distinct_ids(marks)
  marks <- marks[!duplicated(id), ]
  marks$count <- c(rowsum(lives$count, id))
  marks
}

# About `most` (number) of `marks`: an even spread of their lives, and those with large counts.
thin_marks <- function(marks, most = 2000) {
  if (nrow(marks) <= most) {
    return(marks)
  }
  even <- order(marks$y)[round(seq(0.5, most) / most * nrow(marks) + 0.5)]
  marks[union(even, which(marks$count > sum(marks$count) / most)), ]
}

mark_symbols <- c(failed = 16, survived = 2, "failed before" = 6, "failed between" = 124)

# `marks` with the `kind` of each, and the life `y` at which it is drawn. `logged` is a flag.
place_marks <- function(marks, logged) {
  from_start <- marks$lower == -Inf | (logged & marks$lower <= 0)
  kind <- ifelse(marks$upper == Inf, 2, ifelse(marks$lower == marks$upper, 1, 4 - from_start))
  marks$kind <- names(mark_symbols)[kind]
  marks$y <- ifelse(kind == 2, marks$lower, marks$upper)
  marks[is.finite(marks$y) & (marks$y > 0 | !logged), ]
}

# `x` (numeric) and `colour` (character) have an entry for each of `marks`.
draw_marks <- function(marks, x, colour) {
  between <- marks$kind == "failed between"
  graphics::segments(x[between], marks$lower[between], y1 = marks$y[between], col = colour[between])
  symbol <- replace(mark_symbols[marks$kind], between, 45)
  size <- if (nrow(marks) > 200) 0.5 else 0.8
  graphics::points(x, marks$y, pch = symbol, col = colour, cex = size)
  # Numbers would bury a crowd of marks, so only the largest are written.
  many <- which(marks$count > 1)
  if (length(many) > 30) many <- many[marks$count[many] > 10 * stats::median(marks$count)]
  if (length(many) %in% 1:30) {
    labels <- sprintf(ifelse(marks$count[many] < 1e5, "%.5g", "%.3g"), marks$count[many])
    graphics::text(
      x[many], marks$y[many], labels, pos = ifelse(marks$kind[many] == "survived", 4, 2),
      col = colour[many], offset = 0.35, cex = 0.65, xpd = NA
    )
  }
}

# For each of `rows` (list of data frames), the quantiles at `view$p` along `grid` (numeric), the
# values of `view$stress`: the matrices of answers_at(), with a column for each row and probability.
stress_lines <- function(fit, rows, grid, view) {
  answers <- lapply(rows, function(row) {
    table <- table_rows(row, rep(1, length(grid)))
    table[[view$stress]] <- grid
    lapply(answers_at(fit, "quantile", view$p, new_predictors(fit, table), view$bounds), t)
  })
  do.call(Map, c(list(f = cbind), answers))
}

plot_stress <- function(fit, view) {
  stress <- view$stress <- choose_stress(fit, view$stress)
  use <- use_conditions(fit, view$newdata)$table
  others <- setdiff(fit$regression$variables, stress)
  series <- stress_series(fit, others, use)
  count <- length(series$rows)
  if (is.null(view$p)) view$p <- if (count == 1) c(0.1, 0.5, 0.9) else 0.5
  scale <- stress_scale(fit, stress)
  span <- range(fit$data$covariates[[stress]], use[[stress]])
  grid <- spread(span, line_points, scale$logged)
  paper <- if (fit$family$support[1] >= 0) "weibull" else "normal"
  x <- spread(scale$place(span), 100, FALSE)
  lines <- stress_lines(fit, series$rows, grid, view)
  lines <- lapply(lines, interpolate_lives, scale$place(grid), x, paper)
  lines$estimate <- on_paper(lines$estimate, paper)
  marks <- stress_marks(fit, fit$data$covariates[[stress]], series$of_data)
  all_marks <- place_marks(marks, is_logged(paper))
  marks <- thin_marks(all_marks)

  new_panel(
    x, on_paper(c(marks$y, marks$lower, lines$estimate, within_reach(lines, paper)), paper),
    scale$label, time_label(fit, "life"), paste("Life against", stress),
    log = if (is_logged(paper)) "y" else "", xaxt = "n", yaxt = "n"
  )
  life_axis(2)
  ticks <- grDevices::axisTicks(if (scale$logged) log10(span) else span, scale$logged, nint = 6)
  graphics::axis(1, scale$place(ticks), format_numbers(ticks))
  colours <- series_colours(count)
  of_lines <- rep(colours, each = length(view$p))
  draw_bands(x, lines$lower, lines$upper, of_lines)
  if (!is.null(use)) graphics::abline(v = scale$place(use[[stress]]), col = ink$guide, lty = 3)
  graphics::matlines(x, lines$estimate, col = of_lines, lty = quantile_types(view$p), lwd = 2)
  at <- scale$place(marks$stress)
  draw_marks(marks, at, ifelse(is.na(marks$series) | count == 1, ink$data, colours[marks$series]))
  panel_note(paste(collapse = " ", c(
    if (nrow(marks) < nrow(all_marks)) "Data thinned.",
    if (count == 1 && length(others) > 0) {
      paste0("Lines at ", covariate_labels(series$rows[[1]][others], short_numbers), ".")
    }
  )))
  stress_legend(
    series$rows, others, view$p, unique(marks$kind),
    c(at, rep(x, 3 * length(of_lines))), c(marks$y, unlist(lines))
  )
}

# The type of line for each of `p` (numeric): solid for the one nearest the median.
quantile_types <- function(p) {
  types <- c(1, 2, 4, 5, 6, 3)
  types[(rank(round(abs(p - 0.5), 8), ties.method = "first") - 1) %% length(types) + 1]
}

# Names the quantiles `p`, the `kinds` of mark and the `others` in each of `rows`, clear of the
# points `x`, `y`.
stress_legend <- function(rows, others, p, kinds, x, y) {
  entries <- function(text, col, lty = NA, pch = NA) data.frame(text, col, lty, pch)
  colours <- series_colours(length(rows))
  labels <- vapply(rows, function(row) toString(covariate_labels(row[others], short_numbers)), "")
  top_first <- order(-p)
  kinds <- intersect(names(mark_symbols), kinds)
  key <- rbind(
    entries(
      paste0(short_numbers(100 * p[top_first]), "% failed"),
      if (length(rows) == 1) colours else ink$data, quantile_types(p)[top_first]
    ),
    if (length(rows) > 1) entries(labels, colours, 1),
    if (length(kinds) > 1) entries(kinds, ink$data, pch = unname(mark_symbols[kinds]))
  )
  corner_legend(x, y, key$text, col = key$col, lty = key$lty, pch = key$pch, lwd = 2, pt.lwd = 1)
}

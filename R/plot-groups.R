# The conditions that a plot of a regression draws a line for: the groups of the data, and the rows
# of `newdata`. A set of conditions is a list:
#
#   table       their covariates, a data frame
#   predictors  the same for the core
#   colour      one for each
#   points      for groups, their empirical_points() with the column `group`
#   censored    for groups, the censored_ages() of each

# More lines than this cannot be told apart.
most_groups <- 16

# The groups of `fit` in the order of their covariates, or NULL if they are too many or too small.
# `...` goes to empirical_points().
data_groups <- function(fit, ...) {
  group <- distinct_ids(fit$data$covariates)
  count <- max(group)
  if (count > min(most_groups, max(nobs(fit$data), length(group)) / 2)) {
    return(NULL)
  }
  first <- match(seq_len(count), group)
  first <- first[covariate_order(table_rows(fit$data$covariates, first))]
  samples <- lapply(group[first], function(id) sample_rows(fit$data, which(group == id)))
  points <- lapply(samples, function(sample) fitted_points(replace(fit, "data", list(sample)), ...))
  list(
    table = table_rows(fit$data$covariates, first), colour = series_colours(count),
    predictors = predictors_at(fit$predictors, first), censored = lapply(samples, censored_ages),
    points = cbind(do.call(rbind, points), group = rep(seq_len(count), vapply(points, nrow, 0L)))
  )
}

covariate_order <- function(table) {
  keys <- lapply(table, function(column) if (is.matrix(column)) column[, 1] else column)
  do.call(order, unname(keys))
}

# The rows of `newdata` (data frame or NULL) as conditions of `fit`, coloured after `before`
# (number) others.
use_conditions <- function(fit, newdata, before = 0) {
  if (is.null(newdata)) {
    return(NULL)
  }
  predictors <- prediction_places(fit, newdata)$predictors
  count <- nrow(newdata)
  if (count > most_groups) {
    abort_input("A plot takes up to ", most_groups, " rows of `newdata`, not ", count, ".")
  }
  colour <- utils::tail(series_colours(before + count), count)
  if (count == 1 && before > 0) colour <- ink$use
  table <- new_table(as.list(newdata)[fit$regression$variables], count)
  list(table = table, predictors = predictors, colour = colour)
}

# The quantity `type` (string) of `fit` at each of `at` (numeric) and each row of `predictors`: the
# matrices `estimate`, `lower` and `upper`, with a column a row. `bounds` is as in plot_view().
answers_at <- function(fit, type, at, predictors, bounds = list(interval = "none", level = 0.95)) {
  count <- nrow(predictors[[1]]$x)
  questions <- new_questions(
    type, rep(at, count), list(loss_absolute()), bounds$interval, bounds$level
  )
  questions$place <- rep(seq_len(count), each = length(at))
  questions$places <- predictors
  lapply(core_answer(rough(fit), questions)[c("estimate", "lower", "upper")], matrix, ncol = count)
}

# A legend for `groups` and `use` (conditions, or NULL), clear of the points `x`, `y` (numeric).
conditions_legend <- function(groups, use, x, y) {
  tables <- Filter(Negate(is.null), list(groups$table, use$table))
  symbols <- series_symbols(seq_along(groups$colour))
  corner_legend(
    x, y, unlist(lapply(tables, covariate_labels, short_numbers, named = FALSE)),
    title = toString(names(tables[[1]])), pt.lwd = 1,
    col = c(groups$colour, use$colour), lwd = 2,
    pch = if (!is.null(groups$points)) c(symbols, rep(NA, length(use$colour)))
  )
}

draw_group_points <- function(groups, x, y) {
  group <- groups$points$group
  graphics::points(x, y, col = groups$colour[group], pch = series_symbols(group), cex = 0.8)
}

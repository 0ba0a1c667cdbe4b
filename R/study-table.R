#' A study's table, as papers print it
#'
#' Spreads the [summary][summary.life_study] of a study into a wide table, and can rank the
#' estimators or the designs in it.
#'
#' # Ranks
#' With `rank = TRUE` each estimator has a column, each measure has rows, and a figure is followed
#' by its rank in its row: `0.0123 (0.0004) [2]`. An estimator with several losses or intervals has
#' a column for each. `columns = "design"` ranks the designs instead.
#'
#' Rank 1 goes to the smallest `"mse"`, `"mae"`, `"mre"` or `"width"`, to the `"bias"` nearest zero
#' and to the `"coverage"` nearest the estimator's `level`. Other measures are shown without ranks,
#' as are figures that have different true values. Ranks go by the unrounded figures, and equal ones
#' share their mean rank.
#'
#' A question mark, as in `[2?]`, says that the figure is within Monte Carlo error of another in its
#' row: a test at the 5% level cannot tell which is better. The test allows for estimators having
#' seen the same samples, so it can separate figures whose own standard errors overlap. A study from
#' ordlife 0.5.0 or earlier lacks what that needs, and its figures are taken as independent.
#'
#' The rows of each truth, design and size are followed by the sums of their ranks, and the last row
#' sums them all. A row in which some column has no rank is left out of a sum, whose label counts
#' the rows in it. Sums are ranked in turn, and have rough standard errors that err on the large
#' side: all the figures are moved together by their Monte Carlo errors, and ranked again.
#'
#' A figure leaves out the replicates that failed, so ranking warns if these pass 1%.
#'
#' # LaTeX, Word and spreadsheets
#' The table is a plain data frame, with your names as you gave them.
#'
#' | For | Use |
#' | --- | --- |
#' | LaTeX | `knitr::kable(table, "latex")` or `xtable::xtable(table)` |
#' | Word | `flextable::flextable(table)` |
#' | R Markdown, to any format | `knitr::kable(table)`, with `escape = "markdown"` |
#' | A workbook | `openxlsx::write.xlsx(table, path)`, with `numeric = TRUE` |
#' | A CSV file | `write.csv(table, path)`, with `numeric = TRUE, escape = "csv"` |
#'
#' Markdown reads a name such as `a*b*` as emphasis, and `escape = "markdown"` writes such
#' characters as entities. A spreadsheet reads `=1+1` in a CSV file as a formula and `007` as a
#' number, even in quotes, and `escape = "csv"` puts an apostrophe before such names. A workbook
#' needs neither.
#'
#' @inheritParams summary.life_study
#' @param study A study from [run_study()].
#' @param columns Character: which of `"distribution"`, `"design"`, `"size"`, `"estimator"`,
#'   `"loss"`, `"interval"` and `"target"` to spread across the columns. The others that vary label
#'   the rows. With ranks, `"estimator"`, `"design"` or both.
#' @param digits Whole number: significant digits.
#' @param mcse Flag: whether to put each standard error in brackets after its figure.
#' @param rank Flag: whether to rank the columns.
#' @param numeric Flag: whether to give unrounded numbers in place of text. Standard errors, ranks
#'   and their question marks then have columns of their own, ending in `mcse`, `rank` and
#'   `doubtful`.
#' @param escape String: `"none"`, `"markdown"` or `"csv"`.
#' @return A data frame.
#' @examples
#' study <- run_study(
#'   life_dist("gamma", shape = 2, rate = 1), design_srs(c(10, 30)),
#'   list(mle = est_mle(), bayes = est_bayes(loss = list(loss_squared(), loss_absolute()))),
#'   reps = 200, seed = 1
#' )
#' study_table(study, "mse", columns = "size")
#' study_table(study, c("bias", "mse"), mcse = FALSE, rank = TRUE)
#' @export
study_table <- function(study, measures = c("bias", "mse"),
                        columns = if (rank) "estimator" else "design", digits = 3, mcse = TRUE,
                        reference = NULL, rank = FALSE, numeric = FALSE, escape = "none") {
  table <- summary(check_study(study), reference)
  check_flag(rank, "rank")
  measures <- check_measures(measures)
  keys <- if (rank) c("estimator", "design") else study_keys
  for (column in columns) check_choice(column, "columns", keys)
  style <- list(
    digits = check_count(digits, "digits", max = 15), mcse = check_flag(mcse, "mcse"),
    numeric = check_flag(numeric, "numeric"),
    escape = name_escapes[[check_choice(escape, "escape", names(name_escapes))]]
  )
  layout <- if (rank) {
    ranked_layout(study, table, measures, columns)
  } else {
    spread_layout(table, measures, columns)
  }
  render_layout(layout, style)
}

# A layout is a list of the rows' `labels` (data frame), the columns' `headings` (character), and
# the matrices `value` and `mcse`. One with ranks has the matrices `rank` and `doubtful` too, and
# `is_sum` (logical) for each row.

# The layout of `table` (a summary) with a column for each of `measures` under each combination of
# `columns` (both character).
spread_layout <- function(table, measures, columns) {
  keys <- measure_keys(table, measures)
  table <- table[!duplicated(table[keys]), ]
  columns <- intersect(columns, keys)
  labels <- telling_keys(table, setdiff(keys, columns))
  row <- row_ids(table[labels])
  column <- row_ids(table[columns])
  source <- cell_sources(row, column)
  headings <- lapply(key_text(table[!duplicated(column), columns, drop = FALSE]), function(text) {
    rep(text, each = length(measures))
  })
  figures <- function(names) {
    by_column <- lapply(seq_len(ncol(source)), function(j) table[source[, j], names, drop = FALSE])
    matrix(unlist(by_column), nrow(source))
  }
  list(
    labels = table[!duplicated(row), labels, drop = FALSE],
    headings = do.call(paste, c(unname(headings), list(measures))),
    value = figures(measures), mcse = figures(paste0(measures, "_mcse"))
  )
}

# Those of `keys` (character) that label the rows of `table` (data frame): the target, and any that
# vary.
telling_keys <- function(table, keys) {
  Filter(function(key) key == "target" || length(unique(table[[key]])) > 1, keys)
}

# A matrix with the position in `row` and `column` (numbers) of each pair of them, or NA.
cell_sources <- function(row, column) {
  source <- matrix(NA_integer_, max(row), max(column))
  source[cbind(row, column)] <- seq_along(row)
  source
}

# `keys` (data frame) with any `size` as text, for headings and titles.
key_text <- function(keys) {
  if (!is.null(keys[["size"]])) keys$size <- sprintf("n = %d", keys$size)
  keys
}

# `layout` as a data frame. `style` (list) has the checked arguments of study_table().
render_layout <- function(layout, style) {
  labels <- lapply(layout$labels, function(label) {
    if (is.character(label)) style$escape(label) else label
  })
  if (!style$numeric && anyNA(labels[["size"]])) {
    labels$size <- ifelse(is.na(labels$size), "", sprintf("%d", labels$size))
  }
  fields <- intersect(c("value", if (style$mcse) "mcse", "rank", "doubtful"), names(layout))
  figures <- lapply(seq_along(layout$headings), function(j) {
    column <- lapply(layout[fields], function(field) field[, j])
    if (!style$numeric) column <- list(value = format_cells(column, layout$is_sum, style$digits))
    stats::setNames(column, paste0(layout$headings[j], c("", sprintf(" %s", names(column)[-1]))))
  })
  columns <- c(labels, unlist(figures, recursive = FALSE))
  names(columns) <- style$escape(make.unique(names(columns), " "))
  list2DF(columns)
}

# One `column` (list of its fields) as text. `is_sum` is logical or NULL.
format_cells <- function(column, is_sum, digits) {
  text <- format_figures(column$value, column[["mcse"]], digits)
  if (is.null(column[["rank"]])) {
    return(text)
  }
  is_whole <- is_sum & !is.na(column$value)
  errors <- if (!is.null(column[["mcse"]])) sprintf(" (%.1f)", column$mcse)
  sums <- paste0(format_numbers(column$value), replace(errors, is.na(column[["mcse"]]), ""))
  text[is_whole] <- sums[is_whole]
  ranks <- paste0(" [", format_numbers(column$rank), ifelse(column$doubtful, "?", ""), "]")
  paste0(text, ifelse(is.na(column$rank), "", ranks))
}

# Each of `values` (numeric) as text, with its standard error if `errors` (numeric) are given.
format_figures <- function(values, errors, digits) {
  text <- function(x, digits) sub("[.]$", "", trimws(formatC(x, digits, format = "fg", flag = "#")))
  short <- function(x, digits) {
    ifelse(abs(log10(abs(x))) > 7 & x != 0, sprintf("%.*e", digits - 1L, x), text(x, digits))
  }
  shown <- short(values, digits)
  if (!is.null(errors)) {
    shown <- ifelse(is.na(errors), shown, paste0(shown, " (", short(errors, 2L), ")"))
  }
  ifelse(is.na(values), "", shown)
}

# Each keeps `names` (character) from being read as anything but text.
name_escapes <- list(
  none = identity,
  # Entities, since R Markdown takes a backslash before a bracket as the start of mathematics.
  markdown = function(names) {
    marks <- gregexpr("[][\\\\`*_<>$~^&@|\"'\n]|-(?=-)|[.](?=[.])", names, perl = TRUE)
    regmatches(names, marks) <- lapply(regmatches(names, marks), function(found) {
      sprintf("&#%d;", vapply(found, utf8ToInt, 0L))
    })
    names
  },
  # What starts a formula or a number; then truth values, and dates such as "Mar-1".
  csv = function(names) {
    months <- paste(c(month.name, month.abb, "Sept"), collapse = "|")
    converted <- paste0(
      "^\\s*([-=+@#'.,$0-9]|[(][0-9]|(true|false)\\s*$|(", months, ")[-/ ]?[0-9])|^[\t\r]"
    )
    paste0(ifelse(grepl(converted, names, ignore.case = TRUE, perl = TRUE), "'", ""), names)
  }
)

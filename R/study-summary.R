#' Summarise a study
#'
#' `summary()` has a row for each truth, design, estimator, loss, interval and target.
#' `study_table()` spreads it into a wide table, as papers print them, ready for `knitr::kable()`.
#' `study_failures()` counts the replicates without a result, by cause, and [study_warnings()] those
#' with a warning.
#'
#' Each measure is averaged over the replicates that have a result, and `*_mcse` is its Monte Carlo
#' standard error. `failed` counts the replicates with no estimate, and `failed_interval` those with
#' no interval. `efficiency` is the reference's mean squared error over the row's own; its standard
#' error allows for estimators having seen the same samples. Where the squared error has no
#' variance, as in very small samples, these standard errors are too small.
#'
#' @param object,x,study The result of [run_study()].
#' @param reference String: the name of the design or estimator that efficiency is measured
#'   against. The default is the first design, or with one design the first estimator.
#' @param measures Character: any of `"mean"`, `"bias"`, `"mse"`, `"risk"`, `"coverage"`, `"width"`,
#'   `"lower"` and `"upper"` (the intervals' mean ends), and `"efficiency"`.
#' @param columns Character: which of `"distribution"`, `"design"`, `"estimator"`, `"loss"`,
#'   `"interval"` and `"target"` to spread across the columns. The others that vary label the rows.
#' @param digits Whole number: significant digits.
#' @param mcse Flag: whether to put each standard error in brackets after its figure.
#' @param replicates Flag: whether to give each replicate's results instead of the summary. It needs
#'   `keep = TRUE` in [run_study()].
#' @param row.names,optional,... Not used.
#' @return A data frame. In `study_failures()`, `first` is the row's first failed replicate, for
#'   [study_sample()], and `message` is the text of an R function's first error of that cause.
#' @examples
#' study <- run_study(
#'   life_dist("shanker", theta = 0.5), list(srs = design_srs(6), rss = design_rss(6)),
#'   list(mle = est_mle(), bayes = est_bayes()),
#'   reps = 500, seed = 1
#' )
#' summary(study)[c("design", "estimator", "mse", "mse_mcse", "efficiency")]
#' study_table(study, c("bias", "mse"), columns = "design")
#' plot(study)
#' @export
summary.life_study <- function(object, reference = NULL, ...) {
  check_no_dots(...)
  study <- check_study(object, "object")
  found <- core_measures(study$tallies, reference_rows(study, reference))
  names <- paste0(rep(study_measures, each = 2), c("", "_mcse"))
  figures <- matrix(
    found$measures, ncol = length(names), byrow = TRUE, dimnames = list(NULL, names)
  )
  figures[is.nan(figures)] <- NA
  failures <- function(counts) colSums(matrix(counts, length(failure_causes)))
  table <- cbind(
    study$rows, figures[, c(study_measures, paste0(study_measures, "_mcse")), drop = FALSE],
    failed = failures(found$estimate_causes),
    failed_interval = failures(found$interval_causes) * (study$rows$interval != "none")
  )
  if (length(study$truths) == 1) table$distribution <- NULL
  table
}

study_measures <- c(
  "mean", "bias", "mse", "risk", "coverage", "width", "lower", "upper", "efficiency"
)
interval_measures <- c("coverage", "width", "lower", "upper")
study_keys <- c("distribution", "design", "estimator", "loss", "interval", "target")

# One number for each distinct row of `table` (data frame), in order of appearance.
row_ids <- function(table) {
  codes <- lapply(table, function(column) match(column, column))
  key <- do.call(paste, c(list(character(nrow(table))), unname(codes)))
  match(key, unique(key))
}

# For each of the study's rows, the row that its efficiency is measured against.
reference_rows <- function(study, reference) {
  rows <- study$rows
  designs <- names(study$designs)
  by_design <- length(designs) > 1
  if (is.null(reference)) {
    reference <- if (by_design) designs[1] else names(study$estimators)[1]
  } else {
    by_design <- check_choice(reference, "reference", union(designs, rows$estimator)) %in% designs
  }
  varied <- if (by_design) "design" else "estimator"
  candidates <- which(rows[[varied]] == reference)
  matching <- function(keys) {
    ids <- row_ids(rows[setdiff(keys, varied)])
    candidates[match(ids, ids[candidates])]
  }
  # Another estimator may not have this row's loss.
  same_loss <- matching(setdiff(study_keys, "interval"))
  ifelse(is.na(same_loss), matching(setdiff(study_keys, c("interval", "loss"))), same_loss)
}

#' @rdname summary.life_study
#' @export
study_failures <- function(study) {
  study <- check_study(study)
  found <- core_measures(study$tallies, rep(NA, nrow(study$rows)))
  n <- length(failure_causes)
  estimates <- matrix(found$estimate_causes, n)
  intervals <- matrix(found$interval_causes, n) * rep(study$rows$interval != "none", each = n)
  counts <- rbind(estimates, intervals, found$failed_refits)
  cells <- which(counts > 0, arr.ind = TRUE)
  table <- study$rows[cells[, 2], study_keys]
  table$missing <- rep(c("estimate", "interval", "bootstrap refit"), c(n, n, 1))[cells[, 1]]
  table$cause <- c(failure_causes, failure_causes, "no_mle")[cells[, 1]]
  table$count <- counts[cells]
  table$first <- replace(found$first_failure, found$first_failure == 0, NA)[cells[, 2]]
  table$message <- error_messages(table, logged_conditions(study, errors = TRUE))
  if (length(study$truths) == 1) table$distribution <- NULL
  table <- table[table$missing != "bootstrap refit" | grepl("boot|pivot", table$interval), ]
  row.names(table) <- NULL
  table
}

# For each row of `failures` (data frame), the text in `errors` (data frame or NULL), or NA.
error_messages <- function(failures, errors) {
  if (is.null(errors)) {
    return(rep(NA_character_, nrow(failures)))
  }
  keys <- c("distribution", "design", "estimator", "cause")
  errors$cause <- errors$class
  ids <- row_ids(rbind(failures[keys], errors[keys]))
  errors$message[match(utils::head(ids, nrow(failures)), utils::tail(ids, nrow(errors)))]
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

#' @rdname summary.life_study
#' @export
study_table <- function(study, measures = c("bias", "mse"), columns = "design", digits = 3,
                        mcse = TRUE, reference = NULL) {
  table <- summary(check_study(study), reference)
  for (measure in measures) check_choice(measure, "measures", study_measures)
  for (column in columns) check_choice(column, "columns", study_keys)
  digits <- check_count(digits, "digits", max = 15)
  of_intervals <- measures %in% interval_measures
  keys <- setdiff(study_keys, c(if (all(of_intervals)) "loss", if (!any(of_intervals)) "interval"))
  keys <- intersect(keys, names(table))
  table <- table[!duplicated(table[keys]), ]
  columns <- intersect(columns, keys)
  labels <- Filter(
    function(key) key == "target" || length(unique(table[[key]])) > 1, setdiff(keys, columns)
  )
  row <- row_ids(table[labels])
  wide <- table[!duplicated(row), labels, drop = FALSE]
  for (cells in split(seq_along(row), row_ids(table[columns]))) {
    for (measure in measures) {
      errors <- if (check_flag(mcse, "mcse")) table[cells, paste0(measure, "_mcse")]
      text <- character(nrow(wide))
      text[row[cells]] <- format_figures(table[cells, measure], errors, digits)
      heading <- paste(c(unlist(table[cells[1], columns]), measure), collapse = " ")
      wide <- cbind(wide, stats::setNames(data.frame(text), heading))
    }
  }
  row.names(wide) <- NULL
  wide
}

#' @rdname summary.life_study
#' @export
as.data.frame.life_study <- function(x, row.names = NULL, optional = FALSE, replicates = FALSE,
                                     ...) {
  study <- check_study(x, "x")
  if (!check_flag(replicates, "replicates")) {
    return(summary(study))
  }
  if (!study$keep) abort_input("This study kept no replicates. Run it with `keep = TRUE`.")
  scenario <- row_ids(study$rows[c("distribution", "design")])
  index <- unlist(lapply(split(seq_along(scenario), scenario), rep, study$reps), use.names = FALSE)
  values <- do.call(cbind, study$outcomes)
  values[is.nan(values)] <- NA
  list2DF(c(lapply(study$rows[study_keys], `[`, index), list(
    replicate = unlist(lapply(tabulate(scenario), function(n) rep(seq_len(study$reps), each = n))),
    truth = values[4, ], estimate = values[1, ], lower = values[2, ], upper = values[3, ],
    cause = c(NA, failure_causes)[1 + ifelse(values[5, ] > 0, values[5, ], values[6, ])]
  )))
}

#' @export
print.life_study <- function(x, ...) {
  study <- check_study(x, "x")
  cat("<life_study> ", count_of(study$reps, "replicate"), ", seed ", study$seed, "\n", sep = "")
  cat("Truth: ", paste(vapply(study$truths, format, ""), collapse = "; "), "\n\n", sep = "")
  for (measures in list(c("bias", "mse"), c("coverage", "width"))) {
    table <- study_table(study, measures, columns = NULL)
    table <- table[nzchar(table[[measures[1]]]) | nzchar(table[[measures[2]]]), ]
    if (nrow(table) == 0) next
    print_first_rows(table, "row", shown = 30)
    cat("\n")
  }
  cat("Monte Carlo standard errors are in brackets.\n")
  failures <- study_failures(study)
  if (nrow(failures) > 0) {
    worst <- tapply(failures$count, failures$cause, max)
    counts <- toString(
      paste0(names(worst), " (up to ", format_count(worst), " in a row of the table)")
    )
    cat("Some results are missing: ", counts, ". See study_failures().\n", sep = "")
  }
  print_conditions(logged_conditions(study, errors = TRUE), "Errors in R functions:", study)
  print_conditions(
    logged_conditions(study, errors = FALSE), "Some replicates warned. See study_warnings().", study
  )
  if (isTRUE(study[["uncounted"]] > 0)) cat(describe_uncounted(study), "\n", sep = "")
  invisible(x)
}

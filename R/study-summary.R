#' Summarise a study
#'
#' `summary()` has a row for each truth, design, estimator, loss, interval and target, and with a
#' [grid][life_design_grid] for each `size`. [study_table()] spreads it into a wide table.
#' `study_failures()` counts the replicates without a result, by cause, and [study_warnings()] those
#' with a warning.
#'
#' Each measure is averaged over the replicates that have a result, and `*_mcse` is its Monte Carlo
#' standard error. `failed` counts the replicates with no estimate, and `failed_interval` those with
#' no interval. `efficiency` is the reference's mean squared error over the row's own; its standard
#' error allows for estimators having seen the same samples. Where the squared error has no
#' variance, as in very small samples, these standard errors are too small.
#'
#' `mae` is the mean absolute error, and `mre` the mean relative error: the absolute error over the
#' absolute true value, so `NA` if that is zero. Both are `NA` where any replicate was run by
#' ordlife 0.5.0 or earlier.
#'
#' `plot()` shows each figure with a bar of 1.96 standard errors to either side. With a grid it
#' draws a line against the size, with the bars of one size side by side. Lines that lie close
#' together are easier to compare by their `"efficiency"` against one estimator. A panel notes it if
#' a figure leaves out more than 1% of the replicates, as failed.
#'
#' @param object,x,study The result of [run_study()].
#' @param reference String: the name of the design or estimator that efficiency is measured
#'   against. The default is the first design, or with one design the first estimator. A grid is
#'   compared at the same size, and efficiency is `NA` at a size that it lacks.
#' @param measures Character: any of `"mean"`, `"bias"`, `"mse"`, `"mae"`, `"mre"`, `"risk"`,
#'   `"coverage"`, `"width"`, `"lower"` and `"upper"` (the intervals' mean ends) and `"efficiency"`.
#' @param by Character: `"estimator"`, `"design"` or both, for what gets a line against the size.
#'   The default is the estimators, if there are several.
#' @param targets Character: the targets to plot, as `summary()` names them; by default all.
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
#' plot(study)
#'
#' sizes <- run_study(
#'   life_dist("shanker", theta = 0.5),
#'   list(srs = design_srs(c(6, 12, 24)), rss = design_rss(3, cycles = c(2, 4, 8))),
#'   list(mle = est_mle(), bayes = est_bayes()),
#'   reps = 500, seed = 1
#' )
#' plot(sizes, c("bias", "mre"))
#' @export
summary.life_study <- function(object, reference = NULL, ...) {
  check_no_dots(...)
  study <- check_study(object, "object")
  found <- core_measures(study$tallies, reference_rows(study, reference))
  names <- paste0(rep(tallied_measures, each = 2), c("", "_mcse"))
  figures <- matrix(
    found$measures, ncol = length(names), byrow = TRUE, dimnames = list(NULL, names)
  )
  figures[is.nan(figures)] <- NA
  failures <- function(counts) colSums(matrix(counts, length(failure_causes)))
  table <- cbind(
    study$rows, figures[, c(tallied_measures, paste0(tallied_measures, "_mcse")), drop = FALSE],
    failed = failures(found$estimate_causes),
    failed_interval = failures(found$interval_causes) * (study$rows$interval != "none"),
    absolute_errors(study)
  )
  if (length(study$truths) == 1) table$distribution <- NULL
  table
}

# The columns of the summary of `study` that come from its batches.
absolute_errors <- function(study) {
  found <- core_batch_measures(study$tallies, as.double(study[["batches"]]))
  figures <- cbind(
    mae = found$mae$value, mre = found$mre$value, mae_mcse = found$mae$mcse,
    mre_mcse = found$mre$mcse
  )
  replace(figures, is.nan(figures), NA)
}

# In the order of core_measures().
tallied_measures <- c(
  "mean", "bias", "mse", "risk", "coverage", "width", "lower", "upper", "efficiency"
)
study_measures <- c(tallied_measures, "mae", "mre")
interval_measures <- c("coverage", "width", "lower", "upper")
study_keys <- c("distribution", "design", "size", "estimator", "loss", "interval", "target")

check_measures <- function(measures) {
  if (length(measures) == 0) check_choice(measures, "measures", study_measures)
  unique(vapply(measures, check_choice, "", "measures", study_measures, USE.NAMES = FALSE))
}

# The keys that `table` (data frame) has.
row_keys <- function(table) intersect(study_keys, names(table))

# Those on which `measures` (character) depend.
measure_keys <- function(table, measures) {
  of_intervals <- measures %in% interval_measures
  setdiff(row_keys(table), c(if (all(of_intervals)) "loss", if (!any(of_intervals)) "interval"))
}

# `table` (a summary) with one row for each distinct figure of `measures` (character). An estimator
# that gives a target several, by its losses or intervals, has those added to its name.
by_variant <- function(table, measures) {
  keys <- measure_keys(table, measures)
  table <- table[!duplicated(table[keys]), ]
  names <- table$estimator
  for (key in intersect(c("loss", "interval"), keys)) {
    has_several <- table$estimator %in% table$estimator[duplicated(table[setdiff(keys, key)])]
    names[has_several] <- paste(names, table[[key]])[has_several]
  }
  variant <- row_ids(data.frame(table$estimator, names))
  table$estimator <- make.unique(names[!duplicated(variant)], " ")[variant]
  table
}

# The number of the scenario of each of a study's `rows` (data frame).
scenario_ids <- function(rows) {
  row_ids(rows[intersect(c("distribution", "design", "size"), names(rows))])
}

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
  keys <- setdiff(row_keys(rows), c(varied, "interval"))
  # One design serves every size. In a population, two families' shapes have different truths.
  if (by_design && !is_grid(study$designs[[reference]])) keys <- setdiff(keys, "size")
  if (!by_design) keys <- c(keys, "truth")
  matching <- function(keys) {
    ids <- row_ids(rows[keys])
    candidates[match(ids, ids[candidates])]
  }
  # Another estimator may not have this row's loss.
  same_loss <- matching(keys)
  ifelse(is.na(same_loss), matching(setdiff(keys, "loss")), same_loss)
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
  table <- study$rows[cells[, 2], row_keys(study$rows)]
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
  keys <- c(row_keys(errors), "cause")
  errors$cause <- errors$class
  ids <- row_ids(rbind(failures[keys], errors[keys]))
  errors$message[match(utils::head(ids, nrow(failures)), utils::tail(ids, nrow(errors)))]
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
  scenario <- scenario_ids(study$rows)
  index <- unlist(lapply(split(seq_along(scenario), scenario), rep, study$reps), use.names = FALSE)
  values <- do.call(cbind, study$outcomes)
  values[is.nan(values)] <- NA
  list2DF(c(lapply(study$rows[row_keys(study$rows)], `[`, index), list(
    replicate = unlist(lapply(tabulate(scenario), function(n) rep(seq_len(study$reps), each = n))),
    truth = values[4, ], estimate = values[1, ], lower = values[2, ], upper = values[3, ],
    cause = c(NA, failure_causes)[1 + ifelse(values[5, ] > 0, values[5, ], values[6, ])]
  )))
}

#' @export
print.life_study <- function(x, ...) {
  study <- check_study(x, "x")
  seeds <- paste(if (length(study$seed) > 1) "seeds" else "seed", toString(study$seed))
  cat("<life_study> ", count_of(study$reps, "replicate"), ", ", seeds, "\n", sep = "")
  cat("Truth: ", paste(vapply(study$truths, format, ""), collapse = "; "), "\n\n", sep = "")
  for (measures in list(c("bias", "mse"), c("coverage", "width"))) {
    table <- study_table(study, measures, columns = NULL)
    table <- table[nzchar(table[[measures[1]]]) | nzchar(table[[measures[2]]]), ]
    if (nrow(table) == 0) next
    print_first_rows(table, "row", shown = 30)
    cat("\n")
  }
  cat("Monte Carlo standard errors are in brackets.\n")
  if (any(vapply(study$truths, is_population, NA))) {
    cat("A parameter's true value is its maximum-likelihood fit to the whole population.\n")
  }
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

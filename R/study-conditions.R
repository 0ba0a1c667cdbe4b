# The warnings of a study's replicates, and the errors of its R functions. A log is a list with one
# entry for each estimator and class, so it does not grow with the replicates:
#
#   estimator, class   strings
#   is_error           flag; then `class` is one of `failure_causes`
#   count              the replicates that raised it
#   first, message     the first of those, and its text

# The class and text of each warning that the core reports.
replicate_warnings <- list(
  nonregular_fit = c(
    "nonregular", "The maximum lies on the edge of a range, or is only a local one."
  ),
  lindley_at_interior_top = c(
    "nonregular",
    "The likelihood is far from normal in the top of the support: Lindley's expansion may be poor."
  ),
  inexact_quadrature = c("accuracy", "Quadrature missed its tolerance."),
  unmixed_chains = c("accuracy", "The chains have not mixed. Give `est_bayes()` more `draws`."),
  divergences = c(
    "divergence", "Some transitions diverged. Give `est_bayes()` a higher `target_acceptance`."
  ),
  depth_limit = c(
    "accuracy", "Many transitions stopped at the depth limit. Give more informative priors."
  ),
  uneven_weights = c("accuracy", "The weights are too uneven. Give `est_bayes()` more `draws`."),
  missed_mass = c("accuracy", "The draws missed part of the posterior."),
  failed_refits = c("accuracy", "Some bootstrap samples had no maximum."),
  poor_approximation = c("accuracy", "An approximate expectation is far from the exact one.")
)

# Evaluates `code` without showing its warnings. Gives its `value`, or its error as that, and
# `warnings`: the first text of each class, named by the class.
catch_conditions <- function(code) {
  warnings <- character()
  value <- withCallingHandlers(tryCatch(code, error = identity), warning = function(warning) {
    class <- class(warning)[1]
    if (!class %in% names(warnings)) warnings[[class]] <<- condition_text(warning)
    tryInvokeRestart("muffleWarning")
  })
  list(value = value, warnings = warnings)
}

condition_text <- function(condition) paste(conditionMessage(condition), collapse = "\n")

# The log of one `estimator` (string). `replicates` (numbers), `classes` and `messages` (character)
# have an entry for each condition raised; a class counts once in a replicate.
new_log <- function(estimator, replicates, classes, messages, is_error = FALSE) {
  lapply(unique(classes), function(class) {
    own <- which(classes == class)
    first <- own[which.min(replicates[own])]
    list(
      estimator = estimator, class = class, is_error = is_error,
      count = as.double(length(unique(replicates[own]))), first = as.double(replicates[first]),
      message = messages[[first]]
    )
  })
}

# `log` followed by `later`, the log of the next replicates.
merge_logs <- function(log, later) {
  for (entry in later) {
    key <- paste(entry$is_error, encodeString(entry$estimator, quote = "\""), entry$class)
    if (is.null(log[[key]])) {
      log[[key]] <- entry
    } else {
      log[[key]]$count <- log[[key]]$count + entry$count
    }
  }
  log
}

# The log of the core's `reports` on `estimators` (named list of specifications), for the
# replicates after the first `done` (number).
reported_log <- function(reports, estimators, done) {
  bits <- attr(reports, "bits")
  reports <- matrix(reports, length(estimators))
  unlist(recursive = FALSE, lapply(seq_along(estimators), function(e) {
    having <- function(bit) done + which(bitwAnd(reports[e, ], 2^(match(bit, bits) - 1)) > 0)
    standing <- estimators[[e]]$standing_warnings
    replicates <- lapply(c(rep("fitted", length(standing)), names(replicate_warnings)), having)
    kinds <- vapply(replicate_warnings, `[`, "", 1)
    classes <- c(names(standing), paste0("ordlife_warning_", kinds))
    messages <- c(standing, vapply(replicate_warnings, `[`, "", 2))
    new_log(
      names(estimators)[e], unlist(replicates), rep(classes, lengths(replicates)),
      rep(unname(messages), lengths(replicates))
    )
  }))
}

# The log of `results` (from apply_function()), which `estimator` (string) gave for `replicates`.
function_log <- function(results, estimator, replicates) {
  warnings <- lapply(results, `[[`, "warnings")
  texts <- unlist(warnings)
  values <- lapply(results, `[[`, "value")
  failed <- vapply(values, inherits, NA, "error")
  c(
    new_log(estimator, rep(replicates, lengths(warnings)), names(texts), texts),
    new_log(
      estimator, replicates[failed], failure_causes[vapply(values[failed], cause_number, 0L)],
      vapply(values[failed], condition_text, ""), is_error = TRUE
    )
  )
}

# The `logs` (list) of `scenarios` (list) as one data frame, in an order that no chunk affects.
log_table <- function(logs, scenarios) {
  do.call(rbind, Map(logs, scenarios, f = function(log, scenario) {
    field <- function(name, type) vapply(log, `[[`, type, name, USE.NAMES = FALSE)
    row <- match(field("estimator", ""), scenario$rows$estimator)
    table <- data.frame(
      labelled_rows(scenario, "estimator", row),
      class = field("class", ""), is_error = field("is_error", NA), count = field("count", 0),
      first = field("first", 0), message = field("message", "")
    )
    table <- table[order(row, table$first, table$is_error, table$class, method = "radix"), ]
    row.names(table) <- NULL
    table
  }))
}

#' Warnings in a study
#'
#' A study shows no replicate's warnings, but counts them by class. [study_failures()] does the
#' same for the replicates that have no result.
#'
#' Every warning that your own R function raises is counted, on a future's workers too. The other
#' estimators count what a single fit to the replicate's sample and its intervals would raise:
#'
#' | Class | When |
#' | --- | --- |
#' | `ordlife_warning_nonregular` | The maximum is on an edge or only local, or theory fails |
#' | `ordlife_warning_unidentified` | Only the prior separates the parameters |
#' | `ordlife_warning_accuracy` | Quadrature, an approximation, draws or refits were poor |
#' | `ordlife_warning_divergence` | The no-U-turn sampler had a divergent transition |
#'
#' Two checks differ from a single fit's, to be fast. Quadrature counts as poor when its estimated
#' error passes a study's own tolerance, 1e-3. Chains are held to the limits of [fit_bayes()], an
#' R-hat of 1.01 and an effective size of 400, but by the plain split R-hat and by batch means,
#' without ranks or tails. So a replicate near a limit may be judged differently.
#'
#' The counts are the same for any threads or workers, and after resuming.
#'
#' @inheritParams study_sample
#' @return A data frame with a row for each truth, design, size, estimator and `class` of warning.
#'   `count` is the number of replicates that raised it, `first` is the first of them, for
#'   [study_sample()], and `message` is its text there.
#' @examples
#' wary <- function(sample) {
#'   x <- as.data.frame(sample)$x
#'   if (max(x) > 3 * mean(x)) warning("An outlier.")
#'   c(rate = 1 / mean(x))
#' }
#' study <- run_study(
#'   life_dist("exponential", rate = 1), design_srs(8),
#'   list(wary = wary, short = est_bayes(method = "mcmc", draws = 500)),
#'   reps = 100, seed = 1
#' )
#' study_warnings(study)
#' @export
study_warnings <- function(study) {
  study <- check_study(study)
  if (is.null(study[["conditions"]])) {
    abort_input("This study is from a version that counted no warnings. Run it again.")
  }
  if (study$uncounted > 0) warn("accuracy", describe_uncounted(study))
  table <- logged_conditions(study, errors = FALSE)
  if (length(study$truths) == 1) table$distribution <- NULL
  table
}

# The rows of the study's log that are `errors` (flag), or else warnings; NULL if it has no log.
logged_conditions <- function(study, errors) {
  table <- study[["conditions"]]
  if (!is.null(table)) {
    table <- table[table$is_error == errors, names(table) != "is_error"]
    row.names(table) <- NULL
  }
  table
}

describe_uncounted <- function(study) {
  paste0(
    "Warnings were not counted in the ", count_of(study$uncounted, "replicate"),
    " from an older checkpoint. To count them, run the study without it."
  )
}

# One line for each estimator and class in `table` (from logged_conditions()), under `heading`.
print_conditions <- function(table, heading, study, shown = 6) {
  if (NROW(table) == 0) {
    return()
  }
  id <- row_ids(table[c("estimator", "class")])
  first <- table[!duplicated(id), ]
  total <- as.double(study$reps) * max(scenario_ids(study$rows))
  lines <- paste0(
    "  ", first$estimator, ", ", sub("^ordlife_warning_", "", first$class), " in ",
    format_count(tapply(table$count, id, sum)), " of ", format_count(total), ": ",
    vapply(gsub("\\s+", " ", first$message), toString, "", width = 120)
  )
  more <- if (length(lines) > shown) paste("  ... and", length(lines) - shown, "more")
  cat(heading, utils::head(lines, shown), more, sep = "\n")
}

#' Failures by their modes
#'
#' Makes a sample in which each failure is put down to one of several causes. With
#' [family_series()], each mode gets a distribution of its own. Any other family describes the
#' lifetimes alone, whatever their modes.
#'
#' A sample from [read_life_data()] needs no such call: a family with modes takes them from the
#' column that the printed sample marks as "failure modes".
#'
#' Failures whose mode is unknown can be pooled with the others, as in
#' `c(mode_data(time, mode), others)`.
#'
#' @param time Numeric or `difftime`: when each unit failed, or was last seen working.
#' @param mode Character, factor or whole numbers: the mode of each failure, and `NA` for a unit
#'   that had not failed.
#' @return An object of class `life_data`.
#' @examples
#' shocks <- mode_data(
#'   c(6.7, 9.1, 12.2, 13.2, 14.3, 17.5, 20.1, 20.9, 22.7, 26.5, 27.5, 28.1),
#'   c("seal", "rod", "seal", "rod", "seal", "seal", NA, "rod", "seal", "seal", "rod", NA)
#' )
#' fit <- fit_mle(shocks, family_series(seal = "weibull", rod = "weibull"))
#' predict(fit, "reliability", 10)
#' predict(fit, "reliability", 10, mode = "seal")
#' @export
mode_data <- function(time, mode) {
  unit <- time_unit(time)
  time <- check_values(in_unit(time), "time")
  if (missing(mode)) abort_input("`mode` is missing. Give each failure's, and NA for the rest.")
  if (!is.atomic(mode) || length(dim(mode)) > 1 || (is.logical(mode) && !all(is.na(mode)))) {
    abort_argument("mode", "a vector of labels, with NA for a unit that had not failed", mode)
  }
  if (length(mode) != length(time)) {
    abort_input(
      "`mode` must have an entry for each of the ", count_of(length(time), "time"), ", but it has ",
      format_count(length(mode)), "."
    )
  }
  labels <- enc2utf8(as.character(replace(mode, is.na(mode), NA)))
  refuse_entries(
    tolower(trimws(labels)) %in% survivor_labels, labels, "mode", "a mode of failure", "unit",
    "Write NA for a unit that had not failed."
  )
  part <- list(kind = "censored", lower = time, upper = replace(time, is.na(labels), Inf))
  with_unit(new_life_data(list(c(part, coded_modes(labels)))), unit)
}

# A mode under one of these names would make survivors into failures.
survivor_labels <- c(
  "", "0", "na", "none", "censor", "censored", "suspended", "suspension", "survived", "running",
  "alive"
)

# Whether any of `parts` (list) has modes of failure.
has_modes <- function(parts) {
  for (part in parts) {
    if (!is.null(part[["mode"]])) {
      return(TRUE)
    }
  }
  FALSE
}

# `sample` (any object), with the modes in a column that was kept from its table, if `family` (as in
# fit_mle(), or NULL) explains modes.
with_kept_modes <- function(sample, family) {
  column <- if (inherits(sample, "life_data")) sample[["provenance"]]$modes
  is_wanted <- length(column) > 0 && !is.null(family) && !has_modes(sample$parts) &&
    length(family_traits(as_family(family))$modes) > 0
  if (!is_wanted) {
    return(sample)
  }
  if (length(column) > 1) {
    abort_input(
      "The columns ", enumerate(column), " may each hold the modes of failure. Read the table ",
      "with all but one in `ignore`."
    )
  }
  labels <- split(as.character(sample$covariates[[column]]), row_parts(sample))
  parts <- Map(sample$parts, labels, f = function(part, own) {
    is_timed <- if (part$kind == "censored") part$lower == part$upper else !part[["status"]] %in% 0
    own[!nzchar(own) | if (length(is_timed) > 0) !is_timed else FALSE] <- NA
    c(part, coded_modes(own))
  })
  with_provenance(new_life_data(parts, sample$covariates, sample[["order"]]), sample$provenance)
}

# The fields of a part whose failures have the modes `labels` (character, with NA for none).
coded_modes <- function(labels) {
  modes <- unique(labels[!is.na(labels)])
  list(mode = as.double(match(labels, modes)), modes = modes)
}

# The mode of each row of `part`, as text; or NULL.
part_modes <- function(part) {
  if (!is.null(part[["mode"]])) as.character(part[["modes"]])[part[["mode"]]]
}

# Whether the likelihood of `fit` takes in the modes of its failures.
uses_modes <- function(fit) {
  has_modes(fit$data$parts) && length(family_traits(fit$family)$modes) > 0
}

# How many units of `part` failed by each mode, as a clause; or NULL.
describe_modes <- function(part) {
  labels <- part_modes(part)
  if (all(is.na(labels))) {
    return(NULL)
  }
  counts <- tapply(part_counts(part), factor(labels, unique(labels[!is.na(labels)])), sum)
  paste0(", with modes ", toString(paste0(names(counts), " (", format_count(counts), ")")))
}

# The position of `mode` (string or NULL) among those of `family` (a family object), or NULL.
mode_position <- function(mode, family) {
  if (is.null(mode)) {
    return(NULL)
  }
  modes <- family_traits(family)$modes
  if (length(modes) == 0) {
    abort_input(
      "The ", family$name, " family has no modes. Leave out `mode`, or name them in ",
      "`family_series()`."
    )
  }
  match(check_choice(mode, "mode", modes), modes)
}

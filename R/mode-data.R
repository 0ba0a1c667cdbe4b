#' Failures by their modes
#'
#' Makes a sample in which each failure is put down to one of several causes. With
#' [family_series()], each mode gets a distribution of its own. Any other family describes the
#' lifetimes alone, whatever their modes.
#'
#' Failures whose mode is unknown can be pooled with these, as in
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
  if (missing(mode)) abort_input("`mode` is missing. Give each failure's mode, and NA for the rest.")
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
  modes <- unique(labels[!is.na(labels)])
  sample <- single_part(
    kind = "censored", lower = time, upper = replace(time, is.na(labels), Inf),
    mode = as.double(match(labels, modes)), modes = modes
  )
  with_unit(sample, unit)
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

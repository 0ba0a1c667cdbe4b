# The columns that have no role. One that could change the likelihood is asked about, because of its
# header or its contents, and the rest stay with the sample.
#
# A `spare` describes such a column:
#
#   column, name  its position and header
#   numbers       its numbers, or NULL for text
#   labels        its distinct cells, or NULL for many numbers
#   is_covariate  whether it speaks of something other than how units were observed
#
# A `reading` is the rest of the table as understood so far: the `sheet`, its `roles`, the `kind` of
# sample, the roles that the user has `settled`, each row's `times` from rough_times(), and whether
# it `is_narrow`.

describe_spare <- function(column, sheet) {
  name <- sheet$header[column]
  numbers <- if (holds_numbers(column, sheet)) numbers_or_null(sheet, column)
  has_labels <- is.null(numbers) || length(unique(numbers)) <= most_codes
  is_row_names <- name == "V1" && !anyDuplicated(sheet$cells[[column]])
  list(
    column = column, name = name, numbers = numbers,
    labels = if (has_labels) levels(cell_labels(sheet, column)),
    is_covariate = has_words(name, any_of(covariate_words, bookkeeping_words)) ||
      has_physical_unit(name) || counts_rows(numbers) || counts_rows_in_groups(numbers) ||
      is_row_names
  )
}

# A table with more unknown columns than this describes single units, and groups none.
most_unknown_columns <- 3

# `kind` (string) is the sample's.
check_spare_columns <- function(sheet, roles, request, kind) {
  spares <- lapply(spare_columns(sheet, roles), describe_spare, sheet)
  if (length(spares) == 0) {
    return(invisible())
  }
  reading <- list(
    sheet = sheet, roles = roles, kind = kind, settled = settled_roles(request),
    times = rough_times(sheet, roles),
    is_narrow = sum(!vapply(spares, `[[`, NA, "is_covariate")) <= most_unknown_columns
  )
  checks <- list(
    check_lists_alone, check_right_truncation, check_entry_times, check_upper_bounds,
    check_censoring_times, check_censoring_marks, check_second_status, check_repairs,
    check_counts_of_units, check_removals, check_judged_ranks
  )
  for (check in checks) check(spares, reading)
}

# Whether no column or argument of `reading` speaks for any of the roles in `...`.
is_vacant <- function(reading, ...) !any(c(...) %in% c(names(reading$roles), reading$settled))

# The header of the column that plays `role` (string) in `reading`, or none.
role_header <- function(reading, role) reading$sheet$header[reading$roles[[role]]]

# The `spares` for which `by_header` (function) is true, or else those for which `by_content` is.
suspects_among <- function(spares, by_header, by_content) {
  is_headed <- vapply(spares, by_header, NA)
  structure(c(spares[is_headed], Filter(by_content, spares[!is_headed])), headed = sum(is_headed))
}

# Asks whether one of `suspects` (from suspects_among()) plays `role` (string), and so `holds`
# (string). `remedies` (function) gives a suspect's; they come first if it `is_likely` (function).
ask_about <- function(suspects, role, holds, remedies = NULL, is_likely = function(spare) TRUE) {
  if (length(suspects) == 0) {
    return(invisible())
  }
  if (is.null(remedies)) {
    remedies <- function(spare) {
      condition <- paste0("`", spare$name, "` holds ", holds)
      list(remedy(condition, columns = stats::setNames(spare$name, role)))
    }
  }
  name <- vapply(suspects, `[[`, "", "name")
  headed <- attr(suspects, "headed")
  offered <- utils::head(suspects, min(if (headed > 0) headed, columns_offered))
  comes_first <- vapply(offered, is_likely, NA)
  gather <- function(spares) do.call(c, lapply(spares, remedies))
  none <- list(no_role_remedy(name, role))
  ask_user(
    c(gather(offered[comes_first]), none, gather(offered[!comes_first])),
    "Column ", enumerate(name, last = "or"), " may hold ", holds, "."
  )
}

# `name` (character) holds the headers of the columns that do not play `role` (string).
no_role_remedy <- function(name, role) {
  condition <- paste(enumerate(name), if (length(name) > 1) "are" else "is", "something else")
  remedy(condition, columns = stats::setNames(NA, role))
}

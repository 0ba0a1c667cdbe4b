# Which column holds the lifetimes, if one does. Arguments are as in read-roles.R, and `found` and
# `spare` are positions.

find_value <- function(sheet, roles, vacant) {
  is_readout <- all(c("upper", "failed") %in% names(roles))
  if (!vacant("value") || any(c("start", "end") %in% names(roles)) || is_readout) {
    return(NULL)
  }
  spare <- spare_columns(sheet, roles)
  found <- headed_values(sheet, spare, roles)
  if (all(c("lower", "upper") %in% names(roles))) {
    return(only_column(sheet, intersect(found, spare_numbers(sheet, roles)), "value"))
  }
  header <- sheet$header[spare]
  found <- with_worded_values(sheet, roles, found)
  if (length(found) == 0) found <- sole_measure(sheet, roles)
  found <- without_row_numbers(sheet, found, spare)
  # Beside an entry time, an exit is on the same clock, and a "time" may be their difference.
  if ("entry" %in% names(roles)) {
    found <- union(spare[has_words(header, "^exit( age| time)?$")], found)
  }
  # `read.csv()` numbers a repeated header.
  found <- union(found, spare[header %in% sprintf("%s.1", sheet$header[found])])
  only_column(sheet, found, "value")
}

# `found` with the columns whose headers describe a lifetime, unless it already has a better one.
with_worded_values <- function(sheet, roles, found) {
  numbers <- setdiff(spare_numbers(sheet, roles), found)
  header <- sheet$header[numbers]
  is_of_survivors <- has_words(header, censoring_words) & !has_words(header, failure_words)
  worded <- numbers[is_lifetime_header(header) & !is_of_survivors]
  if (length(found) == 0) {
    c(worded, rival_values(sheet, roles, worded))
  } else if (all(header_key(sheet$header[found]) %in% c("x", "y")) && !"rank" %in% names(roles)) {
    c(worded[header_key(sheet$header[worded]) != "times"], found)
  } else {
    found
  }
}

# Those of the `spare` columns whose headers are in `role_headers$value`, less the weaker ones.
headed_values <- function(sheet, spare, roles) {
  found <- spare[header_key(sheet$header[spare]) %in% role_headers$value]
  prefer <- function(is_better) if (any(is_better)) found[is_better] else found
  has_key <- function(...) header_key(sheet$header[found]) %in% c(...)
  # Beside `value`, the others are more likely a place, the time of day and a serial number.
  if (any(has_key("value"))) found <- found[has_key("value", "lifetime")]
  if (length(found) > 1) found <- prefer(vapply(found, holds_numbers, NA, sheet))
  if ("status" %in% names(roles)) found <- prefer(has_key("value", "time", "lifetime"))
  found
}

# A column headed by a bare unit may be a covariate, if another's header speaks of a life.
rival_values <- function(sheet, roles, worded) {
  if (length(worded) == 1 && !has_words(sheet$header[worded], "\\w*time|life|ttf|fail\\w*")) {
    others <- setdiff(spare_numbers(sheet, roles), worded)
    header <- sheet$header[others]
    is_rival <- has_words(header, "^t$|\\w*time|life|survival|(to|at) failure")
    others[is_rival & !has_words(header, any_of(entry_words, censoring_words))]
  }
}

# The position of the only column that could hold the lifetimes, if it is alone in the table or is
# headed like "Engine hours"; or else none.
sole_measure <- function(sheet, roles) {
  numbers <- spare_numbers(sheet, roles)
  header <- sheet$header[numbers]
  if (length(sheet$header) == 1) {
    # A comma or a space may hide a second column.
    is_plain <- !any(grepl("[, ]", cell_text(sheet$cells[[1]])))
    return(numbers[is_plain & !has_words(header, bookkeeping_words)])
  }
  is_other <- has_words(header, any_of(covariate_words, bookkeeping_words, count_words))
  is_timed <- has_words(header, paste0("(", unit_words, ")$")) &
    !has_words(header, any_of("per", entry_words))
  has_dates <- any(vapply(seq_along(sheet$header), holds_dates, NA, sheet))
  numbers[is_timed & !is_other & sum(!is_other) == 1 & !has_dates]
}

# The candidates `found` for the value, less one that only numbers the rows.
without_row_numbers <- function(sheet, found, spare) {
  suspects <- found[header_key(sheet$header[found]) %in% c("x", "record")]
  if (length(found) > 1) {
    return(setdiff(found, Filter(function(j) counts_rows(numbers_or_null(sheet, j)), suspects)))
  }
  others <- sheet$header[setdiff(spare, found)]
  is_idle <- has_words(others, bookkeeping_words) | is_made_up_header(others) |
    header_key(others) %in% c("no", unlist(role_headers))
  if (length(suspects) == 1 && !all(is_idle)) check_row_numbers(sheet, suspects, "value")
  found
}

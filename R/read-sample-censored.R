# The bounds on each lifetime of a censored sample.

sheet_censored <- function(sheet, roles) {
  bounds <- if (!is.null(sheet[["previous"]])) {
    marked_bounds(sheet, roles, sheet$previous, cell_values(sheet, roles$upper))
  } else if ("lower" %in% names(roles)) {
    sheet_bounds(sheet, roles)
  } else {
    value_bounds(sheet, roles)
  }
  entry <- if ("entry" %in% names(roles)) cell_numbers(sheet, roles$entry)
  if (!is.null(entry)) entry[is.na(entry)] <- -Inf
  censored_data(bounds$lower, bounds$upper, entry, sheet$rows)
}

# The list `lower`, `upper`, from one time a row.
value_bounds <- function(sheet, roles) {
  times <- sheet[["lifetimes"]]
  if (is.null(times)) times <- cell_values(sheet, roles$value)
  outcome <- sheet[["outcome"]]
  refuse_cells(
    sheet, roles$status, outcome == "interval",
    "An interval has two ends. Name their columns as `lower` and `upper` in `columns`."
  )
  list(
    lower = replace(times, outcome == "left", -Inf),
    upper = replace(times, outcome == "censored", Inf)
  )
}

# The list `lower`, `upper`, from two columns in which an empty cell is an open end.
sheet_bounds <- function(sheet, roles) {
  lower <- cell_numbers(sheet, roles$lower)
  upper <- cell_numbers(sheet, roles$upper)
  # WeibullR's codes. Where no value is negative, an upper bound of -1 can mean nothing else.
  if (header_key(sheet$header[roles$lower]) == "left" && isTRUE(all(lower >= 0))) {
    if ("qty" %in% names(roles) || -1 %in% upper) lower[lower == 0 & !upper %in% c(0, -1)] <- -Inf
    upper[upper %in% -1] <- Inf
  }
  if (!is.null(sheet[["outcome"]])) {
    return(marked_bounds(sheet, roles, lower, upper))
  }
  list(lower = replace(lower, is.na(lower), -Inf), upper = replace(upper, is.na(upper), Inf))
}

# The same for `lower` and `upper` (doubles, NA if blank) beside each row's outcome. A row with one
# time may hold it in either column, or in both.
marked_bounds <- function(sheet, roles, lower, upper) {
  is <- function(outcome) sheet$outcome == outcome
  has_lower <- is.finite(lower)
  has_upper <- is.finite(upper)
  is_span <- has_lower & has_upper & lower != upper
  time <- ifelse(has_upper, upper, lower)
  # Weibull++ suspends a unit at its end time, and a count of survivors is taken at the end too.
  survives_span <- is_value_header(sheet$header[roles$upper]) || "censored" %in% names(roles)
  fits <- (is("failed") & has_lower & !upper %in% Inf) | (is("interval") & has_upper) |
    (is("left") & (!is_span | lower == 0)) |
    (is("censored") & (!is_span | (survives_span & lower < upper)))
  if (!all(fits)) refuse_outcomes(sheet, roles, !fits)
  lower[is("censored")] <- time[is("censored")]
  lower[is("left") | is.na(lower)] <- -Inf
  list(lower = lower, upper = replace(time, is("censored") | is.na(time), Inf))
}

# Refuses the rows whose outcome and bounds disagree, for which `bad` (logical) holds.
refuse_outcomes <- function(sheet, roles, bad) {
  name <- sheet$header[c(roles$lower, roles$upper)]
  column <- c(roles[["status"]], roles[["failed"]])[1]
  ages <- entry_and_exit_remedy(name[1], name[2])
  alone <- role_remedy("the bounds say all, with no upper one for a survivor", status = NA)
  has_open_ends <- !all(is_closed_end(sheet, roles$upper))
  refuse_cells(
    sheet, column, bad, paste0("That does not agree with the row's ", enumerate(name), "."),
    if (has_open_ends) list(alone) else list(ages, alone)
  )
}

# Spare columns that may hold a second time of each unit. Arguments are as in read-spare.R.

# A header is borne out if this share of rows agree with it, since a few may be mistyped.
usual_share <- 0.9

# Ranges overlap if a value of the one reaches a value of the other in this share of all pairs.
least_overlap <- 0.03

# Whether `first` (numeric) is never above `second` (numeric) in a row that has both, though their
# ranges overlap. That is seldom chance.
always_precedes <- function(first, second) {
  both <- which(is.finite(first) & is.finite(second))
  gaps <- second[both] - first[both]
  length(both) > 1 && all(gaps >= 0) && any(gaps > 0) &&
    mean(findInterval(first[both], sort(second[both]))) >= least_overlap * length(both)
}

check_right_truncation <- function(spares, reading) {
  suspect <- Find(function(spare) {
    has_words(spare$name, any_of(truncation_words, "^tr$")) && any(is.finite(spare$numbers)) &&
      all(spare$numbers >= reading$times, na.rm = TRUE)
  }, spares)
  is_denied <- "entry" %in% setdiff(reading$settled, names(reading$roles))
  if (!is.null(suspect) && !is_denied) {
    abort_input(
      "Column `", suspect$name, "` may hold times of right truncation, for which no fit here can ",
      "allow. If it holds something else, name it in `ignore`."
    )
  }
}

check_entry_times <- function(spares, reading) {
  if (!is_vacant(reading, "entry")) {
    return(invisible())
  }
  times <- reading$times
  if ("lower" %in% reading$settled) {
    spares <- Filter(function(spare) !header_key(spare$name) %in% role_headers$lower, spares)
  }
  by_header <- function(spare) is_headed_as_entry(spare, times)
  ask_about(
    suspects_among(spares, by_header, function(spare) may_be_entry(spare, times)),
    "entry", "ages at entry, which truncate", function(spare) entry_remedies(spare$name, reading),
    is_likely = function(spare) by_header(spare) || always_precedes(spare$numbers, times)
  )
}

# `times` (numeric) are the lifetimes, here and below.
is_headed_as_entry <- function(spare, times) {
  name <- spare$name
  is_time <- any(spare$numbers > 0, na.rm = TRUE) && !has_physical_unit(name) &&
    !has_words(name, "temp\\w*|voltage|year|date|order|number|no")
  is_earlier <- isTRUE(mean(spare$numbers <= times, na.rm = TRUE) > usual_share)
  words <- any_of(
    entry_words, side_words$lower, span_words$first, "initial|install\\w*|last (inspect\\w*|seen)"
  )
  is_time && has_words(name, if (is_earlier) words else any_of(truncation_words, "entry\\w*"))
}

may_be_entry <- function(spare, times) {
  numbers <- spare$numbers
  is_free <- (!spare$is_covariate || has_words(spare$name, any_of(unit_words, "age"))) &&
    !has_words(spare$name, any_of(status_words, "counts?|n|number"))
  if (!is_free || is.null(numbers) || !isTRUE(all(numbers >= 0 & numbers < times))) {
    return(FALSE)
  }
  # Small numbers are below any time, and so show nothing. A unit watched from new enters at 0.
  is_small <- max(numbers) < stats::median(times) / 10 || all(numbers %in% 0:4)
  !is_small && (always_precedes(numbers, times) || any(numbers == 0))
}

# The ways to read the column headed `name` (string), which is earlier than the lifetimes.
entry_remedies <- function(name, reading) {
  value <- role_header(reading, "value")
  entry <- list(role_remedy(paste0("units came under watch at age `", name, "`"), entry = name))
  may_be_bound <- length(value) == 1 && !has_words(name, entry_words)
  bounds <- if (may_be_bound) list(bounds_remedy(name, value))
  is_bound <- has_words(name, any_of(side_words$lower, "inspect\\w*"))
  if (is_bound) c(bounds, entry) else c(entry, bounds)
}

# `first` and `second` (strings) are headers, here and below.
bounds_remedy <- function(first, second) {
  condition <- paste(enumerate(c(first, second)), "bound each lifetime")
  role_remedy(condition, lower = first, upper = second)
}

entry_and_exit_remedy <- function(first, second) {
  condition <- paste(enumerate(c(first, second)), "are ages at entry and exit")
  role_remedy(condition, entry = first, value = second)
}

check_upper_bounds <- function(spares, reading) {
  value <- role_header(reading, "value")
  if (length(value) == 0 || !is_vacant(reading, "upper", "entry")) {
    return(invisible())
  }
  by_header <- function(spare) is_headed_as_later(spare, reading$times)
  # With no status, only an open end can show a survivor.
  by_content <- function(spare) {
    !spare$is_covariate && reading$kind == "srs" && !all(is.finite(spare$numbers)) &&
      always_precedes(reading$times, spare$numbers)
  }
  remedies <- function(spare) {
    both <- list(bounds_remedy(value, spare$name), entry_and_exit_remedy(value, spare$name))
    if (has_words(spare$name, "t?stop|exit")) rev(both) else both
  }
  ask_about(suspects_among(spares, by_header, by_content), "upper", "later times", remedies)
}

is_headed_as_later <- function(spare, times) {
  has_words(spare$name, any_of("upper|right|^to$|^[ru]$", span_words$last)) &&
    !has_words(spare$name, censoring_words) && any(spare$numbers > times, na.rm = TRUE) &&
    mean(spare$numbers >= times, na.rm = TRUE) > usual_share
}

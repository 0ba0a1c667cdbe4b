# Checks of single arguments. Each takes the value and `name` (string), the argument's name in
# messages, and returns the value in its plain form.

# Any R value, as a message shows it.
describe_value <- function(value) {
  if (is.null(value)) {
    return("NULL")
  }
  if (!is.atomic(value) || is.object(value)) {
    return(paste0("an object of class <", class(value)[1], ">"))
  }
  if (length(value) != 1) {
    return(paste("a", mode(value), "vector of length", length(value)))
  }
  if (is.character(value)) encodeString(value, quote = "\"") else format(value, digits = 15)
}

# `words` (character) as "`a`, `b` and `c`".
enumerate <- function(words, quote = "`", last = "and") {
  words <- paste0(quote, words, quote)
  n <- length(words)
  if (n < 2) words else paste(paste(words[-n], collapse = ", "), last, words[n])
}

abort_argument <- function(name, requirement, value) {
  abort_input("`", name, "` must be ", requirement, ", not ", describe_value(value), ".")
}

is_number <- function(value) is.numeric(value) && length(value) == 1 && is.finite(value)

# `holds` (function) tests the number, and `requirement` (string) says the same in words.
check_number <- function(value, name, requirement = "a finite number", holds = is.finite) {
  if (!is_number(value) || !holds(value)) abort_argument(name, requirement, value)
  as.double(value)
}

check_positive <- function(value, name) {
  check_number(value, name, "a positive number", function(v) v > 0)
}

check_level <- function(value, name = "level") {
  check_number(value, name, "a number between 0 and 1", function(v) v > 0 && v < 1)
}

# `min` and `max` (numbers) are allowed.
check_count <- function(value, name, min = 1, max = .Machine$integer.max) {
  if (!is_number(value) || value != round(value) || value < min || value > max) {
    range <- format(c(min, max), big.mark = ",", scientific = FALSE, trim = TRUE)
    abort_argument(name, paste("a whole number from", range[1], "to", range[2]), value)
  }
  as.integer(value)
}

check_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) abort_argument(name, "TRUE or FALSE", value)
  isTRUE(value)
}

is_string <- function(value) is.character(value) && length(value) == 1 && !is.na(value)

check_choice <- function(value, name, choices) {
  if (!is_string(value) || !value %in% choices) {
    abort_argument(name, paste("one of", enumerate(choices, "\"", "or")), value)
  }
  as.vector(value)
}

# `made_by` (string) names the functions that make objects of `class` (string).
check_class <- function(value, name, class, made_by) {
  if (!inherits(value, class)) abort_argument(name, paste("made by", made_by), value)
  value
}

# A misspelt argument would otherwise vanish into a method's dots.
check_no_dots <- function(...) {
  if (...length() == 0) {
    return(invisible())
  }
  given <- ...names()
  given <- given[!is.na(given) & nzchar(given)]
  what <- if (length(given)) enumerate(given) else "an unnamed argument"
  of_tables <- intersect(given, c("columns", "set_size", "scheme", "ranks", "ranker"))
  abort_input("This call has no use for ", what, ". ", if (length(of_tables) > 0) {
    paste0("To describe a table or matrix, give it to `as_life_data()` with `", of_tables[1], "`.")
  } else if (any(given %in% c("formula", "anc", "acts_on", "na.action"))) {
    "It belongs with a formula, which must be the first argument."
  } else {
    "Check the spelling against the help page."
  })
}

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

# `advice` is NULL, or a sentence (string) to end with.
abort_argument <- function(name, requirement, value, advice = NULL) {
  ending <- paste(c(".", advice), collapse = " ")
  abort_input("`", name, "` must be ", requirement, ", not ", describe_value(value), ending)
}

# `words` (character) in lower case, and without what may part them.
plain_spelling <- function(words) {
  words <- iconv(enc2utf8(words), "UTF-8", "ASCII", sub = "?")
  chartr(paste(LETTERS, collapse = ""), paste(letters, collapse = ""), gsub("[ ._-]", "", words))
}

# Which of the `choices` (character) were probably meant by `value` (any value): those that differ
# only in spelling, or else begin with it, or else are the nearest, within a slip in three letters.
near_misses <- function(value, choices) {
  if (!is_string(value) || length(choices) == 0) {
    return(integer())
  }
  value <- plain_spelling(value)
  choices <- plain_spelling(choices)
  slips <- utils::adist(value, choices)[1, ]
  # One slip turns a short word into another, as "pdf" into "cdf".
  allowed <- if (nchar(value) > 3) nchar(value) %/% 3 else 0
  begins <- nchar(value) > 1 & startsWith(choices, value)
  which(if (any(begins) && all(slips > 0)) begins else slips <= min(slips, allowed))
}

# The question whether one of `words` (character) was meant, or NULL if they are none or many.
suggest <- function(words, quote = "\"") {
  if (length(words) %in% 1:3) paste0("Did you mean ", enumerate(words, quote, "or"), "?")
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
    requirement <- paste("one of", enumerate(choices, "\"", "or"))
    abort_argument(name, requirement, value, suggest(choices[near_misses(value, choices)]))
  }
  as.vector(value)
}

# `made_by` (string) names the functions that make objects of `class` (string).
check_class <- function(value, name, class, made_by) {
  if (!inherits(value, class)) abort_argument(name, paste("made by", made_by), value)
  value
}

# Other packages' names for arguments, and ours.
argument_synonyms <- c(
  dist = "family", distr = "family", distribution = "family", fix.arg = "fixed",
  fixedpars = "fixed", init = "start", inits = "start", p = "at", probs = "at", time = "at",
  times = "at", cl = "level", conf.level = "level", iter = "draws", burnin = "warmup",
  type = "which"
)

# A misspelt argument would otherwise vanish into a method's dots.
check_no_dots <- function(...) {
  if (...length() == 0) {
    return(invisible())
  }
  given <- ...names()
  given <- given[!is.na(given) & nzchar(given)]
  what <- if (length(given)) enumerate(given) else "an unnamed argument"
  known <- setdiff(names(formals(sys.function(sys.parent()))), "...")
  abort_input("This call has no use for ", what, ". ", advise_on_arguments(given, known))
}

# What to do about the arguments that were `given` to a function that has those `known` (both
# character).
advise_on_arguments <- function(given, known) {
  of_tables <- intersect(given, c("columns", "set_size", "scheme", "ranks", "ranker"))
  if (length(of_tables) > 0) {
    return(paste0(
      "To describe a table or matrix, give it to `as_life_data()` with `", of_tables[1], "`."
    ))
  }
  if (any(given %in% c("formula", "anc", "acts_on", "na.action"))) {
    return("It belongs with a formula, which must be the first argument.")
  }
  if ("data" %in% given && "family" %in% known) {
    return("Give the sample as the first argument, or a formula there to go with `data`.")
  }
  if (any(given %in% c("se.fit", "conf.int", "ci", "interval")) && "at" %in% known) {
    return("Every prediction comes with an interval, which `level` and `method` choose.")
  }
  meant <- lapply(given, function(name) {
    synonym <- intersect(argument_synonyms[name], known)
    if (length(synonym) > 0) synonym else known[near_misses(name, known)]
  })
  c(suggest(unique(unlist(meant)), "`"), "Check the spelling against the help page.")[1]
}

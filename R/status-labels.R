# Labels that say whether a unit failed. The order of a factor's levels is usually the alphabet's,
# so it never decides alone.

failed_words <- c(
  "failed", "failure", "fail", "broken", "dead", "died", "death", "deceased", "event", "exact",
  "uncensored", "not censored"
)
censored_words <- c(
  "censored", "censor", "right censored", "rightcensored", "suspended", "suspension", "suspend",
  "susp", "alive", "survived", "surviving", "survivor", "running", "working", "operating",
  "still running", "still working", "still alive", "in service", "unfailed", "not failed",
  "no failure", "no event", "runout", "run out"
)

# A spreadsheet saves TRUE and FALSE in its own language.
true_words <- c("true", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar")
false_words <- c("false", "falsch", "faux", "falso", "onwaar")

# `labels` (character) as the lists above spell them.
label_words <- function(labels) {
  trimws(gsub("(?<=[a-z])[-_. ]+(?=[a-z]|$)", " ", tolower(labels), perl = TRUE))
}

# For each of `labels` (character): 1 if it means failed, 0 if right-censored, and otherwise NA.
# With `asks_if_failed` (flag) the labels answer that question, so yes and no have a meaning too.
label_status <- function(labels, asks_if_failed = FALSE) {
  words <- label_words(labels)
  status <- rep(NA_real_, length(words))
  status[words %in% c("1", true_words, failed_words, if (asks_if_failed) "yes")] <- 1
  status[words %in% c("0", false_words, censored_words, if (asks_if_failed) "no")] <- 0
  status
}

# The status of each unit of `x`, a `Surv` object made from a factor. survival takes the first level
# as censored, which is believed only if a label bears it out.
factor_surv_status <- function(x) {
  states <- attr(x, "states")
  levels <- attr(x, "inputAttributes")$event$levels
  labels <- c(if (length(levels) == length(states) + 1) levels[1] else NA, states)
  level <- unclass(x)[, "status"] + 1
  used <- if (length(labels) > 2) sort(unique(level)) else seq_along(labels)
  meaning <- label_status(labels[used], asks_if_failed = TRUE)
  is_half_known <- length(labels) == 2 && sum(is.na(meaning)) == 1
  if (is_half_known && any(meaning == 0:1, na.rm = TRUE)) meaning <- 0:1
  if (anyNA(meaning) || sum(meaning) > 1) {
    abort_input(
      "This `Surv` object, of type ", describe_value(attr(x, "type")), ", has a status whose ",
      "labels (", enumerate(utils::head(stats::na.omit(labels), 6), "\""), ") do not show which ",
      "one is the failure. Name it, as in `Surv(", if (ncol(x) == 3) "start, ", "time, status == ",
      describe_value(labels[length(labels)]), ")`."
    )
  }
  meaning[match(level, used)]
}

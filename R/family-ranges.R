# A family's `pars` names the open interval that each parameter lies in: "positive", "real", "unit",
# or any other by its ends, as "(-1, 1)".

named_ranges <- list(
  positive = list(low = 0, high = Inf, words = "a positive number"),
  real = list(low = -Inf, high = Inf, words = "a finite number"),
  unit = list(low = 0, high = 1, words = "a number between 0 and 1")
)

# The name of the range with these `ends` (two rising numbers).
name_range <- function(ends) {
  is_same <- vapply(named_ranges, function(range) all(ends == c(range$low, range$high)), NA)
  if (any(is_same)) names(which(is_same)) else sprintf("(%.17g, %.17g)", ends[1], ends[2])
}

# The `low` and `high` ends of the range called `name` (string), and the same in `words`.
parameter_range <- function(name) {
  if (name %in% names(named_ranges)) {
    return(named_ranges[[name]])
  }
  ends <- as.double(strsplit(substr(name, 2, nchar(name) - 1), ",", fixed = TRUE)[[1]])
  shown <- format_numbers(ends)
  words <- if (all(is.finite(ends))) {
    paste("a number between", shown[1], "and", shown[2])
  } else if (is.finite(ends[1])) {
    paste("a number above", shown[1])
  } else {
    paste("a number below", shown[2])
  }
  list(low = ends[1], high = ends[2], words = words)
}

# Whether each of `values` (double) lies in `range` (from parameter_range()).
in_range <- function(values, range) values > range$low & values < range$high

# Whether each of the ranges called `names` (character) has an end that no log removes.
is_bounded_range <- function(names) !names %in% c("positive", "real")

# The value at which a formula's linear predictor is zero, in the range called `name` (string).
value_at_link_zero <- function(name) {
  if (name == "real") 0 else at_log_odds(parameter_range(name), 0)
}

# The log odds of `values` (double) in `range` (from parameter_range()), and the reverse. An
# infinite end is left out of the ratio.
log_odds_in <- function(range, values) {
  log(if (range$low > -Inf) values - range$low else 1) -
    log(if (range$high < Inf) range$high - values else 1)
}

at_log_odds <- function(range, log_odds) {
  if (range$high == Inf) {
    range$low + exp(log_odds)
  } else if (range$low == -Inf) {
    range$high - exp(-log_odds)
  } else {
    range$low + (range$high - range$low) * stats::plogis(log_odds)
  }
}

# The link of the parameter called `parameter` (string), in the range called `name` (string).
format_link <- function(parameter, name) {
  if (name %in% names(named_ranges)) {
    return(sprintf(c(positive = "log(%s)", real = "%s", unit = "logit(%s)")[[name]], parameter))
  }
  range <- parameter_range(name)
  shown <- format_numbers(abs(c(range$low, range$high)))
  above <- paste(parameter, if (range$low < 0) "+" else "-", shown[1])
  below <- paste0(if (range$high < 0) "-", shown[2], " - ", parameter)
  if (range$high == Inf) {
    paste0("log(", above, ")")
  } else if (range$low == -Inf) {
    paste0("-log(", below, ")")
  } else {
    paste0("log((", above, ") / (", below, "))")
  }
}

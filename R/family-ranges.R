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
  range <- parameter_range(name)
  ends <- c(range$low, range$high)
  switch(sum(is.finite(ends)) + 1,
    0,
    if (is.finite(range$low)) range$low + 1 else range$high - 1,
    mean(ends)
  )
}

# What every family's d, p, q, r, h and H function shares: base R's rules for recycling, missing
# values, invalid arguments and attributes. Throughout, `family` is a family's name or object, and
# `parameters` a named list of numeric vectors in the family's order.

# `what` (string) is the core's name for a log-scale quantity; `log` is a flag.
distribution_value <- function(family, what, x, parameters, log) {
  log <- check_flag(log, "log")
  value <- evaluate_recycled(family, what, list(x = x), parameters)
  if (log) value else exp(value)
}

# `lower_tail` and `log_p` are flags.
distribution_probability <- function(family, q, parameters, lower_tail, log_p) {
  what <- if (check_flag(lower_tail, "lower.tail")) "log_cdf" else "log_survival"
  log_p <- check_flag(log_p, "log.p")
  value <- evaluate_recycled(family, what, list(q = q), parameters)
  if (log_p) value else exp(value)
}

distribution_quantile <- function(family, p, parameters, lower_tail, log_p) {
  what <- if (check_flag(lower_tail, "lower.tail")) "quantile_lower" else "quantile_upper"
  domain <- if (check_flag(log_p, "log.p")) log_probabilities else probabilities
  evaluate_recycled(family, what, list(p = p), parameters, domain)
}

# `n` is a count, or a vector whose length is taken.
distribution_draws <- function(family, n, parameters) {
  n <- if (length(n) == 1) check_count(if (is_number(n)) floor(n) else n, "n", 0) else length(n)
  check_numeric_vectors(parameters)
  parameters <- lapply(parameters, recycle_parameter, n)
  # Minus an exponential draw is the log of a uniform one, with the upper tail finely resolved.
  draws <- list(n = -stats::rexp(n))
  evaluate_recycled(family, "quantile_upper", draws, parameters, missing_is_invalid = TRUE)
}

# What a function's first argument may hold: the test, the same in words, and the way to the scale
# that the core takes.
any_numbers <- list(holds = function(x) TRUE, words = "a number", to_core = identity)
probabilities <- list(holds = function(p) p >= 0 & p <= 1, words = "from 0 to 1", to_core = log)
log_probabilities <- list(holds = function(p) p <= 0, words = "at most 0", to_core = identity)

# `first` is a named list of one numeric vector, and `domain` one of the three lists above.
# `missing_is_invalid` (flag) makes NA a cause for the warning, as it is for base R's random draws.
evaluate_recycled <- function(family, what, first, parameters, domain = any_numbers,
                              missing_is_invalid = FALSE) {
  family <- as_family(family)
  given <- c(first, parameters)
  check_numeric_vectors(given)
  sizes <- lengths(given)
  if (any(sizes == 0)) {
    return(double())
  }
  n <- max(sizes)
  x <- rep_len(as.double(first[[1]]), n)
  parameters <- lapply(parameters, recycle_parameter, n)

  arguments <- stats::setNames(c(list(x), parameters), names(given))
  ranges <- lapply(family$pars, parameter_range)
  valid <- c(list(domain$holds(x)), Map(in_range, parameters, ranges))
  if (!anyNA(x) && isTRUE(all(vapply(valid, all, NA)))) {
    result <- core_distribution(family, what, domain$to_core(x), parameters)
  } else {
    any_argument <- function(test) Reduce(`|`, lapply(arguments, test))
    excused <- any_argument(is.na) & !missing_is_invalid
    invalid <- lapply(valid, function(holds) !excused & (is.na(holds) | !holds))
    warn_invalid(arguments, invalid, c(domain$words, vapply(ranges, `[[`, "", "words")))

    result <- rep(NaN, n)
    result[excused & any_argument(function(values) is.na(values) & !is.nan(values))] <- NA
    usable <- !excused & !Reduce(`|`, invalid)
    if (any(usable)) {
      kept <- lapply(parameters, function(v) if (length(v) == 1) v else v[usable])
      result[usable] <- core_distribution(family, what, domain$to_core(x[usable]), kept)
    }
  }
  attributes(result) <- attributes(given[[match(n, sizes)]])
  result
}

# `values` (numeric) at length `n` (count). The core takes a single value as it is.
recycle_parameter <- function(values, n) {
  if (length(values) == 1) as.double(values) else rep_len(as.double(values), n)
}

# `arguments` is a named list. Logical vectors pass, since a bare NA is one.
check_numeric_vectors <- function(arguments) {
  for (i in seq_along(arguments)) {
    value <- arguments[[i]]
    if (!is.numeric(value) && !is.logical(value)) {
      abort_argument(names(arguments)[i], "a numeric vector", value)
    }
  }
}

# One warning, about the first fault. For each of `arguments` (named list of doubles), `invalid`
# (list of logical vectors) marks the faults and `requirements` (character) says what is allowed.
warn_invalid <- function(arguments, invalid, requirements) {
  culprit <- match(TRUE, vapply(invalid, any, NA))
  if (!is.na(culprit)) {
    values <- arguments[[culprit]]
    value <- values[min(which.max(invalid[[culprit]]), length(values))]
    warn(
      "input", "NaNs produced: `", names(arguments)[culprit], "` must be ", requirements[culprit],
      ", not ", describe_value(value), "."
    )
  }
}

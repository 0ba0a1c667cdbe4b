# Lifetimes given as difftime. Each part of a sample keeps plain numbers and the name of their unit.

seconds_in <- c(secs = 1, mins = 60, hours = 3600, days = 86400, weeks = 604800)

# The unit of `values` (any object) as a string, or NULL unless they are a difftime.
time_unit <- function(values) if (inherits(values, "difftime")) units(values)

# `numbers` (numeric) in the unit `from`, as numbers in the unit `to` (strings).
convert_unit <- function(numbers, from, to) {
  if (from == to) numbers else numbers * seconds_in[[from]] / seconds_in[[to]]
}

# A difftime as numbers of `unit` (string); any other `values` as they are.
in_unit <- function(values, unit = time_unit(values)) {
  if (is.null(time_unit(values)) || is.null(unit)) {
    return(values)
  }
  convert_unit(as.vector(unclass(values)), time_unit(values), unit)
}

# `sample`, whose numbers are in `unit` (string, or NULL if that is unknown).
with_unit <- function(sample, unit) {
  if (!is.null(unit)) sample$parts <- lapply(sample$parts, replace, "unit", unit)
  sample
}

# The unit of the first part of `sample` that has one, or NULL.
sample_unit <- function(sample) unlist(lapply(sample$parts, `[[`, "unit"))[1]

# `sample` converted to `unit` (string, or NULL to leave it alone).
sample_in_unit <- function(sample, unit) {
  if (is.null(unit)) {
    return(sample)
  }
  sample$parts <- lapply(sample$parts, function(part) {
    from <- if (is.null(part[["unit"]])) unit else part[["unit"]]
    fields <- c("x", "lower", "upper", "entry", "time", "inspections")
    times <- intersect(fields, names(Filter(is.numeric, part)))
    replace(part, times, lapply(part[times], convert_unit, from, unit))
  })
  with_unit(sample, unit)
}

# A pooled `sample` in one unit.
in_common_unit <- function(sample) {
  unit <- sample_unit(sample)
  plain <- match(TRUE, vapply(sample$parts, function(part) is.null(part[["unit"]]), NA))
  if (!is.null(unit) && !is.na(plain)) {
    warn(
      "input", "Part ", plain, " has no unit, and is taken to be in ", unit, " like the rest. ",
      "Give its unit with `as.difftime()`."
    )
  }
  sample_in_unit(sample, unit)
}

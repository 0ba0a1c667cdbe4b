# A sample is a list of independent parts. Each part is a plain list with a `kind`, whose numbers
# are doubles and whose optional fields (in brackets) may be absent or NULL:
#
#   srs          x
#   rss          x, rank, set_size, rho, [status]
#   records      x, type, k, [times], [n], [within]
#   progressive  x, removed
#   censored     lower, upper, [entry], [failures], [time]
#
# `within`, `failures` and `time` are the stopping rule of the design that a part was drawn from.
# Any part may have a `unit`, if its times came as a difftime; the parts of one sample share it.
# Read optional fields with `[[`, since `$` matches partial names.

# `parts` is a list of parts that have been checked.
new_life_data <- function(parts) new_object(list(parts = parts), "life_data")

# The sample whose only part has the fields in `...`.
single_part <- function(...) new_life_data(list(list(...)))

part_size <- function(part) length(if (part$kind == "censored") part$lower else part$x)

#' Pool, describe and tabulate samples
#'
#' A sample, of class `life_data`, holds what was observed and how. [srs_data()], [rss_data()],
#' [record_data()], [progressive_data()], [as_life_data()] and [draw_sample()] make one.
#'
#' @param x,object A sample.
#' @param ... For `c()`, independent samples from the same distribution. They may be of different
#'   kinds, and all but the first may be numeric vectors or `Surv` objects. Otherwise unused.
#' @param row.names `NULL`, or a character vector of row names.
#' @param optional Unused.
#' @return
#' * `c()`: the pooled sample, whose likelihood is the product of its parts' likelihoods.
#' * `as.data.frame()`: one row an observation, with columns named after the arguments that make
#'   the sample. Censored data have `lower`, `upper` and, if truncated, `entry`. A pooled sample
#'   also has `part` and `kind`.
#' * `nobs()`: the number of those rows. Units that were ranked but not measured, or withdrawn from
#'   a progressive test, are not counted.
#' * `format()`: a description in one line.
#' * `print()`: `x`, invisibly.
#' @examples
#' pooled <- c(rss_data(c(0.3, 1.7, 2.6), rank = 1:3, set_size = 3), c(0.9, 1.2))
#' pooled
#' nobs(pooled)
#' as.data.frame(pooled)
#' @name life_data
NULL

#' @rdname life_data
#' @export
c.life_data <- function(...) {
  samples <- lapply(Filter(Negate(is.null), unname(list(...))), as_sample)
  pooled <- new_life_data(unlist(lapply(samples, `[[`, "parts"), recursive = FALSE))
  check_sample_size(nobs(pooled), "The pooled sample")
  in_common_unit(pooled)
}

#' @rdname life_data
#' @importFrom stats nobs
#' @export
nobs.life_data <- function(object, ...) sum(vapply(object$parts, part_size, 0L))

part_table <- function(part) {
  columns <- switch(part$kind,
    srs = "x",
    rss = c("x", "rank", "set_size", "rho", "status"),
    records = c("x", "type", "k", "times", "n"),
    progressive = c("x", "removed"),
    censored = c("lower", "upper", "entry")
  )
  list2DF(lapply(Filter(Negate(is.null), part[columns]), rep_len, part_size(part)))
}

pooled_table <- function(parts) {
  tables <- lapply(parts, part_table)
  sizes <- vapply(tables, nrow, 0L)
  stack_column <- function(name) {
    unlist(lapply(tables, function(t) if (name %in% names(t)) t[[name]] else rep(NA, nrow(t))))
  }
  list2DF(c(
    list(part = rep(seq_along(parts), sizes), kind = rep(vapply(parts, `[[`, "", "kind"), sizes)),
    sapply(unique(unlist(lapply(tables, names))), stack_column, simplify = FALSE)
  ))
}

#' @rdname life_data
#' @export
as.data.frame.life_data <- function(x, row.names = NULL, optional = FALSE, ...) {
  parts <- as_life_data(x)$parts
  table <- if (length(parts) == 1) part_table(parts[[1]]) else pooled_table(parts)
  row.names(table) <- row.names
  table
}

# The next two serve designs too. `x` is a part or a design of the matching kind.
describe_sets <- function(x) {
  sizes <- paste(format_count(unique(range(x$set_size))), collapse = " to ")
  ranking <- if (is.na(x$rho)) {
    ", rho unknown"
  } else if (x$rho < 1) {
    paste0(", rho = ", format(x$rho, digits = 3))
  }
  paste0(count_of(length(x$rank), "unit"), " in sets of ", sizes, ranking)
}

# `m` (number) counts the records, and `series` (number or NULL) is the series' length.
describe_records <- function(x, m, series) {
  paste0(
    count_of(m, paste0(x$type, " ", if (x$k > 1) paste0(format_count(x$k), "-"), "record")),
    if (!is.null(x[["times"]])) " with times",
    if (!is.null(series)) paste(" in a series of", format_count(series))
  )
}

# `removed` (numeric) has one entry a failure.
describe_withdrawals <- function(removed) {
  units <- length(removed) + sum(removed)
  paste(count_of(length(removed), "failure"), "among", count_of(units, "unit"))
}

# Whether each unit of a censored `part` entered after the origin of time.
is_truncated <- function(part) {
  entry <- part[["entry"]]
  entry > if (starts_at_zero(part$lower, entry)) 0 else -Inf
}

describe_censoring <- function(part) {
  counts <- c(
    "right-censored" = sum(part$upper == Inf),
    "left-censored" = sum(part$lower == -Inf),
    "interval-censored" = sum(part$lower < part$upper & part$lower > -Inf & part$upper < Inf),
    "left-truncated" = sum(is_truncated(part))
  )
  counts <- counts[counts > 0]
  if (length(counts)) toString(paste(format_count(counts), names(counts))) else "none censored"
}

describe_part <- function(part) {
  n <- part_size(part)
  censored <- sum(part[["status"]] == 0)
  switch(part$kind,
    srs = paste("simple random sample,", count_of(n, "value")),
    rss = paste0(
      "ranked set sample, ", describe_sets(part),
      if (censored > 0) paste0(", ", format_count(censored), " right-censored")
    ),
    records = describe_records(part, n, c(part[["n"]], part[["within"]])[1]),
    progressive = paste("progressively censored sample,", describe_withdrawals(part$removed)),
    censored = paste0("censored sample, ", count_of(n, "unit"), " (", describe_censoring(part), ")")
  )
}

#' @rdname life_data
#' @export
format.life_data <- function(x, ...) {
  description <- if (length(x$parts) == 1) {
    describe_part(x$parts[[1]])
  } else {
    paste0(format_count(length(x$parts)), " pooled samples, ", count_of(nobs(x), "observation"))
  }
  paste(c(description, sample_unit(x)), collapse = ", in ")
}

# Prints the first rows of `table` (data frame), and says how many more `noun`s (string) it has.
print_first_rows <- function(table, noun, shown = 10) {
  print(utils::head(table, shown), row.names = FALSE)
  if (nrow(table) > shown) {
    cat("... and ", count_of(nrow(table) - shown, paste("more", noun)), "\n", sep = "")
  }
}

#' @rdname life_data
#' @export
print.life_data <- function(x, ...) {
  parts <- as_life_data(x)$parts
  cat("<life_data> ", format(x), "\n", sep = "")
  if (length(parts) == 1) {
    table <- part_table(parts[[1]])
    in_heading <- c("rho", "type", "k", "n")
    print_first_rows(table[!names(table) %in% in_heading], "row")
  } else {
    shown <- utils::head(parts, 10)
    cat(paste0(format(seq_along(shown)), ". ", vapply(shown, describe_part, ""), "\n"), sep = "")
    if (length(parts) > 10) cat("... and", format_count(length(parts) - 10), "more\n")
  }
  invisible(x)
}

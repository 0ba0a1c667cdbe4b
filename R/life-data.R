# A sample is a list of independent parts. Each part is a plain list with a `kind`, whose numbers
# are doubles and whose optional fields (in brackets) may be absent or NULL:
#
#   srs          x
#   rss          x, rank, set_size, rho, [status], [from_set], [stages], [time]
#   records      x, type, k, [times], [n], [within], [series], [index]
#   progressive  x, removed, [status], [group_size], [planned], [scheme], [time], [min_failures]
#   censored     lower, upper, [entry], [failures], [time], [stop], [inspections]
#
# `within`, `failures`, `time`, `stop`, `inspections`, `planned`, `scheme` and `min_failures` are
# the rule of the design that a part followed.
# Any part may have a `unit`, if its times came as a difftime; the parts of one sample share it.
# Any part may have a `count`: how many units each row stands for.
# Any part may have a `mode`: each failure's position among its `modes` (character), or NA.
#
# Beside `parts`, a sample may have `covariates`, a data frame with the parts' rows in turn, and
# `order`, the position that each of those rows had in the user's table. One that was read from
# a table may have a `provenance` (see read-sample-kept.R), which no result depends on.
# Read optional fields with `[[`, since `$` matches partial names.

# `parts` is a list of parts that have been checked.
new_life_data <- function(parts, covariates = NULL, order = NULL) {
  fields <- list(parts = parts)
  if (length(covariates) > 0) fields$covariates <- covariates
  if (!is.null(order) && is.unsorted(order)) fields$order <- order
  version <- if (has_modes(parts)) 4L else if (length(fields) > 1 || has_counts(fields)) 2L else 1L
  new_object(fields, "life_data", if (has_later_scheme(parts)) 4L else version)
}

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
#'   kinds, and all but the first may be numeric vectors or `Surv` objects. If one has covariates,
#'   all must have the same ones, but a column kept from a table is `NA` where it is lacking.
#'   Otherwise unused.
#' @param row.names `NULL`, or a character vector of row names.
#' @param optional Unused.
#' @return
#' * `c()`: the pooled sample, whose likelihood is the product of its parts' likelihoods.
#' * `as.data.frame()`: one row an observation, with columns named after the arguments that make
#'   the sample. Censored data have `lower`, `upper` and, if truncated, `entry`. A pooled sample
#'   also has `part` and `kind`. The counts of a weighted sample are in `qty`, and any covariates
#'   come last.
#' * `nobs()`: the number of those rows, or the sum of their counts. Units that were ranked but not
#'   measured, or withdrawn from a progressive test, are not counted.
#' * `format()`: a description in one line.
#' * `print()`: `x`, invisibly. For a sample from a table, it shows which columns played which role,
#'   and which were kept aside or ignored.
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
  sizes <- vapply(samples, sample_size, 0L)
  check_sample_size(sum(as.double(sizes)), "The pooled sample")
  order <- Map(samples, sizes, cumsum(sizes) - sizes, f = function(sample, n, before) {
    before + table_places(sample, list(n = n))
  })
  parts <- unlist(lapply(samples, `[[`, "parts"), recursive = FALSE)
  is_read <- vapply(samples, has_kept_columns, NA)
  covariates <- if (any(is_read)) pooled_kept_columns(samples) else pooled_covariates(samples)
  pooled <- in_common_unit(new_life_data(parts, covariates, unlist(order)))
  with_provenance(pooled, if (any(is_read)) list(roles = character()))
}

pooled_covariates <- function(samples) {
  tables <- lapply(samples, `[[`, "covariates")
  kinds <- lapply(tables, function(table) vapply(table, column_kind, "")[sort(names(table))])
  other <- match(FALSE, vapply(kinds, identical, NA, kinds[[1]]))
  if (!is.na(other)) {
    describe <- function(kinds) {
      if (length(kinds) > 0) enumerate(paste0("`", names(kinds), "` (", kinds, ")"), "") else "none"
    }
    abort_input(
      "Pooled samples must have the same covariates, but the first has ", describe(kinds[[1]]),
      " and sample ", other, " has ", describe(kinds[[other]]), "."
    )
  }
  do.call(rbind, tables)
}

#' @rdname life_data
#' @importFrom stats nobs
#' @export
nobs.life_data <- function(object, ...) {
  if (has_counts(object)) sum(row_counts(object)) else sample_size(object)
}

part_table <- function(part) {
  columns <- switch(part$kind,
    srs = "x",
    rss = c("x", "rank", "set_size", "rho", "status", "from_set", "stages"),
    records = c("x", "type", "k", "times", "n", "series", "index"),
    progressive = c("x", "removed", "status", "group_size"),
    censored = c("lower", "upper", "entry")
  )
  columns <- c(part[columns], list(mode = part_modes(part), qty = part[["count"]]))
  list2DF(lapply(Filter(Negate(is.null), columns), rep_len, part_size(part)))
}

pooled_table <- function(parts) {
  tables <- lapply(parts, part_table)
  sizes <- vapply(tables, nrow, 0L)
  stack_column <- function(name) {
    absent <- if (name == "qty") 1 else NA
    unlist(lapply(tables, function(t) if (name %in% names(t)) t[[name]] else rep(absent, nrow(t))))
  }
  list2DF(c(
    list(part = rep(seq_along(parts), sizes), kind = rep(vapply(parts, `[[`, "", "kind"), sizes)),
    sapply(unique(unlist(lapply(tables, names))), stack_column, simplify = FALSE)
  ))
}

# The rows of `sample` in the user's order, without their covariates.
observation_table <- function(sample) {
  parts <- sample$parts
  in_user_order(if (length(parts) == 1) part_table(parts[[1]]) else pooled_table(parts), sample)
}

#' @rdname life_data
#' @export
as.data.frame.life_data <- function(x, row.names = NULL, optional = FALSE, ...) {
  table <- observation_table(as_life_data(x))
  if (!is.null(x[["covariates"]])) {
    columns <- c(table, in_user_order(x$covariates, x))
    table <- new_table(stats::setNames(columns, make.unique(names(columns))), nrow(table))
  }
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
  n <- if (is.null(x[["count"]])) length(x$rank) else sum(x$count)
  paste0(count_of(n, "unit"), " in sets of ", sizes, ranking, describe_ranked_scheme(x))
}

# `m` (number) counts the records, and `series` (number or NULL) is the series' length.
describe_records <- function(x, m, series) {
  paste0(
    count_of(m, paste0(x$type, " ", if (x$k > 1) paste0(format_count(x$k), "-"), "record")),
    if (!is.null(x[["times"]])) " with times",
    if (!is.null(series)) paste(" in a series of", format_count(series)),
    describe_indices(x)
  )
}

# Whether each unit of a censored `part` entered after the origin of time.
is_truncated <- function(part) {
  entry <- part[["entry"]]
  entry > if (starts_at_zero(part$lower, entry)) 0 else -Inf
}

describe_censoring <- function(part) {
  units <- function(rows) sum(part_counts(part)[rows])
  counts <- c(
    "right-censored" = units(part$upper == Inf),
    "left-censored" = units(part$lower == -Inf),
    "interval-censored" = units(part$lower < part$upper & part$lower > -Inf & part$upper < Inf),
    "left-truncated" = units(is_truncated(part))
  )
  counts <- counts[counts > 0]
  if (length(counts)) toString(paste(format_count(counts), names(counts))) else "none censored"
}

describe_part <- function(part) {
  counts <- part_counts(part)
  n <- if (is_series(part)) part_size(part) else sum(counts)
  censored <- sum(counts[part[["status"]] == 0])
  description <- switch(part$kind,
    srs = paste("simple random sample,", count_of(n, "value")),
    rss = paste0(
      "ranked set sample, ", describe_sets(part),
      if (censored > 0) paste0(", ", format_count(censored), " right-censored")
    ),
    records = describe_records(part, n, c(part[["n"]], part[["within"]])[1]),
    progressive = paste("progressively censored sample,", describe_withdrawals(part)),
    censored = paste0("censored sample, ", count_of(n, "unit"), " (", describe_censoring(part), ")")
  )
  description <- paste0(description, describe_modes(part))
  if (is.null(part[["count"]])) {
    description
  } else if (is_series(part)) {
    paste0(description, ", with weight ", format_count(counts[1]))
  } else {
    paste0(description, ", from ", count_of(length(counts), "row"))
  }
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
  writeLines(strwrap(describe_provenance(x), exdent = 2))
  if (length(parts) == 1) {
    table <- as.data.frame(x)
    in_heading <- intersect(c("rho", "type", "k", "n"), names(part_table(parts[[1]])))
    print_first_rows(table[!names(table) %in% in_heading], "row")
  } else {
    shown <- utils::head(parts, 10)
    cat(paste0(format(seq_along(shown)), ". ", vapply(shown, describe_part, ""), "\n"), sep = "")
    if (length(parts) > 10) cat("... and", format_count(length(parts) - 10), "more\n")
    if (!is.null(x[["covariates"]]) && !has_kept_columns(x)) {
      writeLines(paste("Covariates:", toString(names(x$covariates))))
    }
  }
  invisible(x)
}

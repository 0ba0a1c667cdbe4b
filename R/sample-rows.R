# The rows of a sample: their number, order and counts.
#
# The core and `covariates` take the rows part by part. Users get them in the order in which they
# gave them, which differs if several series were interleaved.

# `sample` with `covariates` (data frame or NULL), in the oldest format that holds it.
with_covariates <- function(sample, covariates) {
  new_life_data(sample$parts, covariates, sample[["order"]])
}

# The number of rows, whatever their counts.
sample_size <- function(sample) sum(part_sizes(sample))

part_sizes <- function(sample) vapply(sample$parts, part_size, 0L)

# The number of rows before each part.
part_offsets <- function(sample) {
  sizes <- part_sizes(sample)
  cumsum(sizes) - sizes
}

# The position of each row's part.
row_parts <- function(sample) rep.int(seq_along(sample$parts), part_sizes(sample))

# The ranking correlation of each ranked part; NA where it is to be estimated.
sample_rhos <- function(sample) unlist(lapply(sample$parts, `[[`, "rho"))

part_counts <- function(part) {
  if (is.null(part[["count"]])) rep(1, part_size(part)) else part[["count"]]
}

row_counts <- function(sample) unlist(lapply(sample$parts, part_counts))

has_counts <- function(sample) {
  for (part in sample$parts) {
    if (!is.null(part[["count"]])) {
      return(TRUE)
    }
  }
  FALSE
}

# Whether the rows of `part` depend on each other, and so stand or fall together.
is_series <- function(part) part$kind %in% c("records", "progressive")

# For each row as the user gave it, its position among the parts' rows.
user_order <- function(sample) {
  if (is.null(sample[["order"]])) seq_len(sample_size(sample)) else order(sample[["order"]])
}

# `values` (vector or data frame) has an entry for each of the parts' rows.
in_user_order <- function(values, sample) {
  if (is.null(sample[["order"]])) {
    return(values)
  }
  rows <- user_order(sample)
  if (is.data.frame(values)) table_rows(values, rows) else values[rows]
}

# The `rows` (numbers) of `part`. A stopping rule describes only the whole.
part_rows <- function(part, rows) {
  if (identical(as.integer(rows), seq_len(part_size(part)))) {
    return(part)
  }
  part[c("failures", "time")] <- NULL
  fields <- c("x", "rank", "set_size", "status", "lower", "upper", "entry", "count", "mode")
  columns <- names(part) %in% fields & lengths(part) > 0
  part[columns] <- lapply(part[columns], `[`, rows)
  part
}

# The `rows` (numbers, among the parts' rows) of `sample`, which the user then has in that order.
sample_rows <- function(sample, rows) {
  sizes <- part_sizes(sample)
  offsets <- part_offsets(sample)
  chosen <- split(seq_along(rows), row_parts(sample)[rows])
  parts <- vector("list", length(chosen))
  for (i in seq_along(chosen)) {
    j <- as.integer(names(chosen)[i])
    part <- sample$parts[[j]]
    if (is_series(part)) chosen[[i]] <- chosen[[i]][order(rows[chosen[[i]]])]
    within <- rows[chosen[[i]]] - offsets[j]
    if (is_series(part) && !identical(as.integer(within), seq_len(sizes[j]))) {
      abort_input(
        "The rows of a ", series_noun(part), " depend on each other, but ", length(within),
        " are chosen of one that has ", sizes[j], ". Keep or leave out all its rows, in `subset`, ",
        "`weights` and `na.action`."
      )
    }
    parts[[i]] <- part_rows(part, within)
  }
  order <- unlist(chosen, use.names = FALSE)
  new_life_data(parts, table_rows(sample[["covariates"]], rows[order]), order)
}

series_noun <- function(part) {
  if (part$kind == "records") "series of records" else "progressive test"
}

# Refuses any of the `columns` (named list of vectors or matrices, in the parts' order) that changes
# within a series of `sample`. `rows` (numbers) places them in the user's table.
check_constant_in_series <- function(columns, sample, rows) {
  in_series <- vapply(sample$parts, is_series, NA)
  if (!any(in_series)) {
    return()
  }
  part <- row_parts(sample)
  first <- part_offsets(sample)[part] + 1
  for (name in names(columns)) {
    values <- columns[[name]]
    if (is.object(values) && !is.matrix(values)) values <- as.character(values)
    values <- matrix(values, length(part))
    changes <- which(values != values[first, , drop = FALSE] & in_series[part], arr.ind = TRUE)
    if (nrow(changes) == 0) next
    i <- changes[1, 1]
    shown <- function(row) describe_value(values[[row, changes[1, 2]]])
    is_records <- sample$parts[[part[i]]]$kind == "records"
    abort_input(
      "`", name, "` must be the same throughout a ", series_noun(sample$parts[[part[i]]]), "; row ",
      format_count(rows[first[i]]), " has ", shown(first[i]), " and row ", format_count(rows[i]),
      " has ", shown(i), ". If they belong to different ones, label them with ",
      if (is_records) "`record_data(series =)`." else "`progressive_data(test =)`."
    )
  }
}

# `sample` with each row's count multiplied by its entry of `weights` (positive doubles, in the
# parts' order).
with_counts <- function(sample, weights) {
  parts <- Map(sample$parts, part_offsets(sample), f = function(part, before) {
    count <- part_counts(part) * weights[before + seq_len(part_size(part))]
    if (any(count != 1)) part[c("failures", "time")] <- NULL
    part$count <- if (any(count != 1)) count
    part
  })
  new_life_data(parts, sample[["covariates"]], sample[["order"]])
}

# One sample of several series. `labels` (vector) is the argument `name` (string), and says which
# series each of `n` (number) rows belongs to. `make` is a function that gives the sample of some
# rows (numbers), and `item` (string) is what a row is called.
labelled_series <- function(labels, name, n, item, make) {
  if (!is.atomic(labels) || length(dim(labels)) > 1) {
    abort_argument(name, "a vector of labels", labels)
  }
  labels <- check_length(as.character(labels), name, n, item)
  refuse_entries(is.na(labels), labels, name, "known", item, "Correct or remove such entries.")
  groups <- split(seq_len(n), factor(labels, unique(labels)))
  parts <- lapply(unname(groups), function(rows) {
    withCallingHandlers(make(rows)$parts[[1]], ordlife_error_input = function(error) {
      abort_input("In ", name, " ", describe_value(labels[rows[1]]), ": ", conditionMessage(error))
    })
  })
  new_life_data(parts, order = unlist(groups, use.names = FALSE))
}

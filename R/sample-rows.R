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
is_series <- function(part) part$kind %in% c("records", "progressive") && is.null(part[["index"]])

# For each row of `part`, the first row of its series, test or ranked set. Any of the rows of a set,
# or of records with indices, are a sample without the others.
first_related_rows <- function(part) {
  if (is_series(part)) {
    return(rep(1L, part_size(part)))
  }
  labels <- c(part[["from_set"]], part[["series"]])
  if (is.null(labels)) seq_len(part_size(part)) else match(labels, labels)
}

has_related_rows <- function(part) {
  is_series(part) || anyDuplicated(c(part[["from_set"]], part[["series"]])) > 0
}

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

# The `rows` (numbers) of `part`.
part_rows <- function(part, rows) {
  if (identical(as.integer(rows), seq_len(part_size(part)))) {
    return(part)
  }
  part <- without_stopping_rule(part)
  fields <- c(
    "x", "rank", "set_size", "status", "lower", "upper", "entry", "count", "mode", "from_set",
    "series", "index"
  )
  columns <- names(part) %in% fields & lengths(part) > 0
  part[columns] <- lapply(part[columns], `[`, rows)
  if (!anyDuplicated(part[["from_set"]])) part$from_set <- NULL
  part
}

# The rule of a censored `part` describes only the whole, with one unit a row.
without_stopping_rule <- function(part) {
  if (part$kind == "censored") part[c("failures", "time", "stop")] <- NULL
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
  switch(part$kind, records = "series of records", rss = "ranked set", "progressive test")
}

# How the user says which rows of `part` belong together.
series_argument <- function(part) {
  switch(part$kind,
    records = "`record_data(series =)`",
    progressive = "`progressive_data(test =)`",
    rss = "`rss_data(from_set =)`"
  )
}

# Refuses any of the `columns` (named list of vectors or matrices, in the parts' order) that changes
# within a series of `sample`. `rows` (numbers) places them in the user's table.
check_constant_in_series <- function(columns, sample, rows) {
  in_series <- vapply(sample$parts, has_related_rows, NA)
  if (!any(in_series)) {
    return()
  }
  part <- row_parts(sample)
  first <- part_offsets(sample)[part] + unlist(lapply(sample$parts, first_related_rows))
  for (name in names(columns)) {
    values <- columns[[name]]
    if (is.object(values) && !is.matrix(values)) values <- as.character(values)
    values <- matrix(values, length(part))
    changes <- which(values != values[first, , drop = FALSE] & in_series[part], arr.ind = TRUE)
    if (nrow(changes) == 0) next
    i <- changes[1, 1]
    shown <- function(row) describe_value(values[[row, changes[1, 2]]])
    abort_input(
      "`", name, "` must be the same throughout a ", series_noun(sample$parts[[part[i]]]), "; row ",
      format_count(rows[first[i]]), " has ", shown(first[i]), " and row ", format_count(rows[i]),
      " has ", shown(i), ". If they belong to different ones, label them with ",
      series_argument(sample$parts[[part[i]]]), "."
    )
  }
}

# `sample` with each row's count multiplied by its entry of `weights` (positive doubles, in the
# parts' order).
with_counts <- function(sample, weights) {
  parts <- Map(sample$parts, part_offsets(sample), f = function(part, before) {
    count <- part_counts(part) * weights[before + seq_len(part_size(part))]
    if (any(count != 1)) part <- without_stopping_rule(part)
    part$count <- if (any(count != 1)) count
    part
  })
  new_life_data(parts, sample[["covariates"]], sample[["order"]])
}

# One sample of several series. `labels` (vector) is the argument `name` (string), and says which
# series each of `n` (number) rows belongs to. `make` is a function that gives the sample of some
# rows (numbers), and `item` (string) is what a row is called.
labelled_series <- function(labels, name, n, item, make) {
  labels <- check_labels(labels, name, n, item)
  groups <- split(seq_len(n), factor(labels, unique(labels)))
  parts <- lapply(unname(groups), function(rows) {
    withCallingHandlers(make(rows)$parts[[1]], ordlife_error_input = function(error) {
      abort_input("In ", name, " ", describe_value(labels[rows[1]]), ": ", conditionMessage(error))
    })
  })
  new_life_data(parts, order = unlist(groups, use.names = FALSE))
}

# Those `labels`, as text.
check_labels <- function(labels, name, n, item) {
  if (!is.atomic(labels) || length(dim(labels)) > 1) {
    abort_argument(name, "a vector of labels", labels)
  }
  labels <- check_length(as.character(labels), name, n, item)
  refuse_entries(is.na(labels), labels, name, "known", item, "Correct or remove such entries.")
  labels
}

# `labels` (character) as doubles, counted in the order in which they appear.
label_ids <- function(labels) as.double(match(labels, unique(labels)))

# The list `before`, `after`: the pairs of rows that have the same of `labels` (character), and are
# neighbours there by `place` (numeric).
successive_rows <- function(labels, place) {
  rows <- order(label_ids(labels), place)
  before <- rows[-length(rows)]
  after <- rows[-1]
  is_pair <- labels[before] == labels[after]
  list(before = before[is_pair], after = after[is_pair])
}

# Refuses the first of those `pairs` for which `bad` (logical) holds. `group` and `items` (strings)
# are what a label and the rows are called, and `...` says what is wrong.
refuse_pair <- function(bad, pairs, labels, group, items, ...) {
  i <- match(TRUE, bad)
  if (!is.na(i)) {
    rows <- sort(c(pairs$before[i], pairs$after[i]))
    abort_input(
      "In ", group, " ", describe_value(labels[rows[1]]), ", ", items, " ", format_count(rows[1]),
      " and ", format_count(rows[2]), " ", ...
    )
  }
}

# Which of the user's rows a fit uses, and how its results line up with them.

# Applies `subset`, `na.action` and `weights` (values, or NULL) to `n` (number) rows, of which those
# that are `incomplete` (logical) have a missing value. The result is a list:
#
#   n        as given
#   kept     the rows that are used, or NULL for all
#   shown    the rows that residuals() answers for, with NA for those that are not used
#   weights  those of the kept rows, or NULL
choose_rows <- function(n, weights, subset = NULL, na.action = NULL, incomplete = NULL) {
  if (!is.null(weights)) {
    weights <- check_length(check_numeric(drop_table(weights), "weights"), "weights", n, "row")
  }
  kept <- shown <- subset_rows(subset, n, !is.null(na.action))
  action <- if (is.null(na.action)) "refuse" else missing_action(na.action)
  if (action != "refuse") {
    if (!is.null(weights)) incomplete <- incomplete | is.na(weights)
    kept <- kept[!incomplete[kept]]
  }
  if (action == "omit") shown <- kept
  if (!is.null(weights)) kept <- weighted_rows(weights, kept)
  if (length(kept) == 0) {
    abort_input("No row is left to fit. Check `subset`, `weights` and missing values.")
  }
  is_whole <- length(kept) == n && !is.unsorted(kept, strictly = TRUE)
  list(n = n, kept = if (!is_whole) kept, shown = shown, weights = weights[kept])
}

# Counts often come from table().
drop_table <- function(values) if (length(dim(values)) == 1) as.vector(values) else values

# The rows that `subset` chooses among `n` (number). With `allows_missing` (flag), NA chooses none.
subset_rows <- function(subset, n, allows_missing) {
  if (is.null(subset)) {
    return(seq_len(n))
  }
  if (is.logical(subset)) {
    subset <- check_length(as.vector(subset), "subset", n, "row", recycle = TRUE)
    if (!allows_missing) {
      refuse_entries(
        is.na(subset), subset, "subset", "TRUE or FALSE", "row",
        "To leave such rows out, use `na.action = na.omit`."
      )
    }
    return(which(subset))
  }
  if (!is.numeric(subset)) abort_argument("subset", "logical, or the numbers of rows", subset)
  allowed <- if (isTRUE(subset[1] < 0)) c(-n, -1) else c(1, n)
  if (length(subset) > 0) check_counts(subset, "subset", allowed[1], allowed[2], "entry")
  seq_len(n)[subset]
}

# What `na.action` (function or string) does to an incomplete row: "omit", "exclude" or "refuse".
missing_action <- function(na.action) {
  if (is_string(na.action)) {
    known <- c("na.omit", "na.exclude", "na.fail", "na.pass")
    na.action <- getExportedValue("stats", check_choice(na.action, "na.action", known))
  }
  if (!is.function(na.action)) {
    abort_input("`na.action` must be a function such as `na.omit` or `na.exclude`, or its name.")
  }
  left <- tryCatch(na.action(data.frame(value = c(1, NA))), error = function(error) NULL)
  if (NROW(left) != 1) {
    "refuse"
  } else if (inherits(attr(left, "na.action"), "exclude")) {
    "exclude"
  } else {
    "omit"
  }
}

# With less, a likelihood is too flat for its peak to be told from a ridge.
least_total_weight <- 0.01

# Those of the `rows` (numbers) whose `weights` (doubles, for all rows) are not zero.
weighted_rows <- function(weights, rows) {
  bad <- logical(length(weights))
  bad[rows] <- !is.finite(weights[rows]) | weights[rows] < 0
  refuse_entries(bad, weights, "weights", "finite and not negative", "row")
  total <- sum(weights[rows])
  if (!is.finite(total)) abort_input("The sum of `weights` is too large for a double.")
  if (total > 0 && total < least_total_weight) {
    abort_input(
      "`weights` must sum to at least ", least_total_weight, ", not ", format(total, digits = 3),
      ". They count units, so scale them to sum to the number of units."
    )
  }
  rows[weights[rows] > 0]
}

# What a fit keeps of `rows`, from choose_rows(): NULL if it uses them all.
rows_to_keep <- function(rows) if (!is.null(rows$kept)) rows[c("n", "kept", "shown")]

# The row of the user's table for each of the parts' rows of `sample`.
table_places <- function(sample, rows) {
  places <- if (is.null(rows$kept)) seq_len(rows$n) else rows$kept
  if (is.null(sample[["order"]])) places else places[sample[["order"]]]
}

# `sample` with the weights in `rows`, from choose_rows().
weigh_sample <- function(sample, rows) {
  weights <- rows$weights
  if (is.null(weights)) {
    return(sample)
  }
  if (!is.null(sample[["order"]])) weights <- weights[sample[["order"]]]
  check_constant_in_series(list(weights = weights), sample, table_places(sample, rows))
  with_counts(sample, weights)
}

# `values` (vector) has an entry for each of the parts' rows of `fit`. The result has one for each
# of the user's `rows` (numbers), by default those that were not omitted.
for_user_rows <- function(values, fit, rows = fit[["rows"]]$shown) {
  values <- in_user_order(values, fit$data)
  if (is.null(fit[["rows"]])) values else values[match(rows, fit[["rows"]]$kept)]
}

# For each of the parts' rows of the regression `fit`, the number of its group: the rows with the
# same covariates. Groups are numbered in the order in which the user's rows show them.
row_groups <- function(fit) {
  group <- distinct_ids(fit$data$covariates)
  match(group, unique(in_user_order(group, fit$data)))
}

# One of the parts' rows for each group of row_groups().
distinct_rows <- function(fit) {
  group <- row_groups(fit)
  match(seq_len(max(group)), group)
}

# A number for each distinct row of `table` (data frame), in order of appearance.
distinct_ids <- function(table) {
  id <- rep(1, nrow(table))
  for (column in table) {
    column <- matrix(if (is.list(column)) as.double(column) else unclass(column), length(id))
    for (j in seq_len(ncol(column))) {
      pair <- (id - 1) * length(id) + match(column[, j], column[, j])
      id <- match(pair, unique(pair))
    }
  }
  id
}

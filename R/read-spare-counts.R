# Spare columns that may count or rank units. Arguments are as in read-spare.R, and `numbers` are
# numeric or NULL.

are_whole <- function(numbers) {
  length(numbers) > 0 && all(is.finite(numbers)) && all(numbers >= 0 & numbers == round(numbers))
}

# Whether `numbers` look like settings, each of which several units share.
has_few_levels <- function(numbers) {
  repeats <- tabulate(match(numbers, unique(numbers)))
  all(repeats > 1) || (min(numbers) > 2 && mean(repeats) >= 1.5)
}

# A row of two lists is no unit, so nothing beside them can count one.
check_lists_alone <- function(spares, reading) {
  roles <- names(reading$roles)
  suspect <- if ("failed" %in% roles && !any(c("value", "upper") %in% roles)) {
    Find(function(spare) has_words(spare$name, count_words), spares)
  }
  if (!is.null(suspect)) {
    abort_input(
      "Column `", suspect$name, "` may count the units of one list. Put all the times in one ",
      "column, with a status and a count beside it."
    )
  }
}

check_counts_of_units <- function(spares, reading) {
  if (any(c("qty", "n", outcome_roles) %in% reading$settled)) {
    return(invisible())
  }
  by_header <- function(spare) is_headed_as_weight(spare, reading) || is_headed_as_count(spare)
  if ("qty" %in% names(reading$roles)) {
    rivals <- vapply(Filter(by_header, spares), `[[`, 0L, "column")
    only_column(reading$sheet, c(reading$roles$qty, rivals), "qty")
    return(invisible())
  }
  suspects <- suspects_among(spares, by_header, function(spare) may_count_units(spare, reading))
  is_likely <- function(spare) likely_counts(spare, reading, by_header(spare))
  holds <- "the number of units that each row stands for"
  remedies <- function(spare) {
    condition <- paste0("`", spare$name, "` holds ", holds)
    if (has_words(spare$name, failure_words)) {
      condition <- paste0(condition, " at the times shown, and the table lists any survivors")
    }
    list(role_remedy(condition, qty = spare$name))
  }
  ask_about(suspects, "qty", holds, remedies, is_likely)
}

# Whether a suspect is more likely counts than a covariate, if it `is_headed` (flag) so or not.
likely_counts <- function(spare, reading, is_headed) {
  # Where units have their own numbers, each has its own row.
  has_identifiers <- any(has_words(reading$sheet$header, "id|pid|serial"))
  is_vague <- !is_headed || header_key(spare$name) %in% c("number", "weight")
  is_shown <- is_headed || min(spare$numbers) <= 2 || "lower" %in% names(reading$roles)
  all("qty" %in% kind_roles[[reading$kind]], is_shown, !(has_identifiers && is_vague))
}

# Whether `spare` has numbers that would change anything if they were counts.
could_weigh <- function(spare) {
  numbers <- stats::na.omit(spare$numbers)
  length(numbers) > 0 && all(numbers >= 0) && any(numbers != 1) && !has_physical_unit(spare$name)
}

is_headed_as_weight <- function(spare, reading) {
  is_of_body <- has_words(spare$name, "loss|gain|body|birth") ||
    any(has_words(reading$sheet$header, "height"))
  has_words(spare$name, any_of(weight_words, "freq|frequency")) && could_weigh(spare) && !is_of_body
}

is_headed_as_count <- function(spare) {
  name <- spare$name
  if (!has_words(name, count_words) || !could_weigh(spare)) {
    return(FALSE)
  }
  numbers <- stats::na.omit(spare$numbers)
  is_serial <- has_words(name, "^(number|num|no|nr|#)$") &&
    (!is.unsorted(numbers, strictly = TRUE) || counts_rows_in_groups(numbers))
  is_flag <- has_words(name, failure_words) && all(numbers <= 1)
  are_whole(numbers) && !is_serial && !is_flag
}

# Counts are mostly ones, or else they are irregular whole numbers in a narrow table.
may_count_units <- function(spare, reading) {
  numbers <- spare$numbers
  is_size <- header_key(spare$name) == "size" & 1 %in% numbers
  is_free <- all(
    !spare$is_covariate | is_size, reading$kind %in% c("srs", "censored"),
    !has_words(spare$name, any_of(unit_words, lifetime_words)), any(numbers > 1, na.rm = TRUE)
  )
  if (!is_free || !are_whole(numbers)) {
    return(FALSE)
  }
  ones <- mean(numbers == 1)
  has_gaps <- max(numbers) > length(unique(numbers))
  if (!reading$is_narrow) {
    return(ones >= 0.5 && has_gaps)
  }
  # A covariate coded 1 and 2 is seldom so lopsided.
  is_mostly_ones <- ones >= if (max(numbers) == 2) 0.8 else 0.5
  is_mostly_ones || (max(numbers) > 2 && are_irregular(numbers, reading))
}

# A table that groups its units has a few rows, or a count in single figures, or regular times.
most_grouped_rows <- 15

# Whether `numbers` are neither settings nor serial numbers, in rows that a count could group.
are_irregular <- function(numbers, reading) {
  if (any(numbers == 1) && max(numbers) > length(unique(numbers))) {
    return(TRUE)
  }
  is_serial <- setequal(numbers, seq_along(numbers)) ||
    (!is.unsorted(numbers, strictly = TRUE) && min(numbers) > 100)
  steps <- signif(diff(sort(unique(reading$times))), 6)
  is_short <- length(numbers) <= most_grouped_rows
  may_group <- any(is_short, min(numbers) < 10, length(unique(steps)) <= length(steps) / 3)
  may_group && !has_few_levels(numbers) && !is_serial &&
    !anyDuplicated(paste(reading$times, reading$sheet[["outcome"]]))
}

check_removals <- function(spares, reading) {
  by_header <- function(spare) {
    is_headed <- has_words(spare$name, "remov(ed|als?)|withdraw(n|als?)") ||
      (spare$name == "R" && reading$kind == "srs")
    is_headed && are_whole(spare$numbers) && !has_words(spare$name, "\\w*time|age|date")
  }
  if (is_vacant(reading, "removed", outcome_roles)) {
    suspects <- suspects_among(spares, by_header, function(spare) FALSE)
    ask_about(suspects, "removed", "the number withdrawn at each failure")
  }
}

check_judged_ranks <- function(spares, reading) {
  if (!is_vacant(reading, "rank") || !reading$kind %in% c("srs", "censored")) {
    return(invisible())
  }
  by_header <- function(spare) {
    words <- "\\w*rank(s|ing|ed)?|rango?|judge?(d|ment)"
    has_words(spare$name, words) && are_whole(spare$numbers) && min(spare$numbers) >= 1
  }
  by_content <- function(spare) reading$kind == "srs" && may_be_ranks(spare, reading$times)
  ask_about(suspects_among(spares, by_header, by_content), "rank", "ranks within sets")
}

# Ranks run from 1 without a gap, and the `values` (numeric) rise with them.
may_be_ranks <- function(spare, values) {
  numbers <- spare$numbers
  is_free <- !spare$is_covariate || has_words(spare$name, "position")
  mean_at <- function(rank) mean(values[numbers == rank])
  is_free && are_whole(numbers) && setequal(numbers, seq_along(spare$labels)) &&
    isTRUE(mean_at(max(numbers)) > mean_at(1))
}

# Spare columns that may say which units failed. Arguments are as in read-spare.R.

# Beside the times of failure, a second list may hold those of the survivors.
check_censoring_times <- function(spares, reading) {
  value <- role_header(reading, "value")
  by_header <- function(spare) {
    has_words(spare$name, any_of(censoring_words, survival_words)) &&
      !all(spare$numbers %in% c(usual_codes, NA))
  }
  if (length(value) == 1 && is_vacant(reading, "status", outcome_roles)) {
    suspects <- suspects_among(spares, by_header, function(spare) FALSE)
    remedies <- function(spare) list(two_lists_remedy(value, spare$name))
    ask_about(suspects, "status", "the times of survivors", remedies)
  }
}

# In a table that marks no unit as censored, a column of few labels may do so.
check_censoring_marks <- function(spares, reading) {
  roles <- reading$roles
  if (!is_vacant(reading, "status", outcome_roles)) {
    return(invisible())
  }
  last <- c(roles[["upper"]], roles[["end"]], roles[["value"]])[1]
  has_open_ends <- !"value" %in% names(roles) && !all(is_closed_end(reading$sheet, last))
  # A status usually stands just after its time.
  spares <- spares[order(abs(vapply(spares, `[[`, 0, "column") - last - 0.25))]
  suspects <- suspects_among(
    spares,
    function(spare) is_headed_as_status(spare) && !("end" %in% names(roles) && has_dates(spare)),
    function(spare) !has_open_ends && may_mark_censoring(spare, reading)
  )
  remedies <- function(spare) code_remedies(reading$sheet, roles, spare$column)
  ask_about(suspects, "status", "marks of censoring", remedies, function(spare) !has_open_ends)
}

# Whether each cell of `column` gives an end to the unit's life.
is_closed_end <- function(sheet, column) {
  numbers <- numbers_or_null(sheet, column)
  if (is.null(numbers)) !is_blank(cell_words(sheet, column)) else is.finite(numbers) & numbers != -1
}

has_dates <- function(spare) any(is_date_text(utils::head(spare$labels, cells_glanced_at)))

is_headed_as_status <- function(spare) {
  labels <- spare$labels
  if (!any(nzchar(labels))) {
    return(identical(labels, "") && has_words(spare$name, censoring_words))
  }
  if (is_mode_header(spare$name)) {
    return(any(is_doubtful(labels)))
  }
  is_count <- has_words(spare$name, count_words) && !all(spare$numbers %in% c(0:2, NA))
  is_coded <- length(labels) <= most_outcome_labels || "" %in% labels
  has_words(spare$name, status_words) && is_coded && !is_count
}

# A status seldom has more labels than this.
most_outcome_labels <- 6

# Whether the contents of `spare` could tell failures from other units.
may_mark_censoring <- function(spare, reading) {
  labels <- spare$labels
  words <- label_words(labels)
  if (any(words %in% censored_words | grepl("censored|suspen(ded|sion)|\\bstill \\w+ing", words))) {
    return(TRUE)
  }
  # Any column of a table of two rows has two labels.
  is_telling <- length(labels) > 1 & (length(reading$times) > 2 | "0" %in% labels)
  if (any(!is_telling, spare$is_covariate, reading$kind %in% c("records", "progressive"))) {
    return(setequal(words, c("f", "s")) || setequal(words, c("f", "c")))
  }
  if (is.null(spare$numbers)) {
    may_be_status_text(spare, reading)
  } else {
    all(labels %in% c("", usual_codes)) && (length(labels) == 2 || "0" %in% labels)
  }
}

may_be_status_text <- function(spare, reading) {
  labels <- spare$labels
  if (any(!is.na(worded_outcomes(labels)) | grepl("^[<>] ?[0-9.]+$", labels))) {
    return(TRUE)
  }
  if (length(labels) > most_codes) {
    return(FALSE)
  }
  cells <- cell_labels(reading$sheet, spare$column)
  ends_test <- vapply(labels, function(label) are_tied_last(reading$times, cells == label), NA)
  is_two_sided <- length(labels) == 2 && !is_mode_header(spare$name) && !name_groups(labels)
  is_two_sided || any(ends_test | (is_doubtful(labels) & nchar(labels) != 1))
}

# Whether `labels` (character) are those of groups, as "A" and "B" or "Plant 1" and "Plant 2" are.
name_groups <- function(labels) {
  words <- tolower(labels)
  stems <- sub("([0-9]+|\\b[ab])$", "", words)
  (all(stems != words) && all(stems == stems[1])) || setequal(words, c("old", "new"))
}

# Another column may call a unit censored that the status calls failed.
check_second_status <- function(spares, reading) {
  status <- role_header(reading, "status")
  has_failed <- reading$sheet[["outcome"]] == "failed"
  if (length(status) == 0 || !any(has_failed)) {
    return(invisible())
  }
  for (spare in Filter(function(spare) length(spare$labels) %in% 2:most_codes, spares)) {
    labels <- cell_labels(reading$sheet, spare$column)
    is_censored <- if (has_words(spare$name, censoring_words) && nlevels(labels) == 2) {
      labels != names(which.max(table(labels[has_failed])))
    } else {
      words <- label_words(levels(labels))
      grepl("^((left|right|interval) ?)?(censored|suspen(ded|sion))$", words)[labels]
    }
    refuse_cells(
      reading$sheet, spare$column, is_censored & has_failed,
      paste0("That may mark censoring, but `", status, "` says that the unit failed."),
      list(
        remedy(paste0("`", status, "` is right"), ignore = spare$name),
        remedy(
          paste0("`", spare$name, "` is right"),
          columns = c(status = spare$name), ignore = status
        )
      )
    )
  }
}

# So many systems must show the pattern of repairs before it counts.
fewest_repaired_systems <- 5

# The ages at which systems were repaired, each list ending in one censored age, are no lifetimes.
check_repairs <- function(spares, reading) {
  is_censored <- reading$sheet[["outcome"]] == "censored"
  if (!all(any(is_censored), is_vacant(reading, "entry", "start"), !anyNA(reading$times))) {
    return(invisible())
  }
  for (spare in Filter(function(spare) has_words(spare$name, identifier_words), spares)) {
    rows <- order(reading$times, is_censored)
    is_last <- !duplicated(reading$sheet$cells[[spare$column]][rows], fromLast = TRUE)
    is_repaired <- all(is_last == is_censored[rows]) && !all(is_last)
    if (is_repaired && sum(is_last) >= fewest_repaired_systems) {
      abort_input(
        "Each `", spare$name, "` has failures and then one censored age, as a repaired system ",
        "has. Such ages are not lifetimes: give the times between them. If each row is a life of ",
        "its own all the same, give `ignore = ", describe_value(spare$name), "`."
      )
    }
  }
}

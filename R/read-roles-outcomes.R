# Tables with a column for each outcome. Beside times or bounds, such columns count units. Alone,
# they list lifetimes.

outcome_roles <- c("failed", "censored", "inspected")

# The remedy for lists of failures and of suspensions among the `candidates` (positions), or NULL.
list_remedies <- function(sheet, candidates) {
  header <- sheet$header[candidates]
  censored <- header[has_words(header, any_of(censoring_words, survival_words))]
  failed <- setdiff(header[has_words(header, failure_words)], censored)
  if (length(failed) > 0 && length(censored) > 0) list(two_lists_remedy(failed[1], censored[1]))
}

# `failed` and `censored` (strings) are headers.
two_lists_remedy <- function(failed, censored) {
  condition <- paste0("`", failed, "` lists times of failure and `", censored, "` of censoring")
  role_remedy(condition, failed = failed, censored = censored)
}

# Asks if one column may count the failures at each time, and another the units that did not fail.
check_outcome_counts <- function(sheet, roles, request) {
  is_settled <- any(c("status", "qty", outcome_roles) %in% settled_roles(request))
  # There must be two columns beside the times.
  if (is_settled || length(sheet$header) < 3) {
    return(invisible())
  }
  check_bccp_intervals(sheet)
  found <- outcome_count_columns(sheet, roles)
  name <- sheet$header[unlist(found)]
  if ("censored" %in% names(found)) {
    ask_about_outcomes(name, tally_remedies(name, sheet$header[roles[["value"]]]))
  } else if ("inspected" %in% names(found)) {
    condition <- paste0("each unit was inspected once, and `", name[1], "` had failed by then")
    ask_about_outcomes(name, list(role_remedy(condition, failed = name[1], inspected = name[2])))
  }
}

# Roles for two columns that seem to count units by their outcome, or NULL. Columns of 0 and 1 are
# more likely a status.
outcome_count_columns <- function(sheet, roles) {
  columns <- c(spare_columns(sheet, roles), roles[["status"]], roles[["removed"]])
  columns <- columns[!has_words(sheet$header[columns], "\\w*time|date|age|code|mode|^event$")]
  counts <- function(words) {
    headed <- columns[has_words(sheet$header[columns], words)]
    Filter(function(column) are_whole(stats::na.omit(numbers_or_null(sheet, column))), headed)
  }
  largest <- function(column) max(0, numbers_or_null(sheet, column), na.rm = TRUE)
  censored <- counts(any_of(censoring_words, survival_words, "remov\\w*|withdr\\w*|lost|pass\\w*"))
  failed <- setdiff(counts(failure_words), censored)
  if (length(failed) == 0) {
    # Beside a count of survivors, a plain count is that of the failures.
    censored <- Filter(function(column) largest(column) > max(usual_codes), censored)
    failed <- if (length(censored) > 0 && !"status" %in% names(roles)) roles[["qty"]]
  }
  if (length(failed) == 0) {
    return(NULL)
  }
  totals <- c(counts("inspected|tested|total|trials|sample size|^n$|^units$"), roles[["qty"]])
  totals <- setdiff(totals, failed)
  if (length(censored) > 0) {
    is_counted <- max(largest(failed[1]), largest(censored[1])) > 1
    if (is_counted) list(failed = failed[1], censored = censored[1])
  } else if (length(totals) > 0 && largest(failed[1]) > 1) {
    list(failed = failed[1], inspected = totals[1])
  }
}

# `name` (character) has the headers of two columns of counts, here and below.
ask_about_outcomes <- function(name, remedies) {
  ask_user(
    c(remedies, list(role_remedy("each row is one unit", qty = NA))),
    "Columns ", enumerate(name), " may count units by their outcome."
  )
}

# The ways to read counts of failures and of censored units beside the column headed `time`
# (string), or beside bounds if there is none.
tally_remedies <- function(name, time = character()) {
  tally <- function(when, left, ...) {
    condition <- sprintf(
      "`%s` counts the failures %s, and `%s` the units that left the test %s",
      name[1], when, name[2], left
    )
    role_remedy(condition, ..., failed = name[1], censored = name[2])
  }
  if (length(time) == 0) {
    return(list(tally("within each row's bounds", "at the upper one")))
  }
  remedies <- list(
    tally(paste0("exactly at each `", time, "`"), "then", value = time),
    tally(paste0("found at each `", time, "` since the row above"), "then", upper = time)
  )
  if (has_words(time, "read ?outs?|inspect\\w*|^t$")) rev(remedies) else remedies
}

# In bccp's tables of intervals, `X` counts failures and `R` withdrawals.
check_bccp_intervals <- function(sheet) {
  header <- sheet$header
  if (all(c("X", "R") %in% header) && any(c("T", "upper") %in% header)) {
    ask_about_outcomes(c("X", "R"), tally_remedies(c("X", "R"), intersect("T", header)))
  }
}

# `sheet` with a row for each of its rows and outcomes, and that row's `outcome`, and its `counts`
# or `lifetimes`.
stack_outcomes <- function(sheet, roles) {
  given <- intersect(outcome_roles, names(roles))
  if (length(given) != 2 || given[1] != "failed") {
    abort_input("In `columns`, `failed` goes with one of `censored` and `inspected`.")
  }
  are_counts <- any(c("value", "upper") %in% names(roles))
  if (are_counts && !any(c("value", "lower") %in% names(roles))) {
    sheet$previous <- previous_inspections(sheet, roles$upper)
  }
  numbers <- lapply(roles[given], if (are_counts) cell_tallies else cell_numbers, sheet = sheet)
  outcome <- c("failed", "censored")
  if (given[2] == "inspected") {
    numbers$inspected <- numbers$inspected - numbers$failed
    refuse_cells(sheet, roles$failed, numbers$inspected < 0, "It exceeds the number inspected.")
    outcome[1] <- "left"
  }
  numbers <- as.vector(do.call(rbind, numbers))
  keep <- which(if (are_counts) numbers > 0 else !is.na(numbers))
  if (length(keep) == 0) abort_input("The table has no units.")
  rows <- (keep + 1) %/% 2
  sheet <- keep_rows(sheet, rows)
  sheet$previous <- sheet[["previous"]][rows]
  sheet$outcome <- outcome[2 - keep %% 2]
  sheet[[if (are_counts) "counts" else "lifetimes"]] <- numbers[keep]
  sheet
}

# The time of the inspection before each in `column`, with 0 for the first.
previous_inspections <- function(sheet, column) {
  times <- cell_values(sheet, column)
  previous <- c(0, utils::head(times, -1))
  refuse_cells(
    sheet, column, times <= previous,
    "It does not follow the row above. Add a column `lower` for the inspection before each."
  )
  previous
}

# A column of counts in which a blank is none.
cell_tallies <- function(sheet, column) {
  numbers <- cell_numbers(sheet, column)
  numbers[is.na(numbers)] <- 0
  refuse_cells(sheet, column, !is.finite(numbers) | numbers < 0, "It must be a count.")
  numbers
}

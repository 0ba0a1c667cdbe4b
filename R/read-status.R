# How each unit's observation ended. Its outcome is one of `outcomes`: a failure at the time, after
# it, before it, or between two times. `labels` (character) are the distinct cells of a column, and
# `header` (string) is its header.

outcomes <- c("failed", "censored", "left", "interval")

# The numbers in which a status is usually coded.
usual_codes <- -1:3

check_codes <- function(codes) {
  if (is.atomic(codes) && !is.null(names(codes))) codes <- split(unname(codes), names(codes))
  is_code <- function(code) is.null(code) | is.atomic(code)
  is_valid <- is.list(codes) &&
    all(!is.null(names(codes)), !duplicated(names(codes)), vapply(codes, is_code, NA))
  if (!is_valid) abort_argument("codes", "a list such as `list(failed = 2, censored = 1)`", codes)
  for (outcome in names(codes)) check_choice(outcome, "names(codes)", outcomes)
  codes <- lapply(codes[lengths(codes) > 0], as.vector)
  words <- unlist(lapply(codes, function(code) unique(comparable_codes(code))))
  if (anyDuplicated(words)) {
    abort_input("`codes` gives ", describe_value(words[[anyDuplicated(words)]]), " two meanings.")
  }
  if (length(codes) > 0) codes
}

# `code` (vector) in a form that compares with labels. TRUE is 1, and NA a blank.
comparable_codes <- function(code) {
  words <- label_words(cell_text(code))
  words[words %in% true_words] <- "1"
  replace(words, words %in% false_words, "0")
}

# The outcome that each of `labels` names in so many words, or NA.
worded_outcomes <- function(labels) {
  words <- label_words(labels)
  outcome <- rep(NA_character_, length(words))
  outcome[words %in% failed_words] <- "failed"
  outcome[words %in% c(censored_words, "right")] <- "censored"
  outcome[words %in% c("left censored", "leftcensored")] <- "left"
  outcome[words %in% c("interval", "interval censored", "intervalcensored")] <- "interval"
  # Beside "Running", a unit that "Left" has met its end.
  has_sides <- any(words == "right" | outcome %in% "interval") ||
    all(words %in% c("left", "censored", "suspended", failed_words)) && "failed" %in% outcome
  if (has_sides || length(words) == 1) outcome[words == "left"] <- "left"
  if (all(words %in% c("f", "s")) || all(words %in% c("f", "c"))) {
    outcome <- ifelse(words == "f", "failed", "censored")
  }
  outcome
}

# Labels that often stand for a unit that has not failed, but not always.
doubtful_words <- paste0("^(", any_of(
  "|[-*.?0acnrs]|no|na|n/a|none|nil|ok|good|pass(ed)?|intact|active|unknown|false|rc|nf|uf|cens",
  "(remov|withdr|retir|lost|stop|terminat|end of|ongoing|in use|no |not |still ).*",
  "(sold|scrap|prevent|planned|schedul|decommission).*|pm",
  ".*(censor|suspen|surviv|running|runout).*"
), ")$")

# Beside a "B", an "A" or a "C" is only a name.
is_doubtful <- function(labels) {
  words <- label_words(labels)
  grepl(doubtful_words, words) & !(words %in% c("a", "c") & "b" %in% words)
}

# The outcome of a unit for which the answer to `header` is yes, or NA if it asks no question.
affirmed_outcome <- function(header) {
  asks <- function(words) has_only_words(header, words, "is|has|was|unit|flag|indicator|observed")
  if (asks("(right )?censored|suspen(ded|sion)|runout|alive|survived|(still )?(runn|work)ing")) {
    "censored"
  } else if (asks("left censored")) {
    "left"
  } else if (asks(failure_words)) {
    "failed"
  } else {
    NA
  }
}

# The outcome of each of `labels` where no `codes` say, or NA. With `is_status` (flag) the column is
# known to be the status, in which 1 is a failure unless the header casts doubt on that.
plain_outcomes <- function(labels, header, is_status) {
  words <- label_words(labels)
  outcome <- worded_outcomes(labels)
  if (has_words(header, censoring_words)) outcome[words == "none"] <- "failed"
  if (is_mode_header(header) && any(outcome %in% "censored")) {
    outcome[is.na(outcome) & !is_doubtful(labels)] <- "failed"
  }
  yes <- affirmed_outcome(header)
  if (!is.na(yes)) {
    outcome[words %in% c(true_words, "yes", "y")] <- yes
    outcome[words %in% c(false_words, "no", "n")] <- if (yes == "failed") "censored" else "failed"
  }
  if (identical(yes, "failed") || (is_status && is.na(yes) && !suggests_censored(header))) {
    outcome[words %in% c("1", true_words)] <- "failed"
    outcome[words %in% c("0", false_words)] <- "censored"
  }
  outcome
}

is_mode_header <- function(header) has_words(header, mode_words)

# Under "Censor", JMP and SurPyval write 1 for a censored unit, and others 0. R's own data sets
# abbreviate it to "cens", and write 0.
suggests_censored <- function(header) {
  has_words(header, any_of(censoring_words, survival_words, "^c$")) && !has_words(header, "cens")
}

# The outcome of each of `labels` under the user's `codes` (list), or NA. If they name only the
# failed or only the censored, other labels mean the opposite, unless they are blank or deny it.
coded_outcomes <- function(labels, codes, header) {
  listed <- rep(names(codes), lengths(codes))
  outcome <- listed[match(comparable_codes(labels), unlist(lapply(codes, comparable_codes)))]
  unlisted <- setdiff(c("failed", "censored"), listed)
  is_open <- is.na(outcome)
  if (length(unlisted) == 2) {
    outcome[is_open] <- plain_outcomes(labels, header, is_status = TRUE)[is_open]
  } else if (length(unlisted) == 1 && !all(is_open)) {
    outcome[is_open & nzchar(labels) & worded_outcomes(labels) %in% c(NA, unlisted)] <- unlisted
  }
  outcome
}

# A finder for find_roles(): a column headed as the status, or else one that can only be that.
find_status <- function(sheet, roles, vacant) {
  if (!vacant("status", outcome_roles)) {
    return(NULL)
  }
  spare <- spare_columns(sheet, roles)
  found <- spare[header_key(sheet$header[spare]) %in% role_headers$status]
  is_headed <- length(found) > 0
  if (!is_headed) found <- Filter(function(column) reads_as_status(sheet, column), spare)
  if (length(found) > 1) {
    # Columns that agree are no rivals, and one of failure modes is better kept for what it is.
    found <- found[order(is_mode_header(sheet$header[found]))]
    found <- found[!duplicated(lapply(found, function(column) {
      labels <- cell_labels(sheet, column)
      plain_outcomes(levels(labels), sheet$header[column], is_headed)[labels]
    }))]
  }
  only_column(sheet, found, "status")
}

reads_as_status <- function(sheet, column) {
  header <- sheet$header[column]
  is_hinted <- has_words(header, status_words)
  if (has_words(header, entry_words) || (!is_hinted && holds_numbers(column, sheet))) {
    return(FALSE)
  }
  labels <- levels(cell_labels(sheet, column))
  outcome <- plain_outcomes(labels, header, is_status = FALSE)
  # Left and right alone may be the sides of a machine.
  is_telling <- any(outcome %in% c("failed", "interval")) && length(unique(outcome)) > 1
  !anyNA(outcome) && (is_hinted || (is_telling && !has_words(header, covariate_words)))
}

# Each row's outcome, from the `status` of `roles`.
row_outcomes <- function(sheet, roles, request) {
  column <- roles$status
  header <- sheet$header[column]
  labels <- cell_labels(sheet, column)
  codes <- request[["codes"]]
  refuse <- function(bad, problem, remedies = code_remedies(sheet, roles, column)) {
    refuse_cells(sheet, column, bad, problem, remedies)
  }
  outcome <- if (is.null(codes)) {
    plain_outcomes(levels(labels), header, is_status = TRUE)[labels]
  } else {
    coded_outcomes(levels(labels), codes, header)[labels]
  }
  if (identical(levels(labels), "")) refuse(is.na(outcome), "Fill it in.")
  refuse(is.na(outcome), "`codes` must say whether such a unit failed.")
  if (is.null(codes) && all(comparable_codes(levels(labels)) %in% 0:1)) {
    check_coding(sheet, roles, outcome)
  }
  outcome
}

# A legend such as "Status (1 = censored)".
reversed_legend <- paste0(
  "(1|true)[^\\w,;]+((if|for|is|right)\\W+)*(cens|susp|alive|surviv|still|running|working)|",
  "(0|false)[^\\w,;]+((if|for|is)\\W+)*(fail|dead|death|died|event)|",
  "[([,;] *((right.)?cens|susp|alive)\\w* *[=:] *1|[([] *censored\\W*[])]"
)

has_reversed_legend <- function(sheet, column) {
  text <- c(sheet$header[column], grep("[=:]", sheet[["title"]], value = TRUE))
  any(grepl(reversed_legend, text, ignore.case = TRUE, perl = TRUE))
}

# Asks if each row's `outcome` (character), read from 0 and 1 or truth values, may be wrong.
check_coding <- function(sheet, roles, outcome) {
  column <- roles$status
  name <- sheet$header[column]
  times <- rough_times(sheet, roles)
  question <- function(...) ask_user(code_remedies(sheet, roles, column), ...)
  if (affirmed_outcome(name) %in% "censored") {
    if (seem_left_censored(sheet, roles, outcome == "censored")) {
      question("The censored units of column `", name, "` are the smaller, as if left-censored.")
    }
  } else if (has_reversed_legend(sheet, column)) {
    question("The legend of column `", name, "` describes a reversed coding.")
  } else if (are_tied_last(times, outcome == "failed")) {
    question("The failures of column `", name, "` all share the last time, as survivors would.")
  }
}

# A limit of detection censors small values. `is_censored` (logical) has an entry for each row.
seem_left_censored <- function(sheet, roles, is_censored) {
  times <- rough_times(sheet, roles)
  is_time <- any(is_lifetime_header(sheet$header[roles[["value"]]]))
  are_smaller <- isTRUE(stats::median(times[is_censored]) < stats::median(times[!is_censored]))
  are_tied_last(-times, is_censored) || (!is_time && are_smaller && sum(is_censored) > 1)
}

# Whether the `chosen` (logical) rows, several but not all, alone have the greatest of `times`.
are_tied_last <- function(times, chosen) {
  sum(chosen) > 1 && sum(!chosen) > 1 && !anyNA(times) &&
    all(times[chosen] == max(times)) && mean(times[!chosen] < max(times)) > 0.5
}

# The lifetimes as far as they can be read, to judge other columns by; NA where they cannot.
rough_times <- function(sheet, roles) {
  read <- function(role) {
    numbers <- if (!is.null(roles[[role]])) numbers_or_null(sheet, roles[[role]])
    if (is.null(numbers)) rep(NA_real_, length(sheet$rows)) else numbers
  }
  if (!is.null(sheet[["lifetimes"]])) {
    return(sheet$lifetimes)
  }
  if ("value" %in% names(roles)) {
    return(read("value"))
  }
  upper <- read("upper")
  pmax(read("lower"), replace(upper, upper == Inf, NA), na.rm = TRUE)
}

# Marks on a number, as in "1560+" or "<5", that say how it is censored.
censoring_marks <- "^[<>](?=.*[0-9])|(?<=[0-9]) ?[+*]$"

without_marks <- function(text) trimws(gsub(censoring_marks, "", text, perl = TRUE))

# `sheet` with any marks on the values in `column` taken off, and read as each row's `outcome` under
# `codes` (list or NULL).
without_value_marks <- function(sheet, column, codes) {
  cells <- sheet$cells[[column]]
  if (is.factor(cells)) cells <- as.character(cells)
  text <- if (is.character(cells) || is.list(cells)) cell_text(cells)
  is_marked <- grepl(censoring_marks, text, perl = TRUE)
  if (!any(is_marked)) {
    return(sheet)
  }
  marks <- trimws(regmatches(text, regexpr(censoring_marks, text, perl = TRUE)))
  outcome <- rep("failed", length(text))
  outcome[is_marked] <- c(rep(names(codes), lengths(codes)), NA)[match(marks, unlist(codes))]
  usual <- split(unique(marks), ifelse(unique(marks) == "<", "left", "censored"))
  refuse_cells(
    sheet, column, is.na(outcome), "`codes` must say what its mark means.",
    list(code_remedy(sheet$header[column], NULL, usual))
  )
  sheet$cells[[column]] <- replace(cells, is_marked, without_marks(text[is_marked]))
  replace(sheet, c("outcome", "has_marks"), list(outcome, TRUE))
}

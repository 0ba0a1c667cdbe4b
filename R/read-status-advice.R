# The likely `codes` for a column whose labels do not explain themselves. They are only suggested.
# Arguments are as in read-status.R.

# The likeliest outcome of each of `labels` by custom. With `is_reversed` (flag), yes is censored.
customary_outcomes <- function(labels, is_reversed, has_bounds) {
  words <- comparable_codes(labels)
  customs <- c(
    l = "left", "<" = "left", i = "interval", "-1" = "left",
    if (is_reversed) c("0" = "failed", no = "failed", n = "failed"),
    if (is_reversed) c("1" = "censored", yes = "censored", y = "censored"),
    # The codes of SurPyval, and of survival::Surv().
    if (has_bounds) c("2" = if (is_reversed) "interval" else "left", "3" = "interval"),
    if (setequal(words, 1:2)) c("1" = "censored")
  )
  outcome <- ifelse(is_doubtful(words), "censored", "failed")
  # A blank is whichever the other labels are not.
  if (is_reversed || any(outcome == "censored" & words != "")) outcome[words == ""] <- "failed"
  outcome[words %in% names(customs)] <- customs[words[words %in% names(customs)]]
  worded <- worded_outcomes(labels)
  ifelse(is.na(worded), outcome, worded)
}

# The ages of fewer units than this do not outweigh custom.
fewest_telling_rows <- 10

# The likeliest outcome of each level of `labels` (factor), the cells of `column`. Survivors tend to
# be the older units.
guess_outcomes <- function(sheet, roles, column, labels) {
  header <- sheet$header[column]
  has_legend <- has_reversed_legend(sheet, column)
  is_reversed <- any(suggests_censored(header), has_legend, "-1" %in% levels(labels))
  outcome <- customary_outcomes(levels(labels), is_reversed, "lower" %in% names(roles))
  if (has_words(header, "left")) outcome[outcome == "censored"] <- "left"
  times <- rough_times(sheet, roles)
  is_settled <- any(has_legend, !is.na(affirmed_outcome(header)), "left" %in% outcome)
  if (is_settled || anyNA(times) || nlevels(labels) < 2) {
    return(outcome)
  }
  survivor <- surviving_level(labels, times, header, is_needed = all(outcome == "failed"))
  if (length(survivor) > 0 && nlevels(labels) == 2) outcome[] <- "failed"
  replace(outcome, survivor, "censored")
}

# The level of `labels` (factor) that the `times` (numeric) point to as the survivors', or none.
# Weak evidence will do if one `is_needed` (flag).
surviving_level <- function(labels, times, header, is_needed) {
  is_last <- vapply(levels(labels), function(label) are_tied_last(times, labels == label), NA)
  oldest <- which.max(tapply(times, labels, mean))
  is_shown <- all(
    has_words(header, "censor\\w*"), length(times) >= fewest_telling_rows,
    unclass(labels)[which.max(times)] == oldest
  )
  utils::head(c(which(is_last), if (is_needed || is_shown) oldest), 1)
}

# A column with more labels than this is no list of codes.
most_codes <- 20

# The remedies that make `column` the status, with `codes` for its labels.
code_remedies <- function(sheet, roles, column) {
  name <- sheet$header[column]
  labels <- cell_labels(sheet, column)
  is_status <- identical(roles[["status"]], column)
  columns <- if (!is_status) c(status = name)
  none <- if (is_status) list(no_role_remedy(name, "status"))
  if (identical(levels(labels), "")) {
    return(none)
  }
  if (nlevels(labels) > most_codes || any(is_date_text(levels(labels)))) {
    unfailed <- utils::head(levels(labels)[is_doubtful(levels(labels))], most_codes)
    codes <- list(censored = typed_codes(unfailed))
    return(c(if (length(unfailed) > 0) list(code_remedy(name, columns, codes)), none))
  }
  guess <- guess_outcomes(sheet, roles, column, labels)
  readings <- list(guess)
  if (seem_left_censored(sheet, roles, guess[labels] == "censored")) {
    left <- list(replace(guess, guess == "censored", "left"))
    readings <- if (affirmed_outcome(name) %in% "censored") c(left, readings) else c(readings, left)
  }
  # Any one label may be the failure, unless it is a word that denies it.
  may_fail <- !worded_outcomes(levels(labels)) %in% c("censored", "left", "interval") &
    (nlevels(labels) == 2 | nchar(levels(labels)) == 1 | !is_doubtful(levels(labels)))
  if (nlevels(labels) <= columns_offered) {
    only <- function(i) replace(rep("censored", nlevels(labels)), i, "failed")
    readings <- c(readings, lapply(which(may_fail), only))
  }
  remedies <- lapply(unique(readings), function(outcome) {
    codes <- split(levels(labels), factor(outcome, outcomes), drop = TRUE)
    code_remedy(name, columns, lapply(codes, typed_codes))
  })
  c(remedies, none)
}

# `labels` as the user would give them in `codes`.
typed_codes <- function(labels) {
  labels <- sort(replace(labels, labels == "", NA), na.last = TRUE, method = "radix")
  if (all(grepl("^-?[0-9]{1,9}$", labels) | is.na(labels))) as.double(labels) else labels
}

# `name` (string) is the status column's header; `columns` and `codes` are the arguments.
code_remedy <- function(name, columns, codes) {
  meanings <- c(
    failed = "failed", censored = "right-censored", left = "left-censored",
    interval = "interval-censored"
  )
  shown <- vapply(codes, function(code) {
    enumerate(ifelse(is.na(code), "a blank", vapply(code, describe_value, "")), "", "or")
  }, "")
  condition <- paste0("`", name, "` has ", toString(paste(shown, "for", meanings[names(codes)])))
  remedy(condition, columns = columns, codes = codes)
}

# Lives that a table gives by the dates on which they began and ended.

# The places of the year, the month and the day among a date's three parts.
date_orders <- list(dmy = c(3, 2, 1), mdy = c(3, 1, 2), ymd = c(1, 2, 3))

# Three parts, of which one may name the month, and perhaps a time of day.
date_pattern <- local({
  part <- paste0("([0-9]{1,4}|", any_of(paste0(month.abb, "[a-z]*")), ")")
  clock <- "(?:[ T]+([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:[.][0-9]+)?))? ?([ap]m|z|utc)?)?"
  paste0("(?i)^", part, "[-/. ]+", part, "[-/., ]+", part, clock, "$")
})

is_date_text <- function(text) grepl(date_pattern, text, perl = TRUE) & !is_numeral(text)

holds_dates <- function(column, sheet) {
  cells <- sheet$cells[[column]]
  !is.numeric(cells) && isTRUE(mean(is_date_text(first_filled(cells))) >= 0.5)
}

check_until <- function(until) {
  is_valid <- is.character(until) || is.numeric(until) || inherits(until, c("Date", "POSIXt"))
  if (!is_valid || length(until) != 1 || is.na(until)) {
    abort_argument("until", "one date, such as \"2022-06-30\", or a header", until)
  }
  if (is.numeric(until)) check_number(until, "until") else date_text(until)
}

# `cells` (a column) as text. A time of day is the clock's, whatever its zone.
date_text <- function(cells) {
  if (inherits(cells, "POSIXt")) cells <- format(cells, "%Y-%m-%d %H:%M:%OS3")
  sub("^((?:19|20)[0-9]{2})([01][0-9])([0-3][0-9])$", "\\1-\\2-\\3", cell_text(cells), perl = TRUE)
}

# The days since 1970 of each `text` (character), or NA if it is no date. `order` (a name of
# `date_orders`) applies unless a long year comes first or the month is named.
parse_days <- function(text, order) {
  text[!is_date_text(text)] <- NA
  group <- function(i) tolower(sub(date_pattern, paste0("\\", i), text, perl = TRUE))
  parts <- cbind(group(1), group(2), group(3))
  named <- array(match(substr(parts, 1, 3), tolower(month.abb)), dim(parts))
  orders <- rep(order, length(text))
  if (order != "ymd") orders[!is.na(named[, 2])] <- "dmy"
  orders[!is.na(named[, 1])] <- "mdy"
  orders[which(nchar(parts[, 1]) == 4)] <- "ymd"
  places <- do.call(rbind, date_orders)[orders, , drop = FALSE]
  part <- function(i, from = parts) from[cbind(seq_along(text), places[, i])]
  month <- ifelse(is.na(part(2, named)), part(2), part(2, named))
  format <- ifelse(nchar(part(1)) %in% 4, "%Y-%m-%d", "%y-%m-%d")
  day <- as.Date(paste(part(1), month, part(3), sep = "-"), format)
  day[which(nchar(part(3)) > 2 | !nchar(part(1)) %in% c(2, 4))] <- NA
  clock <- function(i) as.double(sub("^$", "0", group(i)))
  is_half_day <- group(7) %in% c("am", "pm")
  hour <- ifelse(is_half_day, clock(4) %% 12 + 12 * (group(7) == "pm"), clock(4))
  as.double(day) + (3600 * hour + 60 * clock(5) + clock(6)) / seconds_in[["days"]]
}

# The one order under which all of `text` (character) are dates, or the likeliest if none does.
find_date_order <- function(text) {
  text <- unique(text[is_date_text(text)])
  readings <- lapply(names(date_orders), parse_days, text = text)
  unread <- vapply(readings, function(days) sum(is.na(days)), 0)
  fitting <- which(unread == min(unread))
  # A short year is seldom first, except between dashes.
  is_dashed <- any(grepl("^[0-9]{2}-[0-9]", text))
  if (!is_dashed && length(fitting) > 1) fitting <- fitting[names(date_orders)[fitting] != "ymd"]
  differ <- which(readings[[fitting[1]]] != readings[[fitting[min(2, length(fitting))]]])
  if (length(differ) > 0) {
    conditions <- paste("the", c("day", "month", "year"), "comes first")
    remedies <- Map(remedy, conditions[fitting], date_order = names(date_orders)[fitting])
    ask_user(
      unname(remedies), "The date ", describe_value(text[differ[1]]), " does not show the order ",
      "of its day, month and year, and no other date does."
    )
  }
  names(date_orders)[fitting[1]]
}

start_date_words <- "service|install\\w*|start\\w*|begin|commission\\w*|entry|on|in|from|ship\\w*"

# The part of find_span() for dates: one column says when service began, and one when it failed.
find_dates <- function(sheet, roles, vacant) {
  dates <- Filter(function(column) holds_dates(column, sheet), spare_columns(sheet, roles))
  is_end <- has_words(sheet$header[dates], failure_words) |
    ("status" %in% names(roles) & has_words(sheet$header[dates], "end"))
  is_start <- has_words(sheet$header[dates], start_date_words) & !is_end
  if (vacant("value", "start", "end") && length(dates) == 2 && any(is_start) && any(is_end)) {
    list(start = dates[is_start], end = dates[is_end])
  }
}

# The ways to take the start and the end from the sheet's dates.
date_remedies <- function(sheet, roles) {
  dates <- Filter(function(column) holds_dates(column, sheet), spare_columns(sheet, roles))
  header <- sheet$header[dates]
  start <- c(sheet$header[roles[["start"]]], header[order(!has_words(header, start_date_words))])[1]
  header <- setdiff(header, start)
  ends <- c(sheet$header[roles[["end"]]], header[order(!has_words(header, failure_words))])
  if (!is.na(start)) lapply(utils::head(ends, columns_offered), start_and_end_remedy, start = start)
}

# `start` and `end` (strings) are headers.
start_and_end_remedy <- function(start, end) {
  role_remedy(paste0("lives run from `", start, "` to `", end, "`"), start = start, end = end)
}

# `sheet` with the `lifetimes` from its start to its end, and with each row's `outcome`.
with_elapsed_times <- function(sheet, roles, request) {
  clock <- read_clock(sheet, roles, request)
  refuse_cells(sheet, roles$start, is.na(clock$start), "Fill it in, or delete the row.")
  is_open <- is.na(clock$end)
  if (is.null(sheet[["outcome"]])) sheet$outcome <- ifelse(is_open, "censored", "failed")
  refuse_cells(sheet, roles$end, is_open & sheet$outcome != "censored", "A failure needs its date.")
  refuse_cells(sheet, roles$end, clock$end < clock$start, "It is earlier than the start.")
  if (is.null(roles[["until"]])) check_last_seen(sheet, roles, is_open)
  if (is.null(request[["until"]])) {
    last <- max(clock$start, clock$end, na.rm = TRUE)
    if (clock$has_dates) last <- format(.Date(ceiling(last)))
    condition <- paste("the records end at", last, "(change this if they end later)")
    refuse_cells(
      sheet, roles$end, is_open, "`until` must say when such a unit was last known to be running.",
      list(remedy(condition, until = last))
    )
  } else {
    until <- clock$until
    refuse_cells(sheet, roles$end, is_open & is.na(until), "Its `until` is empty too.")
    refuse_cells(sheet, roles$start, clock$start > until, "It is later than `until`.")
    is_late <- is.null(roles[["until"]]) & floor(clock$end) > until
    refuse_cells(sheet, roles$end, is_late, "It is later than `until`.")
    clock$end[is_open] <- rep_len(until, length(is_open))[is_open]
  }
  sheet$lifetimes <- clock$end - clock$start
  if (clock$has_dates) sheet$unit <- "days"
  sheet
}

# A spare column may say when the units without an end, for which `is_open` (logical) holds, left.
check_last_seen <- function(sheet, roles, is_open) {
  spare <- spare_columns(sheet, roles)
  words <- any_of(censoring_words, "(remov|retir|scrap|withdr)\\w*|last|seen|end|until|as of")
  headed <- spare[has_words(sheet$header[spare], words)]
  for (column in Filter(function(column) holds_dates(column, sheet), headed)) {
    name <- sheet$header[column]
    refuse_cells(
      sheet, column, is_open & !is_blank(cell_text(sheet$cells[[column]])),
      "That may be when the unit was last known to be running.",
      list(
        remedy(paste0("`", name, "` says so"), until = name),
        remedy(paste0("`", name, "` is something else"), ignore = name)
      )
    )
  }
}

# The list `start`, `end`, `until` (numbers, NA for a blank) and `has_dates`, which makes them days.
read_clock <- function(sheet, roles, request) {
  columns <- unlist(roles[intersect(c("start", "end", "until"), names(roles))])
  until <- if (is.null(roles[["until"]])) request[["until"]]
  text <- lapply(columns, function(column) date_text(sheet$cells[[column]]))
  has_dates <- any(is_date_text(text$start))
  if (has_dates) {
    order <- request[["date_order"]]
    if (is.null(order)) order <- find_date_order(c(unlist(text), date_text(until)))
    clock <- Map(columns, text, f = function(column, text) {
      days <- parse_days(unique(text), order)[match(text, unique(text))]
      refuse_cells(
        sheet, column, is.na(days) & !is_blank(text),
        "It must be a date, such as 2021-03-31, or else be empty."
      )
      days
    })
  } else {
    clock <- lapply(columns, cell_numbers, sheet = sheet)
  }
  if (!is.null(until)) {
    clock$until <- if (has_dates) parse_days(date_text(until), order) else until
    if (!is_number(clock$until)) {
      kind <- if (has_dates) "a date such as \"2022-06-30\"" else "a number, as the start is"
      abort_argument("until", paste0(kind, ", or a header"), until)
    }
  }
  c(clock, has_dates = has_dates)
}

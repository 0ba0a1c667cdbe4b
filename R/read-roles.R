# Which column of a sheet plays which role. `roles` is a list of positions, named by role, and
# `request` comes from new_request().

# The user's choices, then the roles that headers and contents agree on.
find_roles <- function(sheet, request) {
  columns <- request[["columns"]]
  chosen <- columns[!is.na(columns)]
  roles <- lapply(as.list(chosen), named_column, sheet$header)
  if (isTRUE(request[["until"]] %in% sheet$header)) {
    roles$until <- match(request[["until"]], sheet$header)
  }
  if (anyDuplicated(roles)) abort_input("`columns` gives one column two roles. Give each its own.")
  vacant <- function(...) !any(c(...) %in% c(names(roles), names(columns)))
  # Each finder offers columns for roles, and gets those that are still vacant.
  for (find in list(find_by_header, find_status, find_bounds, find_value, find_span, find_count)) {
    if (length(roles) == length(sheet$header)) break
    roles <- c(roles, find(sheet, roles, vacant))
  }
  roles <- with_record_roles(sheet, roles, request)
  if (!has_lifetimes(roles)) ask_for_lifetimes(sheet, roles)
  roles
}

has_lifetimes <- function(roles) {
  has <- function(...) all(c(...) %in% names(roles))
  has("value") || has("lower", "upper") || has("start", "end") || has("failed", "censored")
}

# The positions of the columns without a role.
spare_columns <- function(sheet, roles) setdiff(seq_along(sheet$header), unlist(roles))

spare_numbers <- function(sheet, roles) {
  Filter(function(column) holds_numbers(column, sheet), spare_columns(sheet, roles))
}

# The position in `header` (character) of the user's `name` (string).
named_column <- function(name, header) {
  found <- which(header == name)
  if (length(found) == 0) found <- which(plain_name(header) == plain_name(name))
  if (length(found) == 0) abort_input("There is no column `", name, "`.")
  if (length(found) > 1) {
    abort_input("`", name, "` may mean ", enumerate(header[found], last = "or"), ". Spell it out.")
  }
  found
}

# `found` (positions) are the candidates for `role` (string). Gives roles with one entry, or none.
only_column <- function(sheet, found, role) {
  if (length(found) > 1) {
    remedies <- lapply(sheet$header[found], function(name) {
      remedy(paste0("it is `", name, "`"), columns = stats::setNames(name, role))
    })
    rivals <- describe_header(sheet$header[found])
    ask_user(remedies, "Columns ", rivals, " could each be the `", role, "`.")
  }
  stats::setNames(as.list(found), rep(role, length(found)))
}

# The finders. `vacant` is a function that tells whether the roles given to it are all to be found.

find_by_header <- function(sheet, roles, vacant) {
  keys <- replace(header_key(sheet$header), unlist(roles), "")
  if (setequal(keys, c("x", "r"))) keys[keys == "r"] <- "removed"
  wanted <- c("rank", "set_size", "rho", "removed", "lower", "upper", "entry", "qty")
  found <- do.call(c, lapply(Filter(vacant, wanted), function(role) {
    only_column(sheet, which(keys %in% role_headers[[role]]), role)
  }))
  # Elsewhere these headers are ordinary.
  has <- function(role) role %in% names(c(roles, found))
  wanted <- c(if (has("rank")) c("from_set", "stages"), if (has("removed")) "group_size")
  for (role in Filter(vacant, wanted)) {
    found <- c(found, only_column(sheet, which(keys %in% role_headers[[role]]), role))
  }
  if (!is.null(found$entry)) check_row_numbers(sheet, found$entry, "entry")
  found
}

# "X" is what `read.csv()` calls a column of row names, and "Record" or "Entry" may number rows too.
check_row_numbers <- function(sheet, column, role) {
  numbers <- numbers_or_null(sheet, column)
  if (counts_rows(numbers) && numbers[1] == 1) {
    name <- sheet$header[column]
    ask_user(
      list(
        remedy(paste0("`", name, "` numbers the rows"), ignore = name),
        remedy(paste0("it is the `", role, "` all the same"), columns = stats::setNames(name, role))
      ),
      "Column `", name, "` only counts the rows."
    )
  }
}

# Two headers that differ only in their side, as "Hours lower" and "Hours upper" do.
find_bounds <- function(sheet, roles, vacant) {
  if (!vacant("lower", "upper", "start", "end") || length(spare_columns(sheet, roles)) < 2) {
    return(NULL)
  }
  spare <- spare_columns(sheet, roles)
  header <- sheet$header[spare]
  # Weibull++ heads its bounds "Last Inspected" and "State End Time".
  pair <- match(c("lastinspected", "stateendtime"), header_key(header))
  if (anyNA(pair)) pair <- paired_headers(header, side_words)
  if (is.null(pair) || !any(vapply(spare[pair], holds_numbers, NA, sheet))) {
    return(NULL)
  }
  # Beside the lifetimes, such a pair more likely bounds something else.
  has_value <- "value" %in% names(roles) || any(is_value_header(header[-pair]))
  if (!has_value) list(lower = spare[pair[1]], upper = spare[pair[2]])
}

# The positions of the only two of `header` (character) that are the same but for having one each
# of the two `sides` (list of words); or NULL.
paired_headers <- function(header, sides) {
  stems <- lapply(sides, function(words) {
    stem <- plain_name(sub(whole_words(words), "", header_phrase(header), perl = TRUE))
    replace(stem, !has_words(header, words), NA)
  })
  partner <- match(stems[[1]], stems[[2]], incomparables = NA)
  first <- which(partner != seq_along(partner))
  if (length(first) == 1) c(first, partner[first])
}

# A start and an end, where they can mean only one thing.
find_span <- function(sheet, roles, vacant) {
  if (has_lifetimes(roles)) {
    return(NULL)
  }
  dates <- find_dates(sheet, roles, vacant)
  spare <- spare_numbers(sheet, roles)
  pair <- spare[paired_headers(sheet$header[spare], span_words)]
  if (any(length(dates) > 0, length(pair) == 0, !vacant("value", "entry", "lower", "upper"))) {
    return(dates)
  }
  has_status <- "status" %in% names(roles)
  if (has_status && is_counting_process(sheet, pair)) {
    list(entry = pair[1], value = pair[2])
  } else if (!has_status && are_inspections(sheet, pair)) {
    list(lower = pair[1], upper = pair[2])
  }
}

# In survival's start and stop, as against a calendar's, some unit starts at 0. `pair` holds the
# positions of the two columns, here and below.
is_counting_process <- function(sheet, pair) {
  has_words(sheet$header[pair[2]], "t?stop|exit") && 0 %in% numbers_or_null(sheet, pair[1])
}

# Minitab's intervals have a count, and mostly start where another ends.
are_inspections <- function(sheet, pair) {
  starts <- stats::na.omit(numbers_or_null(sheet, pair[1]))
  any(header_key(sheet$header) %in% count_headers) &&
    length(starts) > 0 && mean(starts %in% numbers_or_null(sheet, pair[2])) >= 0.5
}

find_count <- function(sheet, roles, vacant) {
  if (!vacant("qty", outcome_roles)) {
    return(NULL)
  }
  spare <- spare_columns(sheet, roles)
  header <- sheet$header[spare]
  found <- spare[header_key(header) %in% count_headers & !has_physical_unit(header)]
  # A frequency with a few levels may be that of a load, and one with fractions a share.
  is_count <- vapply(found, function(column) {
    numbers <- numbers_or_null(sheet, column)
    is_frequency <- startsWith(header_key(sheet$header[column]), "freq")
    !is_frequency || (are_whole(numbers) && (min(numbers) <= 1 || !has_few_levels(numbers)))
  }, NA)
  only_column(sheet, found[is_count], "qty")
}

# `roles` with those of records, if the table holds records. Elsewhere their headers are ordinary.
with_record_roles <- function(sheet, roles, request) {
  own <- setdiff(kind_roles$records, "value")
  keys <- replace(header_key(sheet$header), unlist(roles), "")
  found <- lapply(role_headers[setdiff(own, names(request[["columns"]]))], function(headers) {
    which(keys %in% headers)
  })
  found <- found[lengths(found) > 0]
  # Without the other, either is more likely a name or a serial number.
  labels <- c("series", "index")
  if (!all(labels %in% names(c(roles, found)))) found[labels] <- NULL
  found <- c(roles, found)
  if (!are_records(sheet, found, request) || any(c("rank", "removed", "lower") %in% names(roles))) {
    return(roles[!names(roles) %in% own])
  }
  do.call(c, unname(Map(only_column, list(sheet), found, names(found))))
}

are_records <- function(sheet, roles, request) {
  has <- function(role) role %in% names(roles)
  is_typed <- has("type") &&
    ((has("k") && !has("status")) || all(cell_words(sheet, roles$type[1]) %in% c("upper", "lower")))
  is_typed || "type" %in% names(request) ||
    identical(header_key(sheet$header[roles[["value"]]]), "record")
}

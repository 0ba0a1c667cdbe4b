# The likely readings of a table in which no header says where the lifetimes are. Arguments are as
# in read-roles.R.

# So many columns are offered for one role.
columns_offered <- 4

ask_for_lifetimes <- function(sheet, roles) {
  numbers <- spare_numbers(sheet, roles)
  header <- sheet$header[numbers]
  is_timed <- has_words(header, any_of(unit_words, vague_lifetime_words))
  lists <- if (!any(is_timed)) list_remedies(sheet, numbers)
  variety <- vapply(numbers, function(column) {
    values <- numbers_or_null(sheet, column)
    if (counts_rows(sort(values))) 0 else length(unique(values)) / length(sheet$rows)
  }, 0)
  merit <- variety + 2 * is_timed -
    has_words(header, any_of(bookkeeping_words, covariate_words, count_words, status_words))
  is_offered <- is.null(lists) & merit > max(merit, -Inf) - 1.5
  offered <- utils::head(header[is_offered][order(-merit[is_offered])], columns_offered)
  values <- lapply(offered, function(name) {
    role_remedy(paste0("`", name, "` holds the lifetimes"), value = name)
  })
  spans <- span_remedies(sheet, roles, c(roles[["lower"]], numbers, roles[["upper"]]))
  dates <- date_remedies(sheet, roles)
  is_paired <- length(paired_headers(header, span_words)) > 0 ||
    (!any(is_timed) && length(numbers) <= most_unknown_columns)
  numeric <- if (is_paired) c(lists, spans, values) else c(lists, values, spans)
  remedies <- if (any(is_timed)) c(numeric, dates) else c(dates, numeric)
  ask_user(remedies, "No header says which column holds the lifetimes.")
}

# The ways to read two of the `candidates` (positions) of which the first never exceeds the second.
span_remedies <- function(sheet, roles, candidates) {
  pair <- candidates[paired_headers(sheet$header[candidates], span_words)]
  if (length(pair) == 0) pair <- ordered_neighbours(sheet, candidates)
  if (length(pair) == 0) {
    return(NULL)
  }
  name <- sheet$header[pair]
  bounds <- bounds_remedy(name[1], name[2])
  ages <- entry_and_exit_remedy(name[1], name[2])
  has_status <- "status" %in% names(roles) || any(has_words(sheet$header, status_words))
  remedies <- list(bounds, ages, start_and_end_remedy(name[1], name[2]))
  if (has_status && all(is_closed_end(sheet, pair[2]))) remedies[c(2, 3, 1)] else remedies
}

# The first two neighbours among `candidates` (positions) that look like two times of each unit.
ordered_neighbours <- function(sheet, candidates) {
  numbers <- lapply(candidates, numbers_or_null, sheet = sheet)
  is_time <- vapply(numbers, function(x) !counts_rows(x) && !all(x %in% c(0:2, NA)), NA)
  is_pair <- function(i) all(is_time[i + 0:1]) && always_precedes(numbers[[i]], numbers[[i + 1]])
  candidates[Find(is_pair, seq_along(candidates[-1])) + 0:1]
}

# Ranked sets, records and progressive tests from a sheet, its `roles` and the user's `request`.

# The user's argument for `role` (string), else what `read` (function) finds in its column, else
# `otherwise`, which is evaluated only then.
sheet_setting <- function(sheet, roles, request, role, read, otherwise = NULL) {
  if (role %in% names(request)) {
    request[[role]]
  } else if (role %in% names(roles)) {
    read(sheet, roles[[role]])
  } else {
    otherwise
  }
}

# A legend such as "Rank (1 = largest)".
descending_legend <- paste0(
  "1\\W+((for|is|the)\\W+)*(larg|big|high|tall|long|heav|max)|descending|",
  "(largest|biggest|highest|tallest|longest) *(first|[=:] *1)"
)

sheet_ranked_sets <- function(sheet, roles, request) {
  setting <- function(...) sheet_setting(sheet, roles, request, ...)
  name <- sheet$header[roles$rank]
  if (grepl(descending_legend, name, ignore.case = TRUE, perl = TRUE)) {
    abort_input(
      "The header `", name, "` describes a reversed coding: rank 1 must be the smallest of its ",
      "set. Recode the column and correct its header."
    )
  }
  x <- cell_values(sheet, roles$value)
  set_size <- setting(
    "set_size", function(...) cell_counts(..., max = limits$set_size),
    ask_for_set_size(sheet, roles$rank, x)
  )
  if (setequal(sheet$header, c("ID", "rank", "y")) && !"rho" %in% settled_roles(request)) {
    ask_for_rho("generalRSS ranks such a table by an auxiliary variable")
  }
  rank <- cell_counts(sheet, roles$rank, max = limits$set_size)
  set_size <- check_ranks(1, set_size, length(x))$set_size
  beyond <- rank > set_size
  refuse_cells(
    sheet, roles$rank, beyond, paste0("It exceeds the set size (", set_size[beyond][1], ").")
  )
  status <- sheet_status(sheet, roles, "A ranked unit")
  rss_data(
    x, rank, set_size, setting("rho", cell_constant, 1), status, setting("from_set", cell_labels),
    setting("stages", cell_constant, 1)
  )
}

# Whether each row is a failure, or NULL if the table does not say. `what` (string) is a row.
sheet_status <- function(sheet, roles, what) {
  outcome <- sheet[["outcome"]]
  refuse_cells(
    sheet, c(roles[["status"]], roles$value)[1], outcome %in% c("left", "interval"),
    paste(what, "can only have failed or be right-censored.")
  )
  if (!is.null(outcome)) outcome == "failed"
}

# `column` is a position.
cell_labels <- function(sheet, column) {
  labels <- cell_text(sheet$cells[[column]])
  refuse_cells(sheet, column, is_blank(labels), "Every row needs its label.")
  labels
}

# `column` holds the ranks of the values `x` (numeric).
ask_for_set_size <- function(sheet, column, x) {
  rank <- numbers_or_null(sheet, column)
  remedies <- list(remedy("the ranks only put the rows in order", columns = c(rank = NA)))
  if (are_whole(rank)) {
    in_sets <- list(remedy(paste("sets held", count_of(max(rank), "unit")), set_size = max(rank)))
    is_one_ranking <- !anyDuplicated(rank) && !is.unsorted(x[order(rank)])
    remedies <- if (is_one_ranking) c(remedies, in_sets) else c(in_sets, remedies)
  }
  ask_user(remedies, "The table does not say how many units were ranked in a set. Give `set_size`.")
}

sheet_records <- function(sheet, roles, request) {
  setting <- function(...) sheet_setting(sheet, roles, request, ...)
  x <- cell_values(sheet, roles$value)
  times <- setting("times", cell_counts)
  type <- setting("type", cell_record_type, record_direction(x, times))
  type <- check_choice(type, "type", c("upper", "lower"))
  if (any(c("series", "index") %in% names(roles))) {
    return(record_data(
      x, type, setting("k", cell_constant, 1), times, setting("n", cell_counts),
      setting("series", cell_labels), setting("index", cell_counts)
    ))
  }
  refuse_cells(
    sheet, roles$value, c(FALSE, if (type == "upper") diff(x) < 0 else diff(x) > 0),
    paste("It is no", type, "record after the row above. List records in the order observed.")
  )
  n <- setting("n", cell_constant)
  # A table with a `type` column is a sample's own, in which a missing `n` is meant.
  if (!is.null(times) && is.null(n) && !"type" %in% names(roles)) {
    ask_user(
      list(remedy("observation stopped at the last record", n = max(times))),
      "The table does not record the length of the series. Give `n`."
    )
  }
  record_data(x, type, setting("k", cell_constant, 1), times, n)
}

cell_record_type <- function(sheet, column) {
  is_type <- cell_words(sheet, column) %in% c("upper", "lower")
  refuse_cells(sheet, column, !is_type, "It must be \"upper\" or \"lower\".")
  cell_constant(sheet, column, cell_words)
}

# Without `times`, upper records listed newest first would pass for lower ones.
record_direction <- function(x, times) {
  if (length(x) == 1 || is.null(times)) {
    remedies <- lapply(if (is.unsorted(x)) "lower" else c("upper", "lower"), function(type) {
      remedy(paste("they are", type, "records, in the order observed"), type = type)
    })
    ask_user(remedies, "The table does not say if its records are upper or lower. Give `type`.")
  }
  if (x[2] > x[1]) "upper" else "lower"
}

sheet_progressive <- function(sheet, roles) {
  x <- cell_values(sheet, roles$value)
  refuse_cells(
    sheet, roles$value, c(FALSE, diff(x) < 0),
    "It is earlier than the row above. List failures in the order observed."
  )
  progressive_data(
    x, cell_counts(sheet, roles$removed, min = 0),
    group_size = sheet_setting(sheet, roles, list(), "group_size", cell_constant, 1),
    status = sheet_status(sheet, roles, "A unit of a progressive test")
  )
}

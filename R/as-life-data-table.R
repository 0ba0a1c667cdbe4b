#' @rdname as_life_data
#' @export
as_life_data.data.frame <- function(x, ..., columns = NULL, # nolint: object_name_linter.
                                    set_size = NULL, rho = NULL, type = NULL, k = NULL, n = NULL) {
  check_no_dots(...)
  nested <- vapply(x, function(column) NCOL(column) != 1 || is.data.frame(column), NA)
  if (any(nested)) {
    abort_input(
      "Column `", names(x)[nested][1], "` is itself a table or a `Surv` object. Pass it alone, or ",
      "leave it out."
    )
  }
  sheet <- list(
    header = cell_text(names(x)), cells = unname(as.list(x)), rows = seq_len(nrow(x)), decimal = "."
  )
  given <- list(set_size = set_size, rho = rho, type = type, k = k, n = n)
  sheet_sample(sheet, check_columns(columns), given)
}

# The sample in `sheet`. `columns` (named character) and `given` (named list of arguments that take
# the place of columns) come from the user.
sheet_sample <- function(sheet, columns, given) {
  if (length(sheet$rows) == 0) abort_input("The table has no rows of data.")
  given <- Filter(Negate(is.null), given)
  pooling <- match(c("part", "kind"), header_key(sheet$header))
  if (!anyNA(pooling) && all(cell_words(sheet, pooling[2]) %in% names(kind_roles))) {
    return(pooled_sheet_sample(sheet, pooling, columns, given))
  }
  roles <- find_roles(sheet$header, columns)
  check_ambiguities(sheet, roles, c(names(columns), names(given)))
  kind <- sheet_kind(sheet, roles, given)
  check_roles_used(sheet$header, roles, given, kind)
  if (kind == "srs" && !"value" %in% names(columns)) check_values_alone(sheet, roles)
  sheet$usual_decimal <- shown_decimal(sheet, unlist(roles))
  sheet <- sheet_in_common_unit(sheet, roles)
  sample <- switch(kind,
    srs = repeat_rows(srs_data(cell_values(sheet, roles$value)), sheet, roles),
    rss = sheet_ranked_sets(sheet, roles, given),
    records = sheet_records(sheet, roles, given),
    progressive = sheet_progressive(sheet, roles),
    censored = repeat_rows(sheet_censored(sheet, roles), sheet, roles)
  )
  with_unit(sample, sheet[["unit"]])
}

# The inverse of `pooled_table()`. `pooling` holds the positions of `part` and `kind`.
pooled_sheet_sample <- function(sheet, pooling, columns, given) {
  part <- cell_counts(sheet, pooling[1])
  samples <- lapply(split(seq_along(part), part), function(rows) {
    piece <- keep_rows(sheet, rows)
    kind <- cell_constant(piece, pooling[2], cell_words)
    filled <- vapply(piece$cells, function(cells) !all(is_blank(cell_text(cells))), NA)
    unknown_rho <- kind == "rss" & header_key(piece$header) == "rho"
    piece <- keep_columns(piece, setdiff(which(filled | unknown_rho), pooling))
    sample <- sheet_sample(piece, columns, given)
    refuse_cells(
      keep_rows(sheet, rows), pooling[2], sample$parts[[1]]$kind != kind,
      "The columns that this kind of sample needs are empty. Fill them in."
    )
    sample
  })
  do.call(c, samples)
}

kind_roles <- list(
  srs = c("value", "qty"),
  rss = c("value", "rank", "set_size", "rho", "status"),
  records = c("value", "type", "k", "times", "n"),
  progressive = c("value", "removed"),
  censored = c("value", "status", "lower", "upper", "entry", "qty")
)

sheet_kind <- function(sheet, roles, given) {
  has <- function(...) c(...) %in% names(roles)
  if (all(has("lower", "upper"))) {
    return("censored")
  }
  if (!has("value")) {
    abort_input(
      "No column holds the values: the table has ", describe_header(sheet$header),
      ". Name one with `columns = c(value = \"...\")`."
    )
  }
  are_records <- "type" %in% names(given) || all(has("type", "k")) ||
    (has("type") && all(cell_words(sheet, roles$type) %in% c("upper", "lower"))) ||
    header_key(sheet$header[roles$value]) == "record"
  fits <- c(
    rss = has("rank"), progressive = has("removed"), records = are_records,
    censored = any(has("status", "entry")), srs = TRUE
  )
  names(which(fits))[1]
}

# A column or an argument that would change the likelihood must not be passed over.
check_roles_used <- function(header, roles, given, kind) {
  used <- kind_roles[[kind]]
  if (kind == "censored") {
    bounded <- all(c("lower", "upper") %in% names(roles))
    used <- setdiff(used, if (bounded) c("value", "status") else c("lower", "upper"))
  }
  reading <- paste("The table reads as", c(
    srs = "a simple random sample", rss = "a ranked set sample", records = "records",
    progressive = "a progressively censored sample", censored = "a censored sample"
  )[[kind]])
  role <- setdiff(names(roles), c(used, kind_roles$records))[1]
  if (!is.na(role)) {
    abort_input(
      reading, ", which has no use for column `", header[roles[[role]]], "`. Name any missing ",
      "column in `columns`, or leave this one out with `columns = c(", role, " = NA)`."
    )
  }
  argument <- setdiff(names(given), used)[1]
  if (!is.na(argument)) {
    abort_input(
      reading, ", which has no use for `", argument, "`. Name any missing column in `columns`."
    )
  }
}

# The user's argument for `role` (string), else what `read` (function) finds in its column, else
# `otherwise`, which is evaluated only then.
sheet_setting <- function(sheet, roles, given, role, read, otherwise = NULL) {
  if (role %in% names(given)) {
    given[[role]]
  } else if (role %in% names(roles)) {
    read(sheet, roles[[role]])
  } else {
    otherwise
  }
}

sheet_ranked_sets <- function(sheet, roles, given) {
  setting <- function(...) sheet_setting(sheet, roles, given, ...)
  x <- cell_values(sheet, roles$value)
  rank <- cell_counts(sheet, roles$rank, max = limits$set_size)
  set_size <- setting(
    "set_size", function(...) cell_counts(..., max = limits$set_size),
    abort_input("The table does not record how many units were ranked in a set. Give `set_size`.")
  )
  set_size <- check_ranks(1, set_size, length(x))$set_size
  beyond <- rank > set_size
  refuse_cells(
    sheet, roles$rank, beyond, paste0("It exceeds the set size (", set_size[beyond][1], ").")
  )
  rss_data(x, rank, set_size, setting("rho", cell_constant, 1), setting("status", cell_status))
}

sheet_records <- function(sheet, roles, given) {
  setting <- function(...) sheet_setting(sheet, roles, given, ...)
  x <- cell_values(sheet, roles$value)
  times <- setting("times", cell_counts)
  type <- setting("type", cell_record_type, record_direction(x, times))
  type <- check_choice(type, "type", c("upper", "lower"))
  refuse_cells(
    sheet, roles$value, c(FALSE, if (type == "upper") diff(x) < 0 else diff(x) > 0),
    paste("It is no", type, "record after the row above. List records in the order observed.")
  )
  n <- setting("n", cell_constant)
  # A table with a `type` column is a sample's own, in which a missing `n` is meant.
  if (!is.null(times) && is.null(n) && !"type" %in% names(roles)) {
    abort_input(
      "The table does not record the length of the series. Give `n`; if observation stopped at ",
      "the last record, `n = ", as.integer(max(times)), "`."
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
    abort_input("The table does not say whether its records are upper or lower ones. Give `type`.")
  }
  if (x[2] > x[1]) "upper" else "lower"
}

sheet_progressive <- function(sheet, roles) {
  x <- cell_values(sheet, roles$value)
  refuse_cells(
    sheet, roles$value, c(FALSE, diff(x) < 0),
    "It is earlier than the row above. List failures in the order observed."
  )
  progressive_data(x, cell_counts(sheet, roles$removed, min = 0))
}

sheet_censored <- function(sheet, roles) {
  # An empty cell is the open end `open` (number).
  bound <- function(role, open) {
    numbers <- cell_numbers(sheet, roles[[role]])
    replace(numbers, is.na(numbers), open)
  }
  if ("lower" %in% names(roles)) {
    lower <- bound("lower", -Inf)
    upper <- bound("upper", Inf)
    # WeibullR's codes. Where no value is negative, an upper bound of -1 can mean nothing else.
    if (header_key(sheet$header[roles$lower]) == "left" && all(lower >= 0)) {
      if ("qty" %in% names(roles) || any(upper == -1)) lower[lower == 0 & upper > 0] <- -Inf
      upper[upper == -1] <- Inf
    }
  } else {
    lower <- upper <- cell_values(sheet, roles$value)
    if ("status" %in% names(roles)) upper[cell_status(sheet, roles$status) == 0] <- Inf
  }
  censored_data(lower, upper, if ("entry" %in% names(roles)) bound("entry", -Inf), sheet$rows)
}

# Repeats each unit of a simple random or censored `sample` as often as the `qty` column says.
repeat_rows <- function(sample, sheet, roles) {
  if (!"qty" %in% names(roles)) {
    return(sample)
  }
  qty <- cell_counts(sheet, roles$qty, min = 0)
  if (sum(qty) == 0) abort_input("The table has no units: every `qty` is 0.")
  check_sample_size(sum(qty), "The table")
  repeat_field <- function(field) if (is.numeric(field)) rep(field, qty) else field
  new_life_data(list(lapply(sample$parts[[1]], repeat_field)))
}

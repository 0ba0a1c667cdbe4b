# Where the table lies among a file's cells.

# The header is sought among this many rows at the top of a file.
header_search_rows <- 100

top_rows <- function(rows) utils::head(rows, header_search_rows)

measured_headers <- function() unlist(role_headers[c("value", "lower")])

# For each of `rows` (list of character), how many known headers it holds; 0 if none of them could
# be the values. `columns` (named character) holds the user's headers.
header_scores <- function(rows, columns) {
  vapply(top_rows(rows), function(row) {
    keys <- header_key(row)
    chosen <- plain_name(row) %in% plain_name(columns[!is.na(columns)])
    has_values <- any(chosen | keys %in% measured_headers())
    has_values * sum(chosen | keys %in% unlist(role_headers))
  }, 0)
}

abort_no_header <- function(columns) {
  wanted <- if ("value" %in% names(columns)) columns[["value"]] else role_headers$value
  abort_input(
    "No header was found in the first ", header_search_rows, " rows: no column is headed ",
    enumerate(wanted, last = "or"), ". Add a header, or name the column of values with ",
    "`columns = c(value = \"...\")`."
  )
}

# The sheet under row `header_row` (number) of `cells` (list of columns), without the rows that
# hold no observation.
sheet_below <- function(cells, header_row) {
  text <- matrix(unlist(lapply(cells, cell_text)), ncol = length(cells))
  above <- text[seq_len(header_row - 1), , drop = FALSE]
  check_no_data_above(above)
  rows <- which(rowSums(text != "") > 0)
  rows <- rows[rows > header_row]
  if (length(rows) > 0 && is_units_row(text[rows[1], ])) rows <- rows[-1]
  sheet <- list(
    header = text[header_row, ], cells = cells, rows = seq_len(nrow(text)),
    title = apply(above, 1, paste, collapse = " ")
  )
  rows <- setdiff(rows, footnote_rows(text, header_row, rows))
  sheet <- keep_rows(sheet, rows)
  check_no_summary(sheet, text[rows, , drop = FALSE])
  sheet
}

# `above` (character matrix) holds the rows above the header.
check_no_data_above <- function(above) {
  numbers <- rowSums(array(is_numeral(above), dim(above)))
  stray <- match(TRUE, numbers >= 2 & numbers == rowSums(above != ""))
  if (!is.na(stray)) {
    abort_input(
      "Row ", stray, " looks like data, but the header is in row ", nrow(above) + 1,
      ". Keep one table, with its header on top."
    )
  }
}

# Only known units count, since any other word may stand for a unit that was not measured.
is_units_row <- function(row) {
  unit <- "[kcm]?m|[km]?g|m?s|sec|seconds|min|minutes|h|hrs?|hours|days|weeks|months|years|cycles"
  is_unit <- grepl(paste0("^[([]?(", unit, ")[])]?$"), row, ignore.case = TRUE)
  any(is_unit) && all(is_unit | row %in% c("", "-"))
}

# Those of `rows` (numbers) in `text` (character matrix) that are remarks under the table: after an
# empty row, a phrase alone in a first column that otherwise numbers the rows.
footnote_rows <- function(text, header_row, rows) {
  first <- which.max(text[header_row, ] != "" | text[rows[1], ] != "")
  if (length(rows) == 0 || header_key(text[header_row, first]) %in% measured_headers()) {
    return(NULL)
  }
  last <- max(header_row, rows[grepl("^[0-9]+$", text[rows, first])])
  below <- rows[rows > last]
  are_remarks <- last > header_row && all(below > last + 1) && all(text[below, -first] == "") &&
    all(grepl("^[^0-9]*\\p{L}.* .*\\p{L}", text[below, first], perl = TRUE))
  if (are_remarks) below
}

# `text` (character matrix) holds the sheet's cells.
check_no_summary <- function(sheet, text) {
  label <- paste0(
    "^((grand|sub) ?)?(totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|sd|st\\w*\\W*dev|",
    "count|summe|gesamt|mittelwert|moyenne)( *[:=])?$"
  )
  # A label stands first in its row, under the rows that it sums up.
  first <- max.col(text != "", "first")
  is_label <- grepl(label, text[cbind(seq_along(first), first)], ignore.case = TRUE)
  is_label <- is_label & cumsum(!is_label) > 0
  refuse_cells(sheet, first[is_label][1], is_label, "A summary is no observation. Delete the row.")
  # A spreadsheet's sum has no label, and leaves the row's other cells empty.
  last <- nrow(text)
  column <- if (last > 2) which(text[last, ] != "")
  is_alone <- length(column) == 1 && header_key(sheet$header[column]) %in% role_headers$value
  if (is_alone && any(colSums(text[-last, -column, drop = FALSE] == "") == 0)) {
    refuse_cells(
      sheet, column, seq_len(last) == last,
      "It is alone in its row. Delete it if it is a summary, or else fill in the other cells."
    )
  }
}

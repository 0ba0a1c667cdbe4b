# Where the table lies among a file's cells.

# The header is sought among this many rows at the top of a file.
header_search_rows <- 100

top_rows <- function(rows) utils::head(rows, header_search_rows)

# Whether any cell of each of `rows` (list of character) is a number or a date.
are_data_rows <- function(rows) {
  cells <- as.character(unlist(rows))
  is_data <- is_numeral(without_marks(cells)) | is_date_text(cells)
  seq_along(rows) %in% rep(seq_along(rows), lengths(rows))[is_data]
}

# For each of `rows` (list of character), how many known headers it holds; 0 if none of them could
# be the lifetimes. `columns` (named character) holds the user's headers.
count_known_headers <- function(rows, columns) {
  cells <- as.character(unlist(rows))
  row <- rep(seq_along(rows), lengths(rows))
  count <- function(holds) tabulate(row[holds], length(rows))
  chosen <- as.character(stats::na.omit(columns))
  is_chosen <- nzchar(cells) & plain_name(cells) %in% plain_name(chosen)
  is_lifetime <- is_chosen | is_value_header(cells) | has_words(cells, side_words$lower)
  known <- count(is_lifetime | is_known_header(cells)) * (count(is_lifetime) > 0)
  # "Y", "N" and "Left" are data too, so a row with numbers needs plainer signs to be a header.
  is_plain <- header_key(cells) %in% c("value", "time", "lifetime", "status", "rank", "setsize")
  is_named <- count(is_chosen & is_numeral(cells)) > 0
  replace(known, are_data_rows(rows) & count(is_plain) < 2 & !is_named, 0)
}

# Where the table starts among `rows` (list of character), as a list:
#
#   row         the header's row, or else the table's first
#   has_header  whether that row is a header
#   known       how many of its headers are known
#   is_found    whether there is a table at all
#
# With `is_aligned` (flag) a title falls into words, so a header must be no wider than the data.
locate_header <- function(rows, columns, is_aligned = FALSE) {
  place <- function(row, has_header = TRUE, is_found = TRUE) {
    list(row = row, has_header = has_header, known = sum(known[row]), is_found = is_found)
  }
  known <- count_known_headers(rows, columns)
  filled <- vapply(rows, function(row) sum(nzchar(row)), 0)
  is_data <- are_data_rows(rows) & known == 0
  usual <- if (any(is_data)) stats::median(filled[is_data]) else 1
  # Row names may lack a header.
  spans <- filled >= usual | (filled > 1 & filled >= usual - 1)
  if (is_aligned) spans <- spans & filled <= max(0, filled[is_data])
  if (any(known > 0 & spans)) {
    return(place(which.max(known * spans)))
  }
  content <- which(filled > 0 & !vapply(rows, is_units_row, NA))
  heads_data <- !is_data[content] & spans[content] & c(is_data[content][-1], FALSE)
  is_above_data <- cumsum(starts_with_number(rows[content])) == 0
  row <- content[heads_data & is_above_data][1]
  if (!is.na(row)) {
    place(row)
  } else if (any(known > 0) && !is_aligned) {
    place(which.max(known))
  } else {
    known[] <- 0
    place(match(TRUE, is_data & spans, 1), has_header = FALSE, is_found = any(is_data & spans))
  }
}

# Whether the first filled cell of each of `rows` (list of character) is a number.
starts_with_number <- function(rows) {
  is_numeral(vapply(rows, function(row) c(row[nzchar(row)], "")[1], ""))
}

abort_no_table <- function() {
  abort_input(
    "No table was found: the first ", header_search_rows, " rows hold neither numbers nor a ",
    "header such as `value`, `time` or `hours`."
  )
}

# The sheet in `cells` (list of columns), without the rows that hold no observation. `place` comes
# from locate_header().
sheet_below <- function(cells, place) {
  if (!place$is_found) abort_no_table()
  text <- matrix(unlist(lapply(cells, cell_text)), ncol = length(cells))
  above <- text[seq_len(place$row - 1), , drop = FALSE]
  check_no_data_above(above)
  header <- if (place$has_header) text[place$row, ] else character(ncol(text))
  rows <- which(rowSums(text != "") > 0)
  rows <- rows[rows >= place$row + place$has_header]
  rows <- setdiff(rows, rule_rows(text, rows))
  if (length(rows) > 0 && is_units_row(text[rows[1], ])) rows <- rows[-1]
  below <- union(footnote_rows(text, place$row, rows), credit_rows(text, rows))
  rows <- setdiff(rows, below)
  body <- list(header = header, cells = lapply(cells, `[`, rows), rows = rows)
  listing_headers(body, check_no_summary(body, text[rows, , drop = FALSE]))
  lines <- function(rows) vapply(rows, function(row) paste(text[row, ], collapse = " "), "")
  new_sheet(header, body$cells, rows, title = lines(seq_len(nrow(above))), footnotes = lines(below))
}

# `above` (character matrix) holds the rows above the header.
check_no_data_above <- function(above) {
  numbers <- rowSums(array(is_numeral(above), dim(above)))
  is_led <- starts_with_number(asplit(above, 1))
  is_stray <- (numbers >= 2 & numbers == rowSums(above != "")) | (is_led & c(is_led[-1], FALSE))
  if (any(is_stray)) {
    abort_input(
      "Row ", which.max(is_stray), " looks like data, but the header is in row ", nrow(above) + 1,
      ". Keep one table, with its header on top."
    )
  }
}

# Whether `row` (character) holds units or dashes. Only known units count, since any other word may
# stand for a unit that was not measured.
is_units_row <- function(row) {
  is_unit <- function(words) {
    grepl(paste0("^[([]?(", words, ")[])]?$"), row, ignore.case = TRUE, perl = TRUE)
  }
  is_measure <- is_unit(paste0("[cm]?m|[km]?g|m?s|sec|min|h|hr|d|", unit_words))
  is_stress <- is_unit("(\u00b0|deg ?)?[ck]|[km]?[van]|[kmg]?pa|[pk]si|bar|hz|rpm|%|[([].*[])]")
  is_dash <- grepl("^[-\u2013\u2014]+$", row)
  all(is_measure | is_stress | is_dash | row == "") &&
    (any(is_measure) || (any(is_dash) && length(row) > 1 && !any(is_stress)))
}

# Those of `rows` (numbers) in `text` (character matrix) that are ruled lines.
rule_rows <- function(text, rows) {
  line <- "^[-=_:+ ]{3,}$"
  rows <- rows[grepl(line, text[cbind(rows, max.col(text[rows, , drop = FALSE] != "", "first"))])]
  Filter(function(row) all(grepl(line, text[row, ]) | text[row, ] == ""), rows)
}

# Those of `rows` (numbers) in `text` (character matrix) that end the table with a source or a note.
credit_rows <- function(text, rows) {
  is_credit <- grepl("^(#+ |(source|notes?) *:)", text[rows, 1], ignore.case = TRUE)
  rows[rev(cumsum(rev(!is_credit)) == 0)]
}

# Those of `rows` (numbers) in `text` (character matrix) that are remarks under the table: after an
# empty row, a phrase alone in a first column that otherwise numbers the rows.
footnote_rows <- function(text, header_row, rows) {
  first <- which.max(text[header_row, ] != "" | text[rows[1], ] != "")
  if (length(rows) == 0 || is_known_header(text[header_row, first])) {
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
  is_alone <- length(column) == 1 && is_value_header(sheet$header[column])
  if (is_alone && any(colSums(text[-last, -column, drop = FALSE] == "") == 0)) {
    refuse_cells(
      sheet, column, seq_len(last) == last,
      "It is alone in its row. Delete it if it is a summary, or else fill in the other cells."
    )
  }
}

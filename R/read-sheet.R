# A sheet is a table on its way to becoming a sample, from a data frame or a file:
#
#   header         character, one entry a column
#   cells          list of columns; each is an atomic vector, or a list of a workbook's typed cells
#   rows           the number by which the user knows each row
#   decimal        "." or ",", or NULL to tell it from the cells
#   usual_decimal  the mark that goes with the file's delimiter or its other columns, or NULL
#   title          character, the text of each row above the header, or NULL
#   footnotes      character, the text of the remarks under the table, or NULL
#   unit           the unit of the times, if they came as difftime or dates, or NULL
#   is_typed       TRUE for a data frame, whose columns have the types that the user chose, or NULL
#
# Throughout the reader, `column` is a position in `header`.

# `header` (character) and `cells` (list of columns) become a sheet, with the fields in `...`. Every
# column gets a header of its own, by which the user can name it.
new_sheet <- function(header, cells, rows, ...) {
  is_nameless <- !nzchar(header)
  is_void <- is_nameless
  is_void[is_nameless] <- vapply(cells[is_nameless], function(one) all(cell_text(one) == ""), NA)
  header[is_nameless] <- paste0("V", which(is_nameless))
  for (column in which(duplicated(header))) {
    header[column] <- paste0(header[column], " (column ", column, ")")
  }
  keep_columns(list(header = header, cells = cells, rows = rows, ...), !is_void)
}

# The sheet in the data frame `table`.
table_sheet <- function(table) {
  nested <- vapply(table, function(column) NCOL(column) != 1 || is.data.frame(column), NA)
  if (any(nested)) {
    abort_input(
      "Column `", names(table)[nested][1], "` is itself a table or a `Surv` object. Pass it ",
      "alone, or leave it out."
    )
  }
  cells <- lapply(unname(as.list(table)), function(column) {
    if (inherits(column, "POSIXlt")) as.POSIXct(column) else column
  })
  new_sheet(cell_text(names(table)), cells, seq_len(nrow(table)), decimal = ".", is_typed = TRUE)
}

# `keep` (logical or positions) indexes the rows here, and the columns below.
keep_rows <- function(sheet, keep) {
  sheet$cells <- lapply(sheet$cells, `[`, keep)
  sheet$rows <- sheet$rows[keep]
  sheet
}

keep_columns <- function(sheet, keep) {
  sheet$cells <- sheet$cells[keep]
  sheet$header <- sheet$header[keep]
  sheet
}

# `cells` (a column) as trimmed text, with "" for an empty cell.
cell_text <- function(cells) {
  text <- if (is.list(cells)) vapply(cells, toString, "") else cells
  text <- as.character(text)
  text[is.na(cells)] <- ""
  trimws(enc2utf8(text), whitespace = "[\\h\\v\u200b\ufeff]")
}

# Minitab writes an asterisk for a missing value, and JMP and SAS a point.
is_blank <- function(text) text %in% c("", "NA", "N/A", "n/a", "*", ".", "-")

# So many cells show what kind of thing a column holds.
cells_glanced_at <- 200

# The text of the first of `cells` (a column) that are not blank.
first_filled <- function(cells) {
  if (is.character(cells)) cells <- cells[nzchar(cells)]
  text <- cell_text(utils::head(cells[!is.na(cells)], cells_glanced_at))
  text[!is_blank(text)]
}

# A column as a factor of its trimmed text, with the level "" for a blank cell.
cell_labels <- function(sheet, column) {
  cells <- sheet$cells[[column]]
  if (is.list(cells)) cells <- cell_text(cells)
  distinct <- unique(cells)
  text <- sub("^(-?[0-9])[.,]0+$", "\\1", cell_text(distinct))
  text[text == "NA"] <- ""
  factor(text, unique(text))[match(cells, distinct)]
}

# Refuses the first cell for which `bad` (logical) holds. `problem` (string) follows its contents,
# and `remedies` are as in ask_user().
refuse_cells <- function(sheet, column, bad, problem, remedies = list()) {
  bad <- which(bad)
  if (length(bad) == 0) {
    return(invisible())
  }
  text <- cell_text(sheet$cells[[column]][bad[1]])
  ask_user(
    remedies, "Row ", sheet$rows[bad[1]], ", column `", sheet$header[column], "` ",
    if (nzchar(text)) paste("holds", describe_value(toString(text, width = 60))) else "is empty",
    if (length(bad) > 1) paste0(" (the first of ", format_count(length(bad)), " such rows)"),
    ". ", problem
  )
}

# The one value of a column that describes the whole sample. `read` (function) reads the column.
cell_constant <- function(sheet, column, read = cell_numbers) {
  values <- read(sheet, column)
  first_seen <- match(values, values)
  usual <- which.max(tabulate(first_seen))
  refuse_cells(
    sheet, column, first_seen != usual,
    paste0("It differs from row ", sheet$rows[usual], ", but a sample has only one such value.")
  )
  values[1]
}

cell_words <- function(sheet, column) tolower(cell_text(sheet$cells[[column]]))

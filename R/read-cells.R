# A sheet is a table on its way to becoming a sample, from a data frame or a file:
#
#   header         character, one entry a column
#   cells          list of columns; each is an atomic vector, or a list of a workbook's typed cells
#   rows           the number by which the user knows each row
#   decimal        "." or ",", or NULL to tell it from the cells
#   usual_decimal  the mark that goes with the file's delimiter or its other columns, or NULL
#   title          character, the text of each row above the header, or NULL
#   unit           the unit of the times, if they came as difftime, or NULL
#
# Below, `column` is a position in `header`.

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

is_blank <- function(text) text %in% c("", "NA")

# Refuses the first cell for which `bad` (logical) holds. `problem` (string) follows its contents.
refuse_cells <- function(sheet, column, bad, problem) {
  bad <- which(bad)
  if (length(bad) == 0) {
    return(invisible())
  }
  text <- cell_text(sheet$cells[[column]][bad[1]])
  abort_input(
    "Row ", sheet$rows[bad[1]], ", column `", sheet$header[column], "` ",
    if (nzchar(text)) paste("holds", describe_value(toString(text, width = 60))) else "is empty",
    if (length(bad) > 1) paste0(" (the first of ", format_count(length(bad)), " such rows)"),
    ". ", problem
  )
}

# Whether each `text` is a number when `decimal` is the decimal mark and the other mark, a space or
# an apostrophe may group thousands.
reads_as_number <- function(text, decimal) {
  grouped <- paste0("[1-9][0-9]{0,2}(?:[", other_mark(decimal), "\\h'][0-9]{3})+")
  mark <- paste0("[", decimal, "]")
  digits <- paste0("(?:(?:", grouped, "|[0-9]+)(?:", mark, "[0-9]*)?|", mark, "[0-9]+)")
  grepl(paste0("^[+-]?(?:", digits, "(?:[eE][+-]?[0-9]+)?|Inf)$"), text, perl = TRUE)
}

other_mark <- function(decimal) if (decimal == ".") "," else "."

is_numeral <- function(text) reads_as_number(text, ".") | reads_as_number(text, ",")

# The decimal mark that the text in `columns` shows, or else the sheet's usual one.
shown_decimal <- function(sheet, columns) {
  text <- unlist(lapply(sheet$cells[columns], function(cells) {
    # A workbook's true numbers say nothing about how its text was typed.
    if (is.list(cells)) cells <- unlist(Filter(is.character, cells))
    if (is.character(cells)) grep("[.,]", cell_text(cells), value = TRUE)
  }))
  point <- reads_as_number(text, ".")
  comma <- reads_as_number(text, ",")
  shown <- c(".", ",")[c(any(point & !comma), any(comma & !point))]
  if (length(shown) == 0) sheet[["usual_decimal"]] else if (length(shown) == 1) shown
}

# The decimal mark of `text` (character, NA where there is nothing to read). `refuse` (function)
# takes the cells at fault and the problem.
find_decimal <- function(text, usual, refuse) {
  point <- reads_as_number(text, ".")
  comma <- reads_as_number(text, ",")
  only_point <- point & !comma
  only_comma <- comma & !point
  if (any(only_point) && any(only_comma)) {
    refuse(
      if (sum(only_point) < sum(only_comma)) only_point else only_comma,
      "Other cells of the column use the other decimal mark. Use one throughout."
    )
  }
  decimal <- if (any(only_point)) "." else if (any(only_comma)) "," else usual
  # "1,234" reads both ways. It is a thousand only if a cell such as "1,234.5" shows that habit.
  ambiguous <- point & comma & grepl("[.,]", text)
  if (!is.null(decimal)) {
    grouped <- grepl(other_mark(decimal), text, fixed = TRUE)
    ambiguous <- ambiguous & grouped & !any(grouped & xor(point, comma))
  }
  refuse(
    ambiguous,
    "Its mark may be a decimal one or group thousands. Give `decimal = \".\"` or `decimal = \",\"`."
  )
  if (is.null(decimal)) "." else decimal
}

# A column's numbers, with NA for a blank cell.
cell_numbers <- function(sheet, column) {
  cells <- sheet$cells[[column]]
  refuse <- function(bad, problem) refuse_cells(sheet, column, bad, problem)
  if (is.numeric(cells)) {
    refuse(is.nan(cells), "It must be a number.")
    return(as.double(cells))
  }
  if (inherits(cells, "difftime")) refuse(TRUE, "It must be a plain number, not a time.")
  typed <- if (is.list(cells)) vapply(cells, is_number, NA) else logical(length(cells))
  # A typographic minus and apostrophe, and the full-width digits and point of East Asian keyboards.
  text <- chartr("\u2212\u2019\uff10-\uff19\uff0e", "-'0-9.", cell_text(cells))
  text[typed | is_blank(text)] <- NA
  decimal <- sheet[["decimal"]]
  if (is.null(decimal)) decimal <- find_decimal(text, sheet[["usual_decimal"]], refuse)
  refuse(
    !is.na(text) & !reads_as_number(text, decimal),
    paste0(
      "It must be a plain number",
      if (!is.null(sheet[["decimal"]])) paste0(" with the decimal mark \"", decimal, "\""), "."
    )
  )
  text <- gsub(paste0("[", other_mark(decimal), "\\h']"), "", text, perl = TRUE)
  replace(as.double(chartr(",", ".", text)), typed, as.double(unlist(cells[typed])))
}

# A column's numbers, which must all be there and be finite.
cell_values <- function(sheet, column) {
  numbers <- cell_numbers(sheet, column)
  refuse_cells(
    sheet, column, is.na(numbers), "Fill it in, or delete the row if the unit was not measured."
  )
  refuse_cells(sheet, column, is.infinite(numbers), "It must be finite.")
  numbers
}

# `min` and `max` (numbers) are allowed.
cell_counts <- function(sheet, column, min = 1, max = limits$sample_size) {
  numbers <- cell_values(sheet, column)
  refuse_cells(
    sheet, column, numbers != round(numbers) | numbers < min | numbers > max,
    paste0("It must be a whole number from ", min, " to ", format_count(max), ".")
  )
  numbers
}

cell_status <- function(sheet, column) {
  text <- sub("^([01])[.,]0+$", "\\1", cell_words(sheet, column))
  asks_if_failed <- header_key(sheet$header[column]) %in% setdiff(failed_words, "1")
  status <- label_status(text, asks_if_failed)
  refuse_cells(sheet, column, is.na(status), "It must be 1 (failed) or 0 (right-censored).")
  status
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

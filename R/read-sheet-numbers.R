# The numbers in a sheet's cells, as people write them.

# Whether each `text` is a number when `decimal` is the decimal mark and the other mark, a space or
# an apostrophe may group thousands.
reads_as_number <- function(text, decimal) {
  grouped <- paste0("[1-9][0-9]{0,2}(?:[", other_mark(decimal), "\\h'][0-9]{3})+")
  mark <- paste0("[", decimal, "]")
  digits <- paste0("(?:(?:", grouped, "|[0-9]+)(?:", mark, "[0-9]*)?|", mark, "[0-9]+)")
  number <- paste0("^[+-]?(?:", digits, "(?:[eE][+-]?[0-9]+)?|(?i:inf|infinity))$")
  grepl(number, text, perl = TRUE)
}

other_mark <- function(decimal) if (decimal == ".") "," else "."

is_numeral <- function(text) reads_as_number(text, ".") | reads_as_number(text, ",")

# The decimal mark that the text in `columns` (positions) shows: NULL if it shows both, and
# `otherwise` (string or NULL) if neither.
shown_decimal <- function(sheet, columns, otherwise = NULL) {
  text <- unlist(lapply(sheet$cells[columns], function(cells) {
    # A workbook's true numbers say nothing about how its text was typed.
    if (is.list(cells)) cells <- unlist(Filter(is.character, cells))
    if (is.character(cells)) cell_text(grep("[.,]", cells, value = TRUE))
  }))
  point <- reads_as_number(text, ".")
  comma <- reads_as_number(text, ",")
  shown <- c(".", ",")[c(any(point & !comma), any(comma & !point))]
  if (length(shown) == 0) otherwise else if (length(shown) == 1) shown
}

# The decimal mark of `text` (character, NA where there is nothing to read). `refuse` (function)
# takes the cells at fault, the problem and any remedies.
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
    ambiguous, "Its mark may be a decimal one or group thousands. Give `decimal`.",
    decimal_remedies(text[ambiguous][1], all(grepl("[.,]", stats::na.omit(text))))
  )
  if (is.null(decimal)) "." else decimal
}

# The two readings of `example` (string). Decimals are likelier if every number `is_marked` (flag).
decimal_remedies <- function(example, is_marked) {
  mark <- if (grepl(",", example, fixed = TRUE)) "," else "."
  remedies <- list(
    remedy(paste(example, "has decimals"), decimal = mark),
    remedy(paste(example, "is in the thousands"), decimal = other_mark(mark))
  )
  if (is_marked && mark == ".") remedies else rev(remedies)
}

# `text` (character) without a typographic minus, apostrophe or infinity, or the full-width digits
# and point of East Asian keyboards.
plain_digits <- function(text) {
  odd <- which(Encoding(text) == "UTF-8")
  text[odd] <- chartr("\u2212\u2019\uff10-\uff19\uff0e", "-'0-9.", text[odd])
  replace(text, odd, sub("\u221e", "Inf", text[odd], fixed = TRUE))
}

# A column's numbers, with NA for a blank cell.
cell_numbers <- function(sheet, column) {
  cells <- sheet$cells[[column]]
  refuse <- function(...) refuse_cells(sheet, column, ...)
  if (is.numeric(cells)) {
    refuse(is.nan(cells), "It must be a number.")
    return(as.double(cells))
  }
  if (inherits(cells, "difftime")) refuse(TRUE, "It must be a plain number, not a time.")
  typed <- if (is.list(cells)) vapply(cells, is_number, NA) else logical(length(cells))
  text <- plain_digits(cell_text(cells))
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

# How many units each row stands for.
cell_weights <- function(sheet, column) {
  numbers <- cell_values(sheet, column)
  refuse_cells(sheet, column, numbers < 0, "A count of units cannot be negative.")
  numbers
}

# A column's numbers, or NULL unless it holds some and nothing else.
numbers_or_null <- function(sheet, column) {
  sheet$cells[[column]] <- in_unit(sheet$cells[[column]])
  numbers <- tryCatch(cell_numbers(sheet, column), ordlife_error_input = function(error) NULL)
  if (!all(is.na(numbers))) numbers
}

# A file's `sheet` in which each column of numbers has been read, once for all later stages. Leading
# zeros belong to a label.
with_numbers_read <- function(sheet) {
  for (column in seq_along(sheet$cells)) {
    cells <- sheet$cells[[column]]
    is_label <- is.character(cells) && any(grepl("^0[0-9]", cells))
    numbers <- if (!is_label && holds_numbers(column, sheet)) numbers_or_null(sheet, column)
    if (!is.null(numbers)) sheet$cells[[column]] <- numbers
  }
  sheet
}

# Whether most of a column's first cells that are filled begin like numbers.
holds_numbers <- function(column, sheet) {
  cells <- sheet$cells[[column]]
  if (is.numeric(cells) || inherits(cells, "difftime")) {
    return(TRUE)
  }
  text <- first_filled(cells)
  length(text) > 0 && mean(is_numeral(without_marks(text))) >= 0.5
}

# Whether `numbers` (numeric or NULL) only count the rows, from any start.
counts_rows <- function(numbers) length(numbers) > 2 && isTRUE(all(diff(numbers) == 1))

# The same, but the count may start again in each group.
counts_rows_in_groups <- function(numbers) {
  steps <- diff(numbers)
  length(steps) > 2 && isTRUE(mean(steps == 1) >= 0.6 && all(steps == 1 | numbers[-1] == 1))
}

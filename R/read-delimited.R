# The sheet in a text file's `bytes` (raw). `columns` (named character) helps to find the header.
read_delimited <- function(bytes, columns) {
  check_reader("readr")
  text <- decode_text(bytes)
  delimiter <- find_delimiter(text, columns)
  # In a lone column, a pair of quotation marks is an unmeasured unit and no empty row.
  is_lone <- !grepl(delimiter, text, fixed = TRUE)
  if (is_lone) text <- gsub("(?m)^\"\"$", "NA", text, perl = TRUE)
  rows <- split_rows(text, delimiter)
  header_row <- which.max(header_scores(lapply(top_rows(rows), cell_text), columns))
  check_quotes(rows, header_row, delimiter)
  if (has_row_names(text, rows, delimiter)) rows[[1]] <- c("", rows[[1]])
  check_row_lengths(rows, header_row, delimiter)
  fields <- unlist(rows)
  before <- cumsum(lengths(rows)) - lengths(rows)
  cells <- lapply(seq_along(rows[[header_row]]), function(j) {
    replace(fields[before + j], j > lengths(rows), "")
  })
  sheet <- sheet_below(cells, header_row)
  if (delimiter == ",") check_split_numbers(sheet)
  sheet$usual_decimal <- switch(delimiter, "," = ".", ";" = ",")
  sheet
}

find_encoding <- function(bytes) {
  marks <- list(
    "UTF-32LE" = c(0xff, 0xfe, 0, 0), "UTF-32BE" = c(0, 0, 0xfe, 0xff),
    "UTF-16LE" = c(0xff, 0xfe), "UTF-16BE" = c(0xfe, 0xff)
  )
  marked <- names(Filter(function(mark) starts_with_bytes(bytes, mark), marks))
  # Unmarked UTF-16 shows by the zero half of each digit and delimiter.
  is_zero <- utils::head(bytes, 4096) == 0
  if (length(marked) > 0) {
    marked[1]
  } else if (mean(is_zero) > 0.1) {
    if (mean(which(is_zero) %% 2) < 0.5) "UTF-16LE" else "UTF-16BE"
  } else {
    # Numbers and known headers are ASCII, so the wrong code page can garble only ignored text.
    c("UTF-8", "CP1252", "latin1")
  }
}

# `bytes` (raw) as one UTF-8 string whose lines end in "\n".
decode_text <- function(bytes) {
  for (encoding in find_encoding(bytes)) {
    text <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(error) NA)
    if (!is.na(text) && validUTF8(text)) {
      text <- gsub("\r\n?", "\n", text, perl = TRUE)
      return(paste0(gsub("^\ufeff|\u001a$", "", text, perl = TRUE), "\n"))
    }
  }
  abort_input(
    "The file is no Excel workbook, and holds bytes that are not text, such as NUL. Save it again ",
    "as CSV or xlsx."
  )
}

# The fields of each row of `text` (string), as a list of character vectors. Unlike a reader of
# rectangles, the tokenizer shows which rows are too long.
split_rows <- function(text, delimiter, n_max = -1L) {
  tokenizer <- readr::tokenizer_delim(
    delimiter,
    na = character(), trim_ws = TRUE, escape_double = TRUE, skip_empty_rows = FALSE
  )
  source <- readr::datasource(charToRaw(text), skip_empty_rows = FALSE)
  rows <- suppressWarnings(readr::tokenize(source, tokenizer, n_max = n_max))
  gapped <- unique(rep(seq_along(rows), lengths(rows))[unlist(rows) == "[EMPTY]"])
  rows[gapped] <- lapply(rows[gapped], function(row) replace(row, row == "[EMPTY]", ""))
  rows
}

# The delimiter under which the header is best recognised. A lone column falls to the first, so
# that its decimal commas stay whole.
find_delimiter <- function(text, columns) {
  scores <- vapply(c("\t", ";", ",", "|"), function(delimiter) {
    rows <- lapply(split_rows(text, delimiter, header_search_rows), cell_text)
    scores <- header_scores(rows, columns)
    max(0, scores + 0.5 * (scores > 0 & lengths(top_rows(rows)) > 1))
  }, 0)
  if (max(scores) == 0) abort_no_header(columns)
  names(which.max(scores))
}

# `write.table()` quotes its row names but not its numbers, and gives the names no header.
has_row_names <- function(text, rows, delimiter) {
  start <- paste0("^\"[^\n]*\n\"[0-9]+\"[", delimiter, "][-0-9]")
  grepl(start, text, perl = TRUE) && all(lengths(rows)[-1] %in% c(0, 1, length(rows[[1]]) + 1))
}

# A stray quotation mark swallows the rows up to the next one.
check_quotes <- function(rows, header_row, delimiter) {
  fields <- unlist(rows)
  broken <- which(grepl("\n", fields, fixed = TRUE))
  delimiters <- nchar(fields[broken]) - nchar(gsub(delimiter, "", fields[broken], fixed = TRUE))
  swallowed <- broken[delimiters >= length(rows[[header_row]]) - 1]
  problems <- attr(rows, "problems")
  unclosed <- problems$row[grepl("closing quote", problems$expected)]
  at_fault <- c(rep(seq_along(rows), lengths(rows))[swallowed], unclosed)
  if (length(at_fault) > 0) {
    abort_input(
      "Row ", min(at_fault), " has a quotation mark that is not closed on its line. Remove the ",
      "mark, or the line break."
    )
  }
}

# A row with more fields than the header has had its cells shifted, often by a decimal comma.
check_row_lengths <- function(rows, header_row, delimiter) {
  header <- rows[[header_row]]
  width <- length(header)
  # Trailing delimiters are harmless, unless digits may have spilled into an ignored last column.
  may_spill <- delimiter == "," && !header_key(header[width]) %in% unlist(role_headers)
  for (i in which(lengths(rows) > width & seq_along(rows) > header_row)) {
    row <- rows[[i]]
    if (any(nzchar(row[-seq_len(width)])) || (may_spill && grepl("^[0-9]+$", row[width]))) {
      abort_input(
        "Row ", i, " has ", length(row), " cells, but the header in row ", header_row, " has ",
        width, ". Give every column a header, and put quotation marks around any cell that holds ",
        describe_value(delimiter), "."
      )
    }
  }
}

# A trailing comma in the header makes room for the digits after an unquoted decimal comma.
check_split_numbers <- function(sheet) {
  is_digits <- function(column) grepl("^[0-9]+$", sheet$cells[[column]])
  follows_values <- c(FALSE, utils::head(header_key(sheet$header), -1) %in% role_headers$value)
  for (column in which(follows_values & sheet$header == "")) {
    refuse_cells(
      sheet, column - 1, is_digits(column - 1) & is_digits(column),
      "Digits without a header follow it. Use a decimal point, or give their column a header."
    )
  }
}

# The cells of a text file, which are parted by a delimiter or aligned by blanks.

# The sheet in a text file's `bytes` (raw). `columns` (named character) helps to find the header.
text_sheet <- function(bytes, columns) {
  check_reader("readr")
  text <- decode_text(bytes)
  layout <- find_layout(text, columns)
  delimiter <- layout$delimiter
  header_row <- layout$row
  if (layout$is_aligned) text <- rewrite_lines(text, layout$rewrite)
  # In a lone column, a pair of quotation marks is an unmeasured unit and no empty row.
  is_lone <- !grepl(delimiter, text, fixed = TRUE)
  if (is_lone) text <- gsub("(?m)^\"\"$", "NA", text, perl = TRUE)
  rows <- split_rows(text, delimiter)
  check_quotes(rows, header_row, delimiter)
  if (layout$has_row_names || has_quoted_row_names(text, rows, delimiter)) {
    rows[[header_row]] <- c("", rows[[header_row]])
  }
  if (layout$is_aligned) check_aligned_rows(rows, header_row)
  check_row_lengths(rows, header_row, delimiter)
  fields <- unlist(rows)
  before <- cumsum(lengths(rows)) - lengths(rows)
  cells <- lapply(seq_along(rows[[header_row]]), function(j) {
    replace(fields[before + j], j > lengths(rows), "")
  })
  sheet <- sheet_below(cells, layout)
  if (delimiter == ",") check_split_numbers(sheet)
  sheet$usual_decimal <- switch(delimiter, "," = ".", ";" = ",")
  sheet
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

# How `text` (string) is parted into cells: the result of try_layout() that suits it best.
find_layout <- function(text, columns) {
  # A lone column falls to the first delimiter, so that its decimal commas stay whole.
  layouts <- lapply(c("\t", ";", ",", "|"), try_layout, text = text, columns = columns)
  best <- best_layout(layouts)
  is_lone <- best$known > 0 && best$is_all_numbers
  if (all(best$is_regular, best$has_header, best$width > 1 || is_lone)) {
    return(best)
  }
  top <- rewrite_lines(text, top_rows)
  align <- function(rewrite) try_layout("\t", rewrite_lines(top, rewrite), columns, rewrite)
  spaced <- align(tabs_for("\\h+"))
  aligned <- list(align(tabs_for("\\h{2,}|\t")), spaced, align(tabs_at_gutters(spaced$row)))
  chosen <- best_layout(c(list(best), Filter(function(one) one$is_grid, aligned)))
  # Uneven rows under known headers are better refused as such than read as one column.
  if (chosen$width == 1 && spaced$known > chosen$known) spaced else chosen
}

# The first of `layouts` (list) with the most known headers. Ties go to a known header of several
# cells, then to a header over even rows, then to either of those.
best_layout <- function(layouts) {
  field <- function(name) vapply(layouts, function(layout) as.double(layout[[name]]), 0)
  is_wide <- field("known") > 0 & field("width") > 1
  is_headed_grid <- field("is_grid") * field("has_header")
  merits <- list(field("known"), is_wide, is_headed_grid, field("is_grid"), field("has_header"))
  layouts[[do.call(order, lapply(merits, `-`))[1]]]
}

# The result of locate_header() for `text` (string) parted by `delimiter` (string), with what the
# rows under the header are like. `rewrite` (function or NULL) made the text from aligned lines.
try_layout <- function(delimiter, text, columns, rewrite = NULL) {
  is_aligned <- !is.null(rewrite)
  rows <- lapply(top_rows(split_rows(text, delimiter, header_search_rows)), cell_text)
  place <- locate_header(rows, columns, is_aligned)
  width <- length(unlist(rows[place$row]))
  body <- rows[seq_along(rows) > place$row & are_data_rows(rows)]
  # A printed data frame numbers its rows, and gives the numbers no header.
  has_row_names <- is_aligned && width > 1 && length(body) > 1 &&
    all(lengths(body) == width + 1) && all(vapply(body, `[`, "", 1) == seq_along(body))
  is_regular <- length(body) > 0 && (has_row_names || all(lengths(body) == width))
  c(place, list(
    delimiter = delimiter, rewrite = rewrite, is_aligned = is_aligned, width = width,
    has_row_names = has_row_names, is_regular = is_regular,
    is_grid = is_regular && width > 1, is_all_numbers = all(is_numeral(unlist(body)))
  ))
}

# `text` (string) after `rewrite` (function) has changed the vector of its lines.
rewrite_lines <- function(text, rewrite) {
  paste0(rewrite(strsplit(text, "\n", fixed = TRUE)[[1]]), "\n", collapse = "")
}

# A function of lines that puts a tab for each `gap` (pattern) outside quotation marks.
tabs_for <- function(gap) {
  function(lines) {
    lines <- gsub("^#?\\h+|\\h+$", "", lines, perl = TRUE)
    gsub(paste0("\"[^\"]*\"(*SKIP)(*FAIL)|", gap), "\t", lines, perl = TRUE)
  }
}

# A function of lines that cuts them where all from row `first` (number) on have a space. Only
# this shows which cell of an aligned row is the empty one.
tabs_at_gutters <- function(first) {
  function(lines) {
    in_table <- seq_along(lines) >= first
    table <- lines[in_table]
    is_used <- vapply(seq_len(max(0, nchar(table))), function(i) {
      !all(substr(table, i, i) %in% c("", " "))
    }, NA)
    starts <- which(diff(c(FALSE, is_used)) == 1)
    ends <- which(diff(c(is_used, FALSE)) == -1)
    cells <- Map(function(start, end) trimws(substr(table, start, end)), starts, ends)
    # Columns that run together would pass for numbers with grouped thousands.
    if (length(cells) == 0 || any(grepl("[0-9] +[0-9]|\t", unlist(cells)))) {
      return(lines)
    }
    replace(lines, in_table, do.call(paste, c(cells, sep = "\t")))
  }
}

# Where blanks part the cells, a short row does not show which cell it lacks.
check_aligned_rows <- function(rows, header_row) {
  width <- length(rows[[header_row]])
  uneven <- which(lengths(rows) != width & seq_along(rows) > header_row)
  row <- uneven[are_data_rows(rows[uneven])][1]
  if (!is.na(row)) {
    abort_input(
      "Row ", row, " has ", count_of(length(rows[[row]]), "cell"), " between blanks, but row ",
      header_row, " has ", describe_header(rows[[header_row]]), ". Write NA in an empty cell, ",
      "and put quotation marks around any cell that holds a space."
    )
  }
}

# `write.table()` quotes its row names but not its numbers, and gives the names no header.
has_quoted_row_names <- function(text, rows, delimiter) {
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
  may_spill <- delimiter == "," && !is_known_header(header[width])
  for (i in which(lengths(rows) > width & seq_along(rows) > header_row)) {
    row <- rows[[i]]
    if (any(nzchar(row[-seq_len(width)])) || (may_spill && grepl("^[0-9]+$", row[width]))) {
      abort_input(
        "Row ", i, " has ", length(row), " cells, but row ", header_row, " has ", width, ": ",
        describe_header(header), ". Give every column a header, and put quotation marks around ",
        "any cell that holds ", describe_value(delimiter), "."
      )
    }
  }
}

# A trailing comma in the header makes room for the digits after an unquoted decimal comma.
check_split_numbers <- function(sheet) {
  is_digits <- function(column) grepl("^[0-9]+$", sheet$cells[[column]])
  follows_values <- c(FALSE, is_value_header(utils::head(sheet$header, -1)))
  for (column in which(follows_values & is_made_up_header(sheet$header))) {
    refuse_cells(
      sheet, column - 1, is_digits(column - 1) & is_digits(column),
      "Digits without a header follow it. Use a decimal point, or give their column a header."
    )
  }
}

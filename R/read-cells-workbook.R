# The cells of an Excel workbook.

# The table in worksheet `name` (string, number, or NULL for the only one that has a header).
# `columns` (named character) helps to find the header.
workbook_sheet <- function(file, name, columns) {
  check_reader("readxl")
  # readxl goes by the file's extension, which may be wrong.
  format <- readxl::format_from_signature(file)
  copy <- tempfile(fileext = paste0(".", format))
  on.exit(unlink(copy))
  file.copy(file, copy)
  names <- all_names <- or_unreadable(readxl::excel_sheets(copy))
  if (is.numeric(name)) name <- names[check_count(name, "sheet", max = length(names))]
  if (!is.null(name)) names <- check_choice(name, "sheet", names)

  worksheets <- lapply(names, read_worksheet, file = copy)
  places <- lapply(worksheets, function(cells) {
    top <- lapply(cells, function(column) cell_text(top_rows(column)))
    locate_header(.mapply(c, top, NULL), columns)
  })
  # A page of instructions names the columns too, but has no numbers under them.
  is_filled <- mapply(has_numbers_below, worksheets, lapply(places, `[[`, "row"))
  merit <- 2 * (vapply(places, `[[`, 0, "known") > 0) + is_filled
  found <- which(merit == max(merit))
  if (max(merit) == 0) abort_no_table()
  if (length(found) > 1) {
    remedies <- lapply(names[found], function(name) {
      remedy(paste("the sample is on", describe_value(name)), sheet = name)
    })
    ask_user(remedies, "Sheets ", enumerate(names[found], "\""), " each hold a table.")
  }
  cells <- worksheets[[found]]
  if (format == "xlsx") {
    cells <- show_failed_cells(cells, worksheet_xml(copy, match(names[found], all_names)))
  }
  sheet_below(cells, places[[found]])
}

# Whether any of `cells` (list of columns) under `header_row` (number) is a number or a date.
has_numbers_below <- function(cells, header_row) {
  below <- lapply(cells, function(column) cell_text(top_rows(column[-seq_len(header_row)])))
  any(are_data_rows(below))
}

# A list of columns of typed cells. It starts at A1, so that rows keep their numbers.
read_worksheet <- function(file, name) {
  cells <- or_unreadable(readxl::read_excel(
    file, name,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE, col_types = "list",
    progress = FALSE, .name_repair = "minimal"
  ))
  unname(as.list(cells))
}

# The XML of worksheet number `index` in an xlsx `file`.
worksheet_xml <- function(file, index) {
  entries <- utils::unzip(file, list = TRUE)
  read_entry <- function(ending) {
    entry <- entries[endsWith(entries$Name, ending), ][1, ]
    connection <- unz(file, entry$Name, "rb")
    on.exit(close(connection))
    rawToChar(readBin(connection, "raw", entry$Length))
  }
  or_unreadable({
    sheets <- all_matches(read_entry("workbook.xml"), "<(\\w+:)?sheet\\s[^>]*>")
    links <- all_matches(read_entry("workbook.xml.rels"), "<(\\w+:)?Relationship\\s[^>]*>")
    link <- links[xml_attribute(links, "Id") == xml_attribute(sheets[index], "\\w+:id")]
    read_entry(sub("^[./]+", "", xml_attribute(link, "Target")))
  })
}

all_matches <- function(text, pattern) {
  regmatches(text, gregexpr(pattern, text, perl = TRUE, useBytes = TRUE))[[1]]
}

# The attribute `name` (a pattern) of each element in `xml` (character).
xml_attribute <- function(xml, name) {
  sub(paste0("(?s)^[^>]*\\s", name, "=[\"']([^\"']*).*"), "\\1", xml, perl = TRUE, useBytes = TRUE)
}

# readxl gives a blank for an error such as #DIV/0! and for a formula that was never calculated.
# A blank may mean an open interval or an empty row, so such `cells` get text that is no number.
show_failed_cells <- function(cells, xml) {
  failed <- c(
    error = "<c\\s[^>]*\\bt=\"e\"[^>]*>",
    no_result = "<c\\s[^>]*><f[^<]*(</f>)?</c>",
    empty_number = "<c\\s(?![^>]*t=\"str\")[^>]*><f[^<]*(</f>)?(<v\\s*/>|<v></v>)"
  )
  places <- xml_attribute(all_matches(xml, paste(failed, collapse = "|")), "r")
  places <- places[grepl("^[A-Z]+[0-9]+$", places)]
  rows <- as.integer(sub("[A-Z]+", "", places))
  columns <- vapply(strsplit(sub("[0-9]+", "", places), ""), function(letters) {
    sum(match(letters, LETTERS) * 26^(rev(seq_along(letters)) - 1))
  }, 0)
  padding <- rep(list(NA), max(0, rows - length(cells[[1]])))
  for (j in seq_along(cells)) {
    cells[[j]] <- replace(c(cells[[j]], padding), rows[columns == j], list("#FAILED FORMULA"))
  }
  cells
}

or_unreadable <- function(code) {
  tryCatch(code, error = function(error) {
    abort_input(
      "The file is damaged, locked by a password or not an Excel workbook. Save it again as xlsx ",
      "or CSV. (The cause: ", conditionMessage(error), ")"
    )
  })
}

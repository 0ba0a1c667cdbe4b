#' Read a sample from a file
#'
#' Reads a filled-in [field_sheet()], or any table that [as_life_data()] understands, from
#' delimited text (with the readr package) or an Excel workbook (with readxl).
#'
#' The format, the encoding (UTF-8, UTF-16 or Windows Latin), the delimiter (comma, semicolon, tab
#' or bar) and the decimal mark are told from the contents. A title above the header, empty rows
#' and extra columns are passed over. No row of data ever is: an unmeasured unit, a cell such as
#' `>100`, or a number such as `1,234` that could be read two ways is an error that gives its row,
#' numbered as in a spreadsheet, and its column.
#'
#' The example sheet `cherry-trees.csv` holds timber volumes, in cubic feet, drawn from R's
#' [datasets::trees] with sets ranked by girth.
#'
#' @inheritSection as_life_data Columns of a table
#' @param file A string: the path of a file of at most 50 MB.
#' @inheritParams as_life_data
#' @param sheet For a workbook, `NULL` for the only sheet that holds a table of data, or a sheet's
#'   name or number.
#' @param decimal `NULL` to tell the decimal mark from the file, or `"."` or `","`.
#' @return A sample of class [life_data].
#' @family samples
#' @examplesIf requireNamespace("readr", quietly = TRUE)
#' read_life_data(system.file("extdata", "cherry-trees.csv", package = "ordlife"))
#'
#' file <- tempfile(fileext = ".csv")
#' writeLines(c("North plot", "Set size;Rank;Value (h)", "2;1;3,5", "2;2;8,25"), file)
#' read_life_data(file)
#' unlink(file)
#' @export
read_life_data <- function(file, columns = NULL, set_size = NULL, rho = NULL, type = NULL,
                           k = NULL, n = NULL, sheet = NULL, decimal = NULL) {
  columns <- check_columns(columns)
  if (!is.null(decimal)) decimal <- check_choice(decimal, "decimal", c(".", ","))
  bytes <- read_bytes(file)
  if (is_workbook(bytes)) {
    table <- read_workbook(file, sheet, columns)
  } else {
    if (!is.null(sheet)) abort_input("`sheet` is only for a workbook, and this file is text.")
    table <- read_delimited(bytes, columns)
  }
  table$decimal <- decimal
  sheet_sample(table, columns, list(set_size = set_size, rho = rho, type = type, k = k, n = n))
}

read_bytes <- function(file) {
  if (!is_string(file)) abort_argument("file", "the path of one file", file)
  if (!utils::file_test("-f", file) || file.access(file, 4) != 0) {
    abort_input("There is no file ", describe_value(file), " that can be read. Check the path.")
  }
  size <- file.size(file)
  if (size == 0) abort_input("The file ", describe_value(file), " is empty.")
  if (size > limits$file_bytes) {
    abort_input(
      "The file has ", count_of(size, "byte"), ", and the limit is ",
      format_count(limits$file_bytes), ". Read it yourself and use `as_life_data()`."
    )
  }
  readBin(normalizePath(file), "raw", size)
}

# Whether `bytes` (raw) begin with `prefix` (numbers).
starts_with_bytes <- function(bytes, prefix) {
  identical(utils::head(bytes, length(prefix)), as.raw(prefix))
}

# `package` (string) reads this kind of file.
check_reader <- function(package) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort_input("Reading this file needs ", package, ". Run `install.packages(\"", package, "\")`.")
  }
}

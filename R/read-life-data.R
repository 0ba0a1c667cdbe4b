# The reader is one pipeline, which a data frame joins as a sheet:
#
#   bytes   read-bytes.R    the format and the encoding
#   cells   read-cells-*.R  rows and columns of text, or a worksheet's
#   header  read-header*.R  where the table lies, which gives a sheet (read-sheet*.R)
#   roles   read-roles*.R   what each column is for
#           read-status*.R  how each unit's observation ended
#           read-spare*.R   whether the other columns are harmless
#   sample  read-sample*.R  the observations, and the columns kept beside them
#
# The user's arguments go through every stage as a request (read-request.R).

#' Read a sample from a file
#'
#' Reads a table of lifetimes or a filled-in [field_sheet()] from text (with the readr package) or
#' an Excel workbook (with readxl). Print the result to see how each column was understood.
#'
#' The format, the encoding (UTF-8, UTF-16 or Windows Latin), the delimiter (comma, semicolon, tab,
#' bar or blanks) and the decimal mark are told from the contents. A title above the header, a row
#' of units or dashes below it, and empty rows are passed over. No row of data ever is: an
#' unmeasured unit, a total, or a number such as `1,234` that could be read two ways is an error
#' that gives its row, numbered as in a spreadsheet, and its column. Columns without a header are
#' called `V1`, `V2` and so on.
#'
#' The example sheet `cherry-trees.csv` holds timber volumes, in cubic feet, drawn from R's
#' [datasets::trees] with sets ranked by girth.
#'
#' @inheritSection as_life_data Columns of a table
#' @inheritSection as_life_data Status
#' @inheritSection as_life_data Dates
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
#' writeLines(c("Fans", "Hours;State;Count;Temp", "450,5;F;1;80", "1560;S;3;60"), file)
#' read_life_data(file)
#'
#' writeLines(c("Installed,Failed", "2021-03-01,2021-09-14", "2021-05-10,"), file)
#' read_life_data(file, until = "2022-06-30")
#' unlink(file)
#' @export
read_life_data <- function(file, columns = NULL, set_size = NULL, rho = NULL, type = NULL,
                           k = NULL, n = NULL, sheet = NULL, decimal = NULL, codes = NULL,
                           until = NULL, ignore = NULL, date_order = NULL) {
  request <- new_request(
    columns = columns, set_size = set_size, rho = rho, type = type, k = k, n = n, sheet = sheet,
    decimal = decimal, codes = codes, until = until, ignore = ignore, date_order = date_order
  )
  bytes <- read_bytes(file)
  read <- function(request) sheet_sample(file_sheet(file, bytes, request), request)
  read_or_advise(read, request, call("read_life_data", as.vector(file)))
}

# The sheet in `file` (string), which holds `bytes` (raw).
file_sheet <- function(file, bytes, request) {
  if (is_workbook(bytes)) {
    sheet <- workbook_sheet(file, request[["sheet"]], request[["columns"]])
  } else {
    if ("sheet" %in% names(request)) {
      abort_input("`sheet` is only for a workbook, and this file is text.")
    }
    sheet <- text_sheet(bytes, request[["columns"]])
  }
  sheet$decimal <- request[["decimal"]]
  sheet
}

# `package` (string) reads this kind of file.
check_reader <- function(package) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort_input("Reading this file needs ", package, ". Run `install.packages(\"", package, "\")`.")
  }
}

# Reads the lines in `...` from a file. `with` (list) holds the reader's arguments.
read_text <- function(..., with = list(), encoding = "UTF-8", eol = "\n") {
  file <- withr::local_tempfile(fileext = ".csv")
  writeBin(iconv(paste(c(...), collapse = eol), "UTF-8", encoding, toRaw = TRUE)[[1]], file)
  do.call(read_life_data, c(file, with))
}

# A file's bytes, and the text that they encode.

# `file` (string) is a path.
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

# An xlsx file is a zip archive, and an xls file a compound document.
is_workbook <- function(bytes) {
  starts_with_bytes(bytes, c(0x50, 0x4b, 3, 4)) || starts_with_bytes(bytes, c(0xd0, 0xcf, 0x11))
}

# The encodings (character) that `bytes` (raw) may be in, likeliest first.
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

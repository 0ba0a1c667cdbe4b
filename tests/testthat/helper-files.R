# A file of the lines in `...`, which lasts as long as the `caller` (environment).
text_file <- function(..., encoding = "UTF-8", eol = "\n", caller = parent.frame()) {
  file <- withr::local_tempfile(fileext = ".csv", .local_envir = caller)
  writeBin(iconv(paste(c(...), collapse = eol), "UTF-8", encoding, toRaw = TRUE)[[1]], file)
  file
}

# The observations in such a file. `with` (list) holds the reader's arguments.
read_text <- function(..., with = list()) {
  without_kept_columns(do.call(read_life_data, c(text_file(...), with)))
}

# The observations in a data frame. `...` goes to as_life_data().
read_table <- function(...) without_kept_columns(as_life_data(...))

# `code` must be refused with a message that holds `text` (string). Gives the observations under
# each call that the message suggests, as it is printed there.
follow_advice <- function(code, text) {
  caller <- parent.frame()
  message <- conditionMessage(testthat::expect_error(code, class = "ordlife_error_input"))
  testthat::expect_match(message, text, fixed = TRUE)
  calls <- grep("^  `", strsplit(message, "\n")[[1]], value = TRUE)
  lapply(gsub("^  `|`$", "", calls), function(call) {
    without_kept_columns(eval(str2lang(call), caller))
  })
}

# Units that failed at `times` (numeric), or outlived them where `failed` (0 or 1) is 0.
right_censored <- function(times, failed, entry = NULL) {
  censored_data(as.double(times), ifelse(failed == 1, as.double(times), Inf), entry)
}

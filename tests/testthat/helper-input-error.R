# `code` must fail with an input error whose message holds `text` (string) word for word.
expect_input_error <- function(code, text) {
  error <- testthat::expect_error(code, class = "ordlife_error_input")
  testthat::expect_match(conditionMessage(error), text, fixed = TRUE)
}

# `pattern` (string) is literal text that the message must hold.
expect_refusal <- function(code, pattern) {
  error <- testthat::expect_error(code, class = "ordlife_error_input")
  testthat::expect_match(conditionMessage(error), pattern, fixed = TRUE)
}

# The fields of a sample's only part, without those that are NULL.
only_part <- function(sample) {
  stopifnot(length(sample$parts) == 1)
  Filter(Negate(is.null), sample$parts[[1]])
}

# Each call in the braces of `code` must be refused. The snapshot holds the calls and their
# messages alone, since testthat's own layout for errors changes between its versions.
snapshot_refusals <- function(code) {
  caller <- parent.frame()
  lines <- lapply(as.list(substitute(code))[-1], function(call) {
    error <- testthat::expect_error(eval(call, caller), class = "ordlife_error_input")
    c(deparse1(call), paste0("  ", conditionMessage(error)))
  })
  testthat::expect_snapshot_output(writeLines(unlist(lines)))
}

# Usage: Rscript tools/long-properties.R [CASES]
# Judges many random fits, as tests/testthat/test-properties.R does a few hundred.
library(ordlife)
helpers <- new.env(parent = asNamespace("ordlife"))
invisible(testthat::source_test_helpers("tests/testthat", helpers))

cases <- as.integer(c(commandArgs(trailingOnly = TRUE), 100000)[1])
fine <- c("right", "refused")
judge <- function(seed) {
  verdict <- tryCatch(helpers$judge_case(helpers$random_case(seed)), error = conditionMessage)
  if (!verdict %in% fine) message("random_case(", seed, "): ", verdict)
  verdict
}
jobs <- as.integer(Sys.getenv("JOBS", 2))
verdicts <- unlist(parallel::mclapply(seq_len(cases), judge, mc.cores = jobs))
print(table(verdicts))
wrong <- sum(!verdicts %in% fine)
cat(wrong, "wrong answers and unclassed errors in", cases, "fits\n")
quit(status = as.integer(wrong > 0))

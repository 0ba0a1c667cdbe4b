# Usage: Rscript tools/long-properties.R [CASES]
# Judges many random fits, as tests/testthat/test-properties.R does a few hundred.
library(ordlife)
helpers <- new.env(parent = asNamespace("ordlife"))
invisible(testthat::source_test_helpers("tests/testthat", helpers))

cases <- as.integer(c(commandArgs(trailingOnly = TRUE), 100000)[1])
verdicts <- unlist(parallel::mclapply(
  seq_len(cases), function(seed) helpers$judge_case(helpers$random_case(seed)),
  mc.cores = as.integer(Sys.getenv("JOBS", 2))
))
print(table(verdicts))
wrong <- which(!verdicts %in% c("right", "refused"))
cat(length(wrong), "wrong answers and unclassed errors in", cases, "fits\n")
if (length(wrong) > 0) cat("Seeds:", head(wrong, 100), "\n")
quit(status = as.integer(length(wrong) > 0))

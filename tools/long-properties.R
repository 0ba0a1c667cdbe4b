# Usage: Rscript tools/long-properties.R [CASES]
# Judges many random fits, as tests/testthat/test-properties.R does a few hundred, and the
# posteriors of the first twentieth of them.
library(ordlife)
helpers <- new.env(parent = asNamespace("ordlife"))
invisible(testthat::source_test_helpers("tests/testthat", helpers))
fine <- c("right", "refused", "warned")

# Applies `judge` (function) to the cases of `seeds` (numbers), and counts the wrong ones. `what`
# (string) names them.
count_wrong <- function(judge, seeds, what) {
  verdicts <- unlist(parallel::mclapply(seeds, mc.cores = Sys.getenv("JOBS", 2), function(seed) {
    verdict <- tryCatch(judge(helpers$random_case(seed)), error = conditionMessage)
    if (!verdict %in% fine) message("random_case(", seed, "): ", verdict)
    verdict
  }))
  print(table(factor(verdicts, fine)))
  wrong <- length(seeds) - sum(verdicts %in% fine)
  cat(wrong, "wrong answers and unclassed errors in", length(seeds), what, "\n\n")
  wrong
}

cases <- as.integer(c(commandArgs(trailingOnly = TRUE), 100000)[1])
small <- Filter(
  function(seed) helpers$suits_brute_force(helpers$random_case(seed)), seq_len(cases / 20)
)
wrong <- count_wrong(helpers$judge_case, seq_len(cases), "fits") +
  count_wrong(helpers$judge_posterior, small, "posteriors")
quit(status = as.integer(wrong > 0))

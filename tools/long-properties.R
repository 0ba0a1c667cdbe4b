# Usage: Rscript tools/long-properties.R [CASES]
# Judges many random cases, of which the tests judge a few: CASES fits of built-in families, and in
# proportion their posteriors, fits and studies of published formulas, and vague priors.
library(ordlife)
helpers <- new.env(parent = asNamespace("ordlife"))
invisible(testthat::source_test_helpers("tests/testthat", helpers))
fine <- c("right", "refused", "warned")

# Applies `judge` (function) to the case that `make` (function) gives for each of `seeds` (numbers),
# and counts the wrong ones. `what` (string) names them.
count_wrong <- function(judge, make, seeds, what) {
  verdicts <- unlist(parallel::mclapply(seeds, mc.cores = Sys.getenv("JOBS", 2), function(seed) {
    verdict <- tryCatch(judge(make(seed)), error = conditionMessage)
    if (!verdict %in% fine) message(what, ", seed ", seed, ": ", verdict)
    verdict
  }))
  print(table(factor(verdicts, fine)))
  wrong <- length(seeds) - sum(verdicts %in% fine)
  cat(wrong, "wrong answers and unclassed errors in", length(seeds), what, "\n\n")
  wrong
}

cases <- as.integer(c(commandArgs(trailingOnly = TRUE), 100000)[1])
share <- function(one_in) seq_len(cases / one_in)
wrong <- with(helpers, c(
  count_wrong(judge_case, random_case, share(1), "fits"),
  count_wrong(
    judge_posterior, random_case,
    Filter(function(seed) suits_brute_force(random_case(seed)), share(20)), "posteriors"
  ),
  count_wrong(judge_criterion_case, random_case, share(4), "fits by spacings or a distance"),
  count_wrong(judge_composed_case, random_composed_case, share(25), "fits of composed families"),
  count_wrong(judge_formula_case, random_formula_case, share(100), "fits of formulas"),
  count_wrong(
    judge_formula_case, function(seed) random_formula_case(seed, further_formulas), share(500),
    "fits of formulas with angles and integrals"
  ),
  count_wrong(judge_formula_study, random_formula_case, share(500), "studies of formulas"),
  count_wrong(judge_formula_profile, random_formula_case, share(1000), "profiles of formulas"),
  count_wrong(judge_vague_posterior, identity, share(500), "posteriors under vague priors")
))
quit(status = as.integer(sum(wrong) > 0))

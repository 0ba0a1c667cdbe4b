# Usage: [JOBS=2] Rscript tools/test.R [FILTER]
# Runs the tests against the installed package, JOBS files at a time, and ends with
# "N passed, N failed".

filter <- commandArgs(trailingOnly = TRUE)[1]
jobs <- as.integer(Sys.getenv("JOBS", 1))
Sys.setenv(NOT_CRAN = "true", TESTTHAT_PARALLEL = jobs > 1, TESTTHAT_CPUS = jobs)

# The reporter's own counts include errors raised outside any test_that() block.
reporter <- testthat::CheckReporter$new()
finished <- try(testthat::test_dir(
  "tests/testthat",
  filter = if (!is.na(filter) && nzchar(filter)) filter,
  reporter = reporter, package = "ordlife", load_package = "installed", stop_on_failure = FALSE
))
unlink(file.path(c(".", "tests/testthat"), "testthat-problems.rds"))

passed <- reporter$n_ok
failed <- reporter$problems$size() + inherits(finished, "try-error")
cat(sprintf("%d passed, %d failed\n", passed, failed))
quit(status = as.integer(failed > 0 || passed == 0))

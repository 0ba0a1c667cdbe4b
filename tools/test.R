# Usage: [JOBS=2] [ORDLIFE_SWEEPS=true] Rscript tools/test.R [--no-skips] [FILTER]
# Runs the tests against the installed package, JOBS files at a time, and ends with
# "N passed, N failed". With --no-skips, a skipped test counts as failed.

arguments <- commandArgs(trailingOnly = TRUE)
skips_fail <- "--no-skips" %in% arguments
filter <- setdiff(arguments, c("--no-skips", ""))
filter <- if (length(filter)) filter[1]
jobs <- as.integer(Sys.getenv("JOBS", 1))
Sys.setenv(NOT_CRAN = "true", TESTTHAT_PARALLEL = jobs > 1, TESTTHAT_CPUS = jobs)

# Prints a line as each file ends. Its counts include errors raised outside any test_that() block.
progress_reporter <- R6::R6Class(
  inherit = testthat::CheckReporter,
  public = list(
    files = testthat::find_test_scripts("tests/testthat", filter, full.names = FALSE),
    done = 0,
    file = NULL,
    before = NULL,
    counts = function() {
      c(passed = self$n_ok, failed = self$problems$size(), skipped = self$skips$size())
    },
    start_file = function(file) {
      self$file <- file
      self$before <- self$counts()
    },
    end_file = function() {
      self$done <- self$done + 1
      counts <- self$counts() - self$before
      counts <- counts[counts > 0]
      self$cat_line(sprintf(
        "%3d/%d %4.0f s  %-34s %s", self$done, length(self$files), proc.time()[["elapsed"]],
        self$file, paste(names(counts), counts, collapse = ", ")
      ))
    }
  )
)

reporter <- progress_reporter$new()
finished <- try(testthat::test_dir(
  "tests/testthat",
  filter = filter, reporter = reporter, package = "ordlife", load_package = "installed",
  stop_on_failure = FALSE
))
unlink(file.path(c(".", "tests/testthat"), "testthat-problems.rds"))

counts <- reporter$counts()
failed <- counts[["failed"]] + inherits(finished, "try-error")
if (skips_fail && counts[["skipped"]] > 0) {
  cat("No test may be skipped in this run, so each skip counts as a failure.\n")
  failed <- failed + counts[["skipped"]]
}
cat(sprintf("%d passed, %d failed\n", counts[["passed"]], failed))
quit(status = as.integer(failed > 0 || counts[["passed"]] == 0))

# Runs `code`, which would take very long, in a fork, and interrupts it after a second.
expect_interruptible <- function(code) {
  job <- parallel::mcparallel(tryCatch(code, interrupt = function(condition) "stopped"))
  Sys.sleep(1)
  tools::pskill(job$pid, tools::SIGINT)
  result <- parallel::mccollect(job, wait = FALSE, timeout = 60)
  if (is.null(result)) tools::pskill(job$pid, tools::SIGKILL)
  expect_identical(result[[1]], "stopped")
}

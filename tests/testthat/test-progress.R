# The messages that `code` gives, when progress shows from the start.
progress_of <- function(code, shown = TRUE) {
  withr::local_options(ordlife.progress = shown)
  delay <- progress_state$delay
  withr::defer(progress_state$delay <- delay)
  progress_state$delay <- 0
  capture_messages(code)
}

is_blank <- function(line) grepl("^\r +\r$", line)

test_that("a loop shows how far it is, and leaves a clean line", {
  lines <- progress_of(table <- fit_all(appliances, c("weibull", "gamma")))
  expect_match(lines[1], "^\rFitting \\[ {30}\\]   0%  0:00:00 so far")
  expect_true(is_blank(lines[length(lines)]))
  expect_identical(table, fit_all(appliances, c("weibull", "gamma")))
})

test_that("quick work, and work that is to be quiet, shows nothing", {
  expect_length(progress_of(fit_all(appliances, "weibull"), shown = FALSE), 0)
  withr::local_options(ordlife.progress = TRUE)
  expect_silent(lapply_with_progress(1:3, identity, "Counting"))
})

test_that("a loop that fails clears its line, and the next starts afresh", {
  lines <- progress_of(expect_error(lapply_with_progress(1:2, function(i) stop("no"), "First")))
  expect_true(is_blank(lines[length(lines)]))
  expect_match(progress_of(lapply_with_progress(1, identity, "Second"))[1], "Second")
})

test_that("the core shows its own stage, and can be stopped from there", {
  # Each call would take many minutes.
  first_line <- function(code) {
    withr::local_options(ordlife.progress = TRUE)
    delay <- progress_state$delay
    withr::defer({
      progress_state$delay <- delay
      suppressMessages(clear_progress())
    })
    progress_state$delay <- 0
    tryCatch(code, message = conditionMessage)
  }
  for (method in c("mcmc", "nuts")) {
    line <- first_line(fit_bayes(appliances, "weibull", method = method, thin = 1e5, seed = 1))
    expect_match(line, "^\rSampling \\[")
  }
  fit <- fit_mle(draw_sample(design_rss(9, 99), usual_truth("gamma"), seed = 1), "gamma")
  expect_match(first_line(confint(fit, method = "boot_p", reps = 1e6, seed = 1)), "^\rRefitting")
})

test_that("an interrupt stops chains on threads", {
  skip_on_cran()
  skip_on_os("windows")
  expect_interruptible(fit_bayes(appliances, "weibull", method = "nuts", thin = 1e6, threads = 2))
})

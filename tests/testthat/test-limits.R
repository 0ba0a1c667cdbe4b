past_limits <- expression(
  design_srs(2e7), design_rss(2e4), design_rss(1e4, 1e4),
  fit_bayes(1:5, "chen", method = "mcmc", draws = 1e10),
  confint(fit_mle(1:5, "chen"), method = "boot_p", reps = 1e10),
  run_study(life_dist("shanker", theta = 1), design_srs(1e6), est_mle()),
  simulate(fit_mle(1:5, "chen"), 1e9),
  run_study(life_dist("shanker", theta = 1), design_srs(5), est_mle(), reps = 2e9),
  run_study(life_dist("shanker", theta = 1), design_srs(5), est_mle(), threads = 1e4)
)

test_that("each limit is refused by name", {
  for (call in past_limits) expect_error(eval(call), "[0-9],000|256", class = "ordlife_error_input")
})

test_that("under a memory cap, limits are refused and running out is a classed error", {
  skip_on_cran()
  skip_on_os(c("windows", "mac", "solaris"))
  skip_if(nzchar(Sys.getenv("ASAN_OPTIONS")), "The address sanitizer reserves terabytes.")
  too_big <- quote(run_study(
    life_dist("weibull", shape = 1, scale = 1), design_srs(5),
    est_bayes(method = "mcmc", draws = 1e6, chains = 1000, warmup = 0), 64,
    threads = 1
  ))
  script <- withr::local_tempfile(lines = c(
    "library(ordlife)",
    paste("for (call in", deparse1(c(past_limits, too_big)), ")"),
    "  writeLines(tryCatch(class(eval(call)), error = function(e) class(e)[1]))"
  ))
  withr::local_envvar(OPENBLAS_NUM_THREADS = "1", OMP_NUM_THREADS = "1")
  command <- paste(
    "ulimit -v 500000;", shQuote(file.path(R.home("bin"), "Rscript")), shQuote(script)
  )
  expect_identical(
    system(command, intern = TRUE), rep("ordlife_error_input", length(past_limits) + 1)
  )
})

# What was written for an earlier release still runs. data-raw/released-scripts.R stores the code.

releases <- lapply(c(`0.1.1` = "0.1.1.rds"), function(file) readRDS(test_path("released", file)))

# The errors that `scripts` (named list of character) give, by name. They run in a new R process, as
# they may attach packages and set options, in a folder that has `setup` (character) as setup.R.
script_errors <- function(scripts, setup = character()) {
  withr::local_dir(withr::local_tempdir())
  withr::local_envvar(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  writeLines(setup, "setup.R")
  saveRDS(scripts, "scripts.rds")
  writeLines(con = "run.R", deparse(quote(local({
    library(ordlife)
    errors <- lapply(readRDS("scripts.rds"), function(code) {
      rm(list = ls(globalenv()), envir = globalenv())
      set.seed(1)
      tryCatch(error = conditionMessage, {
        source(exprs = parse(text = code), print.eval = TRUE, echo = FALSE)
        NULL
      })
    })
    saveRDS(unlist(errors), "errors.rds")
  }))))
  system2(file.path(R.home("bin"), "Rscript"), "run.R", stdout = FALSE, stderr = "stderr.txt")
  if (file.exists("errors.rds")) readRDS("errors.rds") else c(crash = readLines("stderr.txt"), "")
}

# A script that knits `lines` (character), and stops at any error that its chunk does not expect.
knitting_script <- function(lines) {
  deparse(bquote({
    knitr::opts_chunk$set(error = FALSE)
    page <- knitr::knit(text = .(lines), quiet = TRUE)
  }))
}

# Whether every call that suited the arguments `old` suits `new` (both character). What follows the
# dots is matched by its name alone.
keeps_arguments <- function(old, new) {
  by_position <- old[cumsum(old == "...") == 0]
  identical(as.character(new[seq_along(by_position)]), as.character(by_position)) &&
    all(old %in% new)
}

test_that("a changed argument or a broken script is noticed", {
  expect_true(keeps_arguments(c("x", "..."), c("x", "level", "...")))
  expect_false(keeps_arguments(c("x", "level"), c("x", "side", "level")))
  expect_false(keeps_arguments(c("x", "...", "level"), c("x", "...")))
  scripts <- list(sound = "fit_mle(1:3, 'chen')", broken = "fit_mle(1:3, 'no such family')")
  expect_named(script_errors(scripts), "broken")
})

for (version in names(releases)) {
  release <- releases[[version]]

  test_that(paste("every function of", version, "has its arguments in the same places"), {
    signatures <- release$signatures
    exports <- parseNamespaceFile("ordlife", dirname(find.package("ordlife")))
    methods <- paste(exports$S3methods[, 1], exports$S3methods[, 2], sep = ".")
    expect_identical(setdiff(names(signatures$exports), exports$exports), character())
    expect_identical(setdiff(names(signatures$methods), methods), character())
    old <- c(signatures$exports, signatures$methods)
    new <- lapply(mget(names(old), asNamespace("ordlife")), function(own) names(formals(own)))
    expect_identical(names(old)[!mapply(keeps_arguments, old, new)], character())
  })

  test_that(paste("the README's example and the help examples of", version, "run"), {
    expect_null(script_errors(c(release["readme"], release$examples)))
  })

  test_that(paste("the vignettes of", version, "run"), {
    skip_unless_sweeping()
    skip_if_not_installed("knitr")
    broken <- c("```{r}", "fit_mle(1:3, 'no such family')", "```")
    scripts <- lapply(c(release$vignettes, list(broken = broken)), knitting_script)
    expect_named(script_errors(scripts, release$vignette_setup), "broken")
  })
}

# What was written for an earlier release still runs. data-raw/released-scripts.R stores the code.

releases <- lapply(c(`0.1.1` = "0.1.1.rds"), function(file) readRDS(test_path("released", file)))

# The error that `code` (character) gives when it is run as a user's script, or NULL. It has a
# folder of its own, with `setup` (character) as setup.R, and sees only what ordlife exports.
error_in_script <- function(code, setup = character()) {
  withr::local_dir(withr::local_tempdir())
  withr::local_pdf(NULL)
  withr::local_seed(1)
  withr::local_options(options()[c("width", "digits")], ordlife.progress = FALSE)
  writeLines(setup, "setup.R")
  writeLines(code, "script.R")
  before <- ls(globalenv())
  withr::defer(rm(list = setdiff(ls(globalenv()), before), envir = globalenv()))
  run <- function() utils::capture.output(source("script.R", print.eval = TRUE))
  tryCatch(error = conditionMessage, {
    suppressMessages(suppressWarnings(run()))
    NULL
  })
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
  expect_match(error_in_script("fit_mle(1:3, 'no such family')"), "no such family")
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
    expect_null(error_in_script(release$readme))
    for (topic in names(release$examples)) {
      expect_null(error_in_script(release$examples[[topic]]), label = topic)
    }
  })

  test_that(paste("the vignettes of", version, "run"), {
    skip_unless_sweeping()
    skip_if_not_installed("knitr")
    for (name in names(release$vignettes)) {
      expect_null(error_in_script(release$vignettes[[name]], release$vignette_setup), label = name)
    }
  })
}

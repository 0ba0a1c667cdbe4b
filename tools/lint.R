# Runs lintr on every R file and vignette, against the installed package.

folders <- c("R", "tests", "bench", "tools", "vignettes", "data-raw", "inst")
files <- list.files(folders, "[.](R|Rmd)$", recursive = TRUE, full.names = TRUE)
files <- setdiff(files, "R/RcppExports.R")

# The names that `file` (string) assigns at its top level.
defined_names <- function(file) {
  is_definition <- function(code) is.call(code) && identical(code[[1]], quote(`<-`))
  targets <- lapply(Filter(is_definition, as.list(parse(file))), `[[`, 2)
  vapply(Filter(is.name, targets), as.character, "")
}

# lintr reads one file at a time, so it must be told what testthat and the helper files define.
helpers <- grep("/helper[^/]*[.]R$", files, value = TRUE)
shared <- c(getNamespaceExports("testthat"), unlist(lapply(helpers, defined_names)))
placeholders <- list2env(sapply(unique(shared), function(name) function(...) NULL))

# The package's own code gets no such allowance.
lint_file <- function(file) {
  if (!startsWith(file, "R/")) {
    attach(placeholders, name = "placeholders", warn.conflicts = FALSE)
    on.exit(detach("placeholders"))
  }
  lints <- lintr::lint(file)
  vapply(lints, function(lint) {
    sprintf("%s:%d: [%s] %s", file, lint$line_number, lint$linter, lint$message)
  }, "")
}

invisible(lapply(c("lintr", "ordlife"), loadNamespace))
jobs <- if (.Platform$OS.type == "unix") as.integer(Sys.getenv("JOBS", "2")) else 1
# A file on which lintr itself fails comes back as the error's text, and so counts as a problem.
problems <- unlist(parallel::mclapply(files, lint_file, mc.cores = jobs))
writeLines(problems)
cat(sprintf("lintr: %d problems in %d files\n", length(problems), length(files)))
quit(status = as.integer(length(problems) > 0))

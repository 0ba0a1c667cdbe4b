# Usage: Rscript data-raw/released-scripts.R VERSION COMMIT
# Stores what users of a release could copy: its README's example, its help examples and its
# vignettes, with the arguments of its functions. tests/testthat/test-released.R runs them all.
arguments <- commandArgs(trailingOnly = TRUE)
stopifnot("Give a version and its commit." = length(arguments) == 2)

archive <- tempfile(fileext = ".tar")
stopifnot(system2("git", c("archive", "--output", shQuote(archive), shQuote(arguments[2]))) == 0)
release <- file.path(tempfile(), "ordlife")
untar(archive, exdir = release)
stopifnot(read.dcf(file.path(release, "DESCRIPTION"), "Version") == arguments[1])

# The release's files in `folder` (string) that end in `ending` (string), named without it.
files_in <- function(folder, ending) {
  paths <- Sys.glob(file.path(release, folder, paste0("*", ending)))
  stats::setNames(paths, tools::file_path_sans_ext(basename(paths)))
}

# The examples of the help page at `path` (string), or NULL if it has none.
help_examples <- function(path) {
  output <- tempfile()
  tools::Rd2ex(path, output)
  if (file.exists(output)) readLines(output)
}

readme_example <- function() {
  lines <- readLines(file.path(release, "README.md"))
  after <- lines[-seq_len(match("```r", lines))]
  after[seq_len(match("```", after) - 1)]
}

# The names of the arguments of each export and S3 method. They are read without compiling.
signatures <- function() {
  objects <- new.env()
  for (path in sort(files_in("R", ".R"), method = "radix")) sys.source(path, objects)
  namespace <- parseNamespaceFile("ordlife", dirname(release))
  of <- function(names) lapply(mget(names, objects), function(own) names(formals(own)))
  methods <- paste(namespace$S3methods[, 1], namespace$S3methods[, 2], sep = ".")
  list(exports = of(namespace$exports), methods = of(methods))
}

# The papers' vignettes take minutes, and `make check` runs them, as they have not changed.
vignettes <- files_in("vignettes", ".Rmd")[c("ordlife", "field", "own-family")]
scripts <- list(
  signatures = signatures(),
  readme = readme_example(),
  examples = Filter(length, lapply(files_in("man", ".Rd"), help_examples)),
  vignettes = lapply(vignettes, readLines),
  vignette_setup = readLines(file.path(release, "vignettes", "setup.R"))
)
path <- file.path("tests", "testthat", "released", paste0(arguments[1], ".rds"))
saveRDS(scripts, path, compress = "xz")

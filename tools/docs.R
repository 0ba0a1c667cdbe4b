# Regenerates the Rcpp exports, NAMESPACE and man/ of the package in the working directory.

# roxygen2 needs the R objects alone, and its own loader would compile the C++ to get them.
# `path` (string) is the package's folder.
load_without_compiling <- function(path) {
  objects <- new.env(parent = globalenv())
  methods::setPackageName("ordlife", objects)
  files <- function(folder, pattern) {
    sort(list.files(file.path(path, folder), pattern, full.names = TRUE), method = "radix")
  }
  for (file in files("R", "[.]R$")) sys.source(file, objects, keep.source = FALSE)
  for (file in files("data", "[.]rda$")) load(file, objects)
  objects
}

invisible(Rcpp::compileAttributes())
# roxygen2 only warns about a block that it cannot read, and leaves that page out.
options(warn = 2)
roxygen2::roxygenise(load_code = load_without_compiling)

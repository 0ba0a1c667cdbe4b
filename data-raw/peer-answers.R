# Stores the answers of the packages in tests/testthat/helper-peers.R, each with the version that
# gave them. Run it after changing a question there. It needs `tools/deps.sh test peers`.
library(ordlife)
helpers <- new.env(parent = asNamespace("ordlife"))
invisible(testthat::source_test_helpers("tests/testthat", helpers))

for (package in names(helpers$peer_questions)) {
  answers <- helpers$peer_questions[[package]]()
  attr(answers, "version") <- format(packageVersion(package))
  path <- file.path("tests", "testthat", "peers", paste0(package, ".rds"))
  saveRDS(answers, path, compress = "xz")
}

# Saves one object of each kind that needs the newest format, as fixtures that later versions must
# open. Run it once for a new format version. Never replace the fixtures of a released one.
library(ordlife)
helpers <- new.env(parent = asNamespace("ordlife"))
invisible(testthat::source_test_helpers("tests/testthat", helpers))

folder <- file.path("tests", "testthat", "stored", paste0("format-", ordlife:::format_version))
stopifnot(dir.create(folder, recursive = TRUE))
objects <- helpers$estimators_to_store()
saveRDS(objects, file.path(folder, "objects.rds"), compress = "xz")
saveRDS(lapply(objects, helpers$use_object), file.path(folder, "results.rds"), compress = "xz")
saveRDS(helpers$simulated_tables(objects), file.path(folder, "draws.rds"), compress = "xz")
# The progress bar's first message stops the study after one chunk.
path <- file.path(folder, "checkpoint.rds")
study <- helpers$stored_studies[[basename(folder)]]
invisible(tryCatch(study(checkpoint = path, progress = TRUE), message = identity))

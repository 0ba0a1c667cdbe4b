# Runs the five papers' vignettes at their published size. Pages, comparison tables and checkpoints
# go to build/reproduce, and a second run resumes from the checkpoints.
folder <- file.path(getwd(), "build", "reproduce")
dir.create(folder, recursive = TRUE, showWarnings = FALSE)
Sys.setenv(ORDLIFE_REPRODUCE = folder)

for (paper in c("chen-rss", "chen-records", "power-function", "lgiw", "shanker")) {
  message("== ", paper)
  seconds <- system.time(rmarkdown::render(
    file.path("vignettes", paste0(paper, ".Rmd")),
    output_dir = folder, intermediates_dir = tempdir(), envir = new.env(), quiet = TRUE
  ))[["elapsed"]]
  message(sprintf("%s took %.0f s", paper, seconds))
}
message("The pages and tables are in ", folder)

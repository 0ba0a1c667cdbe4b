# Marks a test as a long sweep: one that takes seconds to repeat a check over many cases.
skip_unless_sweeping <- function() {
  skip_if(Sys.getenv("ORDLIFE_SWEEPS") != "true", "A long sweep, which `make test-all` runs")
}

# Evaluates `code`, which must draw `panels` panels in silence and leave the settings alone.
expect_panels <- function(code, panels) {
  withr::local_pdf(NULL)
  drawn <- 0
  hooks <- getHook("plot.new")
  setHook("plot.new", function() drawn <<- drawn + 1)
  withr::defer(setHook("plot.new", hooks, "replace"))
  before <- par(c("mar", "mfrow", "las", "cex"))
  expect_silent(code)
  expect_identical(c(drawn, par(names(before))), c(panels, before))
}

# What `code` draws: for each call of the graphics function `name` (string), its arguments `x` and
# `y`.
drawn_by <- function(name, code) {
  withr::local_pdf(NULL)
  calls <- list()
  keep <- function(x, y) calls[[length(calls) + 1]] <<- list(x = x, y = y)
  graphics <- asNamespace("graphics")
  tracer <- as.call(list(keep, quote(x), quote(y)))
  suppressMessages(trace(name, tracer, print = FALSE, where = graphics))
  withr::defer(suppressMessages(untrace(name, where = graphics)))
  force(code)
  calls
}

# Every object that a user may save carries the oldest version of the layout that can hold it, so an
# earlier release opens what it understands and refuses the rest. Version 2 adds covariates and
# counts, version 3 the no-U-turn sampler, version 4 composed families, ranges, moving supports and
# failure modes, and version 5 more estimators, a loss, a prior and grids of designs. This is the
# newest version that can be read.
format_version <- 5L

# The oldest version that knows `method` (string or NULL).
method_version <- function(method) {
  later <- c(nuts = 3L, tierney_kadane = 5L, mps = 5L, distance = 5L)
  max(1L, later[if (is_string(method)) method], na.rm = TRUE)
}

# The oldest version that holds all of `objects` (list). What is no object is refused elsewhere.
newest_version <- function(objects) {
  objects <- Filter(function(x) is.list(x) && is_number(x[["version"]]), objects)
  as.integer(max(1, vapply(objects, `[[`, 0, "version")))
}

# `fields` (named list) as an S3 object of `class` (character), in format `version` (integer).
new_object <- function(fields, class, version = 1L) {
  fields$version <- version
  class(fields) <- class
  fields
}

# `what` (string) names the kind of `object` in the message.
check_version <- function(object, what) {
  version <- if (is.list(object)) object[["version"]]
  if (!is_number(version)) {
    abort_input("This ", what, " is damaged: it has no format version. Make it again.")
  }
  if (version > format_version) {
    abort_input(
      "This ", what, " has format version ", version, ", and this ordlife reads up to version ",
      format_version, ". Update ordlife."
    )
  }
  object
}

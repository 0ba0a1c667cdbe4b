# Every object that a user may save carries the version of its layout. A change of layout raises
# this number and adds a migration to `check_version()`.
format_version <- 1L

# `fields` (named list) as an S3 object of `class` (character).
new_object <- function(fields, class) {
  fields$version <- format_version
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

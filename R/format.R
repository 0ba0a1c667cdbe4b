# Pieces that the small objects' format() and print() methods share.

# Each of `values` (double) to seven digits of its own, where format() would pad them alike.
format_numbers <- function(values) sprintf("%.7g", values)

# `name` (string) with `arguments` (character) in brackets, or alone when there are none.
format_call <- function(name, arguments) {
  if (length(arguments) == 0) name else paste0(name, "(", paste(arguments, collapse = ", "), ")")
}

# Prints `x` (an object with a format() method) after `label` (string).
print_labelled <- function(x, label) {
  cat(label, ": ", format(x), "\n", sep = "")
  invisible(x)
}

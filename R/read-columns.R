# Which column of a sheet plays which role.

# The headers that each role answers to, as `header_key()` spells them.
role_headers <- list(
  value = c("value", "lifetime", "x", "y", "time", "record"),
  rank = "rank", set_size = "setsize", rho = "rho", status = c("status", "event"),
  removed = "removed", lower = c("lower", "left"), upper = c("upper", "right"), entry = "entry",
  qty = "qty", times = c("times", "trial"), type = "type", k = "k", n = "n"
)

# `header` (character) without case, spaces or punctuation.
plain_name <- function(header) gsub("[^\\p{L}\\p{N}]", "", tolower(enc2utf8(header)), perl = TRUE)

# The same without a unit in brackets, so that "Value (mm)" is "value".
header_key <- function(header) plain_name(sub("[([].*[])]$", "", header))

check_columns <- function(columns) {
  if (is.null(columns)) {
    return(character())
  }
  is_text <- is.character(columns) || (is.logical(columns) && all(is.na(columns)))
  if (!is_text || is.null(names(columns)) || anyDuplicated(names(columns))) {
    abort_argument("columns", "headers named by role, such as `c(value = \"hours\")`", columns)
  }
  for (role in names(columns)) check_choice(role, "names(columns)", names(role_headers))
  stats::setNames(as.character(columns), names(columns))
}

describe_header <- function(header) {
  header <- header[nzchar(header)]
  if (length(header) == 0) {
    return("no headers")
  }
  enumerate(c(utils::head(header, 12), if (length(header) > 12) "..."))
}

# `found` (positions in `header`) are the candidates for `role` (string). Gives one, or NA.
only_column <- function(found, header, role) {
  if (length(found) > 1) {
    abort_input(
      "Columns ", describe_header(header[found]), " could each be the `", role, "`. ",
      "Rename all but one, or choose with `columns = c(", role, " = \"", header[found[1]], "\")`."
    )
  }
  found[1]
}

named_column <- function(name, header, role) {
  found <- which(header == name)
  if (length(found) == 0) found <- which(plain_name(header) == plain_name(name))
  if (length(found) == 0) {
    abort_input("There is no column `", name, "`. The table has ", describe_header(header), ".")
  }
  only_column(found, header, role)
}

# The position in `header` of each role that has a column, as a named list. `columns` (named
# character) holds the user's choices, with NA for a role that no column plays.
find_roles <- function(header, columns) {
  chosen <- columns[!is.na(columns)]
  roles <- Map(named_column, chosen, list(header), names(chosen))
  if (anyDuplicated(roles)) abort_input("`columns` gives one column two roles. Give each its own.")
  keys <- replace(header_key(header), unlist(roles), "")
  if (setequal(keys, c("x", "r"))) keys[keys == "r"] <- "removed"
  # Beside `value`, these are more likely a place, the time of day and a serial number.
  if ("value" %in% keys) keys[keys %in% c("x", "y", "time", "record")] <- ""
  for (role in setdiff(names(role_headers), names(columns))) {
    found <- only_column(which(keys %in% role_headers[[role]]), header, role)
    if (!is.na(found)) roles[[role]] <- found
  }
  roles
}

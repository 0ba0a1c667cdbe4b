# Checks of vectors with one entry an observation. Each takes the values, `name` (string), the
# argument's name in messages, and `item` (string), what one entry is called there. Each returns
# plain doubles.

format_count <- function(n) format(n, big.mark = ",", scientific = FALSE, trim = TRUE)

# `n` (number) and `noun` (string) as "1 unit" or "1,200 units".
count_of <- function(n, noun) paste0(format_count(n), " ", noun, if (n != 1) "s")

# `n` (number) is how many observations `what` (string) would hold.
check_sample_size <- function(n, what) {
  if (n > limits$sample_size) {
    abort_input(
      what, " has ", count_of(n, "observation"), ", and the limit is ",
      format_count(limits$sample_size), "."
    )
  }
}

# Refuses the first entry for which `bad` (logical) holds. `requirement` and `remedy` are strings.
refuse_entries <- function(bad, values, name, requirement, item, remedy = NULL) {
  bad <- which(bad)
  if (length(bad) == 0) {
    return(invisible())
  }
  abort_input(
    "`", name, "` must be ", requirement, "; ",
    if (length(values) > 1) paste(item, format_count(bad[1]), "has ") else "it is ",
    describe_value(values[[bad[1]]]),
    if (length(bad) > 1) paste0(" (the first of ", format_count(length(bad)), ")"), ".",
    if (!is.null(remedy)) " ", remedy
  )
}

conversion_hint <- function(values) {
  if (is.factor(values)) {
    " Convert its labels with `as.numeric(as.character())`."
  } else if (inherits(values, "difftime")) {
    " Convert it to the unit of the data, as in `as.numeric(time, units = \"days\")`."
  } else if (inherits(values, c("Date", "POSIXt"))) {
    " Subtract the date on which each life began."
  } else if (is.character(values)) {
    " Convert it with `as.numeric()`."
  } else if (length(dim(values)) > 1) {
    " `as_life_data()` takes matrices, data frames and `Surv` objects."
  }
}

# Any numbers, missing and infinite ones too.
check_numeric <- function(values, name) {
  if (!is.numeric(values) || length(dim(values)) > 1 || inherits(values, "table")) {
    what <- if (is.array(values) && !is.object(values)) "an array" else describe_value(values)
    abort_input("`", name, "` must be a numeric vector, not ", what, ".", conversion_hint(values))
  }
  if (length(values) == 0) abort_input("`", name, "` is empty. Give at least one value.")
  check_sample_size(length(values), enumerate(name))
  as.double(values)
}

check_values <- function(values, name, item = "unit") {
  values <- check_numeric(values, name)
  # A finite sum clears every entry in one pass, with no allocation.
  if (!is.finite(sum(values))) {
    refuse_entries(
      !is.finite(values), values, name, "finite", item, "Correct or remove such entries."
    )
  }
  values
}

# `min` and `max` (numbers) are allowed.
check_counts <- function(values, name, min = 1, max = .Machine$integer.max, item = "unit") {
  values <- check_numeric(values, name)
  refuse_entries(
    is.na(values) | values != round(values) | values < min | values > max, values, name,
    paste("a whole number from", min, "to", format_count(max)), item
  )
  values
}

# `n` (number) entries are needed. With `recycle` (flag), a single one stands for all.
check_length <- function(values, name, n, item = "unit", recycle = FALSE) {
  if (length(values) != n && !(recycle && length(values) == 1)) {
    abort_input(
      "`", name, "` must have one value for each ", item, " (", format_count(n), ")",
      if (recycle) " or one for all", "; it has ", format_count(length(values)), "."
    )
  }
  rep_len(values, n)
}

check_status <- function(values, name, n) {
  if (is.logical(values)) values <- as.double(values)
  if (is.factor(values) || is.character(values)) {
    labels <- as.character(values)
    values <- label_status(labels)
    refuse_entries(
      is.na(values), labels, name, "a label such as \"failed\" or \"censored\"", "unit",
      paste0("Name the label of a failure, as in `", name, " == \"label\"`.")
    )
  }
  values <- check_length(check_numeric(values, name), name, n)
  refuse_entries(!values %in% 0:1, values, name, "1 (failed) or 0 (right-censored)", "unit")
  values
}

# The list `rank`, `set_size`, each with `n` (number) entries. `name` is the ranks' argument.
check_ranks <- function(rank, set_size, n, name = "rank") {
  rank <- check_length(check_counts(rank, name, max = limits$set_size), name, n, recycle = TRUE)
  set_size <- check_counts(set_size, "set_size", max = limits$set_size)
  set_size <- check_length(set_size, "set_size", n, recycle = TRUE)
  unit <- match(TRUE, rank > set_size)
  if (!is.na(unit)) {
    abort_input(
      "`", name, "` must be at most `set_size` (", set_size[unit], "); unit ", format_count(unit),
      " has rank ", rank[unit], "."
    )
  }
  list(rank = rank, set_size = set_size)
}

# `pair` (named list) holds two arguments of counts up to `most` (number), recycled to one for each
# `item` (string). The first is a rank among the second, and so cannot exceed it.
check_r_of_n <- function(pair, most, item) {
  pair <- Map(check_counts, pair, names(pair), max = most, item = "entry")
  pair <- Map(check_length, pair, names(pair), max(lengths(pair)), item, recycle = TRUE)
  requirement <- paste0("at most `", names(pair)[2], "`")
  refuse_entries(pair[[1]] > pair[[2]], pair[[1]], names(pair)[1], requirement, "entry")
  pair
}

# From a sheet and its roles to a sample. On the way the sheet gains, where the table gives them:
#
#   outcome    character, one of `outcomes` for each row
#   lifetimes  numeric, where no one column holds them
#   previous   numeric, the inspection before each row's, where no column holds it
#   counts     numeric, the units that each row stands for

# The sample in `sheet`, under `request` (from new_request()).
sheet_sample <- function(sheet, request) {
  listing_headers(sheet, {
    if (length(sheet$rows) == 0) abort_input("The table has no rows of data.")
    ignored <- vapply(request[["ignore"]], named_column, 0L, sheet$header)
    used <- keep_columns(sheet, !seq_along(sheet$header) %in% ignored)
    used$ignored <- sheet$header[ignored]
    if (is.null(used[["usual_decimal"]]) && is.null(used[["decimal"]])) {
      used$usual_decimal <- shown_decimal(used, seq_along(used$header))
    }
    pooling <- match(c("part", "kind"), header_key(used$header))
    if (!anyNA(pooling) && all(cell_words(used, pooling[2]) %in% names(kind_roles))) {
      pooled_sheet_sample(used, pooling, request[names(request) != "ignore"])
    } else {
      single_sheet_sample(used, request)
    }
  })
}

single_sheet_sample <- function(sheet, request) {
  roles <- find_roles(sheet, request)
  check_title(sheet[["title"]], setdiff(c("rho", "k"), c(names(roles), settled_roles(request))))
  if (is.null(sheet[["decimal"]])) {
    sheet$usual_decimal <- shown_decimal(sheet, unlist(roles), sheet[["usual_decimal"]])
  }
  if (!isTRUE(sheet[["is_typed"]])) sheet <- with_numbers_read(sheet)
  check_outcome_counts(sheet, roles, request)
  if ("value" %in% names(roles) && !"status" %in% names(roles)) {
    sheet <- without_value_marks(sheet, roles$value, request[["codes"]])
  }
  sheet <- with_times_read(sheet, roles)
  if ("status" %in% names(roles)) sheet$outcome <- row_outcomes(sheet, roles, request)
  kind <- sheet_kind(sheet, roles, request)
  check_roles_used(sheet, roles, request, kind)
  if ("start" %in% names(roles)) sheet <- with_elapsed_times(sheet, roles, request)
  check_spare_columns(sheet, roles, request, kind)
  check_arguments_used(sheet, roles, request, kind)
  if (kind == "srs" && !"status" %in% settled_roles(request)) check_remarks(sheet)
  if ("qty" %in% names(roles)) sheet$counts <- cell_weights(sheet, roles$qty)
  if (any(outcome_roles %in% names(roles))) sheet <- stack_outcomes(sheet, roles)
  sample <- switch(kind,
    srs = srs_data(cell_values(sheet, roles$value)),
    rss = sheet_ranked_sets(sheet, roles, request),
    records = sheet_records(sheet, roles, request),
    progressive = sheet_progressive(sheet, roles),
    censored = sheet_censored(sheet, roles)
  )
  sample <- with_covariates(sample, kept_columns(sheet, roles))
  sample <- with_unit(counted_sample(sample, sheet[["counts"]]), sheet[["unit"]])
  with_provenance(sample, sheet_provenance(sheet, roles))
}

# The inverse of `pooled_table()`. `pooling` holds the positions of `part` and `kind`.
pooled_sheet_sample <- function(sheet, pooling, request) {
  part <- cell_counts(sheet, pooling[1])
  samples <- lapply(split(seq_along(part), part), function(rows) {
    piece <- keep_rows(sheet, rows)
    kind <- cell_constant(piece, pooling[2], cell_words)
    filled <- vapply(piece$cells, function(cells) !all(is_blank(cell_text(cells))), NA)
    unknown_rho <- kind == "rss" & header_key(piece$header) == "rho"
    piece <- keep_columns(piece, setdiff(which(filled | unknown_rho), pooling))
    sample <- single_sheet_sample(piece, request)
    refuse_cells(
      keep_rows(sheet, rows), pooling[2], sample$parts[[1]]$kind != kind,
      "The columns that this kind of sample needs are empty. Fill them in."
    )
    sample
  })
  do.call(c, samples)
}

kind_roles <- list(
  srs = c("value", "qty"),
  rss = c("value", "rank", "set_size", "rho", "status", "qty", "from_set", "stages"),
  records = c("value", "type", "k", "times", "n", "series", "index"),
  progressive = c("value", "removed", "status", "group_size"),
  censored = c(
    "value", "status", "lower", "upper", "entry", "qty", "start", "end", "until", outcome_roles
  )
)

kind_names <- c(
  srs = "a simple random sample", rss = "a ranked set sample", records = "records",
  progressive = "a progressively censored sample", censored = "a censored sample"
)

no_use_for <- function(kind) {
  paste0("The table reads as ", kind_names[[kind]], ", which has no use for ")
}

sheet_kind <- function(sheet, roles, request) {
  has <- function(...) c(...) %in% names(roles)
  fits <- c(
    censored = !has("value") || all(has("lower", "upper")), rss = has("rank"),
    progressive = has("removed"), records = are_records(sheet, roles, request),
    censored = any(has("entry", outcome_roles)) || !is.null(sheet[["outcome"]]), srs = TRUE
  )
  names(which(fits))[1]
}

# A column that would change the likelihood must not be passed over.
check_roles_used <- function(sheet, roles, request, kind) {
  used <- kind_roles[[kind]]
  if (kind == "censored") {
    sources <- list(c("lower", "upper"), c("start", "end"), "value", "upper")
    source <- Find(function(needed) all(needed %in% names(roles)), sources)
    used <- setdiff(used, setdiff(unlist(sources), source))
    if (any(outcome_roles %in% names(roles))) used <- setdiff(used, c("status", "qty", "start"))
  }
  role <- setdiff(names(roles), used)[1]
  if (is.na(role)) {
    return(invisible())
  }
  name <- sheet$header[roles[[role]]]
  remedies <- list(no_role_remedy(name, role))
  if (role == "value") {
    condition <- paste0("`", name, "` holds the lifetimes")
    others <- stats::setNames(c(NA, NA), source)
    remedies <- c(remedies, list(remedy(condition, columns = c(value = name, others))))
  } else if (role %in% c("lower", "upper") && "value" %in% names(roles)) {
    bounds <- replace(c(lower = roles$value, upper = roles$value), role, roles[[role]])
    remedies <- c(list(bounds_remedy(sheet$header[bounds[1]], sheet$header[bounds[2]])), remedies)
  } else if (kind == "rss") {
    remedies <- c(list(no_role_remedy(sheet$header[roles$rank], "rank")), remedies)
  }
  ask_user(remedies, no_use_for(kind), "column `", name, "`.")
}

# Nor must an argument.
check_arguments_used <- function(sheet, roles, request, kind) {
  used <- c(
    setdiff(kind_roles[[kind]], "until"), "columns", "ignore", "decimal", "sheet",
    if ("start" %in% names(roles)) c("until", "date_order"),
    if ("status" %in% names(roles) || isTRUE(sheet[["has_marks"]])) "codes"
  )
  argument <- setdiff(names(request), used)[1]
  if (!is.na(argument)) {
    abort_input(no_use_for(kind), "`", argument, "`. Name any missing column in `columns`.")
  }
  if (isTRUE(sheet[["has_marks"]]) && !"status" %in% kind_roles[[kind]]) {
    abort_input(no_use_for(kind), "marks of censoring. Take them off the values.")
  }
}

# `title` (character or NULL) holds the rows above the header, which may set one of `roles`.
check_title <- function(title, roles) {
  for (role in roles) {
    pattern <- paste0("^(?:.*[\\s(,;])?", role, "[ =:]+([0-9]*[.,]?[0-9]+).*")
    row <- grep(pattern, tolower(title), perl = TRUE)[1]
    if (!is.na(row)) {
      value <- as.double(chartr(",", ".", sub(pattern, "\\1", tolower(title[row]), perl = TRUE)))
      given <- c(list("that is the sample's"), stats::setNames(list(value), role))
      ignored <- remedy("it means something else", columns = stats::setNames(NA, role))
      ask_user(
        list(do.call(remedy, given), ignored),
        "Row ", row, " gives `", role, "` above the header, where nothing is read."
      )
    }
  }
}

# The text around a table of failures may speak of units that the table leaves out.
check_remarks <- function(sheet) {
  remarks <- c(sheet[["title"]], sheet[["footnotes"]])
  words <- "\\b(censored|suspen(ded|sions?)|surviv(ed|ors?)|unfailed|not fail|still \\w+ing)"
  remark <- grep(words, remarks, ignore.case = TRUE, value = TRUE)[1]
  if (!is.na(remark)) {
    ask_user(
      list(role_remedy("every unit failed, and has its row", status = NA)),
      "The file says ", describe_value(toString(trimws(remark), width = 80)), ", but marks no ",
      "unit as censored. Give each survivor a row, and add a column `status`."
    )
  }
}

# A simple random, ranked or censored `sample` whose rows stand for `counts` (numeric or NULL)
# units. Whole units get a row each, which every method takes.
counted_sample <- function(sample, counts) {
  if (is.null(counts)) {
    return(sample)
  }
  if (sum(counts) == 0) abort_input("The table has no units: every count is 0.")
  is_repeated <- are_whole(counts) && sum(counts) <= limits$sample_size
  rows <- seq_along(counts)
  rows <- if (is_repeated) rep(rows, counts) else weighted_rows(counts, rows)
  part <- part_rows(sample$parts[[1]], rows)
  sample <- new_life_data(list(part), table_rows(sample[["covariates"]], rows))
  if (is_repeated) sample else with_counts(sample, counts[rows])
}

# `sheet` with its columns of times as plain numbers. If they were difftimes, they are in one
# `unit`, which becomes a field of it.
with_times_read <- function(sheet, roles) {
  columns <- unlist(roles[intersect(c("value", "lower", "upper", "entry"), names(roles))])
  check_header_units(sheet$header[columns])
  unit <- unlist(lapply(sheet$cells[columns], time_unit))[1]
  for (column in columns) {
    cells <- sheet$cells[[column]]
    is_plain <- is.null(time_unit(cells))
    numbers <- if (is_plain) cell_numbers(sheet, column) else in_unit(cells, unit)
    if (is_plain && !is.null(unit)) {
      refuse_cells(sheet, column, is.finite(numbers) & numbers != 0, paste0(
        "It has no unit, but another column is in ", unit, ". Give its unit with `as.difftime()`."
      ))
    }
    sheet$cells[[column]] <- numbers
  }
  sheet$unit <- unit
  sheet
}

# The columns with `header` (character) hold times, which must not say that their units differ.
check_header_units <- function(header) {
  units <- c(
    seconds = "s|secs?|seconds", minutes = "mins?|minutes", hours = "h|hrs?|hours", days = "d|days",
    weeks = "weeks", months = "months", years = "yrs?|years"
  )
  if (length(header) > 1) {
    words <- chartr("([])", "    ", header)
    said <- names(Filter(function(unit) any(has_words(words, unit)), units))
    if (length(said) > 1) {
      abort_input("Columns ", enumerate(header), " mix ", enumerate(said, ""), ". Use one unit.")
    }
  }
}

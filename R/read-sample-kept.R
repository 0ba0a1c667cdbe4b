# What a sample keeps of its table. The columns without a role become its `covariates`, and its
# `provenance` is a list:
#
#   roles    character, the header of each role's column
#   modes    character, the headers of the kept columns that hold failure modes
#   ignored  character, the headers that the user dropped

# The positions of the columns to keep. A status that tells modes of failure apart is one of them.
kept_positions <- function(sheet, roles) {
  is_row_number <- function(column) {
    is_made_up_header(sheet$header[column]) && counts_rows(numbers_or_null(sheet, column))
  }
  sort(c(Filter(Negate(is_row_number), spare_columns(sheet, roles)), status_of_modes(sheet, roles)))
}

# The position of the status, if it holds failure modes; or NULL.
status_of_modes <- function(sheet, roles) {
  column <- roles[["status"]]
  if (is.null(column)) {
    return(NULL)
  }
  failures <- cell_text(unique(sheet$cells[[column]][sheet$outcome == "failed"]))
  if (is_mode_header(sheet$header[column]) || sum(is.na(label_status(failures))) > 1) column
}

# Those columns, as a data frame.
kept_columns <- function(sheet, roles) {
  columns <- kept_positions(sheet, roles)
  kept <- lapply(sheet$cells[columns], if (isTRUE(sheet[["is_typed"]])) identity else typed_cells)
  new_table(stats::setNames(kept, sheet$header[columns]), length(sheet$rows))
}

# A file's `cells` (a column) as numbers or truth values if every cell is one, or else as text.
typed_cells <- function(cells) {
  if (is.numeric(cells)) {
    return(cells)
  }
  text <- cell_text(cells)
  text[text %in% c("", "NA")] <- NA
  if (all(toupper(unique(text)) %in% c("TRUE", "FALSE", NA))) toupper(text) == "TRUE" else text
}

# NULL for a table that only has a sample's own columns, of which there is nothing to say.
sheet_provenance <- function(sheet, roles) {
  headers <- vapply(roles, function(column) sheet$header[column], "")
  kept <- sheet$header[kept_positions(sheet, roles)]
  is_own <- headers == names(roles) | headers == "x"
  if (!all(is_own) || "qty" %in% names(roles) || length(c(kept, sheet$ignored)) > 0) {
    modes <- union(kept[is_mode_header(kept)], sheet$header[status_of_modes(sheet, roles)])
    list(roles = headers[order(unlist(roles))], modes = modes, ignored = sheet$ignored)
  }
}

with_provenance <- function(sample, provenance) {
  sample$provenance <- provenance
  sample
}

has_kept_columns <- function(sample) {
  !is.null(sample[["provenance"]]) && !is.null(sample[["covariates"]])
}

# `sample` as if it had been made from its observations alone.
without_kept_columns <- function(sample) {
  if (is.null(sample[["provenance"]])) sample else with_covariates(sample, NULL)
}

# The covariates of pooled `samples` (list), with NA where one lacks a column.
pooled_kept_columns <- function(samples) {
  sizes <- vapply(samples, sample_size, 0L)
  tables <- lapply(samples, `[[`, "covariates")
  pool <- function(name) {
    pieces <- lapply(tables, `[[`, name)
    is_given <- !vapply(pieces, function(piece) all(is.na(piece)), NA)
    if (length(unique(lapply(pieces[is_given], class))) > 1 &&
          !all(vapply(pieces[is_given], is.numeric, NA))) {
      pieces <- lapply(pieces, as.character)
    }
    blank <- if (any(is_given)) pieces[is_given][[1]][NA_integer_] else NA
    pieces[!is_given] <- lapply(sizes[!is_given], function(n) rep(blank, n))
    do.call(c, pieces)
  }
  new_table(sapply(unique(unlist(lapply(tables, names))), pool, simplify = FALSE), sum(sizes))
}

# The lines that say how the table of `sample` was read.
describe_provenance <- function(sample) {
  provenance <- sample[["provenance"]]
  line <- function(label, entries) if (length(entries) > 0) paste0(label, ": ", toString(entries))
  kept <- if (!is.null(provenance)) sample[["covariates"]]
  # One stray cell makes a column of numbers text, which a formula would take as a factor.
  is_spoilt <- vapply(kept, function(column) {
    is.character(column) && isTRUE(mean(is_numeral(first_filled(column))) > 0.5)
  }, NA)
  remarks <- ifelse(names(kept) %in% provenance$modes, " (failure modes)", "")
  remarks[is_spoilt] <- " (as text)"
  as.character(c(
    line("Columns", sprintf("`%s` as %s", provenance$roles, names(provenance$roles))),
    line("Kept aside", sprintf("`%s`%s", names(kept), remarks)),
    line("Ignored", sprintf("`%s`", provenance$ignored))
  ))
}

# A table given straight to a fit is never printed as a sample, so this says what was kept aside.
mention_kept_columns <- function(sample) {
  if (!all(has_words(as.character(names(sample[["covariates"]])), bookkeeping_words))) {
    text <- paste0(strwrap(describe_provenance(sample), exdent = 2), "\n", collapse = "")
    classes <- c("ordlife_message_columns", "message", "condition")
    message(structure(list(message = text, call = NULL), class = classes))
  }
}

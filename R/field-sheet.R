#' A sheet to fill in
#'
#' The table that a crew takes into the field. For a ranked set design each row is one set: gather
#' `set_size` units, rank them from the smallest, measure the one of rank `rank`, and enter its
#' `value`. The sets are in random order within each cycle, so that drift in the site or the crew is
#' not confounded with rank, and a survey that stops early still has whole cycles.
#'
#' Save the sheet with [utils::write.csv()], and read it back with [read_life_data()]. If ranked
#' units may outlive the test, add a column `status`: 1 for failed, 0 for still working.
#'
#' @inheritParams draw_sample
#' @return A data frame with one row an observation and an empty column `value`. Its other columns
#'   depend on the design:
#'
#' | Design | Columns |
#' | --- | --- |
#' | Ranked set | `cycle`, `set`, `set_size`, `rank`, and `rho` if it is below 1 |
#' | Neoteric | The same, with `from_set` in place of `set`: its rows are the units of one set |
#' | Double ranked set | Also `stages`: each set is gathered as [design_rss()] says |
#' | Ranked set with a `time` | Also an empty `status` |
#' | Simple random | `unit` |
#' | Censored | `unit`, and an empty `status` |
#' | Inspections | `unit`, and in place of `value` an empty `lower` and `upper` |
#' | Progressive | `order`, `removed`, and `group_size` if it is above 1 |
#' | Progressive with a clock | `order`, `planned`, and an empty `removed` and `status` |
#' | Records | `order`, `type`, `k`; a record ranked set has `series` and `index` for `order` |
#'
#' A clock may change the plan, so enter what happened, as [progressive_data()] takes it.
#' @examples
#' sheet <- field_sheet(design_rss(3, cycles = 2), seed = 1)
#' sheet
#'
#' sheet$value <- c(1.2, 2.9, 4.4, 0.8, 3.1, 5.6)
#' as_life_data(sheet)
#' @export
field_sheet <- function(design, seed = NULL) {
  design <- check_design(design)
  row <- seq_len(design_size(design))
  with_local_seed(seed, switch(design$kind,
    srs = data.frame(unit = row, value = NA_real_),
    rss = ranked_sheet(design),
    records = record_sheet(design),
    progressive = progressive_sheet(design),
    censored = data.frame(unit = row, value = NA_real_, status = NA_real_),
    inspection = data.frame(unit = row, lower = NA_real_, upper = NA_real_),
    groups = group_sheet(design)
  ))
}

ranked_sheet <- function(design) {
  shuffled <- order(design$cycle, sample.int(length(design$cycle)))
  sheet <- data.frame(
    cycle = design$cycle, set = seq_along(shuffled), set_size = design$set_size[shuffled],
    rank = design$rank[shuffled]
  )
  if (!is.null(design[["from_set"]])) {
    sheet <- data.frame(design[c("cycle", "from_set", "set_size", "rank")])
  }
  sheet$stages <- design[["stages"]]
  # Without this column the filled-in sheet would be read as perfectly ranked.
  if (design$rho < 1) sheet$rho <- design$rho
  sheet$value <- NA_real_
  if (!is.null(design[["time"]])) sheet$status <- NA_real_
  sheet
}

record_sheet <- function(design) {
  is_ranked <- !is.null(design[["index"]])
  rows <- if (is_ranked) design[c("series", "index")] else list(order = seq_len(design$m))
  data.frame(rows, type = design$type, k = design$k, value = NA_real_)
}

progressive_sheet <- function(design) {
  has_clock <- !is.null(design[["scheme"]])
  data.frame(with_fields(list(order = seq_along(design$removed)), list(
    planned = if (has_clock) design$removed, removed = if (has_clock) NA_real_ else design$removed,
    group_size = design[["group_size"]], value = NA_real_, status = if (has_clock) NA_real_
  )))
}

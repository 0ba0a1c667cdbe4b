# A design is a plain list with a `kind`, whose numbers are doubles and whose optional fields (in
# brackets) may be NULL:
#
#   srs          n
#   rss          rank, set_size, cycle (one entry a measured unit), rho, scheme, cycles
#   records      m, type, k, [within]
#   progressive  removed
#   censored     n, [failures], [time]
#   groups       designs (a list of the kinds above), covariates (a data frame, one row a group)

new_design <- function(...) new_object(list(...), "life_design")

check_design <- function(design, name = "design") {
  check_class(design, name, "life_design", "a design function such as `design_rss()`")
  check_version(design, "design")
}

# The number of observations in a sample from `design`.
design_size <- function(design) {
  switch(design$kind,
    srs = ,
    censored = design$n,
    rss = length(design$rank),
    records = design$m,
    progressive = length(design$removed),
    groups = sum(vapply(design$designs, design_size, 0))
  )
}

check_design_size <- function(value, name) {
  as.double(check_count(value, name, max = limits$sample_size))
}

#' Sampling designs
#'
#' A design says how a sample will be observed. [draw_sample()] draws from one. Ranked set designs
#' have their own page, [design_rss()], and [design_groups()] joins designs at different covariates.
#'
#' * `design_srs()`: `n` independent values.
#' * `design_records()`: the first `m` records of a series. With `within`, the values alone of a
#'   series of that length which has exactly `m` records.
#' * `design_progressive()`: a progressively Type II censored test.
#' * `design_censored()`: `n` units on test until `failures` have failed (Type II censoring) or
#'   until `time` (Type I). With both, the test stops at whichever comes first.
#'
#' @param n A whole number of units.
#' @param m A whole number of records.
#' @inheritParams record_data
#' @inheritParams progressive_data
#' @param within `NULL`, or a whole number: the length of the series. Only for `k = 1`, and
#'   `m * within` may be at most 10,000,000.
#' @param failures `NULL`, or a whole number up to `n`.
#' @param time `NULL`, or a number.
#' @param x A design.
#' @param ... Unused.
#' @return A design of class `life_design`. `format()` describes one in a line.
#' @examples
#' design_srs(20)
#' design_records(8, within = 20)
#' design_progressive(c(2, 0, 0, 4))
#' design_censored(30, failures = 20, time = 1000)
#' @name life_design
NULL

#' @rdname life_design
#' @export
design_srs <- function(n) new_design(kind = "srs", n = check_design_size(n, "n"))

#' @rdname life_design
#' @export
design_records <- function(m, type = "upper", k = 1, within = NULL) {
  m <- check_design_size(m, "m")
  k <- check_record_k(k)
  if (!is.null(within)) {
    if (k > 1) {
      abort_input("`within` is only for ordinary records, but `k` is ", k, ". Leave it out.")
    }
    within <- as.double(check_count(within, "within", min = m))
    if (m * within > limits$sample_size) {
      abort_input(
        "`m * within` must be at most ", format_count(limits$sample_size), ", not ",
        format_count(m * within), ". Use a shorter series."
      )
    }
  }
  new_design(kind = "records", m = m, type = check_record_type(type), k = k, within = within)
}

#' @rdname life_design
#' @export
design_progressive <- function(removed) {
  new_design(kind = "progressive", removed = check_removed(removed))
}

#' @rdname life_design
#' @export
design_censored <- function(n, failures = NULL, time = NULL) {
  n <- check_design_size(n, "n")
  if (!is.null(failures)) failures <- as.double(check_count(failures, "failures", max = n))
  if (!is.null(time)) time <- check_number(time, "time")
  new_design(kind = "censored", n = n, failures = failures, time = time)
}

describe_stopping <- function(design) {
  rules <- c(
    if (!is.null(design$failures)) paste("failure", format_count(design$failures)),
    if (!is.null(design$time)) paste("time", format(design$time))
  )
  if (is.null(rules)) "all fail" else paste(rules, collapse = " or ")
}

#' @rdname life_design
#' @export
format.life_design <- function(x, ...) {
  switch(x$kind,
    srs = paste("simple random sampling,", count_of(x$n, "value")),
    rss = paste0(chartr("_", " ", sub("^l$", "L", x$scheme)), " RSS, ", describe_sets(x)),
    records = describe_records(x, x$m, x$within),
    progressive = paste("progressive censoring,", describe_withdrawals(x$removed)),
    censored = paste(count_of(x$n, "unit"), "on test until", describe_stopping(x)),
    groups = describe_groups(x)
  )
}

#' @rdname life_design
#' @export
print.life_design <- function(x, ...) {
  cat("<life_design> ", format(check_design(x, "x")), "\n", sep = "")
  print_list <- function(label, counts) {
    cat(label, ": ", toString(format_count(utils::head(counts, 40)), width = 70), "\n", sep = "")
  }
  if (x$kind == "rss") {
    first <- x$cycle == 1
    print_list(paste(count_of(x$cycles, "cycle"), "of ranks"), x$rank[first])
    if (any(x$set_size != x$set_size[1])) print_list("from sets of", x$set_size[first])
  }
  if (x$kind == "progressive") print_list("removed", x$removed)
  if (is_grouped(x)) print_groups(x)
  invisible(x)
}

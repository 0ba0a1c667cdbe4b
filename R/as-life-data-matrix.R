#' @rdname as_life_data
#' @export
as_life_data.matrix <- function(x, ..., # nolint: object_name_linter.
                                scheme = NULL, ranks = NULL, p = NULL, alpha = NULL,
                                set_size = NULL, rho = NULL, ranker = NULL, type = NULL, k = NULL) {
  check_no_dots(...)
  if (length(x) == 0) abort_input("The matrix is empty.")
  if (!is.numeric(x)) abort_input("A matrix must hold numbers; this one is ", mode(x), ".")
  x <- without_unit_numbers(x)
  if (!is.null(type)) {
    refuse_unused("records", scheme, ranks, p, alpha, set_size, rho, ranker)
    pool_record_series(lapply(asplit(x, 2), as.vector), type, k = k)
  } else if (!is.null(scheme) || !is.null(ranks)) {
    refuse_unused("one row a cycle", ranker, k)
    cycle_matrix_sample(x, scheme, ranks, p, alpha, set_size, if (is.null(rho)) 1 else rho)
  } else if (is_ranker_matrix(x, set_size, ranker)) {
    refuse_unused("values and ranks", p, alpha, k)
    ranker_matrix_sample(x, set_size, rho, if (is.null(ranker)) 1 else ranker)
  } else {
    abort_input(
      "A matrix does not record how it was sampled. If each row is a cycle, give `scheme`, such ",
      "as \"balanced\". If it holds values and then ranks, give `set_size`, and `ranker` if there ",
      "are several. If each column holds a series' records, give `type`."
    )
  }
}

# `...` are arguments, passed by their own names, that a matrix of `layout` (string) cannot use.
refuse_unused <- function(layout, ...) {
  given <- as.character(substitute(list(...)))[-1][!vapply(list(...), is.null, NA)]
  if (length(given) > 0) {
    abort_input("A matrix of ", layout, " has no use for ", enumerate(given), ".")
  }
}

is_ranker_matrix <- function(x, set_size, ranker) {
  from_rssampling <- identical(colnames(x)[1], "m = 1")
  !from_rssampling && ncol(x) > 1 && (!is.null(ranker) || (ncol(x) == 2 && !is.null(set_size)))
}

# `InPlotSampling::jps_sample(with_index = TRUE)` puts each unit's number before its value.
without_unit_numbers <- function(x) {
  is_numbered <- identical(colnames(x)[1], "i") && ncol(x) > 2
  if (is_numbered) x[, -1, drop = FALSE] else x
}

cycle_matrix_sample <- function(x, scheme, ranks, p, alpha, set_size, rho) {
  if (is.null(set_size)) {
    if (!is.null(ranks)) abort_input("`ranks` does not say how large a set was. Give `set_size`.")
    set_size <- ncol(x)
  }
  if (is.null(scheme)) scheme <- "balanced"
  if (is.null(ranks)) check_count(set_size, "set_size", max = limits$set_size)
  design <- design_rss(set_size, nrow(x), scheme, ranks, p = p, alpha = alpha)
  if (design_size(design) != length(x)) {
    abort_input(
      "A cycle of this design measures ", count_of(design_size(design) / nrow(x), "unit"),
      ", but the matrix has ", count_of(ncol(x), "column"), ". Each row must be one cycle."
    )
  }
  cell <- which(!is.finite(x), arr.ind = TRUE)
  if (nrow(cell) > 0) {
    abort_input(
      "Row ", cell[1, 1], ", column ", cell[1, 2], " holds ", x[cell][1], ". Fill it in, or give ",
      "the measured units and their ranks to `rss_data()`."
    )
  }
  rss_data(as.vector(t(x)), design$rank, design$set_size, rho)
}

ranker_matrix_sample <- function(x, set_size, rho, ranker) {
  ranker <- check_count(ranker, "ranker", max = ncol(x) - 1)
  if (ncol(x) > 2 && is.null(rho)) ask_for_rho("The matrix has several rankers")
  if (is.null(colnames(x)) && is.null(rho)) {
    ask_for_rho("InPlotSampling ranks such a matrix by an auxiliary variable")
  }
  table <- data.frame(value = x[, 1], rank = x[, 1 + ranker])
  if (is.null(set_size)) {
    abort_input("The matrix does not record how many units were ranked in a set. Give `set_size`.")
  }
  as_life_data(table, set_size = set_size, rho = rho)
}

# `evidence` (string) says why the ranking cannot be taken as perfect.
ask_for_rho <- function(evidence) {
  ask_user(
    list(remedy("it may be", rho = NA), remedy("it was perfect", rho = 1)),
    evidence, ", so ranking may be imperfect. Give `rho`: a number from 0 to 1, or NA to ",
    "estimate it."
  )
}

# `series` is a list of numeric vectors, each the records of one series.
pool_record_series <- function(series, type, ..., k = NULL) {
  check_no_dots(...)
  if (is.null(k)) k <- 1
  samples <- lapply(seq_along(series), function(i) {
    tryCatch(record_data(series[[i]], type, k), ordlife_error_input = function(error) {
      abort_input("In series ", i, ": ", conditionMessage(error))
    })
  })
  do.call(c, samples)
}

#' @rdname as_life_data
#' @export
as_life_data.list <- function(x, ..., rho = NULL, type = NULL) { # nolint: object_name_linter.
  # RSSampling's functions each have their own name for the sample.
  field <- intersect(c("sample", "samples", "sample.x"), names(Filter(is.matrix, x)))
  if (length(field) == 1 && is.null(type)) {
    return(rssampling_sample(x, field, rho, ...))
  }
  if (is.null(type) || length(x) == 0) {
    abort_input(
      "A list does not record how it was sampled. If each entry holds a series' records, give ",
      "`type`. Pool samples with `c()`, and give columns as a data frame."
    )
  }
  if (!is.null(rho)) abort_input("Records have no use for `rho`.")
  pool_record_series(x, type, ...)
}

# `field` (string) names the matrix of cycles in the list `x`.
rssampling_sample <- function(x, field, rho, ...) {
  # Only a double design ranks more sets than it measures units.
  if (NROW(x[["sets"]]) > length(x[[field]])) check_scheme("double")
  if (field == "sample.x" && is.null(rho)) ask_for_rho("These sets were ranked by a concomitant")
  as_life_data(x[[field]], ..., rho = rho)
}

#' Record values
#'
#' An upper record exceeds every earlier value of a series, and a lower record falls below them
#' all. The upper k-records are the successive values of the k-th largest so far.
#' `record_data()` takes the records themselves; `extract_records()` finds them in a series.
#'
#' A value that only equals the standing record is not a new one.
#'
#' With `index`, only some records of each series were kept. A record ranked set has the i-th record
#' of the i-th series, as [design_records()] draws it: `series = 1:m, index = 1:m`.
#'
#' @param x A numeric vector or `difftime` of records, in the order in which they were set.
#' @param type `"upper"` or `"lower"`.
#' @param k A whole number; 1 gives ordinary records.
#' @param times `NULL`, or whole numbers: each record's position in the series. The first is 1.
#'   Only for `k = 1`.
#' @param n `NULL` if observation stopped at the last record, or a whole number: the length of the
#'   series. It needs `times`.
#' @param series For `extract_records()`, a numeric vector or `difftime`: every value, in the order
#'   observed. For `record_data()`, `NULL` or a vector of labels, one a record: which of several
#'   independent series it belongs to. Their rows may be interleaved, and `n` may then have an entry
#'   for each record.
#' @param index `NULL` if each series has all its records from the first. Otherwise whole numbers,
#'   one a record or one for all: which record of its series it is. Not with `times`.
#' @return A sample of class [life_data]. For `k = 1`, `extract_records()` keeps the record times
#'   and the length of the series.
#' @family samples
#' @examples
#' record_data(c(1.6, 3.5, 5.0, 5.1))
#' record_data(c(1.6, 0.9, 3.5, 2.2, 5.0), series = c("a", "b", "a", "b", "a"))
#' record_data(c(2.9, 2.4, 4.5), series = 1:3, index = 1:3)
#' extract_records(c(3, 1, 4, 1, 5, 9, 2, 6))
#' extract_records(c(3, 1, 4, 1, 5, 9, 2, 6), k = 2)
#' @export
record_data <- function(x, type = "upper", k = 1, times = NULL, n = NULL, series = NULL,
                        index = NULL) {
  unit <- time_unit(x)
  x <- check_values(in_unit(x), "x", "record")
  type <- check_record_type(type)
  k <- check_record_k(k)
  if (!is.null(index)) {
    if (!is.null(times) || !is.null(n)) {
      abort_input("`times` and `n` need every record of a series. Leave out them, or `index`.")
    }
    return(with_unit(indexed_records(x, type, k, series, index), unit))
  }
  if (!is.null(series)) {
    return(with_unit(several_series(x, type, k, times, n, series), unit))
  }
  refuse_step(
    record_sign(type) * diff(x) <= 0, x,
    if (type == "upper") "Upper records must rise" else "Lower records must fall", "record",
    "Check `type`, or use `extract_records()` if `x` is a whole series."
  )
  if (!is.null(times)) times <- check_record_times(times, length(x), k)
  if (!is.null(n)) {
    if (is.null(times)) {
      abort_input("`n` needs `times`. Give each record's position in the series, or leave `n` out.")
    }
    n <- as.double(check_count(n, "n", min = max(times)))
  }
  with_unit(single_part(kind = "records", x = x, type = type, k = k, times = times, n = n), unit)
}

# The arguments are as in record_data(), with the first three checked.
several_series <- function(x, type, k, times, n, series) {
  m <- length(x)
  if (!is.null(times)) times <- check_length(check_numeric(times, "times"), "times", m, "record")
  if (!is.null(n)) n <- check_length(check_numeric(n, "n"), "n", m, "record", recycle = TRUE)
  labelled_series(series, "series", m, "record", function(rows) {
    own <- unique(n[rows])
    if (length(own) > 1) {
      abort_input("`n` must be the same throughout a series; it has ", own[1], " and ", own[2], ".")
    }
    record_data(x[rows], type, k, times[rows], own)
  })
}

# The arguments are as in record_data(), with the first three checked.
indexed_records <- function(x, type, k, series, index) {
  m <- length(x)
  index <- check_counts(index, "index", max = limits$sample_size, item = "record")
  index <- check_length(index, "index", m, "record", recycle = TRUE)
  series <- check_labels(if (is.null(series)) rep(1, m) else series, "series", m, "record")
  pairs <- successive_rows(series, index)
  refuse <- function(bad, ...) refuse_pair(bad, pairs, series, "series", "records", ...)
  refuse(
    index[pairs$after] == index[pairs$before],
    "have the same `index`. Give each series its own label in `series`."
  )
  refuse(
    record_sign(type) * (x[pairs$after] - x[pairs$before]) <= 0,
    "do not ", if (type == "upper") "rise" else "fall", " with `index`. Check `type` and `series`."
  )
  single_part(
    kind = "records", x = x, type = type, k = k, series = label_ids(series), index = index
  )
}

# Which records a design or part, `x`, keeps, as a clause; or NULL if it has all of one series.
describe_indices <- function(x) {
  if (is.null(x[["index"]])) {
    return(NULL)
  }
  paste0(
    " from ", format_count(length(unique(x$series))), " series, with index ",
    paste(format_count(unique(range(x$index))), collapse = " to ")
  )
}

#' @rdname record_data
#' @export
extract_records <- function(series, type = "upper", k = 1) {
  unit <- time_unit(series)
  series <- check_values(in_unit(series), "series", "position")
  sign <- record_sign(check_record_type(type))
  k <- check_record_k(k)
  if (k > length(series)) {
    abort_input("`k` must be at most the length of `series` (", length(series), "), not ", k, ".")
  }
  if (k > 1) {
    return(with_unit(record_data(sign * upper_k_records(sign * series, k), type, k), unit))
  }
  times <- upper_record_times(sign * series)
  with_unit(record_data(series[times], type, times = times, n = length(series)), unit)
}

check_record_type <- function(type) check_choice(type, "type", c("upper", "lower"))

check_record_k <- function(k) as.double(check_count(k, "k", max = limits$set_size))

# Lower records are the upper records of the negated series.
record_sign <- function(type) if (type == "upper") 1 else -1

# `m` (number) counts the records.
check_record_times <- function(times, m, k) {
  if (k > 1) abort_input("`times` is only for ordinary records, but `k` is ", k, ". Leave it out.")
  times <- check_length(check_counts(times, "times", item = "record"), "times", m, "record")
  if (times[1] != 1) {
    abort_input(
      "`times` must start at 1, since a series' first value is a record; it starts at ",
      describe_value(times[1]), ". Give positions in the series, not dates."
    )
  }
  refuse_step(
    diff(times) <= 0, times, "`times` must rise", "record",
    "Give each record's position in the series."
  )
  times
}

upper_record_times <- function(series) which(c(TRUE, diff(cummax(series)) > 0))

upper_k_records <- function(series, k) {
  largest <- series[seq_len(k)]
  standing <- min(largest)
  records <- standing
  for (value in series[-seq_len(k)]) {
    if (value > standing) {
      largest[which.min(largest)] <- value
      standing <- min(largest)
      records[length(records) + 1] <- standing
    }
  }
  unique(records)
}

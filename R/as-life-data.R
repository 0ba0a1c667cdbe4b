#' Convert data to a sample
#'
#' Every fitting function passes its data through `as_life_data()`. Call it yourself to supply
#' what an object does not record, such as the scheme or the set size; it asks rather than guesses.
#' Ranking is taken as perfect, as in [rss_data()], unless `rho` says otherwise.
#'
#' | `x` | From | Give |
#' | --- | --- | --- |
#' | A numeric vector or a `difftime`: a simple random sample | | |
#' | A `Surv` object: right, left, interval or counting (left-truncated) | survival | |
#' | A matrix with one row a cycle, or a list that holds it | RSSampling | `scheme` |
#' | The same, ranked by a concomitant | RSSampling | `scheme`, `rho` |
#' | A matrix of values and ranks | InPlotSampling | `set_size` |
#' | The same with several rankers | InPlotSampling | `set_size`, `ranker`, `rho` |
#' | A vector of records | Records | `type`, `k` |
#' | A list or matrix of records, one entry or column a series | RecordTest | `type` |
#' | A data frame `rank, y` | generalRSS | `set_size` |
#' | A data frame `record, trial` | evir | `n` |
#' | A data frame `left, right`, with or without `qty` | fitdistrplus, WeibullR | |
#' | A data frame `X, R` | bccp | |
#' | A data frame from [field_sheet()] or from `as.data.frame()` of a sample | | |
#'
#' # Zero, entry times and units
#' A unit may be right-censored at 0, which adds nothing to the likelihood. It may fail at 0, or at
#' the lowest point of any other support, if the density there is finite and positive whatever the
#' free parameters: so for the exponential, Gompertz and Lindley, or a Weibull whose shape is fixed
#' at 1. Otherwise the fit refuses it.
#'
#' A left-censored unit with an entry time failed between the two. Entry at 0 is no truncation,
#' except under a family such as the normal, which allows negative values.
#'
#' A `difftime` keeps its unit, which the sample prints, and estimates are in that unit. Columns and
#' pooled samples in different units are converted to the first one's. `Surv()` drops the unit of
#' its second time, so give it two times in one unit.
#'
#' # Status as a factor or text
#' Labels decide, not the order of levels: failed, dead, died, event and the like, against censored,
#' alive, suspended or working. Yes and no are understood in `Surv()`, and in a column headed event,
#' failed, dead or died. `Surv()` takes the first of two levels as censored, and one known label
#' that agrees is enough there. Anything else is refused. `Surv()` forgets `type = "left"` when the
#' status is a factor, so give a logical one for left-censored data.
#'
#' # Columns of a table
#' Columns are found by their headers, whatever their case, spacing or unit in brackets.
#'
#' | Role | Headers | Holds |
#' | --- | --- | --- |
#' | `value` | value, lifetime, x, y, time, record | The measurement |
#' | `rank`, `set_size`, `rho` | the same | As in [rss_data()] |
#' | `status` | status, event | 1, TRUE or failed; 0, FALSE or censored |
#' | `removed` | removed | As in [progressive_data()] |
#' | `lower`, `upper` | the same; left, right | Bounds on the lifetime; empty for an open end |
#' | `entry` | entry | The left-truncation time |
#' | `qty` | qty | How many units the row stands for |
#' | `type`, `k`, `times`, `n` | the same; trial for times | As in [record_data()] |
#'
#' Other columns are ignored, unless they could change the analysis. You are asked to choose through
#' `columns` when a header suggests censoring, ranks, truncation or counts, when a note says that a
#' unit was censored, and when unknown numbers or two labels stand beside values that would
#' otherwise be read as a simple random sample.
#'
#' @param x The data.
#' @param ... For a list, the arguments of the matrix method. Otherwise unused.
#' @param columns `NULL`, or a character vector of headers named by role, such as
#'   `c(value = "hours", rank = "judged")`. `NA` says that no column has the role.
#' @param set_size,rho As in [rss_data()]. They take the place of a table's column.
#' @param type,k,n As in [record_data()]. Giving `type` says that the values are records.
#' @param scheme,ranks,p,alpha As in [design_rss()]: the rank that each column of a matrix holds.
#' @param ranker A whole number: the ranker to use. 1 is the matrix's second column.
#' @return A sample of class [life_data].
#' @family samples
#' @examples
#' as_life_data(data.frame(rank = c(1, 2, 3), y = c(2.1, 3.4, 5.2)), set_size = 3)
#' as_life_data(rbind(c(2.1, 3.4, 5.2), c(1.7, 4.0, 4.6)), scheme = "balanced")
#' as_life_data(data.frame(left = c(1, 2, NA), right = c(1, NA, 3)))
#' @export
as_life_data <- function(x, ...) UseMethod("as_life_data")

# as_life_data() for a function that has none of its arguments: advice to give one says where.
as_sample <- function(x) {
  withCallingHandlers(as_life_data(x), ordlife_error_input = function(error) {
    message <- conditionMessage(error)
    if (grepl("[Gg]ive `(set_size|rho|type|n|scheme)`|`columns[ `]", message)) {
      abort_input(message, " Do so in `as_life_data()`, and pass its result in place of the data.")
    }
  })
}

#' @export
as_life_data.life_data <- function(x, ...) {
  check_no_dots(...)
  check_version(x, "sample")
}

#' @rdname as_life_data
#' @export
as_life_data.numeric <- function(x, ..., type = NULL, k = 1) {
  check_no_dots(...)
  if (is.null(type) && missing(k)) srs_data(x) else record_data(x, type, k)
}

#' @export
as_life_data.default <- function(x, ...) {
  if (is_string(x) && grepl("[.](csv|tsv|txt|xlsx?)$", x, ignore.case = TRUE)) {
    abort_input("`x` is the name of a file, ", describe_value(x), ". Use `read_life_data()`.")
  }
  # Classed vectors, such as time series, miss the numeric method. Text gets its remedy there too.
  if (is.numeric(x) || is.character(x) || inherits(x, c("factor", "difftime", "Date", "POSIXt"))) {
    return(as_life_data.numeric(x, ...))
  }
  abort_input(
    "`x` must be a numeric vector, a data frame, a `Surv` object or a sample such as ",
    "`rss_data()` makes, not ", describe_value(x), ".",
    if (inherits(x, "formula")) " `fit_mle()`, `fit_bayes()` and `fit_all()` take a formula.",
    if (inherits(x, "life_design")) " `draw_sample()` draws a sample from a design."
  )
}

#' @export
as_life_data.Surv <- function(x, ...) {
  check_no_dots(...)
  type <- attr(x, "type")
  if (!isTRUE(type %in% c("right", "left", "interval", "counting", "mright", "mcounting"))) {
    abort_input(
      "A `Surv` object of type ", describe_value(type), " is not supported: a lifetime has one ",
      "kind of event. For one state of several, use `Surv(time, state == \"name\")`."
    )
  }
  columns <- unclass(x)
  has_entry <- type %in% c("counting", "mcounting")
  time <- check_values(columns[, if (has_entry) 2 else 1], "time")
  status <- if (startsWith(type, "m")) factor_surv_status(x) else columns[, ncol(columns)]
  refuse_entries(
    is.na(status), status, "status", "known", "unit",
    "`Surv()` gives NA for an invalid code or interval. Correct or remove such units."
  )
  sample <- if (type == "right") {
    # The commonest case, and often the largest, has nothing more to check.
    upper <- replace(time, status == 0, Inf)
    single_part(kind = "censored", lower = time, upper = upper, entry = NULL)
  } else {
    surv_sample(columns, time, if (type == "left") 2 - status else status, has_entry)
  }
  # Of two times, `Surv()` remembers only the first one's unit.
  unit <- if (ncol(columns) == 2) attr(x, "inputAttributes")[["time"]][["units"]]
  with_unit(sample, if (isTRUE(unit %in% names(seconds_in))) unit)
}

# `columns` (matrix) are a `Surv` object's, with its `time` and `status` (doubles) in the interval
# type's codes: 0 right-censored, 1 exact, 2 left-censored, 3 within an interval.
surv_sample <- function(columns, time, status, has_entry) {
  lower <- replace(time, status == 2, -Inf)
  upper <- replace(time, status == 0, Inf)
  upper[status == 3] <- columns[status == 3, 2]
  refuse_entries(is.na(upper), upper, "time2", "known", "unit", "Correct or remove such units.")
  entry <- if (has_entry) as.double(columns[, 1])
  refuse_entries(
    is.na(entry), entry, "start", "known", "unit",
    "`Surv()` gives NA unless the start precedes the stop. Correct or remove such units."
  )
  censored_data(lower, upper, entry)
}

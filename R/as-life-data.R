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
#' | A matrix of values and ranks | InPlotSampling | `set_size`; `rho` if it has no headers |
#' | The same with several rankers | InPlotSampling | `set_size`, `ranker`, `rho` |
#' | A vector of records | Records | `type`, `k` |
#' | A list or matrix of records, one entry or column a series | RecordTest | `type` |
#' | A data frame `rank, y` | generalRSS | `set_size`; `rho` if it has an `ID` |
#' | A data frame `record, trial` | evir | `n` |
#' | A data frame `left, right`, with or without `qty` | fitdistrplus, WeibullR | |
#' | A data frame `X, R` | bccp | |
#' | The same beside `T` or bounds, where both are counts | bccp | `columns` |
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
#' # Columns of a table
#' Each column is judged by its header, whatever its case, spacing or unit in brackets, and by what
#' it holds. `columns` gives a role to any other header.
#'
#' | Role | Headers | Holds |
#' | --- | --- | --- |
#' | `value` | value, time, life, x, y; a unit such as hours, miles or cycles | The measurement |
#' | `status` | status, event, failed, censored; any, over words such as failed | See below |
#' | `qty` | qty, count, quantity, frequency, number in state | The units that a row stands for |
#' | `lower`, `upper` | the same; left, right; from, to | Bounds; empty or `inf` for an open end |
#' | `entry` | entry; start, beside stop and a status | The left-truncation time |
#' | `start`, `end` | installed, failed and the like, over dates | See below |
#' | `failed`, `censored` | | Counts at each time; or, alone, two lists of times |
#' | `failed`, `inspected` | | Counts of units that were inspected once, at each time |
#' | `rank`, `set_size`, `rho`, `from_set`, `stages` | the same | As in [rss_data()] |
#' | `removed`, `group_size` | the same | As in [progressive_data()] |
#' | `type`, `k`, `times`, `n` | the same; trial for times | As in [record_data()] |
#' | `series`, `index` | the same, if records have both | As in [record_data()] |
#'
#' Whole counts repeat their rows, and fractions are carried as weights. Beside `failed` and
#' `censored`, an `upper` without a `lower` holds the times of successive inspections.
#'
#' Other columns stay with the sample as covariates, for a formula such as `~ temp`. But one that
#' may hold censoring marks, counts, weights, entry times, bounds or ranks is asked about. The error
#' lists the headers and gives a whole call for each likely answer, which its field `calls` holds
#' too. Choose the one whose condition is true. `columns = c(qty = NA)` says that no column counts
#' units, and keeps the column in doubt; `ignore` drops it.
#'
#' # Status
#' Labels decide, not the order of a factor's levels.
#'
#' | Failed | Right-censored | Where |
#' | --- | --- | --- |
#' | failed, dead, died, event | censored, suspended, running, alive | Anywhere |
#' | F | S or C | In a table |
#' | 1 or TRUE | 0 or FALSE | Under status, event, failed or dead |
#' | yes | no | Under event, failed or dead, and in `Surv()` |
#' | FALSE or no | TRUE or yes | Under censored or suspended |
#' | Any other label | censored, suspended, running | Under mode or cause, which is kept too |
#'
#' A table may also say left, right and interval. Other codes need `codes`, and so do 0 and 1 under
#' a header such as "censor", because programs disagree on them. `codes = list(censored = "+")`
#' reads values such as `1560+`.
#'
#' `Surv()` takes the first of two levels as censored, and one known label that agrees is enough
#' there. It forgets `type = "left"` when the status is a factor, so give a logical one for
#' left-censored data.
#'
#' # Dates
#' A life runs from `start` to `end`, in days. A unit with no `end` was still running at `until`.
#' With a `status`, an `end` may also be the date on which a unit was last seen running. Dates may
#' be written 2021-03-31, 31/03/2021, 3/31/21 or 31 Mar 2021, with or without a time of day, which
#' is taken as the clock shows it. Numbers in both columns are subtracted as they are.
#'
#' @param x The data.
#' @param ... For a list, the arguments of the matrix method. Otherwise unused.
#' @param columns `NULL`, or a character vector of headers named by role, such as
#'   `c(value = "hours", rank = "judged")`. `NA` says that no column has the role.
#' @param codes `NULL`, or a list of the status column's codes, with entries named `failed`,
#'   `censored` (on the right), `left` or `interval`, such as `list(failed = 2, censored = 0:1)`.
#'   `NA` stands for a blank. If it names only one of `failed` and `censored`, other codes mean the
#'   other.
#' @param until `NULL`, or when the units without an `end` were last known to be running: a `Date`,
#'   a string such as `"2022-06-30"`, or the header of a column of dates.
#' @param ignore `NULL`, or a character vector: the headers of columns to drop.
#' @param date_order `NULL` to tell it from the dates, or `"dmy"`, `"mdy"` or `"ymd"`.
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
#'
#' fans <- data.frame(Hours = c(450, 1150, 1560), Status = c(2, 2, 1), Temp = c(80, 60, 60))
#' try(as_life_data(fans))
#' as_life_data(fans, codes = list(failed = 2, censored = 1))
#' @export
as_life_data <- function(x, ...) UseMethod("as_life_data")

# as_life_data() for a function that has none of its arguments: advice to give one says where.
# `weights` (numeric or NULL) are that function's.
as_sample <- function(x, weights = NULL) {
  frame <- sys.nframe()
  advise <- function(error) {
    message <- conditionMessage(error)
    if (length(error$calls) > 0 || grepl("[Gg]ive `(set_size|rho|type|scheme)`", message)) {
      abort(
        "input", message, if (length(error$calls) > 0) "\n" else " ",
        "Do so in `as_life_data()`, and pass its result in place of the data.",
        fields = list(calls = error$calls)
      )
    }
  }
  if (!is.data.frame(x)) {
    return(withCallingHandlers(as_life_data(x), ordlife_error_input = advise))
  }
  # A column that is given as the weights counts the units once.
  is_weights <- function(column) is.numeric(column) && isTRUE(all(column == weights))
  has_weights <- is.numeric(weights) && length(weights) == nrow(x) && any(vapply(x, is_weights, NA))
  request <- new_request(columns = if (has_weights) c(qty = NA))
  sample <- withCallingHandlers(
    table_as_sample(x, request, user_expression(frame)),
    ordlife_error_input = advise
  )
  mention_kept_columns(sample)
  sample
}

#' @rdname as_life_data
#' @export
as_life_data.data.frame <- function(x, ..., columns = NULL, # nolint: object_name_linter.
                                    set_size = NULL, rho = NULL, type = NULL, k = NULL, n = NULL,
                                    codes = NULL, until = NULL, ignore = NULL, date_order = NULL) {
  check_no_dots(...)
  request <- new_request(
    columns = columns, set_size = set_size, rho = rho, type = type, k = k, n = n, codes = codes,
    until = until, ignore = ignore, date_order = date_order
  )
  frame <- sys.nframe()
  table_as_sample(x, request, user_expression(frame))
}

# The sample in the data frame `table`, which the user knows as `expression`.
table_as_sample <- function(table, request, expression) {
  sheet <- table_sheet(table)
  read <- function(request) sheet_sample(sheet, request)
  read_or_advise(read, request, call("as_life_data", expression))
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

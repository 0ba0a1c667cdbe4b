#' Convert data to a sample
#'
#' Every fitting function passes its data through `as_life_data()`. A numeric vector is a simple
#' random sample. A [survival::Surv()] object may be right-, left- or interval-censored, or of the
#' counting type, whose start times are taken as left truncation.
#'
#' @param x The data.
#' @param ... Arguments of the method.
#' @return A sample of class [life_data].
#' @family samples
#' @examples
#' as_life_data(c(2.1, 0.4, 1.3))
#' @export
as_life_data <- function(x, ...) UseMethod("as_life_data")

#' @export
as_life_data.life_data <- function(x, ...) {
  check_no_dots(...)
  check_version(x, "sample")
}

#' @export
as_life_data.numeric <- function(x, ...) {
  check_no_dots(...)
  srs_data(x)
}

#' @export
as_life_data.default <- function(x, ...) {
  # Classed vectors, such as time series, miss the numeric method. Text gets its remedy there too.
  if (is.numeric(x) || is.character(x) || inherits(x, c("factor", "difftime"))) {
    return(as_life_data.numeric(x, ...))
  }
  abort_input(
    "`x` must be a numeric vector, a `Surv` object or a sample such as `rss_data()` makes, not ",
    describe_value(x), ".",
    if (inherits(x, "life_design")) " `draw_sample()` draws a sample from a design."
  )
}

#' @export
as_life_data.Surv <- function(x, ...) {
  check_no_dots(...)
  type <- attr(x, "type")
  if (!isTRUE(type %in% c("right", "left", "interval", "counting"))) {
    abort_input(
      "A `Surv` object of type ", describe_value(type), " is not supported: a lifetime has one ",
      "kind of event. For one state of several, use `Surv(time, state == \"name\")`."
    )
  }
  columns <- unclass(x)
  time <- check_values(columns[, if (type == "counting") 2 else 1], "time")
  status <- columns[, ncol(columns)]
  refuse_entries(
    is.na(status), status, "status", "known", "unit",
    "`Surv()` gives NA for an invalid code or interval. Correct or remove such units."
  )
  # The interval type's codes: 0 right-censored, 1 exact, 2 left-censored, 3 within an interval.
  if (type == "left") status <- 2 - status
  lower <- replace(time, status == 2, -Inf)
  upper <- replace(time, status == 0, Inf)
  upper[status == 3] <- columns[status == 3, 2]
  refuse_entries(is.na(upper), upper, "time2", "known", "unit", "Correct or remove such units.")
  entry <- if (type == "counting") as.double(columns[, 1])
  refuse_entries(
    is.na(entry), entry, "start", "known", "unit",
    "`Surv()` gives NA unless the start precedes the stop. Correct or remove such units."
  )
  censored_data(lower, upper, entry)
}

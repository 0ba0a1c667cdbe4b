# The left side of a formula. It is evaluated first and checked later, since `subset` and
# `na.action` may leave out rows that no sample could hold.

# The left side of `formula`, or `data` if that is a sample. `table` comes from data_columns().
# The result is a sample, or a list of the `arguments` of a function that will `make` one of `n`
# rows.
read_response <- function(formula, data, table) {
  if (inherits(data, "life_data") != (length(formula) == 2)) {
    abort_input(if (length(formula) == 2) {
      "`formula` has no left side. Give the lifetimes there, or a sample as `data`."
    } else {
      "`data` is a sample, which holds the lifetimes. Leave out the left side of `formula`."
    })
  }
  if (length(formula) == 2) {
    return(data)
  }
  left <- formula[[2]]
  value_of <- function(code) evaluating(left, eval(code, table, environment(formula)))
  make <- switch(called_name(left), srs_data = srs_data, rss_data = rss_data)
  if (!is.null(make)) {
    arguments <- lapply(as.list(evaluating(left, match.call(make, left)))[-1], value_of)
    return(list(make = make, arguments = arguments, n = NROW(arguments[["x"]])))
  }
  value <- value_of(left)
  if (inherits(value, "life_data")) {
    return(check_version(value, "sample"))
  }
  list(make = function(x) response_sample(x, left), arguments = list(value), n = NROW(value))
}

# `value` is that of the expression `left`.
response_sample <- function(value, left) {
  if (inherits(value, "Surv")) {
    return(as_life_data(value))
  }
  if (length(dim(value)) > 1) {
    abort_input(
      "The left side `", deparse1(left), "` has several columns. Give numbers, a `Surv()` or a ",
      "sample such as `rss_data()` makes."
    )
  }
  values <- check_values(in_unit(value), deparse1(left), "row")
  with_unit(single_part(kind = "srs", x = values), time_unit(value))
}

response_size <- function(response) {
  n <- if (inherits(response, "life_data")) sample_size(response) else response$n
  if (n == 0) abort_input("The left side of `formula` is empty. Give at least one observation.")
  n
}

# The arguments of `response` that have an entry for each row.
response_columns <- function(response) {
  Filter(function(values) is_column(values, response$n), response[["arguments"]])
}

# The sample of the rows of `response` that are kept in `rows`, from choose_rows().
response_rows <- function(response, rows) {
  kept <- rows$kept
  if (inherits(response, "life_data")) {
    return(if (is.null(kept)) response else sample_rows(response, user_order(response)[kept]))
  }
  make <- function(arguments) do.call(response$make, arguments, quote = TRUE)
  if (is.null(kept)) {
    return(make(response$arguments))
  }
  arguments <- lapply(response$arguments, function(values) {
    if (is_column(values, response$n)) column_rows(values, kept) else values
  })
  withCallingHandlers(make(arguments), ordlife_error_input = function(error) {
    abort_input(conditionMessage(error), " Only the rows that are used were counted.")
  })
}

# From the arguments of a fitting function to a sample with its counts and predictors.

# The fields of a fit that describe its data. The default methods take them in place of a sample.
new_fit_data <- function(fields) {
  fields <- fields[names(fields) %in% c("data", "regression", "predictors", "inputs", "rows")]
  structure(fields[lengths(fields) > 0], class = "life_fit_data")
}

# The data of a default method: `x` is as in fit_mle(), and `weights` numeric or NULL.
weighted_data <- function(x, weights, family = NULL) {
  if (inherits(x, "life_fit_data")) {
    return(unclass(x))
  }
  whole <- with_kept_modes(as_sample(x, weights), family)
  # update() may yet ask for the columns that were kept from a table.
  sample <- without_kept_columns(whole)
  if (is.null(weights)) {
    has_kept <- !is.null(whole[["covariates"]]) && is.null(sample[["covariates"]])
    return(c(list(data = sample), if (has_kept) list(inputs = list(x = whole))))
  }
  if (is.data.frame(x) && !keeps_table_rows(x, whole)) {
    abort_input(
      "The sample made from this table has other rows than the table, so `weights` cannot be ",
      "matched to them. Give the counts once, and the table in the order of its parts."
    )
  }
  rows <- choose_rows(sample_size(sample), weights)
  fields <- list(
    data = weigh_sample(response_rows(sample, rows), rows),
    inputs = list(x = whole, weights = weights), rows = rows_to_keep(rows)
  )
  unclass(new_fit_data(fields))
}

# Whether `sample` has the rows of the data frame `table`. Counts repeat them, and pooling sorts.
keeps_table_rows <- function(table, sample) {
  part <- table[[match("part", header_key(names(table)), 1)]]
  is_counted <- any(c("qty", "failed") %in% names(sample[["provenance"]]$roles))
  !is_counted && sample_size(sample) == nrow(table) &&
    (length(sample$parts) == 1 || !is.unsorted(part))
}

# The data of a formula method. `inputs` (list) has its arguments but for `family`, with `weights`
# and `subset` from row_argument().
formula_data <- function(inputs, family) {
  if (missing(family)) abort_input("`family` is missing. Give a name such as \"weibull\".")
  if (is.data.frame(family) || inherits(family, "life_data")) {
    abort_input("The family comes before the data, as in `fit_mle(formula, \"weibull\", data)`.")
  }
  family <- as_family(family)
  table <- data_columns(inputs$data)
  formulas <- regression_formulas(inputs$formula, family, table, inputs$anc, inputs$acts_on)
  response <- read_response(inputs$formula, with_kept_modes(inputs$data, family), table)
  n <- response_size(response)
  frames <- lapply(formulas, function(one) covariate_frame(one$terms, table, n))
  rows <- input_rows(inputs, table, response, frames)
  sample <- weigh_sample(response_rows(response, rows), rows)
  covariates <- raw_covariates(frames, table, n)
  fields <- list(inputs = kept_inputs(inputs, formulas, covariates), rows = rows_to_keep(rows))
  if (is.null(formulas)) {
    return(new_fit_data(c(list(data = sample), fields)))
  }
  places <- table_places(sample, rows)
  if (!is.null(rows$kept) || !is.null(sample[["order"]])) {
    frames <- lapply(frames, table_rows, places)
    covariates <- table_rows(covariates, places)
  }
  model <- describe_regression(formulas, frames, family, names(covariates), places)
  check_constant_in_series(covariates, sample, places)
  new_fit_data(c(list(data = with_covariates(sample, covariates)), model, fields))
}

# The columns that `data` offers to a formula, as a data frame or NULL.
data_columns <- function(data) {
  if (is.null(data) || is.data.frame(data)) {
    data
  } else if (inherits(data, "life_data")) {
    in_user_order(check_version(data, "sample")[["covariates"]], data)
  } else if (is.list(data) && !is.object(data) && !is.null(names(data))) {
    new_table(data, NROW(data[[1]]))
  } else {
    abort_argument("data", "a data frame, or a sample such as `rss_data()` makes", data)
  }
}

# `weights` or `subset` of a formula method: its `expression` if that names a column of `data`, so
# that update() can apply it to other data, and otherwise its `value`.
row_argument <- function(expression, value, data) {
  if (is.null(expression) || any(column_names(expression) %in% names(data_columns(data)))) {
    return(expression)
  }
  evaluating(expression, value)
}

# The result of choose_rows() for the `inputs` of a formula method. `table` comes from
# data_columns(), `response` from read_response(), and `frames` (list) are the model frames.
input_rows <- function(inputs, table, response, frames) {
  value_of <- function(argument) {
    if (!is.language(argument)) {
      return(argument)
    }
    evaluating(argument, eval(argument, table, environment(inputs$formula)))
  }
  weights <- value_of(inputs$weights)
  n <- response_size(response)
  incomplete <- if (!is.null(inputs$na.action)) {
    columns <- c(response_columns(response), unlist(lapply(frames, as.list), recursive = FALSE))
    Reduce(`|`, lapply(columns, has_missing), logical(n))
  }
  choose_rows(n, weights, value_of(inputs$subset), inputs$na.action, incomplete)
}

has_missing <- function(column) {
  if (is.matrix(column)) rowSums(is.na(unclass(column))) > 0 else is.na(column)
}

# `inputs` as a fit keeps them: with dots spelled out, and with the `covariates` (data frame) and
# lifetimes that came from an environment, which may change or be gone by the time of update().
kept_inputs <- function(inputs, formulas, covariates) {
  formula <- inputs$formula
  left <- if (length(formula) == 3) formula[[2]]
  for (i in seq_along(formulas)) {
    terms <- formulas[[i]]$terms
    if (i == 1) inputs$formula <- with_left_side(terms, left)
    if (i > 1) inputs$anc[[formulas[[i]]$parameter]] <- with_left_side(terms, NULL)
  }
  if (inherits(inputs$data, "life_data")) {
    return(inputs)
  }
  wanted <- c(column_names(left), names(covariates))
  wanted <- wanted[!wanted %in% names(inputs$data)]
  if (length(wanted) > 0 && (is.null(inputs$data) || NROW(inputs$data[[1]]) == nrow(covariates))) {
    found <- mget(wanted, environment(formula), ifnotfound = list(NULL), inherits = TRUE)
    found <- Filter(function(one) is_column(one, nrow(covariates)), c(covariates, found)[wanted])
    found <- found[!duplicated(names(found))]
    inputs$data <- new_table(c(as.list(inputs$data), found), nrow(covariates))
  }
  inputs
}

#' @rdname life_fit
#' @importFrom stats fitted
#' @export
fitted.life_fit <- function(object, ...) {
  check_no_dots(...)
  fit <- as_fit(object)
  for_user_rows(median_lives(fit, sample_size(fit$data)), fit)
}

# The median life at each of the `n` (number) rows of the predictors of `fit`, if it has any.
median_lives <- function(fit, n) rep_len(core_row_quantiles(fit, 0.5), n)

#' @rdname life_fit
#' @importFrom stats weights
#' @export
weights.life_fit <- function(object, ...) {
  fit <- as_fit(object)
  if (has_counts(fit$data)) for_user_rows(row_counts(fit$data), fit)
}

#' @rdname life_fit
#' @importFrom stats formula
#' @export
formula.life_fit <- function(x, ...) {
  formula <- as_fit(x, "x")[["inputs"]][["formula"]]
  if (is.null(formula)) stats::as.formula("~ 1", globalenv()) else formula
}

#' @rdname life_fit
#' @importFrom stats terms
#' @export
terms.life_fit <- function(x, ...) stats::terms(formula(x), ...)

#' @rdname life_fit
#' @importFrom stats model.frame
#' @export
model.frame.life_fit <- function(formula, ...) {
  check_no_dots(...)
  fit <- as_fit(formula, "formula")
  n <- sample_size(fit$data)
  covariates <- in_user_order(fit$data[["covariates"]], fit$data)
  frames <- lapply(fit[["regression"]]$formulas, function(one) {
    frame <- covariate_frame(one$terms, covariates, n)
    as.list(conform_frame(frame, one, "data"))
  })
  columns <- c(response_column(fit), unlist(frames, recursive = FALSE))
  if (has_counts(fit$data)) columns[["(weights)"]] <- in_user_order(row_counts(fit$data), fit$data)
  frame <- new_table(columns[!duplicated(names(columns))], n)
  table <- fit[["inputs"]][["data"]]
  kept <- if (is.null(fit[["rows"]])) seq_len(n) else fit$rows$kept
  is_named <- is.data.frame(table) && nrow(table) >= max(kept)
  if (is_named) kept <- attr(table, "row.names")[kept]
  if (!anyDuplicated(kept)) row.names(frame) <- kept
  frame
}

# The first column of the model frame of `fit`, in a named list: the left side of its formula, or
# for a sample that is more than a vector, its table.
response_column <- function(fit) {
  formula <- formula(fit)
  name <- if (length(formula) == 3) deparse1(formula[[2]]) else "(sample)"
  value <- NULL
  if (length(formula) == 3) {
    response <- read_response(formula, NULL, data_columns(fit$inputs$data))
    if (length(response[["arguments"]]) == 1) value <- response$arguments[[1]]
  }
  if (is.null(value)) {
    value <- observation_table(fit$data)
    value$qty <- NULL
  } else if (!is.null(fit[["rows"]])) {
    value <- column_rows(value, fit$rows$kept)
  }
  stats::setNames(list(value), name)
}

# The formulas of the regression `fit`, one line each.
describe_formulas <- function(fit) {
  vapply(fit$regression$formulas, function(one) {
    paste(describe_link(one, fit$family), "~", deparse1(one$terms[[2]]))
  }, "")
}

# What is linear in the covariates of `one`, an element of a description's `formulas`.
describe_link <- function(one, family) {
  if (is.null(one[["parameter"]])) {
    return(paste0("log(", one$factor, ")"))
  }
  format_link(one$parameter, family$pars[[one$parameter]])
}

# The name of the model of `fit`: its family, and any formulas.
model_name <- function(fit) {
  formulas <- fit[["regression"]]$formulas
  sides <- vapply(formulas, function(one) paste("~", deparse1(one$terms[[2]])), "")
  if (length(sides) > 1) sides[-1] <- paste(vapply(formulas[-1], `[[`, "", "parameter"), sides[-1])
  criterion <- if (!is.null(fit[["criterion"]])) paste0("(", fit$criterion, ")")
  trimws(paste(fit$family$name, toString(c(sides, criterion))))
}

# Wald's test that each effect of the maximum-likelihood `fit` is zero, as a matrix with a row for
# each free coefficient. A family's parameter has no such value to test.
effect_tests <- function(fit) {
  z <- ifelse(fit$free %in% effect_names(fit), fit$estimate / fit$se, NA_real_)
  cbind(z = z, p_value = 2 * stats::pnorm(-abs(z)))
}

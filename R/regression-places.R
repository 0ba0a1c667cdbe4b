# The covariates at which a fit is asked for predictions.

# A list of the `table` (data frame) to show and the `predictors` for the core, with a row for each
# place; or NULL if `fit` is no regression and there is no `newdata` (data frame or NULL).
prediction_places <- function(fit, newdata) {
  if (is.null(newdata)) {
    if (!is_regression(fit)) {
      return(NULL)
    }
    if (is.null(fit[["data"]])) {
      abort_input("`newdata` is missing. Give a data frame of the covariates to predict at.")
    }
    rows <- distinct_rows(fit)
    table <- table_rows(fit$data$covariates, rows)
    return(list(table = table, predictors = predictors_at(fit$predictors, rows)))
  }
  if (!is.data.frame(newdata)) abort_argument("newdata", "a data frame", newdata)
  if (nrow(newdata) == 0) abort_input("`newdata` has no rows. Give at least one.")
  list(table = newdata, predictors = new_predictors(fit, newdata))
}

# The predictors of `fit` at `newdata` (data frame), which is the argument `name` (string).
new_predictors <- function(fit, newdata, name = "newdata") {
  predictors <- predictor_rows(fit[["regression"]], newdata, name)
  if (is_regression(fit) && !is.null(fit[["data"]])) refuse_pooled_terms(fit, name)
  predictors
}

# A term such as `I(z - mean(z))` takes another meaning in every table. It shows itself by giving
# other values for one of the fit's own rows than it gave among them all.
refuse_pooled_terms <- function(fit, name) {
  for (rows in telling_rows(fit)) {
    again <- tryCatch(
      suppressWarnings(predictor_rows(fit$regression, table_rows(fit$data$covariates, rows))),
      ordlife_error = function(error) NULL
    )
    before <- predictors_at(fit$predictors, rows)
    for (i in seq_along(again)) {
      old <- cbind(before[[i]]$x, offset = before[[i]]$offset)
      new <- cbind(again[[i]]$x, again[[i]]$offset)
      changed <- colnames(old)[colSums(abs(new - old) > 1e-8 * pmax(abs(old), 1e-4)) > 0]
      if (length(changed) > 0) {
        abort_input(
          "`", changed[1], "` depends on more than its own row, so it would mean something else ",
          "in `", name, "`. Compute it as a column of the data, and fit again."
        )
      }
    }
  }
}

# The rows of `fit` to try alone: those at the ends of each covariate that a term transforms.
telling_rows <- function(fit) {
  transformed <- unlist(lapply(fit$regression$formulas, function(one) {
    lapply(Filter(is.call, as.list(attr(one$terms, "variables"))[-1]), column_names)
  }))
  covariates <- fit$data$covariates
  ends <- lapply(covariates[names(covariates) %in% transformed], function(column) {
    keys <- xtfrm(if (is.character(column)) factor(column) else column)[seq_len(NROW(column))]
    c(which.min(keys), which.max(keys))
  })
  utils::head(unique(unlist(ends)), 20)
}

# `table` (data frame) after the `columns` (data frame) with as many rows. Those give way where a
# name is in both.
after_columns <- function(table, columns) {
  names <- make.unique(c(names(table), names(columns)))[-seq_along(table)]
  new_table(c(stats::setNames(as.list(columns), names), table), nrow(table))
}

# Other observations than a fit's own, read as its own were, for gof() and augment().

# `fit` (a regression) with its coefficients as they are, and other observations in place of its
# data. `x`, the argument `name` (string), is a sample with covariates, or a data frame in which
# the fit's formula is evaluated, and if `weighted` (flag) its weights.
with_new_rows <- function(fit, x, name, weighted = FALSE) {
  if (is.data.frame(x) && length(formula(fit)) == 3) {
    sample <- table_sample(fit, x, name, weighted)
    covariates <- sample$covariates
  } else if (inherits(x, "life_data") && !is.null(x[["covariates"]])) {
    sample <- check_version(x, "sample")
    covariates <- sample$covariates
  } else {
    abort_input(
      "`", name, "` has no covariates, which a regression needs. Give ",
      if (length(formula(fit)) == 3) "a data frame like the fit's `data`, or ",
      "a sample that has them, such as `simulate()` draws."
    )
  }
  fit$predictors <- new_predictors(fit, covariates, name)
  places <- table_places(sample, list(n = sample_size(sample)))
  check_constant_in_series(covariates[fit$regression$variables], sample, places)
  fit$data <- sample_in_unit(sample, sample_unit(fit$data))
  fit$rows <- NULL
  fit
}

# The observations in the data frame `x`, with its columns as covariates. Arguments are as above.
table_sample <- function(fit, x, name, weighted) {
  weights <- if (weighted) fit$inputs$weights
  if (is.numeric(weights)) {
    abort_input(
      "The fit's `weights` were not a column of its data, so those of `", name, "` are unknown. ",
      "Fit again with them as a column."
    )
  }
  needed <- c(response_names(fit), intersect(column_names(weights), names(fit$inputs$data)))
  lacking <- setdiff(needed, names(x))
  if (length(lacking) > 0) {
    abort_input("`", name, "` has no column ", enumerate(lacking, last = "or"), ".")
  }
  inputs <- list(formula = formula(fit), data = x, weights = weights)
  inputs$formula[[3]] <- 1
  found <- formula_data(inputs, fit$family)
  if (max(found$rows$n, sample_size(found$data)) != nrow(x) || length(needed) == 0) {
    abort_input("The left side of the fit's formula is not made from the columns of `", name, "`.")
  }
  places <- table_places(found$data, list(n = nrow(x), kept = found$rows$kept))
  with_covariates(found$data, table_rows(x, places))
}

# `x` as a sample, for a `fit` without covariates. Arguments are as above.
other_sample <- function(fit, x, name, weighted = FALSE) {
  if (is_read_by_formula(fit, x)) table_sample(fit, x, name, weighted) else as_sample(x)
}

is_read_by_formula <- function(fit, x) is.data.frame(x) && length(response_names(fit)) > 0

# The columns from which the left side of the formula of `fit` was made.
response_names <- function(fit) {
  formula <- fit[["inputs"]][["formula"]]
  if (length(formula) == 3) intersect(column_names(formula[[2]]), names(fit$inputs$data))
}

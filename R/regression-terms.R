# The description of a regression: all that is needed to turn any table into predictors.
#
#   formulas   one element a formula, the main one first, then those of `anc`:
#                parameter, factor   what it acts on: a parameter's name, or "time" or "hazard"
#                terms               without a response, and with `predvars`
#                kinds               what each column of its model frame holds, in words
#                xlevels, contrasts  as in lm()
#                effects             the names of its coefficients
#                assign              the position of each effect's term
#   effects    those of all the formulas, in order
#   held       named numbers: the parameters whose formulas have no intercept, at a link of zero
#   variables  the names of the covariates that a table must have

# The description, or NULL if no formula has a covariate. `data` is a data frame, and the other
# arguments are as in fit_mle(). Any left side of `formula` is ignored.
regression_terms <- function(formula, family, data, anc = NULL, acts_on = NULL) {
  family <- as_family(family)
  formulas <- regression_formulas(formula, family, data, anc, acts_on)
  if (is.null(formulas)) {
    return(NULL)
  }
  frames <- lapply(formulas, function(one) covariate_frame(one$terms, data, nrow(data)))
  covariates <- raw_covariates(frames, data, nrow(data))
  describe_regression(formulas, frames, family, names(covariates))$regression
}

# The predictors of `regression` (a description, or NULL) at each row of `data` (data frame), for
# the core. `name` (string) is the table's in messages.
predictor_rows <- function(regression, data, name = "newdata") {
  if (is.null(regression)) {
    return(NULL)
  }
  lacking <- setdiff(regression$variables, names(data))
  if (length(lacking) > 0) {
    abort_input(
      "`", name, "` has no column ", enumerate(lacking, last = "or"), ". The model needs ",
      enumerate(regression$variables), "."
    )
  }
  # Any other column could hide a constant that a formula takes from its environment.
  n <- nrow(data)
  data <- data[regression$variables]
  lapply(regression$formulas, function(one) {
    frame <- covariate_frame(one$terms, data, n)
    check_covariates(frame)
    frame <- conform_frame(frame, one, name)
    new_predictor(one, effect_matrix(frame, one$contrasts), frame)
  })
}

# The `regression` and its `predictors`, from the `formulas` of regression_formulas() and their
# model `frames`. `variables` is character, and `rows` (numbers or NULL) places the frames' rows in
# the user's table.
describe_regression <- function(formulas, frames, family, variables, rows = NULL) {
  predictors <- vector("list", length(formulas))
  held <- double()
  for (i in seq_along(formulas)) {
    one <- formulas[[i]]
    check_covariates(frames[[i]], rows)
    frame <- with_used_levels(frames[[i]])
    check_effect_count(frame)
    x <- effect_matrix(frame)
    one$terms <- portable_terms(frame, variables)
    one$kinds <- vapply(frame, column_kind, "")
    one$xlevels <- lapply(unclass(frame)[one$kinds == "a factor"], levels)
    one$contrasts <- attr(x, "contrasts")
    one$assign <- attr(x, "assign")
    one$effects <- as.character(colnames(x))
    if (i > 1) one$effects <- sprintf("%s(%s)", one$parameter, one$effects)
    if (attr(one$terms, "intercept") == 0) {
      held[[one$parameter]] <- value_at_link_zero(family$pars[[one$parameter]])
    }
    formulas[[i]] <- one
    predictors[[i]] <- new_predictor(one, x, frame)
  }
  effects <- check_effect_names(unlist(lapply(formulas, `[[`, "effects")), family)
  list(
    regression = list(formulas = formulas, effects = effects, held = held, variables = variables),
    predictors = predictors
  )
}

# `one` is an element of a description's `formulas`, and `x` the matrix made from its `frame`.
new_predictor <- function(one, x, frame) {
  offset <- NULL
  for (j in attr(one$terms, "offset")) {
    values <- check_numeric(drop(frame[[j]]), names(frame)[j])
    offset <- if (is.null(offset)) values else offset + values
  }
  list(
    parameter = one[["parameter"]], factor = one[["factor"]], effects = one$effects, x = x,
    offset = offset
  )
}

# `predictors` (list or NULL) at their `rows` (numbers).
predictors_at <- function(predictors, rows) {
  if (is.null(predictors)) {
    return(NULL)
  }
  lapply(predictors, function(predictor) {
    predictor$x <- predictor$x[rows, , drop = FALSE]
    predictor["offset"] <- list(predictor$offset[rows])
    predictor
  })
}

check_effect_names <- function(effects, family) {
  taken <- effects[effects %in% c(names(family$pars), "rho")]
  if (length(taken) > 0) {
    abort_input(
      "The effect `", taken[1], "` has the name of a parameter. Rename its column, or write it as ",
      "`I(", taken[1], ")`."
    )
  }
  if (anyDuplicated(effects) > 0) {
    abort_input(
      "Two effects have the name `", effects[anyDuplicated(effects)], "`. Rename a column or a ",
      "level."
    )
  }
  effects
}

# The names of the effects of `spec` (a fit or a model_spec()), held ones too.
effect_names <- function(spec) spec[["regression"]]$effects

is_regression <- function(spec) !is.null(spec[["regression"]])

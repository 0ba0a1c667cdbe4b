#' A fully known regression
#'
#' A family, formulas for its covariates, and a value for each coefficient: the truth of a
#' simulation study, or a source of samples under [design_groups()].
#'
#' The coefficients have the names and the meaning that [fit_mle()] gives them, so a fit's `coef()`
#' will do. The effects' names are checked when the model meets a design or `newdata`, since only a
#' table shows which covariates are factors. To predict at some levels of a factor, give `newdata` a
#' factor that has them all, such as `factor("B", levels = c("A", "B"))`.
#'
#' A term whose value at one row depends on the other rows, such as `poly(z, 2)`, `scale(z)` or
#' `I(z - mean(z))`, would change its meaning with the design, and is refused. Write
#' `z + I(z^2)` or `I(z - 150)`.
#'
#' @inheritParams life_dist
#' @param formula A formula, such as `~ arrhenius(temp)`. Any left side is ignored.
#' @param coef Named numbers: the family's parameters at covariates of zero, and every effect.
#' @param anc `NULL`, or a named list of one-sided formulas for other parameters.
#' @param acts_on `NULL` for the family's usual parameter, or a string: another parameter, `"time"`
#'   or `"hazard"`.
#' @param object,x A model.
#' @param which Character: the curves to draw, at each row of `newdata`.
#' @param type,at A string and numbers: the quantity, as in [predict()][predict.life_fit].
#' @param newdata A data frame of covariates.
#' @param given `NULL`, or numeric: the age that a unit has reached.
#' @param ... Not used.
#' @return An object of class `life_model`. `coef()` gives its coefficients, and `predict()` a data
#'   frame of exact values, laid out as for a fit.
#' @examples
#' truth <- life_model(
#'   "weibull", ~ log(volts), coef = c(shape = 2, scale = 1e6, "log(volts)" = -3)
#' )
#' truth
#' predict(truth, "quantile", at = 0.1, newdata = data.frame(volts = c(5, 20)))
#' plot(truth, newdata = data.frame(volts = c(20, 30)))
#' draw_sample(design_groups(design_srs(3), data.frame(volts = c(20, 40))), truth, seed = 1)
#' @export
life_model <- function(family, formula, coef, anc = NULL, acts_on = NULL) {
  if (missing(family) || missing(formula) || missing(coef)) {
    abort_input("Give `family`, `formula` and `coef`.")
  }
  family <- as_family(family)
  formulas <- regression_formulas(formula, family, NULL, anc, acts_on)
  if (is.null(formulas)) abort_input("No formula has a covariate. Use `life_dist()`.")
  for (one in formulas) refuse_dependent_terms(one$terms, trial_covariates(one$terms))
  without_intercept <- Filter(function(one) attr(one$terms, "intercept") == 0, formulas)
  held <- vapply(without_intercept, `[[`, "", "parameter")
  held <- vapply(family$pars[held], value_at_link_zero, 0)
  fields <- list(
    family = family, formula = with_left_side(formula, NULL), anc = anc,
    acts_on = check_acts_on(acts_on, family),
    coefficients = check_model_coefficients(coef, family, held), held = held
  )
  new_object(fields, "life_model", max(2L, family$version))
}

# `held` (named numbers) are the parameters whose formulas have no intercept.
check_model_coefficients <- function(coef, family, held) {
  given <- names(coef)
  if (is.null(given) || anyNA(given) || !all(nzchar(given))) {
    abort_input("Every value in `coef` needs the name of a parameter or of an effect.")
  }
  effects <- setdiff(given, names(family$pars))
  values <- check_coefficients(coef, family, list(effects = effects, held = held), "coef")
  check_parameters(values[!names(values) %in% effects], family, "coef", complete = TRUE)
  values[!names(values) %in% names(held)]
}

# Numbers for every variable of `terms`, to try it on before there is a design.
trial_covariates <- function(terms) {
  variables <- all.vars(terms)
  columns <- lapply(seq_along(variables), function(j) j + (1:12)^2 / 10)
  new_table(stats::setNames(columns, variables), 12)
}

# Refuses a variable of `terms` whose values in `data` (data frame) change when a row is dropped or
# repeated. One that cannot be evaluated is left to the model frame, which says why.
refuse_dependent_terms <- function(terms, data) {
  n <- nrow(data)
  for (variable in as.list(attr(terms, "variables"))[-1]) {
    at_rows <- function(rows) {
      tryCatch(error = function(error) NULL, suppressWarnings({
        as.matrix(eval(variable, table_rows(data, rows), environment(terms)))
      }))
    }
    whole <- at_rows(seq_len(n))
    if (NROW(whole) != n) next
    for (rows in list(seq_len(n)[-1], seq_len(n - 1), c(seq_len(n), 1))) {
      some <- at_rows(rows)
      if (NROW(some) == length(rows) && !isTRUE(all.equal(c(some), c(whole[rows, ])))) {
        abort_input(
          "The term `", deparse1(variable), "` depends on the data as a whole, so its meaning ",
          "would change with the design. Use fixed numbers, as in `z + I(z^2)` or `I(z - 150)`."
        )
      }
    }
  }
}

# Each name in `terms` must be a column of `data` (data frame), or a constant.
refuse_unknown_covariates <- function(terms, data) {
  for (name in setdiff(column_names(attr(terms, "variables")), c(names(data), ""))) {
    value <- get0(name, environment(terms))
    if (is.null(value) || is.function(value)) {
      abort_input(
        "The formula needs the covariate `", name, "`, but the table has only ",
        enumerate(names(data)), ". Add that column."
      )
    }
  }
}

# The description of the `formula`, `anc` and `acts_on` in `model` (list), for `family` and the
# covariates in `data` (data frame); or NULL if they have none.
portable_regression <- function(model, family, data) {
  for (one in regression_formulas(model$formula, family, data, model$anc, model$acts_on)) {
    refuse_unknown_covariates(one$terms, data)
    refuse_dependent_terms(one$terms, data)
  }
  regression_terms(model$formula, family, data, model$anc, model$acts_on)
}

# The description of `model` (a life_model), whose factors take their levels from `data` (data
# frame). `what` (string) names the table in messages.
model_regression <- function(model, data, what) {
  advice <- "A factor needs all of the model's levels, with the baseline first."
  regression <- tryCatch(
    portable_regression(model, model$family, data),
    ordlife_error_unidentified = function(error) {
      abort_input("A factor has only one level in ", what, ". ", advice)
    }
  )
  given <- setdiff(names(model$coefficients), names(model$family$pars))
  if (!setequal(given, regression$effects)) {
    listed <- function(effects) if (length(effects) > 0) enumerate(effects) else "none"
    has_factors <- any(lengths(lapply(regression$formulas, `[[`, "xlevels")) > 0)
    abort_input(
      "In ", what, " the model's effects are ", listed(regression$effects), ", but `coef` has ",
      listed(given), ". ", if (has_factors) advice else "Correct the names in `coef`."
    )
  }
  regression
}

# `model` (a life_model) in the form of a fit, with `predictors` from predictor_rows().
known_model_spec <- function(model, predictors) {
  order <- c(names(model$family$pars), unlist(lapply(predictors, `[[`, "effects")))
  spec <- list(
    family = model$family, fixed = c(model$coefficients, model$held)[order], method = "known",
    predictors = predictors
  )
  spec$link <- core_link(spec)
  spec
}

# `data` (data frame) with more rows, so that each level of each factor occurs.
with_every_level <- function(data) {
  extra <- max(0, vapply(data, nlevels, 0L))
  padded <- table_rows(data, c(seq_len(nrow(data)), rep(1, extra)))
  for (j in which(vapply(data, is.factor, NA))) {
    padded[[j]][nrow(data) + seq_len(extra)] <- rep_len(levels(data[[j]]), extra)
  }
  padded
}

# `model` (a life_model) as a fit without data, which can be asked about `newdata`.
model_as_fit <- function(model, newdata) {
  model <- check_version(model, "model")
  if (is.null(newdata)) abort_input("`newdata` is missing. Give the covariates by that name.")
  newdata <- check_covariate_table(newdata, "newdata")
  regression <- model_regression(model, with_every_level(newdata), "`newdata`")
  spec <- known_model_spec(model, predictors_at(predictor_rows(regression, newdata), integer()))
  spec$regression <- regression
  new_object(spec, "life_fit", 2L)
}

#' @rdname life_model
#' @export
predict.life_model <- function(object, type = "reliability", at = NULL, newdata = NULL, ...,
                               given = NULL) {
  check_no_dots(...)
  predict.life_fit(model_as_fit(object, newdata), type, at, newdata = newdata, given = given)
}

#' @rdname life_model
#' @export
plot.life_model <- function(x, which = c("density", "reliability", "hazard"), newdata = NULL, ...) {
  check_no_dots(...)
  if (is.null(which)) which <- names(curve_titles)
  for (panel in which) check_choice(panel, "which", names(curve_titles))
  plot.life_fit(model_as_fit(x, newdata), which, newdata = newdata)
  invisible(x)
}

#' @export
coef.life_model <- function(object, ...) {
  check_no_dots(...)
  check_version(object, "model")$coefficients
}

# The formulas of `model` (a life_model), each after what it acts on.
format_formulas <- function(model) {
  right_sides <- lapply(c(list(model$formula), model$anc), `[[`, 2)
  paste(c(model$acts_on, names(model$anc)), "~", vapply(right_sides, deparse1, ""))
}

#' @export
format.life_model <- function(x, ...) {
  values <- paste(names(x$coefficients), "=", format_numbers(x$coefficients))
  paste(format_call(x$family$name, values), "with", enumerate(format_formulas(x), ""))
}

#' @export
print.life_model <- function(x, ...) {
  model <- check_version(x, "model")
  cat("Model: ", model$family$name, ", ", toString(format_formulas(model)), "\n", sep = "")
  print(noquote(vapply(model$coefficients, format_numbers, "")), right = TRUE)
  invisible(x)
}

# What each formula of a regression acts on, and its terms.

# A list with `parameter` or `factor`, and `terms`, for each formula; or NULL if none has a
# covariate. `family` is a family object, `data` a data frame or NULL, and the rest are as in
# fit_mle().
regression_formulas <- function(formula, family, data, anc, acts_on) {
  if (!inherits(formula, "formula")) {
    abort_argument("formula", "a formula, such as `time ~ stress`", formula)
  }
  acts_on <- check_acts_on(acts_on, family)
  main <- if (acts_on %in% names(family$pars)) list(parameter = acts_on) else list(factor = acts_on)
  main$terms <- right_terms(formula, data)
  if (!is.null(main$factor) && attr(main$terms, "intercept") == 0) {
    abort_input(
      "A formula that acts on \"", acts_on, "\" has no intercept to remove. Leave out the `0` or ",
      "`- 1`, or name a parameter in `acts_on`."
    )
  }
  anc <- check_anc(anc, family, acts_on)
  others <- lapply(names(anc), function(parameter) {
    left <- if (length(formula) == 3) formula[[2]]
    list(parameter = parameter, terms = right_terms(with_left_side(anc[[parameter]], left), data))
  })
  others <- others[vapply(others, has_covariates, NA)]
  if (length(others) > 0 || has_covariates(main)) c(list(main), others)
}

has_covariates <- function(one) length(attr(one$terms, "variables")) > 1

# `formula` with `left` (an expression, or NULL for none) as its left side.
with_left_side <- function(formula, left) {
  sides <- as.call(c(as.name("~"), left, list(formula[[length(formula)]])))
  attributes(sides) <- list(class = "formula", .Environment = environment(formula))
  sides
}

check_acts_on <- function(acts_on, family) {
  if (is.null(acts_on)) {
    return(default_acts_on(family))
  }
  check_choice(acts_on, "acts_on", unique(c(names(family$pars), "time", "hazard")))
}

# `main` (string) is what the main formula acts on.
check_anc <- function(anc, family, main) {
  if (is.null(anc)) {
    return(NULL)
  }
  if (!is.list(anc) || is.object(anc)) {
    example <- c(setdiff(names(family$pars), main), "shape")[1]
    abort_argument("anc", paste0("a named list, such as `list(", example, " = ~ batch)`"), anc)
  }
  check_parameter_names(anc, family, "anc")
  if (main %in% names(anc)) {
    abort_input(
      "`anc` names `", main, "`, on which the main formula acts. Move its terms there, or name ",
      "something else in `acts_on`."
    )
  }
  for (name in names(anc)) {
    if (!inherits(anc[[name]], "formula") || length(anc[[name]]) != 2) {
      abort_argument(paste0("anc$", name), "a one-sided formula, such as `~ batch`", anc[[name]])
    }
  }
  anc
}

# The terms of the right side of `formula`. A dot stands for the other columns of `data`.
right_terms <- function(formula, data) {
  terms <- evaluating(formula, stats::delete.response(stats::terms(formula, data = data)))
  labels <- attr(terms, "term.labels")
  variables <- as.list(attr(terms, "variables"))[-1]
  used <- if (length(labels) > 0) which(rowSums(attr(terms, "factors")) > 0)
  offsets <- attr(terms, "offset")
  if (length(variables) > length(used) + length(offsets)) {
    # A variable that was taken out again, as by `. - id`, should not be asked of new data.
    labels <- c(labels, vapply(variables[offsets], deparse1, ""))
    terms <- stats::terms(stats::reformulate(
      if (length(labels) > 0) labels else "1",
      intercept = attr(terms, "intercept") == 1, env = environment(formula)
    ))
  }
  if (length(labels) + length(offsets) == 0 && attr(terms, "intercept") == 0) {
    abort_input("`", deparse1(formula), "` has no terms. To hold a parameter, use `fixed`.")
  }
  refuse_specials(variables)
  terms
}

# survival gives these a meaning of their own, and here they would pass for ordinary covariates.
refuse_specials <- function(variables) {
  for (variable in variables) {
    name <- called_name(variable)
    if (name %in% c("strata", "cluster", "frailty", "pspline", "ridge", "tt", "|")) {
      abort_input(
        "The term `", deparse1(variable), "` is not supported. ",
        if (name == "strata") "To let another parameter differ between groups, use `anc`.",
        if (name != "strata") "Use fixed effects, and `I()` around a logical expression."
      )
    }
  }
}

# The name of the function that `expression` calls, without its package; or "".
called_name <- function(expression) {
  called <- if (is.call(expression)) expression[[1]]
  if (is.call(called) && identical(called[[1]], as.name("::"))) called <- called[[3]]
  if (is.name(called)) as.character(called) else ""
}

# The value of `code`, which evaluates the user's `expression`. R's own errors get a class.
evaluating <- function(expression, code) {
  withCallingHandlers(code, error = function(error) {
    if (!inherits(error, "ordlife_error")) {
      abort_input(
        "`", deparse1(expression), "` cannot be evaluated: ",
        sub("[.]$", "", conditionMessage(error)), ". Check it against the columns of the data."
      )
    }
  })
}

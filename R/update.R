#' @rdname life_fit
#' @export
update.life_fit <- function(object, ...) {
  fit <- as_fit(object)
  changes <- update_changes(fit, as.list(substitute(list(...)))[-1], function(i) ...elt(i))
  if (fit$method == "nuts" && is.null(changes[["method"]]) && names_proposal(changes)) {
    changes$method <- "mcmc"
  }
  family <- if (is.null(changes[["family"]])) fit$family else changes[["family"]]
  data <- updated_data(fit, changes, family)
  changes <- changes[!names(changes) %in% data_arguments]
  # What was said of an effect lapses with it.
  gone <- setdiff(effect_names(fit), effect_names(data))
  fixed <- user_fixed(fit)
  arguments <- list(x = data, family = family, fixed = fixed[!names(fixed) %in% gone])
  if (fit$method %in% names(bayes_methods)) {
    lapsed <- c(gone, names(changes[["fixed"]]), names(data[["regression"]]$held))
    arguments$prior <- fit$prior[setdiff(fit$free, c(fit$default_priors, lapsed))]
    # A larger model may need another default.
    if (fit$method != "quadrature" || !is_regression(data)) arguments$method <- fit$method
  }
  if (is.null(changes[["method"]]) || identical(changes[["method"]], fit$method)) {
    arguments <- c(arguments, chosen_settings(fit))
  }
  arguments[names(changes)] <- changes
  do.call(fitting_function(fit$method), arguments)
}

# The function that fits by `method` (string).
fitting_function <- function(method) {
  switch(method,
    mle = fit_mle,
    mps = fit_mps,
    distance = fit_distance,
    ebayes = fit_ebayes,
    fit_bayes
  )
}

# The arguments of update() that change the sample or the predictors.
data_arguments <- c("x", "formula", "data", "anc", "acts_on", "weights", "subset", "na.action")

# The arguments of update() as a named list. `expressions` (list) are as the user wrote them, and
# `value` is a function that evaluates the one at a position.
update_changes <- function(fit, expressions, value) {
  names <- if (is.null(names(expressions))) character(length(expressions)) else names(expressions)
  by_row <- names %in% c("weights", "subset")
  changes <- vector("list", length(names))
  changes[!by_row] <- lapply(which(!by_row), value)
  is_formula <- vapply(changes, inherits, NA, "formula")
  names(changes) <- replace(names, is_formula & names %in% c("", "formula.", "x"), "formula")
  if (!all(nzchar(names(changes)))) {
    abort_input("Name each argument to `update()`, as in `update(fit, family = \"weibull\")`.")
  }
  data <- if ("data" %in% names) changes[["data"]] else fit[["inputs"]][["data"]]
  for (i in which(by_row)) changes[i] <- list(row_argument(expressions[[i]], value(i), data))
  changes
}

# The data of `fit` after the `changes` (named list), for a fit of `family`.
updated_data <- function(fit, changes, family) {
  given <- intersect(names(changes), data_arguments)
  if (length(given) == 0 && !(is_regression(fit) && "family" %in% names(changes))) {
    return(new_fit_data(fit))
  }
  inputs <- fit[["inputs"]]
  sample <- if (is.null(inputs[["x"]])) fit$data else inputs[["x"]]
  if ("x" %in% given && !is_regression(fit)) {
    inputs <- NULL
    sample <- changes[["x"]]
  }
  if (is.null(inputs[["formula"]])) {
    if (all(given %in% c("x", "weights"))) {
      return(new_fit_data(weighted_data(sample, changes[["weights"]])))
    }
    inputs <- list(formula = formula(fit), data = as_sample(sample), weights = inputs[["weights"]])
    if (!is.null(changes[["formula"]])) environment(inputs$formula) <- environment(changes$formula)
  }
  formula_data(updated_inputs(inputs, changes[given]), family)
}

# The `inputs` of a formula method after the `changes` (named list).
updated_inputs <- function(inputs, changes) {
  if (!is.null(changes[["x"]])) changes$data <- as_sample(changes[["x"]])
  if (inherits(changes[["data"]], "life_data")) {
    # A sample has its own lifetimes, rows and counts.
    inputs$formula <- with_left_side(inputs$formula, NULL)
    inputs[c("weights", "subset")] <- NULL
  }
  formula <- changes[["formula"]]
  if (!is.null(formula)) {
    if (!inherits(formula, "formula")) abort_argument("formula", "a formula", formula)
    if (length(inputs$formula) == 2 && identical(formula[[2]], quote(.))) {
      formula <- with_left_side(formula, NULL)
    }
    changes$formula <- evaluating(formula, stats::update.formula(inputs$formula, formula))
  }
  changes$x <- NULL
  inputs[names(changes)] <- changes
  inputs
}

# The settings of `fit`, but for defaults that depend on the size of the model.
chosen_settings <- function(fit) {
  if (fit$method == "distance") {
    return(fit["criterion"])
  }
  settings <- fit[["settings"]]
  if (is.null(settings[["chains"]])) {
    return(settings)
  }
  defaults <- default_settings(fit)
  defaults <- defaults[names(defaults) %in% c("draws", "thin", "warmup", "target_acceptance")]
  settings[names(defaults)[unlist(defaults) == unlist(settings[names(defaults)])]] <- NULL
  settings
}

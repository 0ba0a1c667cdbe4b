# A study's plan: one scenario for each truth, design and size, which its `labels` name. It holds
# what the core needs to run it, and `rows`: its questions, in the order of the core's outcomes.

# `values` is one object of `class` (character), or a list of them. Gives a list with unique names;
# `label` (function) names any that has none.
named_list <- function(values, name, class, made_by, label) {
  if (inherits(values, class)) values <- list(values)
  if (!is.list(values) || is.object(values) || length(values) == 0) {
    abort_argument(name, paste("made by", made_by, "or be a list of such"), values)
  }
  for (value in values) check_version(check_class(value, name, class, made_by), name)
  given <- if (is.null(names(values))) character(length(values)) else names(values)
  unnamed <- is.na(given) | !nzchar(given)
  given[unnamed] <- vapply(values[unnamed], label, "")
  if (anyDuplicated(given)) {
    abort_input("`", name, "` has two called \"", given[anyDuplicated(given)], "\". Name each one.")
  }
  stats::setNames(values, given)
}

as_designs <- function(designs, name = "designs") {
  named_list(designs, name, design_classes, "a function such as `design_rss()`", design_name)
}

as_estimators <- function(estimators) {
  if (is.function(estimators)) estimators <- list(estimators)
  if (is.list(estimators) && !is.object(estimators)) {
    estimators <- lapply(estimators, function(e) if (is.function(e)) est_function(e) else e)
  }
  made_by <- "a function such as `est_mle()`"
  named_list(estimators, "estimators", "life_estimator", made_by, function(e) e$kind)
}

# Each row of `targets` with each of `losses` (named list) and its own `intervals` (list).
cross_rows <- function(targets, losses, intervals) {
  index <- rep(seq_len(nrow(targets)), lengths(intervals) * length(losses))
  rows <- targets[index, ]
  rows$loss <- unlist(lapply(intervals, function(own) rep(names(losses), each = length(own))))
  rows$interval <- unlist(lapply(intervals, rep, length(losses)))
  rows$loss_kind <- vapply(losses[rows$loss], `[[`, "", "kind")
  rows$loss_constant <- vapply(losses[rows$loss], `[[`, 0, "constant")
  rows
}

# The distinct intervals that `estimator` gives for one `target` and its `type` (strings).
# `profiles_targets` is a flag, from study_defaults().
target_intervals <- function(target, type, estimator, spec, profiles_targets) {
  methods <- if (is.null(estimator$interval)) list(NULL) else estimator$interval
  unique(vapply(methods, FUN.VALUE = "", USE.NAMES = FALSE, function(method) {
    if (identical(method, "none")) {
      "none"
    } else if (type == "future") {
      "equal_tailed"
    } else if (identical(method, "profile") && type != "parameter" && profiles_targets) {
      "profile"
    } else {
      interval <- interval_methods(method, if (type == "parameter") target else NA, spec)
      # A bootstrap in every replicate must be asked for.
      if (is.null(method) && interval == "boot_t") "none" else interval
    }
  }))
}

# The warnings that every fit of `spec` would raise in answering `rows` (data frame), whatever its
# sample: their texts, named by class.
standing_warnings <- function(spec, rows) {
  catch_conditions(if (is_bayesian(spec)) {
    warn_if_inseparable(spec)
  } else {
    is_top <- rows$target %in% support_parameter(spec)
    warn_if_irregular(spec, rows$interval[is_top])
    warn_if_irregular(spec, rows$interval[is_quantity(rows)], frequentist_intervals)
  })$warnings
}

# The `formula`, `anc` and `acts_on` with which `estimator` fits `family`. What it leaves open
# follows `truth` (a life_dist or a life_model).
estimator_model <- function(estimator, family, truth) {
  model <- list(formula = ~1)
  if (inherits(truth, "life_model")) {
    if (truth$acts_on != default_acts_on(truth$family)) model$acts_on <- truth$acts_on
    if (is.null(estimator[["formula"]])) model[c("formula", "anc")] <- truth[c("formula", "anc")]
  }
  own <- intersect(c("formula", "anc", "acts_on"), names(estimator))
  model[own] <- estimator[own]
  lacking <- setdiff(c(model$acts_on, names(model$anc)), c(names(family$pars), "time", "hazard"))
  if (length(lacking) > 0) {
    abort_input(
      "A formula acts on `", lacking[1], "`, which the ", family$name, " family does not have. ",
      "Give the estimator an `acts_on` and an `anc` that suit its family."
    )
  }
  model
}

# The description of the regression that `estimator` fits in `scenario`, or NULL.
estimator_regression <- function(estimator, family, scenario) {
  model <- estimator_model(estimator, family, scenario$distribution)
  if (is_grouped(scenario$design)) {
    return(portable_regression(model, family, scenario$design$covariates))
  }
  if (!is.null(regression_formulas(model$formula, family, NULL, model$anc, model$acts_on))) {
    abort_input(
      "An estimator has covariates, but the design has none: ", format(scenario$design),
      ". Use `design_groups()`."
    )
  }
}

# The predictors of `spec` at the `newdata` of `study`, or NULL if it needs none.
target_places <- function(spec, study) {
  if (!is_regression(spec) || is.null(study$targets)) {
    return(NULL)
  }
  if (is.null(study[["newdata"]])) {
    if (!any(is_placed(study$targets))) {
      return(NULL)
    }
    abort_input(
      "The `targets` of a regression depend on ", enumerate(spec$regression$variables),
      ". Give their values in `newdata`."
    )
  }
  predictor_rows(spec$regression, study$newdata)
}

# What the core needs to apply `estimator` in `scenario` of `study`, with its `rows`. `defaults`
# come from study_defaults().
compile_estimator <- function(estimator, scenario, study, defaults) {
  rho <- if (!is.null(design_rhos(scenario$design))) estimator$rho
  family <- if (is.null(estimator$family)) scenario$truth$family else estimator$family
  regression <- estimator_regression(estimator, family, scenario)
  if (is.null(regression)) refuse_disordered_truth(scenario$distribution, family, estimator$fixed)
  spec <- model_spec(family, estimator$fixed, anyNA(rho), regression)
  spec$predictors <- predictor_rows(regression, scenario$design$covariates, "data")
  spec$design_size <- design_size(scenario$design)
  spec <- switch(estimator$kind,
    mle = c(spec, list(method = "mle")),
    mps = ,
    distance = with_criterion_under(spec, estimator$criterion, scenario$design),
    bayes = bayes_spec(
      spec, estimator$prior, estimator$method, estimator$settings, defaults$sampler
    ),
    ebayes = ebayes_spec(spec, estimator$hyperprior)
  )
  if (is_frequentist(spec)) {
    refuse_inseparable(spec)
    spec$settings <- list(reps = estimator$reps)
  }
  if (isTRUE(spec$settings$draws > limits$study_draws)) {
    abort_input("In a study `draws` must be at most ", format_count(limits$study_draws), ".")
  }
  spec$rho <- rho

  targets <- with_parameter_targets(spec$free, study$targets)
  coefficients <- true_coefficients(spec, scenario)
  targets$truth <- true_values(targets, scenario$truth, coefficients, scenario$places)
  intervals <- Map(
    target_intervals, targets$target, targets$type, list(estimator), list(spec),
    defaults$profiles_targets || is_grouped(scenario$design)
  )
  rows <- cross_rows(targets, estimator$losses, intervals)
  spec$standing_warnings <- standing_warnings(spec, rows)
  spec$truths <- rows$truth
  spec$questions <- target_questions(
    rows, spec$free, spec$fixed, target_places(spec, study), estimator$losses[rows$loss],
    rows$interval, level = estimator$level, side = c(estimator[["side"]], "both")[1]
  )
  # A future value comes from the truth, whose formulas may differ from the estimator's.
  spec$questions$truth_places <- scenario$places
  list(spec = spec, rows = rows)
}

# What each scenario of `study` draws from: a list of its `labels` (one row of a data frame), its
# `design`, and its `stream`, which is a seed and then the positions of the truth and the design.
# The size is no part of a stream, so each size has the results of a study of it alone.
study_cells <- function(study) {
  each <- expand_designs(study$designs)
  position <- match(each$labels$design, names(study$designs))
  sizes <- each$labels[["size"]]
  seeds <- if (length(study$seed) > 1) study$seed[match(sizes, sort(unique(sizes)))] else study$seed
  seeds <- rep_len(seeds, length(position))
  cells <- expand.grid(design = seq_along(position), truth = seq_along(study$truths))
  Map(cells$truth, cells$design, f = function(truth, i) {
    list(
      labels = cbind(distribution = names(study$truths)[truth], table_rows(each$labels, i)),
      design = design_under(each$designs[[i]], study$truths[[truth]]),
      stream = c(seeds[i], truth, position[i])
    )
  })
}

# `cell` comes from study_cells().
new_scenario <- function(cell, study, defaults) {
  truth <- study$truths[[cell$stream[2]]]
  scenario <- c(cell, list(truth = truth_spec(truth, cell$design), distribution = truth))
  scenario$places <- target_places(scenario$truth, study)
  estimators <- study$estimators
  in_r <- vapply(estimators, function(estimator) estimator$kind == "function", NA)
  compiled <- c(
    lapply(estimators[!in_r], compile_estimator, scenario, study, defaults),
    Map(
      compile_function, estimators[in_r], names(estimators)[in_r], list(scenario),
      list(study$targets)
    )
  )
  specs <- lapply(compiled, `[[`, "spec")
  scenario$estimators <- specs[names(estimators)[!in_r]]
  scenario$functions <- specs[names(estimators)[in_r]]
  rows <- lapply(unname(compiled), `[[`, "rows")
  rows <- cbind(estimator = rep(names(compiled), vapply(rows, nrow, 0L)), do.call(rbind, rows))
  # The functions' outcomes come after the core's, and this restores the user's order.
  scenario$order <- order(match(rows$estimator, names(estimators)))
  scenario$rows <- rows[scenario$order, ]
  scenario
}

plan_scenarios <- function(study, defaults = study_defaults()) {
  largest <- max(vapply(expand_designs(study$designs)$designs, design_size, 0))
  if (largest > limits$study_sample_size) {
    abort_input(
      "A design has ", count_of(largest, "observation"), ", and the limit in a study is ",
      format_count(limits$study_sample_size), ". At that size, use `design_efficiency()`."
    )
  }
  study$truths <- lapply(study$truths, function(truth) {
    if (is_population(truth)) with_population_fits(truth, study) else truth
  })
  lapply(study_cells(study), new_scenario, study, defaults)
}

# The `columns` (character) of the `rows` (numbers) of `scenario`, after its labels.
labelled_rows <- function(scenario, columns, rows = seq_len(nrow(scenario$rows))) {
  cbind(table_rows(scenario$labels, rep(1, length(rows))), table_rows(scenario$rows[columns], rows))
}

# The model matrices of each of `scenarios` (list). A formula may take a constant from its
# environment, so a study keeps these to resume and to replay by.
scenario_predictors <- function(scenarios) {
  lapply(scenarios, function(scenario) {
    estimators <- lapply(scenario$estimators, `[[`, "predictors")
    list(truth = scenario$truth[["predictors"]], estimators = estimators)
  })
}

# The oldest format that can hold `study`, whose `scenarios` (list) know which methods it runs.
study_version <- function(study, scenarios) {
  specs <- unlist(lapply(scenarios, `[[`, "estimators"), recursive = FALSE)
  max(
    vapply(c(study$truths, study$designs, study$estimators), `[[`, 0L, "version"),
    vapply(specs, function(spec) method_version(spec$method), 0L),
    targets_version(study$targets)
  )
}

# The names that a formula among the targets of `study` may use for coefficients.
study_coefficients <- function(study) {
  of_estimators <- lapply(study$estimators, function(estimator) {
    formulas <- c(estimator[["formula"]], estimator[["anc"]])
    c(names(estimator$family$pars), unlist(lapply(formulas, all.vars)))
  })
  of_truths <- lapply(study$truths, function(truth) names(coef(truth)))
  estimates_rho <- vapply(study$estimators, function(estimator) anyNA(estimator$rho), NA)
  unique(c(unlist(c(of_truths, of_estimators)), if (any(estimates_rho)) "rho"))
}

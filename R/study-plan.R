# A study's plan: one scenario for each truth and design. A scenario holds what the core needs to
# run it, and `rows`, which describes its questions in the order of the core's outcomes.

# `values` is one object of `class` (string), or a list of them. Gives a list with unique names;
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
  named_list(designs, name, "life_design", "a function such as `design_rss()`", format)
}

as_estimators <- function(estimators) {
  if (is.function(estimators)) estimators <- list(estimators)
  if (is.list(estimators) && !is.object(estimators)) {
    estimators <- lapply(estimators, function(e) if (is.function(e)) est_function(e) else e)
  }
  made_by <- "a function such as `est_mle()`"
  named_list(estimators, "estimators", "life_estimator", made_by, function(e) e$kind)
}

target_rows <- function(target, type, at = 0, rank = 1, size = 1) {
  data.frame(target = target, type = type, at = at, rank = rank, size = size)
}

parameter_targets <- function(names) target_rows(names, "parameter", seq_along(names))

# `targets` (named list, as in run_study()) as a data frame, or NULL.
check_targets <- function(targets, types = c(predicted_types, "future")) {
  if (length(targets) == 0) {
    return(NULL)
  }
  if (!is.list(targets) || is.null(names(targets))) {
    abort_argument("targets", "a named list, such as `list(reliability = c(1, 2))`", targets)
  }
  rows <- Map(names(targets), targets, f = function(type, at) {
    check_choice(type, "names(targets)", types)
    if (type == "future") {
      if (!setequal(names(at), c("rank", "size"))) {
        abort_input(
          "`targets$future` must have a `rank` and a `size`, as in `c(rank = 1, size = 5)`."
        )
      }
      future <- check_futures(at[["rank"]], at[["size"]])
      return(
        target_rows(future_labels(future$rank, future$size), type, 0, future$rank, future$size)
      )
    }
    at <- check_at(if (type != "mean" || !isTRUE(at)) at, type, paste0("targets$", type))
    target_rows(target_labels(type, at), type, at)
  })
  unique(do.call(rbind, unname(rows)))
}

# The true value of each row of `targets` (data frame), or NA if it has none.
true_values <- function(targets, truth, design, same_family) {
  values <- c(if (same_family) truth$parameters, rho = design$rho, NA_real_)[targets$target]
  predicted <- targets$type %in% predicted_types
  if (any(predicted)) {
    questions <- new_questions(
      targets$type[predicted], targets$at[predicted], list(loss_squared()), "none"
    )
    values[predicted] <- core_answer(known_spec(truth), questions)$estimate
  }
  unname(values)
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
target_intervals <- function(target, type, estimator, spec) {
  methods <- if (is.null(estimator$interval)) list(NULL) else estimator$interval
  unique(vapply(methods, FUN.VALUE = "", USE.NAMES = FALSE, function(method) {
    if (identical(method, "none")) {
      "none"
    } else if (type == "future") {
      "equal_tailed"
    } else {
      interval_methods(method, if (type == "parameter") target else NA, spec)
    }
  }))
}

# The warnings that every fit of `spec` would raise in answering `rows` (data frame), whatever its
# sample: their texts, named by class.
standing_warnings <- function(spec, rows) {
  catch_conditions(if (spec$method == "mle") {
    is_top <- rows$target %in% support_parameter(spec)
    warn_if_irregular(spec, rows$interval[is_top])
    warn_if_irregular(spec, rows$interval[rows$type %in% predicted_types], frequentist_intervals)
  } else {
    warn_if_inseparable(spec)
  })$warnings
}

# What the core needs to apply `estimator` under `truth` and `design`, with its `rows`.
compile_estimator <- function(estimator, truth, design, targets) {
  rho <- if (design$kind == "rss") estimator$rho
  family <- if (is.null(estimator$family)) truth$family else estimator$family
  spec <- model_spec(family, estimator$fixed, anyNA(rho))
  spec <- switch(estimator$kind,
    mle = c(spec, list(method = "mle", settings = list(reps = estimator$reps))),
    bayes = bayes_spec(spec, estimator$prior, estimator$method, estimator$settings),
    ebayes = ebayes_spec(spec, estimator$hyperprior)
  )
  if (estimator$kind == "mle") refuse_inseparable(spec)
  if (isTRUE(spec$settings$draws > limits$study_draws)) {
    abort_input("In a study `draws` must be at most ", format_count(limits$study_draws), ".")
  }
  spec$rho <- rho

  targets <- rbind(parameter_targets(spec$free), targets)
  targets$truth <- true_values(targets, truth, design, identical(family, truth$family))
  intervals <- Map(target_intervals, targets$target, targets$type, list(estimator), list(spec))
  rows <- cross_rows(targets, estimator$losses, intervals)
  spec$standing_warnings <- standing_warnings(spec, rows)
  spec$truths <- rows$truth
  spec$questions <- new_questions(
    rows$type, rows$at, estimator$losses[rows$loss], rows$interval, estimator$level, rows$rank,
    rows$size
  )
  list(spec = spec, rows = rows)
}

# `stream` (numbers) is the seed, then the positions of the truth and the design.
new_scenario <- function(truth, design, estimators, targets, stream) {
  scenario <- list(
    truth = known_spec(truth), distribution = truth, design = design, stream = stream
  )
  in_r <- vapply(estimators, function(estimator) estimator$kind == "function", NA)
  compiled <- c(
    lapply(estimators[!in_r], compile_estimator, truth, design, targets),
    Map(compile_function, estimators[in_r], names(estimators)[in_r], list(scenario), list(targets))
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

plan_scenarios <- function(study) {
  largest <- max(vapply(study$designs, design_size, 0))
  if (largest > limits$study_sample_size) {
    abort_input(
      "A design has ", count_of(largest, "observation"), ", and the limit in a study is ",
      format_count(limits$study_sample_size), ". At that size, use `design_efficiency()`."
    )
  }
  cells <- expand.grid(design = seq_along(study$designs), truth = seq_along(study$truths))
  Map(cells$truth, cells$design, f = function(truth, design) {
    scenario <- new_scenario(
      study$truths[[truth]], study$designs[[design]], study$estimators, study$targets,
      c(study$seed, truth, design)
    )
    scenario$rows <- cbind(
      distribution = names(study$truths)[truth], design = names(study$designs)[design],
      scenario$rows
    )
    scenario
  })
}

# A finite population as the truth of a study. It is a list of class `life_population`, with its
# `values` and, if sets are ranked by another column, that `ranking` and its `rho`.

is_population <- function(truth) inherits(truth, "life_population")

# The arguments are run_study()'s. Gives a named list of truths.
as_truths <- function(truth, value, rank_by) {
  truths <- if (is.list(truth) && !is.object(truth)) truth else list(truth)
  if (!is.null(c(value, rank_by)) && !any(vapply(truths, is.data.frame, NA))) {
    abort_input("`value` and `rank_by` name columns, but `truth` is not a data frame.")
  }
  classes <- c("life_dist", "life_model", "life_population")
  made_by <- "`life_dist()` or `life_model()`"
  truths <- lapply(truths, function(one) {
    if (is.data.frame(one) || (is.numeric(one) && !is.matrix(one))) {
      return(new_population(one, value, rank_by))
    }
    check_class(one, "truth", classes, paste0(made_by, ", or be a population of exact values"))
  })
  named_list(truths, "truth", classes, made_by, format)
}

# `data` is numeric or a data frame.
new_population <- function(data, value, rank_by) {
  if (!is.data.frame(data)) data <- check_values(data, "truth")
  population <- as_population(data, value, rank_by, replace = TRUE)
  if (all(population$values == population$values[1])) {
    abort_input(
      "The only value in the population `truth` is ", describe_value(population$values[1]),
      ". Give lifetimes that differ, or a `life_dist()`."
    )
  }
  ranking <- population[["ranking"]]
  rho <- if (!is.null(ranking)) population_rho(population$values, ranking)
  fields <- with_fields(population["values"], list(ranking = ranking, rho = rho))
  new_object(fields, "life_population", 5L)
}

#' @export
format.life_population <- function(x, ...) {
  ranking <- if (!is.null(x[["rho"]])) paste(", ranked with rho =", format(x$rho, digits = 3))
  paste0("population of ", count_of(length(x$values), "value"), ranking)
}

# Refuses what `study` cannot do with its `population`.
check_population_study <- function(population, study) {
  lacking <- function(field) {
    names(Filter(function(one) one$kind != "function" && is.null(one[[field]]), study$estimators))
  }
  if (length(lacking("family")) > 0) {
    abort_input(
      "Estimator \"", lacking("family")[1], "\" has no `family`, and a population has none to ",
      "lend it. Name one, as in `family = \"weibull\"`, or make the truth a `life_dist()`."
    )
  }
  designs <- expand_designs(study$designs)$designs
  if (any(vapply(designs, is_grouped, NA))) {
    abort_input("A design with groups cannot draw from a population. Give a `life_model()`.")
  }
  if (is.null(population[["ranking"]])) {
    return()
  }
  if (is.null(unlist(lapply(designs, design_rhos)))) {
    abort_input("`rank_by` is only for ranked set designs, and the study has none. Leave it out.")
  }
  needs_perfect_ranking <- any(c("stages", "from_set") %in% unlist(lapply(designs, names)))
  if (needs_perfect_ranking && !population$rho %in% 0:1 && length(lacking("rho")) > 0) {
    abort_input(
      "Double and neoteric ranked sets have no likelihood at the `rho` of `rank_by`, ",
      format(population$rho, digits = 3), ". Give estimator \"", lacking("rho")[1], "\" ",
      "`rho = 1` to assume perfect ranking, or `rho = 0` to ignore the ranks."
    )
  }
}

# `design` as it works on `truth`: ranking by a column has that column's correlation.
design_under <- function(design, truth) {
  if (is_population(truth) && design$kind == "rss" && !is.null(truth[["rho"]])) {
    design$rho <- truth$rho
  }
  design
}

# `population` with `fits`: for each distinct `family` and `fixed` of the estimators of `study`,
# those and the `parameters` that fit the whole population best. They only ever judge estimates.
with_population_fits <- function(population, study) {
  check_population_study(population, study)
  fitting <- Filter(function(estimator) estimator$kind != "function", unname(study$estimators))
  models <- unique(lapply(fitting, function(estimator) {
    model_spec(estimator$family, estimator$fixed, estimates_rho = TRUE)[c("family", "fixed")]
  }))
  population$fits <- lapply(models, function(model) {
    c(model, list(parameters = best_parameters(population$values, model$family, model$fixed)))
  })
  population
}

# The maximum-likelihood fit of `family` to `values` (numeric), with its `fixed` (named numbers).
# The free parameters are NA if there is no maximum.
best_parameters <- function(values, family, fixed) {
  free <- setdiff(names(family$pars), names(fixed))
  if (length(free) == 0) {
    return(fixed)
  }
  best <- tryCatch(
    suppressWarnings(fit_mle(values, family, fixed)$estimate, "ordlife_warning"),
    ordlife_error = identity
  )
  if (inherits(best, "ordlife_error_input")) {
    abort_input("The ", family$name, " family cannot fit the population: ", conditionMessage(best))
  }
  if (inherits(best, "error")) best <- stats::setNames(rep(NA_real_, length(free)), free)
  c(best, fixed)
}

# The true parameters of `spec` (from model_spec()) in `population`, which has its `fits`. An R
# function names no family, so it has the other estimators' parameters if they all fit one model.
population_parameters <- function(population, spec) {
  fits <- population$fits
  if (!is.null(spec[["family"]])) {
    model <- c("family", "fixed")
    fits <- Filter(function(fit) identical(fit[model], spec[model]), fits)
  }
  if (length(fits) == 1) fits[[1]]$parameters
}

# The value of each row of `targets` (data frame of quantities) among `values` (numeric). A formula
# may use `coefficients` (named numbers).
population_values <- function(targets, values, coefficients) {
  functions <- list2env(population_functions(values), parent = asNamespace("stats"))
  vapply(seq_len(nrow(targets)), FUN.VALUE = 0, function(i) {
    detail <- targets[["detail"]][[i]]
    value <- switch(targets$type[i],
      formula = suppressWarnings(eval(detail$expression, as.list(coefficients), functions)),
      stress_strength = chance_to_hold(values, detail$stress, targets$rank[i], targets$size[i]),
      mean = functions$mean(),
      functions[[targets$type[i]]](targets$at[i])
    )
    if (is.finite(value)) value else NA_real_
  })
}

# The functions of `distribution_calls` for one unit drawn from `values` (numeric). Its
# distribution is discrete, so it has no density, hazard or differential entropy.
population_functions <- function(values) {
  beyond <- function(age) values[values > age]
  reliability <- function(t, given = -Inf) mean(beyond(given) > t)
  undefined <- function(...) NA_real_
  list(
    reliability = reliability, survival = reliability,
    cdf = function(t, given = -Inf) mean(beyond(given) <= t),
    cumhaz = function(t, given = -Inf) -log(reliability(t, given)),
    mrl = function(t, given = -Inf) mean(beyond(max(t, given))) - t,
    quantile = function(p, given = -Inf) {
      if (isTRUE(p >= 0 && p <= 1)) stats::quantile(beyond(given), p, type = 1)[[1]] else NA_real_
    },
    mean = function(given = -Inf) mean(beyond(given)),
    sd = function(given = -Inf) sqrt(mean((beyond(given) - mean(beyond(given)))^2)),
    hazard = undefined, density = undefined, entropy = undefined
  )
}

# The chance that at least `s` of `k` (numbers) strengths from `values` (numeric) exceed one stress
# from `stress` (a life_dist). Between two neighbouring values, the share above it is constant.
chance_to_hold <- function(values, stress, s, k) {
  size <- length(values)
  stress_between <- diff(c(0, predict(stress, "cdf", at = sort(values))$estimate))
  sum(stress_between * stats::pbinom(s - 1, k, (size:1) / size, lower.tail = FALSE))
}

# The slow path of a study: estimators that are R functions.

# An outcome is the estimate, the interval's ends, the truth, the causes of a missing estimate and
# of a missing interval, and the number of failed refits.
outcome_fields <- 7

# The core's causes, numbered from 1.
failure_causes <- c(
  "input", "no_mle", "unidentified", "improper", "numerical", "no_moment", "nonregular", "estimator"
)

# The position in `failure_causes` of what went wrong in `result`, a function's value or its error.
cause_number <- function(result) {
  match(class(result)[1], paste0("ordlife_error_", failure_causes), length(failure_causes))
}

# Applies `fun` to each of `replicates` (numbers) of `scenario`. Gives for each its `warnings`, as
# catch_conditions() does, and its `value`: `estimate`, `lower` and `upper`, or the error.
apply_function <- function(fun, scenario, replicates) {
  samples <- draw_from_spec(
    scenario$design, scenario$truth, scenario$stream, replicates, keep_errors = TRUE
  )
  offset <- sum(scenario$stream * c(7919, 104729, 1299709))
  seeds <- (offset + 48271 * replicates) %% .Machine$integer.max
  with_local_seed(0, Map(samples, seeds, f = function(sample, seed) {
    # A future's worker may use another generator.
    set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
    catch_conditions(if (inherits(sample, "error")) stop(sample) else as_estimates(fun(sample)))
  }))
}

as_estimates <- function(result) {
  if (!is.list(result)) result <- list(estimate = result)
  estimate <- result[["estimate"]]
  if (!(is.numeric(estimate) || is.logical(estimate)) || is.null(names(estimate))) {
    stop("It must return named numbers, or a list with such an `estimate`.")
  }
  ends <- lapply(c(lower = "lower", upper = "upper"), function(end) as.double(result[[end]]))
  c(list(estimate = estimate), ends)
}

# The first replicate on which the function works shows which targets it estimates.
compile_function <- function(estimator, name, scenario, targets) {
  for (replicate in 1:50) {
    result <- apply_function(estimator$fun, scenario, replicate)[[1]]$value
    if (!inherits(result, "error")) break
  }
  if (inherits(result, "error")) {
    abort_input("Estimator \"", name, "\" fails on each of 50 samples: ", conditionMessage(result))
  }
  truth <- scenario$truth
  coefficients <- true_coefficients(truth, scenario)
  known <- with_parameter_targets(union(names(coefficients), "rho"), targets)
  unknown <- setdiff(names(result$estimate), known$target)
  if (length(unknown) > 0) {
    abort_input(
      "Estimator \"", name, "\" returns \"", unknown[1],
      "\", which is not a target. The targets are ",
      enumerate(known$target, "\""), "."
    )
  }
  known <- known[known$target %in% names(result$estimate), ]
  known$truth <- true_values(known, truth, coefficients, scenario$places)
  interval <- if (length(result$lower) > 0) "own" else "none"
  rows <- cross_rows(known, estimator$losses, as.list(rep(interval, nrow(known))))
  list(spec = list(fun = estimator$fun, rows = rows), rows = rows)
}

# An array of fields by questions by replicates, from the `results` of apply_function() after the
# first `done` (number) replicates. `rows` (data frame) are the function's questions.
function_outcomes <- function(results, rows, scenario, done) {
  count <- length(results)
  results <- lapply(results, `[[`, "value")
  outcomes <- vapply(results, FUN.VALUE = matrix(0, outcome_fields, nrow(rows)), function(result) {
    cause <- cause_number(result)
    if (inherits(result, "error")) result <- list(estimate = NA, lower = NA, upper = NA)
    at <- match(rows$target, names(result$estimate))
    no_interval <- rows$interval == "own" & is.na(result$lower[at] + result$upper[at])
    rbind(
      result$estimate[at], result$lower[at], result$upper[at], rows$truth,
      cause * is.na(result$estimate[at]), cause * no_interval, 0
    )
  })
  for (row in which(rows$type == "future")) {
    place <- predictors_at(scenario$places, rows$place[row])
    outcomes[4, row, ] <- core_futures(scenario, done, count, rows$rank[row], rows$size[row], place)
  }
  outcomes
}

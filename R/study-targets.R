# What a study estimates, and the true values. Targets are the rows of a data frame. In a study with
# `newdata` it has the column `place`: the row of `newdata`, or NA for a coefficient.

target_rows <- function(target, type, at = 0, rank = 1, size = 1) {
  data.frame(target = target, type = type, at = at, rank = rank, size = size)
}

parameter_targets <- function(names) target_rows(names, "parameter", seq_along(names))

# The coefficients called `names` (character), and then `targets` (data frame or NULL).
with_parameter_targets <- function(names, targets) {
  parameters <- parameter_targets(names)
  if (!is.null(targets[["place"]])) parameters$place <- NA_integer_
  rbind(parameters, targets)
}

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

# Each of `targets` (data frame or NULL) at each row of `newdata` (data frame).
place_targets <- function(targets, newdata) {
  if (is.null(targets)) {
    abort_input("`newdata` places `targets`, and there are none. Give some, or leave it out.")
  }
  labels <- covariate_labels(newdata)
  if (anyDuplicated(labels)) {
    abort_input("`newdata` has two rows with ", labels[anyDuplicated(labels)], ". Give it once.")
  }
  place <- rep(seq_along(labels), each = nrow(targets))
  targets <- table_rows(targets, rep(seq_len(nrow(targets)), length(labels)))
  targets$target <- paste(targets$target, "at", labels[place])
  targets$place <- place
  targets
}

# `questions` about `targets` (data frame), with their rows of `places` (predictors or NULL).
at_places <- function(questions, targets, places) {
  c(questions, Filter(Negate(is.null), list(place = targets[["place"]], places = places)))
}

# The true value of each row of `targets` (data frame), or NA if it has none. `truth` is a known
# spec, `coefficients` are named numbers, and `places` the truth's predictors at `newdata`.
true_values <- function(targets, truth, coefficients, places = NULL) {
  values <- c(coefficients, NA_real_)[targets$target]
  predicted <- targets$type %in% predicted_types
  if (any(predicted)) {
    targets <- targets[predicted, ]
    questions <- new_questions(targets$type, targets$at, list(loss_squared()), "none")
    values[predicted] <- core_answer(truth, at_places(questions, targets, places))$estimate
  }
  unname(values)
}

# The true values of the coefficients of `spec` (from model_spec()) in `scenario`, as far as they
# have any. An effect that the truth lacks is zero.
true_coefficients <- function(spec, scenario) {
  truth <- scenario$truth
  rho <- design_rhos(scenario$design)
  values <- if (length(rho) == 1) c(rho = rho)
  if (!identical(spec$family, truth$family) || !are_nested(spec$regression, truth$regression)) {
    return(values)
  }
  absent <- setdiff(effect_names(spec), effect_names(truth))
  c(truth$fixed, stats::setNames(double(length(absent)), absent), values)
}

# Whether one of the descriptions `a` and `b` (either may be NULL) only adds effects to the other.
# Only then does a coefficient's name mean the same in both.
are_nested <- function(a, b) {
  keys <- function(regression) {
    unlist(lapply(regression$formulas, function(one) {
      sprintf("%s %s", c(one[["parameter"]], one[["factor"]]), one$effects)
    }))
  }
  setequal(names(a$held), names(b$held)) && (all(keys(a) %in% keys(b)) || all(keys(b) %in% keys(a)))
}

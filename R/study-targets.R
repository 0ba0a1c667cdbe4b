# What a study estimates, and the true values. Targets are the rows of a data frame. In a study with
# `newdata` it has the column `place`: the row of `newdata`, or NA for a target that has no single
# one. With a formula or a stress it has the list column `detail`, in which rows with the same `at`
# agree.

target_rows <- function(target, type, at = 0, rank = 1, size = 1) {
  data.frame(target = target, type = type, at = at, rank = rank, size = size)
}

parameter_targets <- function(names) target_rows(names, "parameter", seq_along(names))

# The coefficients called `names` (character), and then `targets` (data frame or NULL).
with_parameter_targets <- function(names, targets) {
  parameters <- parameter_targets(names)
  if (!is.null(targets[["place"]])) parameters$place <- NA_integer_
  if (!is.null(targets[["detail"]])) parameters$detail <- list(list())
  rbind(parameters, targets)
}

detailed_types <- c("formula", "stress_strength")

# Whether each row of `targets` (data frame) is a function of the coefficients, but not one of them.
is_quantity <- function(targets) !targets$type %in% c("parameter", "future")

# `targets` (named list, as in run_study()) as a data frame, or NULL. `coefficients` (character) are
# the names that a formula may use, and `has_future` (flag) allows future values.
check_targets <- function(targets, coefficients, has_future = TRUE) {
  if (length(targets) == 0) {
    return(NULL)
  }
  if (inherits(targets, "formula")) targets <- list(targets)
  is_formula <- is.list(targets) && all(vapply(targets, inherits, NA, "formula"))
  if (!is.list(targets) || (is.null(names(targets)) && !is_formula)) {
    abort_argument("targets", "a named list, such as `list(reliability = c(1, 2))`", targets)
  }
  types <- c(predicted_types, "stress_strength", if (has_future) "future")
  given <- if (is.null(names(targets))) character(length(targets)) else names(targets)
  rows <- Map(given, targets, seq_along(targets), f = function(name, value, position) {
    if (inherits(value, "formula")) {
      return(formula_target(read_quantity(value, name, coefficients), position, coefficients))
    }
    switch(check_choice(name, "names(targets)", types),
      future = future_targets(value),
      stress_strength = stress_strength_targets(value, position),
      predicted_targets(name, value)
    )
  })
  stack_targets(unname(rows))
}

# `rows` (list of data frames) as one, in which no target occurs twice.
stack_targets <- function(rows) {
  if (any(vapply(rows, function(own) !is.null(own[["detail"]]), NA))) {
    rows <- lapply(rows, function(own) {
      if (is.null(own[["detail"]])) own$detail <- list(list())
      own
    })
  }
  targets <- unique(do.call(rbind, rows))
  is_twice <- targets$target %in% targets$target[duplicated(targets$target)]
  twice <- targets$target[is_twice & targets$type %in% detailed_types]
  if (length(twice) > 0) {
    abort_input("`targets` has two called `", twice[1], "`. Give it once, or name a formula anew.")
  }
  targets
}

# `type` is one of `predicted_types`, and `at` its entry of `targets`.
predicted_targets <- function(type, at) {
  at <- check_at(if (type != "mean" || !isTRUE(at)) at, type, paste0("targets$", type))
  target_rows(target_labels(type, at), type, at)
}

# `value` is the entry of `targets`.
future_targets <- function(value) {
  if (!setequal(names(value), c("rank", "size"))) {
    abort_input("`targets$future` must have a `rank` and a `size`, as in `c(rank = 1, size = 5)`.")
  }
  future <- check_futures(value[["rank"]], value[["size"]])
  target_rows(future_labels(future$rank, future$size), "future", 0, future$rank, future$size)
}

# `quantity` comes from read_quantity(), and `position` (number) is its place in `targets`.
formula_target <- function(quantity, position, coefficients) {
  if (quantity$name %in% coefficients) {
    abort_input("`", quantity$name, "` is the name of a coefficient. Give the formula another.")
  }
  rows <- target_rows(quantity$name, "formula", position)
  rows$detail <- list(quantity)
  rows
}

# `value` is the entry of `targets` at `position` (number).
stress_strength_targets <- function(value, position) {
  if (isTRUE(value)) value <- c(s = 1)
  if (is.null(names(value)) || !all(names(value) %in% c("s", "k", "stress"))) {
    abort_input(
      "`targets$stress_strength` takes `s`, `k` and a known `stress`, as in `c(s = 1, k = 1)`."
    )
  }
  value <- utils::modifyList(list(s = 1, k = 1), as.list(value))
  systems <- check_systems(value[["s"]], value[["k"]])
  rows <- target_rows(system_labels(systems), "stress_strength", position, systems$s, systems$k)
  stress <- value[["stress"]]
  if (!is.null(stress)) check_class(stress, "stress", "life_dist", "`life_dist()`")
  rows$detail <- list(list(stress = stress, is_placed = !is.null(stress)))
  rows
}

# Whether each row of `targets` (data frame) is estimated at each row of `newdata` in turn.
is_placed <- function(targets) {
  vapply(seq_len(nrow(targets)), function(i) !isFALSE(targets[["detail"]][[i]]$is_placed), NA)
}

# Refuses `targets` (data frame or NULL) that name rows which `newdata` (data frame or NULL) lacks.
check_target_rows <- function(targets, newdata) {
  for (i in which(targets$type %in% detailed_types)) {
    detail <- targets$detail[[i]]
    if (targets$type[i] == "formula") {
      check_formula_rows(detail, newdata)
    } else if (is.null(detail$stress) && is.null(newdata)) {
      abort_input(
        "The target `stress_strength` needs a stress. Give a `life_model()` and two rows of ",
        "`newdata`, or a known one, as in `list(s = 1, k = 1, stress = life_dist(...))`."
      )
    } else if (is.null(detail$stress)) {
      check_contending_rows(newdata)
    }
  }
}

# Each of `targets` (data frame or NULL) at each row of `newdata` (data frame). Those that have no
# single place come last, once.
place_targets <- function(targets, newdata) {
  if (is.null(targets)) {
    abort_input("`newdata` places `targets`, and there are none. Give some, or leave it out.")
  }
  labels <- covariate_labels(newdata)
  if (anyDuplicated(labels)) {
    abort_input("`newdata` has two rows with ", labels[anyDuplicated(labels)], ". Give it once.")
  }
  placed <- which(is_placed(targets))
  others <- setdiff(seq_len(nrow(targets)), placed)
  place <- c(rep(seq_along(labels), each = length(placed)), rep(NA, length(others)))
  targets <- table_rows(targets, c(rep(placed, length(labels)), others))
  targets$target <- paste0(targets$target, ifelse(is.na(place), "", paste(" at", labels[place])))
  targets$place <- place
  targets
}

# The oldest format that knows `targets` (data frame or NULL).
targets_version <- function(targets) {
  if (any(targets$type %in% c("survival", "cdf", detailed_types))) 4L else 1L
}

# The questions about the rows of `targets` (data frame) to a model whose coefficients are `free`
# (character) and `fixed` (named numbers). `places` are its predictors at `newdata`, or NULL, and
# `losses`, `interval` and `...` go to new_questions().
target_questions <- function(targets, free, fixed, places, losses = list(loss_squared()),
                             interval = "none", ...) {
  questions <- new_questions(
    targets$type, targets$at, losses, interval, rank = targets$rank, size = targets$size, ...
  )
  details <- list()
  for (i in which(targets$type %in% detailed_types)) {
    detail <- targets$detail[[i]]
    details[[targets$at[i]]] <- if (targets$type[i] == "formula") {
      compile_quantity(detail, free, fixed)
    } else {
      list(stress = if (!is.null(detail$stress)) known_spec(detail$stress))
    }
  }
  c(questions, list(place = targets[["place"]], places = places, details = details))
}

# The true value of each row of `targets` (data frame), or NA if it has none. `truth` comes from
# truth_spec(), `coefficients` are named numbers, and `places` the truth's predictors at `newdata`.
true_values <- function(targets, truth, coefficients, places = NULL) {
  values <- c(coefficients, NA_real_)[targets$target]
  has_truth <- vapply(seq_len(nrow(targets)), FUN.VALUE = NA, function(i) {
    all(all.vars(targets[["detail"]][[i]]$expression) %in% names(coefficients))
  })
  asked <- is_quantity(targets) & has_truth
  if (!is.null(truth[["population"]])) {
    values[asked] <- population_values(targets[asked, ], truth$population$values, coefficients)
  } else if (any(asked)) {
    questions <- target_questions(targets[asked, ], character(), coefficients, places)
    values[asked] <- core_answer(truth, questions)$estimate
  }
  unname(values)
}

# The true values of the coefficients of `spec` (from model_spec()) in `scenario`, as far as they
# have any. An effect that the truth lacks is zero.
true_coefficients <- function(spec, scenario) {
  truth <- scenario$truth
  rho <- design_rhos(scenario$design)
  values <- if (length(rho) == 1) c(rho = rho)
  if (is_population(scenario$distribution)) {
    return(c(population_parameters(scenario$distribution, spec), values))
  }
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

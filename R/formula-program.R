# Translates a formula's expression into a program for the core's stack machine. Nothing in the
# expression is ever evaluated.

# `expression` is a call in `parameters` (character), and in `x` if `has_x` (flag). Gives its
# `steps` and their `values`.
translate_formula <- function(expression, parameters, has_x = TRUE) {
  check_formula_calls(expression, depth = 1)
  steps <- character()
  values <- double()
  emit <- function(step, value = 0) {
    if (length(steps) == 400) abort_input("The formula is too long: the limit is 400 steps.")
    steps <<- c(steps, step)
    values <<- c(values, value)
  }
  visit <- function(node) {
    if (is.call(node)) {
      translate <- formula_functions[[as.character(node[[1]])]]
      visit(do.call(translate, as.list(node)[-1], quote = TRUE))
    } else if (inherits(node, "step")) {
      for (argument in node$arguments) visit(argument)
      emit(node$name)
    } else {
      do.call(emit, formula_leaf(node, parameters, has_x))
    }
  }
  visit(expression)
  list(steps = steps, values = values)
}

# The step and value of a name or a constant. Only a formula without `x` may be infinite.
formula_leaf <- function(node, parameters, has_x) {
  if (is_number(node) || (!has_x && identical(node, Inf))) {
    return(list("number", node))
  }
  name <- if (is.name(node)) as.character(node) else ""
  if (name %in% parameters) {
    return(list("parameter", match(name, parameters) - 1))
  }
  if (name == "pi") {
    return(list("number", pi))
  }
  if (name != "x" || !has_x) refuse_leaf(node, has_x)
  list("x")
}

refuse_leaf <- function(node, has_x) {
  allowed <- if (has_x) "`x`, a parameter or a finite number" else "a parameter or a number"
  abort_input(
    "The formula uses `", deparse1(node), "`, which is not ", allowed,
    ". Add it to `pars`, or write its value."
  )
}

# Refuses any call that is not a known function with its proper arguments. `depth` is a number.
check_formula_calls <- function(node, depth) {
  if (!is.call(node)) {
    return()
  }
  if (depth > 40) abort_input("The formula is nested too deeply: the limit is 40 levels.")
  name <- deparse1(node[[1]], backtick = FALSE)
  allowed <- names(formula_functions)
  if (!name %in% allowed) {
    abort_input(
      "The formula calls `", name, "`, which a family cannot use. It may use arithmetic and ",
      enumerate(sort(grep("^[a-z]", allowed, value = TRUE))), "."
    )
  }
  arguments <- as.list(node)[-1]
  formal <- formals(formula_functions[[name]])
  if (!are_proper_arguments(arguments, formal)) {
    abort_input("The formula has `", deparse1(node), "`, whose arguments a family cannot use.")
  }
  for (argument in arguments) {
    is_test <- name == "ifelse" && is_comparison(argument)
    for (part in if (is_test) as.list(argument)[-1] else list(argument)) {
      check_formula_calls(part, depth + 1)
    }
  }
}

is_comparison <- function(node) {
  is.call(node) && deparse1(node[[1]], backtick = FALSE) %in% c("<", ">", "<=", ">=", "==", "!=")
}

# Whether `arguments` (list) suit a function with the arguments `formal` (from formals()).
are_proper_arguments <- function(arguments, formal) {
  is_empty <- function(a) is.name(a) && !nzchar(as.character(a))
  named <- names(arguments)[nzchar(names(arguments))]
  by_position <- utils::head(setdiff(names(formal), named), length(arguments) - length(named))
  required <- names(formal)[vapply(formal, is_empty, NA)]
  all(
    length(arguments) <= length(formal), named %in% names(formal), !duplicated(named),
    required %in% c(named, by_position), !vapply(arguments, is_empty, NA)
  )
}

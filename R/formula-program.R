# Translates a formula's expression into a program for the core's stack machine. Nothing in the
# expression is ever evaluated.

# The functions that the core knows, by their arguments.
primitive_functions <- list(
  exp = "a", log = "a", abs = "a", lgamma = "a", normal = "a", negate = "a",
  "+" = c("a", "b"), "*" = c("a", "b"), "/" = c("a", "b"), "^" = c("a", "b"),
  pgamma = c("q", "shape")
)

# The others, in terms of those. The core finds the stable form again.
derived_functions <- list(
  "(" = function(x) x,
  "-" = function(a, b = NULL) if (is.null(b)) call("negate", a) else bquote(.(a) + negate(.(b))),
  expm1 = function(x) bquote(exp(.(x)) - 1),
  log1p = function(x) bquote(log(1 + .(x))),
  sqrt = function(x) bquote(.(x)^0.5),
  gamma = function(x) bquote(exp(lgamma(.(x)))),
  tanh = function(x) bquote((1 - exp(-2 * .(x))) / (1 + exp(-2 * .(x)))),
  plogis = function(q) bquote(1 / (1 + exp(-.(q)))),
  pnorm = function(q, mean = 0, sd = 1) bquote(normal((.(q) - .(mean)) / .(sd)))
)

# `expression` is a call in `x` and `parameters` (character). Gives its `steps` and their `values`.
translate_formula <- function(expression, parameters) {
  check_formula_calls(expression, depth = 1)
  steps <- character()
  values <- double()
  emit <- function(step, value = 0) {
    if (length(steps) == 400) abort_input("The formula is too long: the limit is 400 steps.")
    steps <<- c(steps, step)
    values <<- c(values, value)
  }
  visit <- function(node) {
    if (!is.call(node)) {
      return(do.call(emit, formula_leaf(node, parameters)))
    }
    name <- as.character(node[[1]])
    if (name %in% names(derived_functions)) {
      return(visit(do.call(derived_functions[[name]], as.list(node)[-1], quote = TRUE)))
    }
    arguments <- as.list(node)[-1]
    if (any(names(arguments) == c("shape", "q"))) arguments <- rev(arguments)
    for (argument in arguments) visit(argument)
    if (name != "+" || length(arguments) == 2) emit(if (name == "normal") "pnorm" else name)
  }
  visit(expression)

  unused <- setdiff(c("x", parameters), all.vars(expression))
  if (length(unused) > 0) {
    abort_input("The formula does not use ", enumerate(unused), ". It needs `x` and all of `pars`.")
  }
  list(steps = steps, values = values)
}

# The step and value of a name or a constant.
formula_leaf <- function(node, parameters) {
  if (is_number(node)) {
    return(list("number", node))
  }
  name <- if (is.name(node)) as.character(node) else ""
  if (name %in% parameters) {
    return(list("parameter", match(name, parameters) - 1))
  }
  switch(name,
    x = list("x"),
    pi = list("number", pi),
    abort_input(
      "The formula uses `", deparse1(node), "`, which is not `x`, a parameter or a finite number. ",
      "Add it to `pars`, or write its value."
    )
  )
}

# Refuses any call that is not a known function with its proper arguments. `depth` is a number.
check_formula_calls <- function(node, depth) {
  if (!is.call(node)) {
    return()
  }
  if (depth > 40) abort_input("The formula is nested too deeply: the limit is 40 levels.")
  name <- deparse1(node[[1]], backtick = FALSE)
  allowed <- setdiff(c(names(primitive_functions), names(derived_functions)), c("normal", "negate"))
  if (!name %in% allowed) {
    abort_input(
      "The formula calls `", name, "`, which a family cannot use. It may use arithmetic and ",
      enumerate(sort(grep("^[a-z]", allowed, value = TRUE))), "."
    )
  }
  arguments <- as.list(node)[-1]
  if (!are_proper_arguments(arguments, name)) {
    abort_input("The formula has `", deparse1(node), "`, whose arguments a family cannot use.")
  }
  for (argument in arguments) check_formula_calls(argument, depth + 1)
}

# `arguments` (list) are those of a call to the function called `name` (string).
are_proper_arguments <- function(arguments, name) {
  formal <- primitive_functions[[name]]
  if (is.null(formal)) formal <- names(formals(derived_functions[[name]]))
  fewest <- if (name %in% c("+", "-", "pnorm")) 1 else length(formal)
  named <- names(arguments)[nzchar(names(arguments))]
  empty <- vapply(arguments, function(a) is.name(a) && !nzchar(as.character(a)), NA)
  has_first <- length(named) < length(arguments) || formal[1] %in% named
  all(
    length(arguments) %in% fewest:length(formal), named %in% formal, !duplicated(named), !empty,
    has_first
  )
}

# The formulas of derive() and of targets. One is read once, which fixes its constants, and is then
# compiled for each model that it is put to.

# The functions of a distribution, for their arguments alone.
distribution_calls <- local({
  of_time <- function(t, given, row) NULL
  of_nothing <- function(..., given, row) NULL
  list(
    reliability = of_time, survival = of_time, cdf = of_time, hazard = of_time, cumhaz = of_time,
    density = of_time, mrl = of_time, quantile = function(p, given, row) NULL, mean = of_nothing,
    sd = of_nothing, entropy = of_nothing
  )
})

# The functions that only constants may pass through.
constant_calls <- c("[", "[[", "$", "c", ":", "arrhenius", "log2", "log10", "digamma", "trigamma")

# Each of `formulas` (list) as read_quantity() gives it, under a name of its own.
read_quantities <- function(formulas, coefficients, unit = NULL) {
  given <- if (is.null(names(formulas))) character(length(formulas)) else names(formulas)
  read <- Map(read_quantity, formulas, given, list(coefficients), list(unit))
  names(read) <- vapply(read, `[[`, "", "name")
  twice <- anyDuplicated(names(read))
  if (twice > 0) abort_input("Two formulas are called `", names(read)[twice], "`. Name each one.")
  read
}

# `formula` as a list of its `name`, its `expression` with every constant as a number, whether it
# `is_placed` at covariates, and the `rows` and the `ages` that it names. `name` is a string, which
# may be empty; `coefficients` (character) are not constants; `unit` (string or NULL) is the data's.
read_quantity <- function(formula, name, coefficients, unit = NULL) {
  if (!inherits(formula, "formula") || length(formula) != 2) {
    abort_input(
      if (nzchar(name)) paste0("`", name, "`") else "Each quantity",
      " must be a one-sided formula, such as `~ sd() / mean()`, not ",
      if (inherits(formula, "formula")) "one with a left side" else describe_value(formula), "."
    )
  }
  most_names <- 200
  if (length(all.names(formula)) > most_names) {
    abort_input("A formula is too long: the limit is ", most_names, " names and operators.")
  }
  if (!nzchar(name)) name <- deparse1(formula[[2]])
  expression <- fix_constants(formula[[2]], coefficients, environment(formula), unit)
  if (!is.language(expression)) {
    abort_input(
      "The formula `", name, "` is the constant ", format_numbers(expression), ". Use a function ",
      "such as `mean()`, or one of ", enumerate(coefficients, last = "or"), "."
    )
  }
  quantity <- list(name = name, expression = expression)
  terms <- function_terms(compile_quantity(quantity, all.vars(expression), double()))
  c(quantity, list(
    is_placed = any(vapply(terms, function(term) is.null(term[["row"]]), NA)),
    rows = unlist(lapply(terms, `[[`, "row")), ages = unlist(lapply(terms, `[[`, "given"))
  ))
}

# `node` (an expression) with each coefficient as a name, and each constant part as its value in
# `environment`. The other arguments are as for read_quantity().
fix_constants <- function(node, coefficients, environment, unit) {
  if (is.call(node) && deparse1(node) %in% coefficients) {
    return(as.name(deparse1(node)))
  }
  if (!is.logical(node) && is_constant(node, coefficients, environment)) {
    return(constant_value(node, environment, unit))
  }
  if (!is_known_call(node)) {
    return(node)
  }
  as.call(c(node[[1]], lapply(as.list(node)[-1], fix_constants, coefficients, environment, unit)))
}

is_known_call <- function(node) {
  known <- c(names(distribution_calls), names(formula_functions))
  is_comparison(node) || (is.call(node) && deparse1(node[[1]], backtick = FALSE) %in% known)
}

is_constant <- function(node, coefficients, environment) {
  if (!is.language(node)) {
    return(TRUE)
  }
  text <- if (is.name(node)) as.character(node) else deparse1(node)
  if (text %in% c(coefficients, "")) {
    return(FALSE)
  }
  if (is.name(node)) {
    value <- get0(text, environment)
    return(!is.null(value) && !is.function(value))
  }
  name <- deparse1(node[[1]], backtick = FALSE)
  arguments <- if (name == "$") list(node[[2]]) else as.list(node)[-1]
  name %in% c(names(formula_functions), constant_calls) &&
    all(vapply(arguments, is_constant, NA, coefficients, environment))
}

constant_value <- function(node, environment, unit) {
  # The user's session need not have these packages attached.
  of_stats <- intersect(names(formula_functions), getNamespaceExports("stats"))
  functions <- c(mget(of_stats, asNamespace("stats")), list(arrhenius = arrhenius))
  value <- tryCatch(suppressWarnings(eval(node, functions, environment)), error = function(error) {
    abort_input("The formula has `", deparse1(node), "`, which fails: ", conditionMessage(error))
  })
  value <- in_unit(value, unit)
  if (!is_number(value)) {
    abort_input(
      "The formula has `", deparse1(node), "`, which must be one finite number, not ",
      describe_value(value), "."
    )
  }
  as.double(value)
}

# The core's program for `quantity` (from read_quantity()): `steps` and `values`, whose parameters
# are the `terms`. `free` (character) and `fixed` (named numbers) are the model's coefficients.
compile_quantity <- function(quantity, free, fixed) {
  terms <- list()
  name_of <- function(term) {
    position <- Position(function(known) identical(known, term), terms, nomatch = length(terms) + 1)
    terms[[position]] <<- term
    as.name(paste0("term", position))
  }
  visit <- function(node, may_compare = FALSE) {
    if (is.name(node)) {
      name <- as.character(node)
      if (name %in% names(fixed)) {
        return(fixed[[name]])
      }
      if (!name %in% free) refuse_unknown_name(quantity$name, name, c(free, names(fixed)))
      return(name_of(list(type = "parameter", at = as.double(match(name, free)))))
    }
    if (!is.call(node)) {
      return(node)
    }
    if (deparse1(node[[1]]) %in% names(distribution_calls)) {
      return(name_of(distribution_term(node, quantity$name, free, fixed)))
    }
    if (!may_compare || !is_comparison(node)) check_quantity_call(node, quantity$name)
    as.call(c(node[[1]], lapply(as.list(node)[-1], visit, identical(node[[1]], quote(ifelse)))))
  }
  expression <- visit(quantity$expression)
  program <- translate_formula(expression, paste0("term", seq_along(terms)), has_x = FALSE)
  c(program[c("steps", "values")], list(terms = terms))
}

# The formula called `formula` uses `name` (strings), which is none of `coefficients` (character).
refuse_unknown_name <- function(formula, name, coefficients) {
  abort_input(
    "The formula `", formula, "` uses `", name, "`, which is neither a coefficient nor a variable ",
    "that holds a number. The coefficients are ", enumerate(coefficients), ".",
    if (name %in% names(distribution_calls)) paste0(" For the function, write `", name, "()`.")
  )
}

# `node` is a call to no function of the distribution, in the formula called `formula` (string).
check_quantity_call <- function(node, formula) {
  name <- deparse1(node[[1]], backtick = FALSE)
  opening <- paste0("The formula `", formula, "` has `", deparse1(node), "`")
  if (is_comparison(node)) {
    abort_input(opening, ", and a comparison belongs in `ifelse()`, as its test.")
  }
  if (name %in% constant_calls) {
    abort_input(opening, ", but `", name, "` takes only numbers, and variables that hold them.")
  }
  if (!name %in% names(formula_functions)) {
    abort_input(
      opening, ", and `", name, "` is not among its functions. It may use ",
      enumerate(names(distribution_calls)), ", and the mathematics that `?life_family` lists. ",
      "Compute any other constant beforehand, and use its name."
    )
  }
  if (!are_proper_arguments(as.list(node)[-1], formals(formula_functions[[name]]))) {
    arguments <- names(formals(formula_functions[[name]]))
    abort_input(opening, ", but there `", name, "` takes ", enumerate(arguments), ".")
  }
}

# The call `node` as a term: its `type`, then `at` or the program of an `argument`, and any `given`
# and `row`. `formula` (string) names the formula; `free` and `fixed` are as for compile_quantity().
distribution_term <- function(node, formula, free, fixed) {
  type <- deparse1(node[[1]])
  first <- names(formals(distribution_calls[[type]]))[1]
  needed <- setdiff(first, "...")
  arguments <- tryCatch(
    as.list(match.call(distribution_calls[[type]], node, expand.dots = FALSE))[-1],
    error = function(error) list(... = NULL)
  )
  if (!setequal(setdiff(names(arguments), c("given", "row")), needed)) {
    abort_input(
      "The formula `", formula, "` has `", deparse1(node), "`. Write `", type, "(", needed,
      ")`, with `given =` or `row =` if needed."
    )
  }
  term <- list(type = type)
  at <- if (length(needed) > 0) arguments[[needed]]
  if (is.language(at)) {
    term$argument <- compile_quantity(list(name = formula, expression = at), free, fixed)
  } else if (!is.null(at)) {
    term$at <- check_at(at, type, needed)
  }
  if (!is.null(arguments[["given"]])) term$given <- check_number(arguments[["given"]], "given")
  if (!is.null(arguments[["row"]])) term$row <- as.double(check_count(arguments[["row"]], "row"))
  term
}

# The terms of `program` (from compile_quantity()) that are functions, with those in arguments.
function_terms <- function(program) {
  own <- Filter(function(term) term$type != "parameter", program$terms)
  inner <- lapply(own, function(term) if (!is.null(term$argument)) function_terms(term$argument))
  c(own, unlist(inner, recursive = FALSE))
}

# The rows that `quantity` (from read_quantity()) names must be in `newdata` (data frame or NULL).
check_formula_rows <- function(quantity, newdata) {
  last <- max(0, quantity$rows)
  if (last > NROW(newdata)) {
    abort_input(
      "The formula `", quantity$name, "` uses `row = ", last, "`, but `newdata` has ",
      count_of(NROW(newdata), "row"), ". Give it a row for each condition."
    )
  }
}

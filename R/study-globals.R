# What users' functions need from their session, to run on a future's workers. A function takes its
# enclosing environments along, but not the global one or the attached packages.
#
# future's own search does not look inside lists and environments, and gives a closure's local
# variables global names. This one errs towards taking too much: any name or string in the code may
# refer to an object.

# For `functions` (list): the `globals` (named list) that they reach, the `packages` to attach, in
# that order, and the `namespaces` of the other attached packages, which may hold their S3 methods.
session_needs <- function(functions) {
  needs <- list(globals = list(), packages = character())
  seen <- utils::hashtab()
  pending <- unlist(lapply(functions, references), recursive = FALSE)
  while (length(pending) > 0) {
    found <- list()
    for (binding in unlist(lapply(pending, find_bindings), recursive = FALSE)) {
      if (utils::gethash(seen, binding, FALSE)) next
      utils::sethash(seen, binding, TRUE)
      place <- search_place(binding$env)
      if (startsWith(place, "package:")) {
        needs$packages <- c(needs$packages, place)
        next
      }
      value <- binding_value(binding)
      if (nzchar(place)) needs$globals[binding$name] <- list(value)
      found <- c(found, references(value))
    }
    pending <- found
  }
  attached <- rev(.packages())
  is_used <- paste0("package:", attached) %in% needs$packages
  list(globals = needs$globals, packages = attached[is_used], namespaces = attached[!is_used])
}

# The names that `value` (any object) may look up: a list of `names` with the `env` to start from.
references <- function(value) {
  if (is.function(value) && !is.primitive(value)) {
    names <- code_words(list(formals(value), body(value)))
    list(list(names = setdiff(names, names(formals(value))), env = environment(value)))
  } else if (is.language(value)) {
    env <- if (is.null(environment(value))) globalenv() else environment(value)
    list(list(names = code_words(value), env = env))
  } else if (is.environment(value) && !nzchar(search_place(value))) {
    list(list(names = ls(value, all.names = TRUE), env = value))
  } else if (is.list(value)) {
    unlist(lapply(Filter(Negate(is.atomic), unclass(value)), references), recursive = FALSE)
  }
}

# The names and strings in `code` (a language object, or a list of them), but not those after `$`.
code_words <- function(code) {
  if (is.name(code) || is_string(code)) {
    word <- as.character(code)
    # R allows no longer name.
    return(word[nzchar(word) & nchar(word, "bytes") < 10000])
  }
  if (!is.language(code) && !is.list(code)) {
    return(character())
  }
  if (is.call(code) && identical(code[[1]], quote(`$`))) code <- code[1:2]
  unique(as.character(unlist(lapply(as.list(code), code_words))))
}

# Where the names of `reference` (from references()) are bound, outside namespaces, with any global
# S3 methods for them.
find_bindings <- function(reference) {
  names <- reference$names
  env <- reference$env
  if (length(names) == 0 || isNamespace(env)) {
    return(list())
  }
  bindings <- global_methods(names)
  shadowed <- character()
  while (length(names) > 0 && !identical(env, emptyenv()) && !identical(env, baseenv())) {
    here <- lapply(names[vapply(names, exists, NA, env, inherits = FALSE)], new_binding, env)
    found <- vapply(here, `[[`, "", "name")
    is_function <- vapply(here, binds_function, NA)
    is_packaged <- isNamespace(env) || startsWith(environmentName(env), "imports:")
    if (!is_packaged) bindings <- c(bindings, here[is_function | !found %in% shadowed])
    # A call passes over variables on its way to a function of the same name.
    shadowed <- c(shadowed, found)
    names <- setdiff(names, found[is_function])
    env <- parent.env(env)
  }
  bindings
}

new_binding <- function(name, env) list(name = name, env = env)

binds_function <- function(binding) is.function(binding_value(binding))

# The bindings of global functions whose names are those of methods for `generics` (character).
global_methods <- function(generics) {
  dotted <- grep(".", ls(globalenv()), fixed = TRUE, value = TRUE)
  names <- Filter(function(name) any(startsWith(name, paste0(generics, "."))), dotted)
  Filter(binds_function, lapply(names, new_binding, globalenv()))
}

# The name of `env` (environment) on the search path, or "" if it is not there.
search_place <- function(env) {
  is_it <- vapply(seq_along(search()), function(i) identical(env, as.environment(i)), NA)
  c(search()[is_it], "")[1]
}

# This forces a lazy argument, which a worker could not evaluate. A missing one gives NULL.
binding_value <- function(binding) {
  code <- if (binding$name == "...") as.call(list(list, quote(...))) else as.name(binding$name)
  tryCatch(eval(code, binding$env), error = function(error) NULL)
}

#' Define a family by a formula
#'
#' Makes a family from its distribution function, survival function, cumulative hazard, density or
#' hazard. The other functions, the derivatives and starting values follow from it, and it works
#' wherever a built-in family's name does. No compiler is needed.
#'
#' @section Formulas:
#' A formula may use `x`, the parameters, numbers, `pi`, the operators `+ - * / ^`, and these
#' functions. It is never evaluated by R. It may have 16 parameters, 400 steps and 40 levels of
#' nesting.
#'
#' | Kind | Functions |
#' | --- | --- |
#' | Elementary | `exp`, `expm1`, `log`, `log1p`, `sqrt`, `abs` |
#' | Trigonometric | `sin`, `cos`, `tan`, `asin`, `acos`, `atan` |
#' | Hyperbolic | `sinh`, `cosh`, `tanh`, `asinh`, `acosh`, `atanh` |
#' | Of positive values | `gamma`, `lgamma`, `beta`, `lbeta` |
#' | Distributions, with R's arguments | `dnorm`, `pnorm`, `qnorm`, `plogis`, `pgamma`, `pbeta` |
#' | Choices | `ifelse(a < b, u, v)`; `min`, `max`, `pmin` and `pmax` of two values |
#'
#' Products, powers, `1 - exp(u)` and the like are computed through their logs, so both tails stay
#' accurate. So do mixtures, and forms such as `exp(u) - exp(v)`, `1 - (1 - a) * u`,
#' `(a^u - 1) / (a - 1)` and `(1 + xi * z)^(-1 / xi)`, even as a parameter goes to zero. So do the
#' usual functions of a distribution function `G`, such as `sin(pi / 2 * G)`, `tan(pi / 4 * G)`,
#' `atan(a * G) / atan(a)`, `pbeta(G, a, b)` and `qnorm(G)`. Any other difference, such as
#' `1 - (1 + x) * exp(-x)`, loses digits where it is small.
#'
#' @section Densities and hazards:
#' The distribution function is then an integral. Its relative error in either tail is usually about
#' 1e-12, and values at which it cannot be held below 1e-7 are refused. A density must include its
#' constant, and integrate to 1 within 1e-6. Fits take longer than with a `cdf`, above all if a
#' continuous covariate acts on a parameter, since each row then has an integral of its own.
#'
#' The formula may have a pole at an end of the support. Through `abs()` and the choices it may have
#' jumps and corners: any number at fixed values of `x`, or one that moves with the parameters.
#' Write a narrow hump of a hazard as a positive term of a sum, where it cannot be missed.
#'
#' @section Supports that move:
#' An end of the support may be a formula in the parameters. For a `cdf`, `survival` or `cumhaz`, it
#' may be infinite for some of their values, as in `~ ifelse(xi < 0, mu - sigma / xi, Inf)`.
#'
#' @section Checks:
#' The distribution function must rise from 0 to 1 over the support, for at least some of the
#' moderate values of the parameters at which it is tried. It may fail at others. Such values are
#' refused wherever they arise: in [life_dist()], in `fixed`, as an estimate, or in a posterior,
#' which then needs a prior that excludes them. A flaw counts only if rounding cannot explain it.
#'
#' Parameters that no data can separate give a warning of class `ordlife_warning_unidentified`.
#'
#' @param name String: a name for printing.
#' @param cdf,survival,cumhaz,density,hazard A one-sided formula in `x`. Give exactly one.
#' @param pars A named vector or list of each parameter's range: `"positive"`, `"real"`, `"unit"`,
#'   or two numbers such as `c(-1, 1)`.
#' @param support The two ends of the support. Each is a number, or a one-sided formula in the
#'   parameters, as in `list(~ threshold, Inf)`.
#' @param check Flag: whether to try the formula now. `FALSE` suits a family that is valid only at
#'   unusual values. Values are still checked wherever they are used.
#' @return An object of class `life_family`.
#' @examples
#' lomax <- life_family("lomax",
#'   survival = ~ (1 + x / scale)^-shape,
#'   pars = c(shape = "positive", scale = "positive")
#' )
#' fit_mle(insulating_fluid$time, lomax)
#'
#' inverse_gaussian <- life_family("inverse Gaussian",
#'   density = ~ sqrt(l / (2 * pi * x^3)) * exp(-l * (x - m)^2 / (2 * m^2 * x)),
#'   pars = c(m = "positive", l = "positive")
#' )
#' predict(fit_mle(insulating_fluid$time, inverse_gaussian), "reliability", 10)
#'
#' life_family("Pareto",
#'   survival = ~ (minimum / x)^shape,
#'   pars = list(shape = c(1, Inf), minimum = "positive"), support = list(~minimum, Inf)
#' )
#' @export
life_family <- function(name, cdf = NULL, survival = NULL, cumhaz = NULL, pars,
                        support = c(0, Inf), density = NULL, hazard = NULL, check = TRUE) {
  if (missing(name) || !is_string(name)) abort_input("`name` must be a string, such as \"lomax\".")
  given <- list(cdf = cdf, survival = survival, cumhaz = cumhaz, density = density, hazard = hazard)
  given <- Filter(Negate(is.null), given)
  if (length(given) != 1) {
    abort_input("Give exactly one of `cdf`, `survival`, `cumhaz`, `density` and `hazard`.")
  }
  kind <- names(given)
  if (!is_one_sided(given[[1]])) {
    abort_argument(kind, "a one-sided formula, such as `~ 1 - exp(-rate * x)`", given[[1]])
  }
  pars <- check_pars(if (!missing(pars)) pars)
  support <- check_support(support, pars)
  check <- check_flag(check, "check")
  expression <- given[[1]][[2]]
  program <- translate_formula(expression, names(pars))
  may_be_constant <- kind %in% c("density", "hazard")
  check_all_used(c(all.vars(expression), support$variables, if (may_be_constant) "x"), pars)
  definition <- c(list(kind = kind, text = deparse1(expression)), program)
  family <- new_family(as.vector(name), pars, support$envelope, definition, support$ends)
  if (check) check_definition(family)
  family
}

is_one_sided <- function(formula) inherits(formula, "formula") && length(formula) == 2

# `used` (character) are the names in a family's formulas, and `pars` is named character.
check_all_used <- function(used, pars) {
  unused <- setdiff(c("x", names(pars)), used)
  if (length(unused) > 0) {
    abort_input("The formula does not use ", enumerate(unused), ". It needs `x` and all of `pars`.")
  }
}

# The `envelope` and the `ends` of a family, from the user's `support`, and the `variables` in them.
# `pars` is named character.
check_support <- function(support, pars) {
  is_pair <- !is.object(support) && (is.numeric(support) || is.list(support)) &&
    length(support) == 2
  ends <- list(lower = NULL, upper = NULL)
  envelope <- c(NA, NA)
  variables <- character()
  for (i in seq_len(if (is_pair) 2 else 0)) {
    end <- support[[i]]
    if (is_one_sided(end)) {
      program <- translate_formula(end[[2]], names(pars), has_x = FALSE)
      ends[[i]] <- c(list(text = deparse1(end[[2]])), program)
      envelope[i] <- core_formula_bounds(program, pars)[i]
      variables <- c(variables, all.vars(end))
    } else {
      envelope[i] <- number_or_na(end)
    }
  }
  if (!isTRUE(envelope[1] < envelope[2])) {
    wanted <- "two rising numbers, such as `c(0, Inf)`, or formulas, as in `list(~ threshold, Inf)`"
    abort_argument("support", wanted, support)
  }
  list(envelope = envelope, ends = if (any(lengths(ends) > 0)) ends, variables = variables)
}

# `value` is anything.
number_or_na <- function(value) {
  if (is.numeric(value) && length(value) == 1) as.double(value) else NA_real_
}

# The names of the ranges in the user's `pars`.
check_pars <- function(pars) {
  if (!(is.character(pars) || is.list(pars)) || length(pars) == 0 || is.null(names(pars))) {
    wanted <- "named ranges, such as `c(rate = \"positive\")` or `list(lambda = c(-1, 1))`"
    abort_argument("pars", wanted, pars)
  }
  if (length(pars) > limits$parameters) {
    abort_input("`pars` has ", length(pars), " parameters; the limit is ", limits$parameters, ".")
  }
  bad <- is.na(names(pars)) | names(pars) %in% c("", "x", "rho", "pi", "family") |
    duplicated(names(pars))
  if (any(bad)) {
    abort_input(
      "`pars` cannot have the name \"", names(pars)[bad][1], "\". Each name must differ from the ",
      "others, and from `x`, `rho`, `pi` and `family`."
    )
  }
  vapply(names(pars), function(name) check_range(pars[[name]], name), "")
}

# The name of `range`, which the user gave for the parameter called `name` (string).
check_range <- function(range, name) {
  if (is.character(range)) {
    return(check_choice(range, "pars", names(named_ranges)))
  }
  if (!is.numeric(range) || length(range) != 2 || !isTRUE(range[1] < range[2])) {
    wanted <- "\"positive\", \"real\", \"unit\" or two rising numbers, such as `c(-1, 1)`"
    abort_argument(paste0("pars$", name), wanted, range)
  }
  name_range(as.double(range))
}

# `family` is a family object.
check_definition <- function(family) {
  flaw <- describe_flaw(family, double())
  if (!is.null(flaw)) {
    abort_input(
      "`", family$definition$kind, "` does not define a distribution on ", format_support(family),
      " at any values that were tried: ", flaw, ". Check the formula, `pars` and `support`."
    )
  }
  warn_if_family_is_inseparable(family)
}

# Why `family` (a family object) is no distribution with the parameters `held` (named double),
# whatever trial values the others take; or NULL.
describe_flaw <- function(family, held) {
  if (is.null(family$definition)) {
    return(NULL)
  }
  values <- trial_values(family$pars, held)
  links <- values
  positive <- family$pars == "positive"
  links[, positive] <- log(values[, positive])
  flaw <- core_flaws(family, links[1, , drop = FALSE])
  if (!is.na(flaw) && !anyNA(core_flaws(family, links[-1, , drop = FALSE]))) {
    shown <- paste(names(family$pars), "=", format_numbers(values[1, ]), collapse = ", ")
    paste0("with ", shown, ", ", flaw)
  }
}

# A matrix with a column for each of `pars` (named character). Those in `held` (named double) keep
# their values. The others spread evenly over moderate values, then small ones, then ones of the
# size of each held value, which may bound them.
trial_values <- function(pars, held) {
  sizes <- c(1, 1, 1 / 8, abs(held[held != 0]) %o% c(1 / 4, 4), 1 / abs(held[held != 0]))
  size <- if (length(held) == length(pars)) 1 else rep(sizes, each = 12)
  steps <- sqrt(c(2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53))
  columns <- lapply(seq_along(pars), function(j) {
    place <- (seq_along(size) * steps[j]) %% 1
    name <- names(pars)[j]
    if (name %in% names(held)) {
      return(rep(held[[name]], length(size)))
    }
    spread_over(parameter_range(pars[[j]]), place, size)
  })
  do.call(cbind, columns)
}

# Values in `range` (from parameter_range()), for each `place` between 0 and 1 and `size` (double).
spread_over <- function(range, place, size) {
  distance <- signif(size * 2.5^(2 * place - 1), 3)
  switch(sum(is.finite(c(range$low, range$high))) + 1,
    signif(size * (2 * place - 1), 3),
    if (is.finite(range$low)) range$low + distance else range$high - distance,
    range$low + (range$high - range$low) * signif(place, 3)
  )
}

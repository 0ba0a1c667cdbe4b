#' Define a family by a formula
#'
#' Makes a family from its distribution function, survival function or cumulative hazard. The
#' density, quantiles, derivatives and starting values follow from it, and it works wherever a
#' built-in family's name does. No compiler is needed.
#'
#' A formula may use `x`, the parameters, numbers, `pi`, the operators `+ - * / ^`, and the
#' functions `exp`, `expm1`, `log`, `log1p`, `sqrt`, `abs`, `gamma` and `lgamma` (of positive
#' values), `tanh`, `plogis(q)`, `pnorm(q, mean, sd)` and `pgamma(q, shape)`. It is never
#' evaluated by R. It may have 8 parameters, 400 steps and 40 levels of nesting.
#'
#' Products, powers, `1 - exp(u)` and the like are computed through their logs, so both tails stay
#' accurate. So do mixtures, and forms such as `exp(u) - exp(v)`, `1 - (1 - a) * u` and
#' `(a^u - 1) / (a - 1)`, even as a parameter goes to zero. Any other difference, such as
#' `1 - (1 + x) * exp(-x)`, loses digits where it is small.
#'
#' The formula must rise from 0 to 1 over the support, for at least some of the moderate values of
#' the parameters at which it is tried. It may fail at others, as a transmuted family does beyond
#' `abs(lambda) = 1`. Such values are refused wherever they arise: in [life_dist()], in `fixed`, as
#' an estimate, or in a posterior, which then needs a prior that excludes them. A flaw counts only
#' if rounding cannot explain it.
#'
#' Parameters that no data can separate give a warning of class `ordlife_warning_unidentified`.
#'
#' @param name String: a name for printing.
#' @param cdf,survival,cumhaz A one-sided formula in `x`. Give exactly one.
#' @param pars Named character: each parameter's range, `"positive"`, `"real"` or `"unit"`.
#' @param support Two numbers: the ends of the support, which no parameter may move.
#' @return An object of class `life_family`.
#' @examples
#' lomax <- life_family("lomax",
#'   survival = ~ (1 + x / scale)^-shape,
#'   pars = c(shape = "positive", scale = "positive")
#' )
#' fit_mle(insulating_fluid$time, lomax)
#' @export
life_family <- function(name, cdf = NULL, survival = NULL, cumhaz = NULL, pars,
                        support = c(0, Inf)) {
  if (missing(name) || !is_string(name)) abort_input("`name` must be a string, such as \"lomax\".")
  given <- Filter(Negate(is.null), list(cdf = cdf, survival = survival, cumhaz = cumhaz))
  if (length(given) != 1) abort_input("Give exactly one of `cdf`, `survival` and `cumhaz`.")
  kind <- names(given)
  if (!inherits(given[[1]], "formula") || length(given[[1]]) != 2) {
    abort_argument(kind, "a one-sided formula, such as `~ 1 - exp(-rate * x)`", given[[1]])
  }
  pars <- check_pars(if (!missing(pars)) pars)
  support <- check_support(support)
  program <- translate_formula(given[[1]][[2]], names(pars))
  definition <- c(list(kind = kind, text = deparse1(given[[1]][[2]])), program)
  family <- new_family(as.vector(name), pars, support, definition)
  check_definition(family)
  inseparable <- describe_inseparable(list(family = family, fixed = double()))
  if (!is.null(inseparable)) warn("unidentified", inseparable, " Hold one with `fixed` in a fit.")
  family
}

check_support <- function(support) {
  if (!is.numeric(support) || length(support) != 2 || !isTRUE(support[1] < support[2])) {
    abort_argument("support", "two rising numbers, such as `c(0, Inf)`", support)
  }
  as.double(support)
}

check_pars <- function(pars) {
  if (!is.character(pars) || length(pars) == 0 || is.null(names(pars))) {
    abort_argument("pars", "named strings, such as `c(rate = \"positive\")`", pars)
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
  vapply(pars, check_choice, "", "pars", names(named_ranges))
}

# `family` is a family object.
check_definition <- function(family) {
  flaw <- describe_flaw(family, double())
  if (!is.null(flaw)) {
    abort_input(
      "`", family$definition$kind, "` does not define a distribution on (",
      toString(family$support), ") at any values that were tried: ", flaw,
      ". Check the formula, `pars` and `support`."
    )
  }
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
    trial <- switch(pars[[j]],
      positive = size * 2.5^(2 * place - 1), real = size * (2 * place - 1), unit = place
    )
    name <- names(pars)[j]
    if (name %in% names(held)) rep(held[[name]], length(size)) else signif(trial, 3)
  })
  do.call(cbind, columns)
}

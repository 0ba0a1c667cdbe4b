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
#' accurate. A sum of several terms is accurate only in the tail where it is small: give a mixture
#' as `survival` if its upper tail matters.
#'
#' The definition is checked at several values of the parameters: it must rise from 0 to 1 over the
#' support. Parameters that no data can separate give a warning of class
#' `ordlife_warning_unidentified`.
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
  vapply(pars, check_choice, "", "pars", names(parameter_ranges))
}

# Tries the family at a few parameter vectors, which differ in every parameter.
check_definition <- function(family) {
  trials <- list(
    positive = c(1.1, 0.6, 1.7, 0.8, 2.3), real = c(0.3, -0.4, 0.7, 0.1, -0.2),
    unit = c(0.4, 0.15, 0.8, 0.55, 0.3)
  )
  x <- support_points(family$support)
  for (trial in 1:5) {
    turn <- (trial + seq_along(family$pars)) %% 5 + 1
    values <- Map(function(domain, i) trials[[domain]][i], family$pars, turn)
    cdf <- exp(core_distribution(family, "log_cdf", x, values))
    # Rounding may carry a tail a hair past its bound, and then only the other tail has a log.
    cdf[is.na(cdf)] <- -expm1(core_distribution(family, "log_survival", x, values))[is.na(cdf)]
    problem <- describe_flaw(x, cdf)
    if (!is.null(problem)) {
      abort_input(
        "`", family$definition$kind, "` does not define a distribution on (",
        toString(family$support), "): with ", paste(names(values), "=", values, collapse = ", "),
        ", the distribution function ", problem, ". Check the formula, `pars` and `support`."
      )
    }
  }
}

# Rising points that come close to both ends of `support` (two numbers).
support_points <- function(support) {
  y <- sinh(seq(-6.2, 6.2, length.out = 501))
  x <- switch(1 + is.finite(support[1]) + 2 * is.finite(support[2]),
    sinh(y),
    support[1] + exp(y),
    support[2] - exp(-y),
    support[1] + diff(support) * stats::plogis(y)
  )
  unique(x[x > support[1] & x < support[2]])
}

# What is wrong with the values `cdf` at `x` (both numeric), or NULL. Far in a tail, where the
# function has already reached 0 or 1, its arithmetic may give out.
describe_flaw <- function(x, cdf) {
  at <- function(i) paste("at x =", format(x[i], digits = 3))
  first <- first_trusted(cdf)
  last <- length(x) + 1 - first_trusted(rev(1 - cdf))
  inside <- sort(union(first:last, which(!is.na(cdf))))
  undefined <- inside[is.na(cdf[inside]) | abs(cdf[inside] - 0.5) > 0.5 + 1e-12]
  falling <- inside[which(diff(cdf[inside]) < -1e-9)]
  if (length(undefined) > 0) {
    paste(
      "is undefined or outside [0, 1]", at(undefined[which.min(abs(undefined - length(x) / 2))])
    )
  } else if (length(falling) > 0) {
    paste("falls", at(falling[ceiling(length(falling) / 2)]))
  } else if (cdf[first] > 0.02) {
    paste("starts from", format(cdf[first], digits = 3), "and not from 0,", at(first))
  } else if (cdf[last] < 0.98) {
    paste("rises only to", format(cdf[last], digits = 3), "and not to 1,", at(last))
  }
}

# Where `tail` (numeric, rising from 0) starts to count: past any NaN that a run of zeros follows.
first_trusted <- function(tail) {
  first <- match(FALSE, is.na(tail), length(tail))
  if (isTRUE(all(abs(tail[first + 0:4]) < 1e-12))) first else 1
}

# families/NAME.R holds the fixture of the family NAME, a list of:
#
#   valid, invalid  Lists of named parameter vectors. The first valid one is an ordinary case.
#   usual, held     Values for the tests of fits, and the names of any that those must hold fixed.
#   density         The textbook formula, as a function of `x` and the parameters.
#   cdf, survival   Likewise. One is enough: the other is then its complement.
#   support         A function of the parameters. By default, c(0, Inf).
#   has_mean        A function of the parameters. By default, TRUE.
#   never_fails     A function of the parameters: the share of the units. By default, 0.
#   family          In families/composed/, a function that makes the family.
#   base_r          Where base R has the family, its name there: "lnorm" for dlnorm().
#
# families/NAME.csv holds the same formulas' values in high precision; data-raw/family-tails.R
# writes it.

# Every fixture in `folder` (string), by name. The formulas look up functions in `scope`.
family_fixtures <- function(folder = testthat::test_path("families"),
                            scope = asNamespace("ordlife")) {
  files <- list.files(folder, "[.]R$", full.names = TRUE)
  names(files) <- sub("[.]R$", "", basename(files))
  lapply(files, function(file) {
    declared <- eval(parse(file), scope)
    defaults <- list(
      cdf = function(...) 1 - declared$survival(...),
      survival = function(...) 1 - declared$cdf(...),
      support = function(...) c(0, Inf),
      has_mean = function(...) TRUE,
      never_fails = function(...) 0
    )
    c(utils::modifyList(defaults, declared), references = sub("R$", "csv", file))
  })
}

# Calls `fun` with `...`, then `parameters` (named vector or list).
call_with <- function(fun, parameters, ...) do.call(fun, c(list(...), as.list(parameters)))

# `parameters` (named numbers) as one string.
parameter_label <- function(parameters) {
  paste(sprintf("%s=%g", names(parameters), parameters), collapse = " ")
}

# A formula that is a distribution only for `l` in [-1, 1].
transmuted_exponential <- function() {
  pars <- c(r = "positive", l = "real")
  life_family("transmuted", ~ (1 - exp(-r * x)) * (1 + l * exp(-r * x)), pars = pars)
}

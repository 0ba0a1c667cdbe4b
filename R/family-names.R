# The names by which users know families, from base R, survival, fitdistrplus and flexsurv.

# Each is the same distribution as the built-in family that it gives. They are spelt as by
# plain_spelling().
family_synonyms <- c(
  exp = "exponential", exponentiatedweibull = "exp_weibull", gaussian = "normal",
  llogis = "loglogistic", lnorm = "lognormal", loggaussian = "lognormal", norm = "normal",
  powerfunction = "powerfn", weibullquiet = "weibull"
)

# What to do about a well-known name that is not a built-in family's, in the same spelling.
family_advice <- local({
  define <- function(name, formula, pars, support = NULL) {
    call <- toString(c(paste0("\"", name, "\""), formula, paste0("pars = c(", pars, ")"), support))
    paste0("Define it with `life_family(", call, ")`.")
  }
  on_the_line <- function(name, formula) {
    define(name, formula, "location = \"real\", scale = \"positive\"", "support = c(-Inf, Inf)")
  }
  logistic <- on_the_line("logistic", "cdf = ~ plogis((x - location) / scale)")
  stacy <- define(
    "gengamma", "cdf = ~ pgamma((x / scale)^shape, k)",
    "shape = \"positive\", scale = \"positive\", k = \"positive\""
  )
  c(
    extreme = on_the_line("extreme", "cumhaz = ~ exp((x - location) / scale)"),
    gengamma = paste(stacy, "That is flexsurv's \"gengamma.orig\", or its \"gengamma\" for Q > 0."),
    gengammaorig = stacy,
    logis = logistic,
    logistic = logistic,
    rayleigh = "Use \"weibull\" with `fixed = c(shape = 2)`.",
    weibull3 = "Use `family_shifted(\"weibull\")`, which adds a `threshold`.",
    weibullph = paste(
      "Use \"weibull\", whose `scale^-shape` is that family's `scale`. With `acts_on = \"hazard\"`",
      "its effects are log hazard ratios."
    )
  )
})

# The names of the built-in families, named by every plain spelling that gives them.
family_spellings <- function() {
  own <- names(builtin_families())
  c(stats::setNames(own, plain_spelling(own)), family_synonyms)
}

# The name of the built-in family that `name` (any value) means, or else `name` itself.
canonical_family_name <- function(name) {
  if (!is_string(name) || name %in% names(builtin_families())) {
    return(name)
  }
  found <- family_spellings()[plain_spelling(name)]
  if (is.na(found)) name else unname(found)
}

# `family` (any value) is neither a family nor the name of one.
refuse_family <- function(family) {
  advice <- if (is_string(family)) family_advice[plain_spelling(family)] else NA
  if (!is.na(advice)) {
    abort_input("The family ", describe_value(family), " is not built in. ", advice)
  }
  known <- enumerate(sort(names(builtin_families())), "\"", "or")
  spellings <- family_spellings()
  advice <- if (length(family) > 1 && is.character(family)) {
    "`fit_all()` fits several."
  } else if (length(family) > 1 && (is.numeric(family) || is.logical(family))) {
    "A status goes with its times, as in `survival::Surv(time, status)`."
  } else {
    suggest(unique(spellings[near_misses(family, names(spellings))]))
  }
  abort_argument("family", paste("made by life_family() or be one of", known), family, advice)
}

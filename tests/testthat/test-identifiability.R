# The names of the inseparable parameters of `family` (a name or an object), with `...` held fixed.
inseparable <- function(family, ...) {
  family <- as_family(family)
  fixed <- c(double(), ...)[names(family$pars)]
  names(family$pars)[core_inseparable(family, unname(fixed))]
}

test_that("only the LGIW and the GIW have inseparable parameters", {
  found <- Filter(length, lapply(builtin_families(), inseparable))
  expect_identical(found, list(lgiw = c("gamma", "mu"), giw = c("gamma", "alpha")))
})

test_that("fixing one of the pair separates them, and fixing another does not", {
  for (value in c(1e-6, 0.3, 1, 1e6)) {
    expect_length(inseparable("lgiw", gamma = value), 0)
    expect_length(inseparable("lgiw", mu = value), 0)
    expect_length(inseparable("giw", alpha = value), 0)
    expect_identical(inseparable("lgiw", sigma = value), c("gamma", "mu"))
  }
  expect_identical(inseparable("giw", beta = 2), c("gamma", "alpha"))
})

test_that("extreme fixed values raise no false alarm", {
  for (family in builtin_families()[!names(builtin_families()) %in% c("lgiw", "giw")]) {
    for (name in names(family$pars)) {
      for (value in 10^c(-9, -4, -2, 0, 2, 4, 9)) {
        found <- inseparable(family, stats::setNames(value, name))
        expect_identical(found, character(), label = paste(family$name, name, value))
      }
    }
  }
})

test_that("dependence shows through rounding, and where most values give no distribution", {
  pars <- c(a = "positive", b = "positive", c = "positive")
  unidentified <- function(pattern, ...) {
    expect_warning(
      life_family("f", ..., pars = pars), pattern, class = "ordlife_warning_unidentified"
    )
  }
  unidentified(
    "`b` and `c`", ~ x^(a + 1) * (c + (a + 1) * (b - c * log(x))) / (b + c + a * b), support = 0:1
  )
  unidentified("`a` and `b`", ~ 1 - (1 + b * c * x / (a * c + b)) * exp(-c * x))
  unidentified("`a` and `b`", ~ (1 - exp(-c * x)) * (1 + 8 * a * b * exp(-c * x)))
  expect_no_warning(life_family(
    "f", ~ x^(a + 1) * (c + (a + 1) * (1 - c * log(x))) / (1 + c + a),
    pars = pars[-2], support = 0:1
  ))
})

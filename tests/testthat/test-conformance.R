# What every built-in family, and each kind of composed one, must satisfy. helper-families.R
# describes the fixtures.

builtin_fixtures <- family_fixtures()
fixtures <- c(builtin_fixtures, family_fixtures(test_path("families", "composed")))
log_quantities <- c("log_density", "log_cdf", "log_survival", "log_hazard", "log_cumhaz")
quantile_of <- c(log_cdf = "quantile_lower", log_survival = "quantile_upper")

# Each of `actual` must equal `expected`, or lie within `tolerance * scale` of it. A failure names
# `what` (string) and the worst of the points `at`.
expect_near <- function(actual, expected, at, what, tolerance = 1e-12, scale = abs(expected)) {
  error <- ifelse(actual == expected, 0, abs(actual - expected) / scale)
  error[is.na(error)] <- Inf
  worst <- which.max(error)
  expect(
    length(actual) == length(expected) && length(error) > 0 && error[worst] <= tolerance,
    paste0(what, sprintf(
      " at %.17g is %.17g, not %.17g (error %.2g).",
      at[worst], actual[worst], expected[worst], error[worst]
    ))
  )
}

# A log probability near 0 is minus the other tail, so it must keep its relative accuracy. In any
# other logarithm near 0, the absolute error is the quantity's relative error.
error_scale <- function(what, expected) {
  pmax(abs(expected), if (what %in% names(quantile_of)) 1e-300 else 1)
}

# The checks below take a `case`: one family at one parameter vector, as a list of its fixture,
# parameters, support, high-precision rows, and `core(what, x)`, which evaluates it.
new_case <- function(name, parameters) {
  fixture <- fixtures[[name]]
  family <- fixture_family(name)
  core <- function(what, x) core_distribution(family, what, x, as.list(parameters))
  rows <- read.csv(fixture$references)
  list(
    fixture = fixture, parameters = parameters, core = core,
    support = call_with(fixture$support, parameters),
    never_fails = call_with(fixture$never_fails, parameters),
    reference = rows[rows$parameters == parameter_label(parameters), ]
  )
}

# Whether `x` is far enough inside `support` for a double to resolve it.
is_inside <- function(x, support) {
  x > support[1] & x < support[2] & abs(x) > 1e-300 & abs(x) < 1e300
}

check_textbook <- function(case) {
  p <- c(0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99) * (1 - case$never_fails)
  x <- case$core("quantile_lower", log(p))
  textbook <- function(name) call_with(case$fixture[[name]], case$parameters, x)
  expected <- list(
    log_density = textbook("density"), log_cdf = textbook("cdf"),
    log_survival = textbook("survival"), log_hazard = textbook("density") / textbook("survival"),
    log_cumhaz = -log(textbook("survival"))
  )
  # The textbook formulas themselves lose digits in double precision.
  for (what in log_quantities) expect_near(exp(case$core(what, x)), expected[[what]], x, what, 1e-8)
  expect_near(textbook("cdf"), p, p, "the textbook cdf of the quantile", 1e-8)
}

check_base_r <- function(case) {
  base_r <- function(prefix, ...) {
    call_with(paste0(prefix, case$fixture$base_r), case$parameters, ...)
  }
  p <- c(1e-12, 1e-4, 0.2, 0.5, 0.9, 0.9999)
  x <- base_r("q", p)
  expected <- list(
    log_density = base_r("d", x, log = TRUE), log_cdf = base_r("p", x, log.p = TRUE),
    log_survival = base_r("p", x, lower.tail = FALSE, log.p = TRUE)
  )
  for (what in names(expected)) {
    scale <- error_scale(what, expected[[what]])
    expect_near(case$core(what, x), expected[[what]], x, what, scale = scale)
  }
  expect_near(case$core("quantile_lower", log(p)), x, p, "the quantile", 1e-10, abs(x) + (x == 0))
  expect_equal(exp(case$core("log_density", 0)), base_r("d", 0))
}

check_high_precision <- function(case) {
  rows <- case$reference
  expect(nrow(rows) >= 8, "These parameters lack reference values: run data-raw/family-tails.R.")
  for (what in log_quantities) {
    scale <- error_scale(what, rows[[what]])
    expect_near(case$core(what, rows$x), rows[[what]], rows$x, what, scale = scale)
  }
  for (tail in names(quantile_of)) {
    # Far out, a cured family's probabilities are its limits, to all their digits.
    kept <- rows[rows[[tail]] < -1e-300 & rows$log_survival > log(case$never_fails) + 1e-9, ]
    log_p <- kept[[tail]]
    # A relative change of e in log p moves the quantile by e * |log p| * p / f.
    scale <- abs(kept$x) + exp(log(-log_p) + log_p - kept$log_density)
    expect_near(case$core(quantile_of[[tail]], log_p), kept$x, log_p, quantile_of[[tail]],
      scale = scale
    )
  }
}

check_round_trips <- function(case) {
  for (tail in names(quantile_of)) {
    log_p <- -c(1e5, 2000, 700, 100, 20, 3, log(2), 0.1, 1e-3, 1e-8, 1e-20, 1e-100, 1e-290)
    x <- case$core(quantile_of[[tail]], log_p)
    expect_false(anyNA(x))
    expect_false(is.unsorted(if (tail == "log_cdf") x else rev(x)))
    log_p <- log_p[is_inside(x, case$support)]
    x <- x[is_inside(x, case$support)]
    # Rounding x by a relative e moves log p by e * |x| * f / p.
    scale <- -log_p + exp(log(abs(x)) + case$core("log_density", x) - log_p)
    expect_near(case$core(tail, x), log_p, log_p, paste(tail, "of its quantile"), scale = scale)
  }
}

check_hazard <- function(case) {
  x <- case$core("quantile_upper", -c(1e-6, 0.1, 1, 5, 20))
  x <- x[x < Inf]
  log_survival <- case$core("log_survival", x)
  hazard <- function(x) exp(case$core("log_hazard", x))
  expect_near(hazard(x), exp(case$core("log_density", x) - log_survival), x, "the hazard")
  expect_near(exp(case$core("log_cumhaz", x)), -log_survival, x, "the cumulative hazard")
  along_log <- function(y) exp(y) * hazard(x[2] + exp(y))
  area <- integrate(along_log, -150, log(x[3] - x[2]), rel.tol = 1e-10)$value
  expect_near(area, 0.9, x[3], "the area under the hazard", 1e-8)
}

# The integral of S(x + t) / S(x) over t > 0, in pieces along log t to follow any tail.
integrated_mrl <- function(x, case) {
  log_survival <- case$core("log_survival", x)
  integrand <- function(u) exp(u + case$core("log_survival", x + exp(u)) - log_survival)
  median_life <- case$core("quantile_upper", log_survival - log(2)) - x
  ends <- log(median_life) + c(-40, -10, -3:3, 6, 12, 30, 100, 300)
  ends <- unique(pmin(ends, log(case$support[2] - x), 700))
  piece <- function(from, to) {
    integrate(integrand, from, to, rel.tol = 1e-10, abs.tol = 1e-12 * median_life)$value
  }
  sum(mapply(piece, ends[-length(ends)], ends[-1]))
}

check_mean_residual_life <- function(case) {
  x <- case$core("quantile_upper", -c(1e-6, 0.1, 0.7, 5, 40, 800))
  x <- x[is_inside(x, case$support * (1 - 1e-5)) & x < 1e150]
  if (!call_with(case$fixture$has_mean, case$parameters)) {
    return(expect_identical(unique(case$core("mrl", x)), Inf))
  }
  if (case$support[1] == 0) {
    x <- c(0, x)
    expect_equal(case$core("mrl", -2), case$core("mrl", 0) + 2)
  }
  expect_near(case$core("mrl", x), vapply(x, integrated_mrl, 0, case), x, "mrl", 1e-8)
}

check_edges <- function(case) {
  below <- c(-Inf, case$support[1] - 1)
  above <- c(case$support[2] + 1, Inf)
  expect_identical(case$core("log_density", c(below, above)), rep(-Inf, 4))
  expect_identical(case$core("log_hazard", below), rep(-Inf, 2))

  x <- c(below, case$support, above)
  expect_identical(case$core("log_cdf", x), rep(c(-Inf, 0), each = 3))
  expect_identical(case$core("log_survival", x), rep(c(0, -Inf), each = 3))
  expect_identical(case$core("log_cumhaz", x), rep(c(-Inf, Inf), each = 3))
  expect_identical(case$core("quantile_lower", c(-Inf, 0)), case$support)
  expect_identical(case$core("quantile_upper", c(0, -Inf)), case$support)

  # At a finite end the density is its limit, wherever the textbook formula gives one.
  ends <- case$support[is.finite(case$support)]
  limit <- call_with(case$fixture$density, case$parameters, ends)
  expect_equal(exp(case$core("log_density", ends))[!is.nan(limit)], limit[!is.nan(limit)])

  extremes <- c(-1e308, -1e150, 5e-324, 1e-308, 1e150, 1e308)
  if (!is.null(case$fixture$extremes)) extremes <- case$fixture$extremes
  for (what in log_quantities) {
    expect_identical(extremes[is.na(case$core(what, extremes))], double(), label = what)
  }
}

checks <- list(
  "matches the textbook formulas" = check_textbook,
  "matches base R" = check_base_r,
  "matches high-precision values in both tails" = check_high_precision,
  "inverts its probabilities in both tails" = check_round_trips,
  "obeys the hazard identities" = check_hazard,
  "has the mean residual life that integration gives" = check_mean_residual_life,
  "is exact at and beyond the ends of its support" = check_edges
)

check_declaration <- function(name) {
  family <- fixture_family(name)
  fixture <- fixtures[[name]]
  for (parameters in fixture$valid) {
    expect_identical(coef(life_dist(family, parameters)), parameters)
  }
  expect_gt(length(fixture$invalid), 0)
  for (parameters in fixture$invalid) expect_input_error(life_dist(family, parameters), "must be")
}

# An odd length leaves a remainder after any width of vector instruction.
check_batches <- function(name) {
  family <- fixture_family(name)
  sets <- rep_len(fixtures[[name]]$valid, 37)
  one_by_one <- function(what, x) {
    mapply(function(x, set) core_distribution(family, what, x, as.list(set)), x, sets)
  }
  log_p <- log(seq_along(sets) / 38)
  x <- one_by_one("quantile_lower", log_p)
  columns <- as.list(as.data.frame(do.call(rbind, sets)))
  for (what in c(log_quantities, "mrl", quantile_of)) {
    at <- if (what %in% quantile_of) log_p else x
    expect_equal(core_distribution(family, what, at, columns), one_by_one(what, at))
  }
}

check_exported <- function(name) {
  fixture <- fixtures[[name]]
  parameters <- fixture$valid[[1]]
  exported <- function(prefix, ..., with = parameters) {
    call_with(getExportedValue("ordlife", paste0(prefix, name)), with, ...)
  }
  textbook <- function(x, formula) call_with(fixture[[formula]], parameters, x)
  p <- c(0.05, 0.5, 0.95)
  x <- exported("q", p)
  expect_equal(textbook(x, "cdf"), p)
  expect_equal(exported("q", log1p(-p), lower.tail = FALSE, log.p = TRUE), x)
  expect_equal(exported("p", x), p)
  expect_equal(exported("p", x, lower.tail = FALSE, log.p = TRUE), log1p(-p))
  density <- textbook(x, "density")
  expected <- list(d = density, h = density / (1 - p), H = -log1p(-p))
  for (prefix in names(expected)) {
    expect_equal(exported(prefix, x), expected[[prefix]])
    expect_equal(exported(prefix, x, log = TRUE), log(expected[[prefix]]))
  }
  draws <- withr::with_seed(1, exported("r", 2000))
  expect_gt(ks.test(draws, textbook, "cdf")$p.value, 0.01)
  for (invalid in fixture$invalid) {
    expect_warning(value <- exported("d", x, with = invalid), class = "ordlife_warning_input")
    expect_true(all(is.nan(value)))
  }
}

test_that("every built-in family has a fixture, and every fixture a family", {
  expect_setequal(names(builtin_fixtures), names(core_families()))
})

for (name in names(fixtures)) {
  test_that(paste(name, "accepts and refuses the declared parameters"), {
    check_declaration(name)
  })
  test_that(paste(name, "gives the same values singly and in a batch"), {
    check_batches(name)
  })
  if (paste0("d", name) %in% getNamespaceExports("ordlife")) {
    test_that(paste(name, "has exported functions that match the textbook"), {
      check_exported(name)
    })
  }
  for (parameters in fixtures[[name]]$valid) {
    case <- new_case(name, parameters)
    for (claim in setdiff(names(checks), if (is.null(case$fixture$base_r)) "matches base R")) {
      test_that(paste(name, parameter_label(parameters), claim), {
        checks[[claim]](case)
      })
    }
  }
}

# Families from formulas have no high-precision rows here: their own test files follow their tails.
written <- formula_fixtures()
for (name in names(written)) {
  fixture <- written[[name]]
  skipped <- c(
    "matches high-precision values in both tails", if (is.null(fixture$base_r)) "matches base R"
  )
  for (parameters in fixture$valid) {
    case <- list(
      fixture = fixture, parameters = parameters, support = call_with(fixture$support, parameters),
      never_fails = 0, core = function(what, x) {
        found <- core_distribution(fixture$family, what, x, as.list(parameters))
        # A search cannot order quantiles that differ in their last bit, or have underflowed.
        if (what %in% quantile_of) signif(found, 15) * (abs(found) > 1e-307) else found
      }
    )
    for (claim in setdiff(names(checks), skipped)) {
      test_that(paste(name, parameter_label(parameters), claim), {
        checks[[claim]](case)
      })
    }
  }
}

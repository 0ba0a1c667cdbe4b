mixed <- new_family("mixed", c(rate = "positive", mu = "real", p = "unit"), c(0, Inf))

test_that("a family is found by its name, or passed through", {
  chen <- as_family("chen")
  expect_named(chen, c("name", "pars", "support", "definition", "version"))
  expect_identical(chen$pars, c(beta = "positive", lambda = "positive"))
  expect_identical(as_family(mixed), mixed)
  expect_input_error(as_family("weib"), "\"weibull\", not \"weib\".")
  for (bad in list("", NA_character_, 1, NULL, c("chen", "giw"))) {
    expect_input_error(as_family(bad), "`family` must be")
  }
  mixed$version <- format_version + 1L
  expect_input_error(as_family(mixed), "Update ordlife")
})

test_that("parameters come back as doubles in the family's order", {
  expect_identical(check_parameters(list(p = 0.5, rate = 2L), mixed, "fixed"), c(rate = 2, p = 0.5))
  expect_identical(
    check_parameters(c(mu = -1, p = 0.1, rate = 3), mixed, "fixed", complete = TRUE),
    c(rate = 3, mu = -1, p = 0.1)
  )
  expect_identical(unname(check_parameters(NULL, mixed, "fixed")), double())
})

test_that("invalid parameters are refused", {
  check <- function(values, ...) check_parameters(values, mixed, "fixed", ...)
  expect_input_error(check(1), "needs a parameter's name")
  expect_input_error(check(c(rate = 1, 2)), "needs a parameter's name")
  expect_input_error(check(c(rat = 1)), "`rat`. The mixed family has the parameters `rate`, `mu`")
  expect_input_error(check(c(mu = 1, mu = 2)), "`mu` twice")
  expect_input_error(check(c(mu = 1), complete = TRUE), "no value for `rate` and `p`")
  expect_input_error(check(NULL, complete = TRUE), "no value for `rate`")
  expect_input_error(check(c(rate = 0)), "`rate` must be a positive number, not 0.")
  expect_input_error(check(c(p = 1)), "between 0 and 1, not 1.")
  expect_input_error(check(c(mu = NA)), "not NA")
  expect_input_error(check(c(mu = "1")), "not \"1\"")
  expect_input_error(check(list(mu = 1:2)), "length 2")
  expect_input_error(check(mean), "`fixed` must be a named vector")
})

test_that("a family prints its parameters and support", {
  expect_identical(capture.output(mixed), c(
    "Family: mixed(rate, mu, p)",
    "  rate  a positive number",
    "  mu    a finite number",
    "  p     a number between 0 and 1",
    "Support: (0, Inf)"
  ))
})

test_that("a family's name may have any case and separators", {
  for (name in names(builtin_families())) {
    expect_identical(as_family(toupper(name)), as_family(name))
  }
  expect_identical(as_family("Log-Normal")$name, "lognormal")
  expect_identical(as_family("exponentiated Weibull")$name, "exp_weibull")
  expect_identical(anyDuplicated(names(family_spellings())), 0L)
  expect_true(all(family_synonyms %in% names(builtin_families())))
})

test_that("base R's names give base R's distributions", {
  for (name in c("exp", "lnorm", "norm")) {
    fit <- fit_mle(window_glass, name)
    densities <- do.call(paste0("d", name), c(list(window_glass, log = TRUE), coef(fit)))
    expect_close(logLik(fit), sum(densities), 1e-10)
  }
})

test_that("other names work wherever a family is taken, and results have ours", {
  expect_identical(life_dist("Exp", rate = 2), life_dist("exponential", rate = 2))
  expect_identical(family_mixture("lnorm", "EXP"), family_mixture("lognormal", "exponential"))
  expect_identical(est_mle(family = "llogis"), est_mle(family = "loglogistic"))
  expect_output(print(fit_mle(dist ~ speed, "llogis", cars)), "loglogistic by")
  expect_setequal(fit_all(window_glass, c("norm", "Weibull"))$model, c("normal", "weibull"))
  withr::local_pdf(NULL)
  expect_no_error(probability_plot(fit_mle(window_glass, "lnorm"), paper = "lnorm"))
})

# The family that the error for `name` (string) tells the user to define.
advised_family <- function(name) {
  error <- testthat::expect_error(as_family(name), class = "ordlife_error_input")
  eval(str2lang(sub(".*`(life_family[^`]*)`.*", "\\1", conditionMessage(error))))
}

test_that("survreg's names give its likelihoods, directly or by the advice", {
  skip_if_not_installed("survival")
  x <- survival::Surv(window_glass, rep(c(1, 1, 0), length.out = 31))
  agrees <- function(name, ...) {
    expect_close(logLik(fit_mle(x, ...)), logLik(survival::survreg(x ~ 1, dist = name)), 1e-8)
  }
  for (name in c("gaussian", "loggaussian")) agrees(name, name)
  for (name in c("logistic", "extreme")) agrees(name, advised_family(name))
  agrees("rayleigh", "weibull", fixed = c(shape = 2))
})

test_that("a name that is not built in gets advice", {
  stacy <- life_dist(advised_family("gengamma"), shape = 2, scale = 3, k = 1)
  expect_close(predict(stacy, "cdf", 1:3)$estimate, pweibull(1:3, 2, 3), 1e-10)
  expect_input_error(as_family("weibullPH"), "`acts_on = \"hazard\"`")
  expect_input_error(as_family("wiebull"), "Did you mean \"weibull\"?")
  expect_input_error(as_family("lognorm"), "Did you mean \"lognormal\"?")
  expect_input_error(as_family(c("weibull", "gamma")), "`fit_all()`")
  expect_input_error(fit_mle(1:3, c(1, 0, 1), "weibull"), "Surv(time, status)")
})

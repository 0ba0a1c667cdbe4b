test_that("random fits have a zero score and beat every restart, or are rightly refused", {
  verdicts <- vapply(1:250, function(seed) judge_case(random_case(seed)), "")
  expect_identical(which(!verdicts %in% c("right", "refused")), integer())
  expect_gt(mean(verdicts == "right"), 0.85)
})

test_that("random posteriors, and their predictions, match a brute-force lattice", {
  skip_unless_sweeping()
  # The last three have a jump, a cusp, and a quantile beside the end of its range.
  cases <- Filter(suits_brute_force, lapply(c(1:40, 1605, 2340, 4899), random_case))
  expect_setequal(vapply(cases, judge_posterior, ""), "right")
})

test_that("Tierney-Kadane is near a random posterior's means, or says that it is not", {
  verdicts <- vapply(lapply(1:60, random_case), FUN.VALUE = "", function(case) {
    fit <- function(...) fit_bayes(case$data, case$family, random_priors(case), case$fixed, ...)
    tryCatch(ordlife_warning = function(w) "warned", ordlife_error_nonregular = function(e) "no", {
      exact <- fit()
      errors <- (coef(fit(method = "tierney_kadane")) - coef(exact)) / sqrt(diag(vcov(exact)))
      if (all(abs(errors) < 0.3)) "near" else "far"
    })
  })
  expect_identical(which(verdicts == "far"), integer())
  expect_gt(mean(verdicts == "near"), 0.7)
})

# Every figure of both kinds of fit, or the class of the refusal.
all_figures <- function(case, data = case$data) {
  prior <- priors_about(case$family, abs(case$truth), case$fixed)
  tryCatch(ordlife_error = function(e) class(e)[1], suppressWarnings({
    bayes <- fit_bayes(data, case$family, prior, case$fixed)
    mle <- fit_mle(data, case$family, case$fixed)
    c(coef(mle), mle$se, coef(bayes), confint(bayes), bayes$log_evidence)
  }))
}

test_that("the vector and portable paths agree", {
  cases <- lapply(1:40, random_case)
  sets <- core_instruction_set()
  withr::defer(core_instruction_set(sets$previous))
  figures <- lapply(sets$available, function(name) {
    core_instruction_set(name)
    lapply(cases, all_figures)
  })
  for (other in figures) expect_equal(other, figures[[1]], tolerance = 1e-7)
})

test_that("the order of rows does not matter, and sets of one are a simple random sample", {
  for (case in lapply(1:60, random_case)) {
    if (length(case$data$parts) > 1) next
    part <- case$data$parts[[1]]
    if (part$kind == "srs") {
      expect_equal(all_figures(case, rss_data(part$x, 1, 1)), all_figures(case), tolerance = 1e-9)
    } else if (part$kind == "rss") {
      reversed <- rss_data(
        rev(part$x), rev(part$rank), rev(part$set_size), part$rho, rev(part$status)
      )
      expect_equal(all_figures(case, reversed), all_figures(case), tolerance = 1e-7)
    }
  }
})

test_that("scale families are equivariant, from 1e-100 to 1e100", {
  families <- c("weibull", "gamma", "lognormal", "loglogistic", "normal", "powerfn", "exponential")
  for (family in c(families, "giw")) {
    fixed <- if (family == "giw") c(gamma = 1)
    samples <- every_kind_of_sample(usual_truth(family), seed = 11)
    for (sample in samples[c("rss", "upper_records", "progressive", "inspected")]) {
      median_life <- function(unit) {
        for (name in intersect(names(sample$parts[[1]]), c("x", "lower", "upper"))) {
          sample$parts[[1]][[name]] <- unit * sample$parts[[1]][[name]]
        }
        fits <- list(fit_mle(sample, family, fixed), fit_bayes(sample, family, fixed = fixed))
        found <- suppressWarnings(
          lapply(fits, predict, "quantile", 0.5, loss = loss_absolute(), level = 0.9)
        )
        unlist(lapply(found, `[`, -1)) / unit
      }
      usual <- median_life(1)
      for (unit in c(1e-100, 1e100)) expect_close(median_life(unit), usual, 1e-4)
    }
  }
})

random_expression <- function(depth) {
  if (depth == 0 || runif(1) < 0.15) {
    return(sample(list(quote(x), quote(x), quote(a), quote(b), 1, 2, 0.5, 0, -1), 1)[[1]])
  }
  if (runif(1) < 0.35) {
    name <- sample(
      c("exp", "log", "expm1", "log1p", "sqrt", "pnorm", "plogis", "abs", "lgamma", "tanh", "-"), 1
    )
    return(call(name, random_expression(depth - 1)))
  }
  call(
    sample(c("+", "-", "*", "*", "/", "^", "pgamma"), 1), random_expression(depth - 1),
    random_expression(depth - 1)
  )
}

test_that("a random formula is refused with a class, or is the function that R computes", {
  withr::local_seed(1)
  accepted <- 0
  for (i in 1:600) {
    body <- bquote(a * x^b * .(random_expression(3)))
    family <- tryCatch(ordlife_error = function(e) NULL, suppressWarnings(
      life_family(
        "random", cumhaz = eval(call("~", body)), pars = c(a = "positive", b = "positive")
      )
    ))
    if (is.null(family)) next
    accepted <- accepted + 1
    x <- c(0.7, 1.3, 2.1, 0.4)
    expected <- suppressWarnings(eval(body, list(x = x, a = 1.1, b = 1.7)))
    if (!all(is.finite(expected))) next # R has no value for 0 * Inf, which the core takes as 0.
    truth <- tryCatch(life_dist(family, a = 1.1, b = 1.7), ordlife_error_input = function(e) NULL)
    if (is.null(truth)) {
      curve <- suppressWarnings(eval(body, list(x = exp(-300:300 / 20), a = 1.1, b = 1.7)))
      expect_true(anyNA(curve) || is.unsorted(c(0, curve)) || curve[1] == 0, label = deparse1(body))
      next
    }
    expect_equal(
      predict(truth, "cumhaz", x)$estimate, expected, tolerance = 1e-9, label = deparse1(body)
    )
    fit_or_refusal(x, family)
  }
  expect_gt(accepted, 60)
})

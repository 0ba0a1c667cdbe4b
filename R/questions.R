# Every estimate and interval is a question to the core, which says why any has no answer.

# One question for each element of the longest argument. `type` and `interval` are character,
# `losses` is a list of losses, `side` is a string, and the rest are numeric. A parameter's `at` is
# its position among the free ones. The core also reads these fields, if they are added:
#
#   given          the age that each question's unit has reached
#   place, places  each question's row of the predictors of a regression, and those
#   mode           the position of the one mode of failure that they are all about
#   records        the series whose next records are the future values
#   details        for "formula" the programs of compile_quantity(), and for "stress_strength" lists
#                  that may have a known `stress`; `at` is a position among them
new_questions <- function(type, at, losses, interval, level = 0.95, rank = 1, size = 1,
                          side = "both") {
  columns <- list(
    type = type, at = as.double(at), interval = interval,
    loss = vapply(losses, `[[`, "", "kind", USE.NAMES = FALSE),
    constant = vapply(losses, `[[`, 0, "constant", USE.NAMES = FALSE),
    rank = as.double(rank), size = as.double(size)
  )
  c(lapply(columns, rep_len, max(lengths(columns))), list(level = level, side = side))
}

check_side <- function(side) check_choice(side, "side", c("both", "lower", "upper"))

# It stands in for a loss, in a question.
posterior_median <- list(kind = "median", constant = 0)

parameter_questions <- function(positions, losses, interval, level = 0.95, side = "both") {
  new_questions("parameter", positions, losses, interval, level, side = side)
}

# `loss` as a list of exactly one loss.
check_loss <- function(loss) {
  losses <- as_losses(loss)
  if (length(losses) > 1) abort_input("`loss` must be one loss here. `summary()` takes several.")
  losses
}

# Asks `fit` the `questions`, and warns of what is missing. `labels` (character) name their
# quantities. With `estimates = FALSE` (flag) only the intervals matter. `has_median` (flag) says
# that the user will see the posterior medians too. `core` is the function that answers.
ask <- function(fit, questions, labels, estimates = TRUE, has_median = FALSE, core = core_answer) {
  answers <- core(fit, questions)
  if (estimates) warn_of_estimates(answers, labels, has_median)
  warn_of_causes(answers$interval_cause, paste("the interval for", labels))
  warn_if_inexact(answers)
  warn_of_failed_refits(
    answers$failed_refits, fit$settings$reps, "The interval comes from the rest."
  )
  answers
}

# `failed` and `reps` are numbers, and `consequence` (string) ends the message.
warn_of_failed_refits <- function(failed, reps, consequence) {
  if (failed > 0) {
    warn(
      "accuracy", format_count(failed), " of ", format_count(reps),
      " bootstrap samples had no maximum. ", consequence
    )
  }
}

warn_of_estimates <- function(answers, labels, has_median = FALSE) {
  warn_of_causes(answers$estimate_cause, paste("the estimate of", labels), has_median)
}

# `causes` (character) are the core's, and `labels` (character) say what each concerns.
# `has_median` is as for ask().
warn_of_causes <- function(causes, labels, has_median = FALSE) {
  instead_of_mean <- if (has_median) {
    paste(
      "Report the column `median` with the interval; both exist. For a mean, give a `prior` that",
      "rules out extreme values, such as `prior_uniform()` on a shape."
    )
  } else {
    "Ask for the median, which exists, with `loss = loss_absolute()`."
  }
  for (cause in unique(causes[causes != "none"])) {
    concerned <- unique(labels[causes == cause])
    what <- enumerate(c(utils::head(concerned, 3), if (length(concerned) > 3) "others"), "")
    reason <- switch(cause,
      no_moment = paste("it needs an infinite expectation.", instead_of_mean),
      nonregular = paste(
        "the method's approximation fails here, on a bound or by leaving the possible range.",
        "Use another `method`: of the interval, or for a Bayes estimate of `fit_bayes()`."
      ),
      input = paste(
        "its formula is undefined at values of the coefficients that the data allow. Write it",
        "so that it always has a value, for instance with `ifelse()`."
      ),
      no_mle = "no bootstrap sample had a maximum. Use another `method`.",
      "it could not be computed."
    )
    class <- if (cause %in% c("no_moment", "nonregular", "input")) cause else "accuracy"
    warn(class, "NA stands for ", what, ": ", reason)
  }
}

warn_if_inexact <- function(answers) {
  if (isTRUE(answers[["is_poor"]])) {
    warn(
      "accuracy", "The Tierney-Kadane approximation is poor here: it misses an expectation by ",
      "more than a fifth of a posterior standard deviation. Fit with the default `method`."
    )
  }
  if (isTRUE(answers$error > 2e-5)) {
    warn(
      "accuracy", "Quadrature missed its tolerance: the relative error may reach ",
      format(answers$error, digits = 1), ". Compare with `fit_bayes(method = \"mcmc\")`."
    )
  }
}

frequentist_intervals <- c("profile", "wald", "boot_p", "boot_t", "pivot")
bayesian_intervals <- c("hpd", "equal_tailed")

# The interval that `method` (string, or NULL for the default) means for each of `parameters`
# (character; NA for a predicted quantity) under `spec`.
interval_methods <- function(method, parameters, spec) {
  if (is_bayesian(spec)) {
    if (is.null(method)) method <- "hpd"
    return(rep(check_choice(method, "method", bayesian_intervals), length(parameters)))
  }
  if (!is_mle(spec)) {
    return(criterion_intervals(method, parameters, spec))
  }
  is_top <- parameters %in% end_parameters(spec)
  usual <- ifelse(is.na(parameters), "wald", ifelse(is_top, "pivot", "profile"))
  if (is.null(method)) {
    return(usual)
  }
  switch(check_choice(method, "method", frequentist_intervals),
    pivot = usual,
    profile = ifelse(is.na(parameters), "wald", "profile"),
    rep(method, length(parameters))
  )
}

# The interval that `method` (string or NULL) means for a predicted quantity of `fit`, with a
# warning if its theory fails there.
quantity_interval <- function(method, fit) {
  if (fit$method == "known") {
    return("none")
  }
  interval <- if (is_mle(fit) && !is.null(method)) {
    check_choice(method, "method", c("wald", "profile", "boot_p", "boot_t"))
  } else {
    interval_methods(method, NA, fit)
  }
  warn_if_irregular(fit, interval, frequentist_intervals)
  warn_if_on_edge(fit, interval)
  interval
}

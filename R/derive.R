#' Estimate any formula of a fit
#'
#' Estimates formulas in a fit's coefficients and in the functions of its distribution, each with an
#' interval: a coefficient of variation, an entropy, a capability index, an acceleration factor. A
#' formula is compiled, so it is as fast as a quantity of [predict()][predict.life_fit], and has the
#' same methods. It can be one of the `targets` of [run_study()] and [design_efficiency()] too.
#'
#' @section What a formula may use:
#' * The coefficients, by the names that [coef()] gives them, and those held by `fixed`.
#' * `reliability(t)` or `survival(t)`, `cdf(t)`, `hazard(t)`, `cumhaz(t)`, `density(t)`, `mrl(t)`,
#'   `quantile(p)`, `mean()`, `sd()`, and Shannon's `entropy()` in nats. `t` and `p` may be formulas
#'   themselves, as in `cdf(mean())`. Each function also takes `given`, the age that a unit has
#'   reached, and `row`, a row of `newdata`.
#' * Arithmetic, and the functions that the formula of a [life_family()] may use.
#' * Numbers, and variables that hold one. On these alone it may also use `[`, `[[`, `$`,
#'   [arrhenius()], [log2()], [log10()], [digamma()] and [trigamma()].
#'
#' A coefficient hides a variable of the same name. Without brackets, `mean` and `sd` are the normal
#' family's parameters.
#'
#' @section Intervals and missing answers:
#' The `"wald"` and `"boot_t"` intervals are symmetric in the log of a formula whose form shows it
#' to be positive, and otherwise in its value. So they may pass a limit, as that of a difference of
#' probabilities may pass zero. The other methods stay in range.
#'
#' Where some units never fail, a known or fitted mean, `sd()` and `entropy()` are `Inf`. Any other
#' infinite moment gives `NA` and an `ordlife_warning_no_moment`. So does the posterior mean of a
#' ratio whose denominator may be zero; its `median` exists. A formula that is undefined at the
#' estimates is an `ordlife_error_input`. One that is undefined in part of a posterior, or in some
#' bootstrap samples, gives `NA` and an `ordlife_warning_input`.
#'
#' @inheritParams predict.life_fit
#' @param fit A fit, a [life_dist()] or a [life_model()].
#' @param ... One-sided formulas. Their names label the rows; one without a name is its own label.
#' @param newdata For a [regression], a data frame of covariates. Every formula is estimated at each
#'   of its rows, unless none has a function without a `row`. `NULL` gives each distinct row of the
#'   fit's own.
#' @return A data frame with the columns `name`, `estimate`, `lower` and `upper`, and with
#'   covariates, `loss` and `median` as in [predict()][predict.life_fit].
#' @examples
#' fit <- fit_mle(appliances, "weibull")
#' derive(fit, cv = ~ sd() / mean(), entropy = ~ entropy(), method = "profile")
#'
#' lowest <- 0.05
#' derive(fit, capability = ~ (mean() - lowest) / sd(), side = "lower")
#'
#' fit <- fit_mle(time ~ log(voltage), "weibull", insulating_fluid)
#' derive(
#'   fit, acceleration = ~ quantile(0.5, row = 1) / quantile(0.5, row = 2),
#'   newdata = data.frame(voltage = c(20, 30))
#' )
#' @export
derive <- function(fit, ..., level = 0.95, loss = loss_squared(), method = NULL, side = "both",
                   newdata = NULL, reps = 2000, seed = NULL, threads = 2) {
  written <- names(match.call(function(...) NULL, sys.call(), envir = parent.frame()))
  arguments <- derive_arguments(fit, list(...), written)
  fit <- fit_to_ask(arguments$fit, newdata, "fit")
  level <- check_level(level)
  side <- check_side(side)
  formulas <- read_quantities(
    arguments$formulas, c(fit$free, names(fit$fixed)), sample_unit(fit$data)
  )
  for (formula in formulas) check_formula_rows(formula, newdata)
  programs <- lapply(unname(formulas), compile_quantity, fit$free, fit$fixed)
  is_placed <- any(vapply(formulas, `[[`, NA, "is_placed"))
  places <- if (is_placed || !is.null(newdata)) prediction_places(fit, newdata)
  refuse_unreached_in(formulas, fit, places)
  interval <- quantity_interval(method, fit)
  fit <- with_simulation(fit, interval, reps, seed, threads)
  questions <- function(rows, losses) {
    positions <- match(rows$name, names(formulas))
    questions <- new_questions("formula", positions, losses, interval, level, side = side)
    c(questions, list(details = programs, places = places$predictors))
  }
  core <- function(fit, questions) {
    answers <- core_answer(fit, questions)
    if (!is_bayesian(fit)) refuse_undefined(answers, names(formulas)[questions$at])
    answers
  }
  rows <- new_table(list(name = names(formulas)), length(formulas))
  labels <- paste0("`", names(formulas), "`")
  answer_table(fit, rows, loss, labels, questions, if (is_placed) places, answer_columns(fit), core)
}

# The `fit` and the `formulas` of a call to derive(), whose arguments were `written` with those
# names (character). R hands a formula called `f` to `fit`, and the fit to the `dots` (list).
derive_arguments <- function(fit, dots, written) {
  taken <- intersect(written, c("f", "fi"))
  if (inherits(fit, "formula") && length(taken) == 1) {
    in_order <- written[-1][!written[-1] %in% names(formals(derive))]
    dots <- append(dots, stats::setNames(list(fit), taken), match(taken, in_order) - 1)
    position <- match("", names(dots), nomatch = 1)
    fit <- dots[[position]]
    dots <- dots[-position]
  }
  if (length(dots) == 0) abort_input("Give at least one formula, such as `cv = ~ sd() / mean()`.")
  list(fit = fit, formulas = dots)
}

# `formulas` (list) come from read_quantity(), and `places` from prediction_places().
refuse_unreached_in <- function(formulas, fit, places) {
  ages <- unlist(lapply(formulas, `[[`, "ages"))
  if (length(ages) > 0) refuse_unreached(ages, fit, places)
}

# `answers` are the core's at a point estimate, and `names` (character) are their formulas'.
refuse_undefined <- function(answers, names) {
  undefined <- match("input", answers$estimate_cause)
  if (!is.na(undefined)) {
    abort_input(
      "The formula `", names[undefined], "` is undefined at the estimates. Look for the log or a ",
      "power of a negative number, 0 / 0, or a probability outside (0, 1)."
    )
  }
}

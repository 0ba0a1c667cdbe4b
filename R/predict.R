#' Reliability, hazard, quantiles and mean life
#'
#' Estimates a function of the distribution, with an interval. `predict(fit)` alone gives the
#' reliability at a few round times; in a regression, for each distinct row of covariates.
#'
#' A maximum-likelihood fit gives the value at the estimates. A Bayesian fit gives the Bayes
#' estimate under `loss`, with an `"hpd"` (the default) or `"equal_tailed"` interval. A
#' [life_dist()] gives the exact value, and no interval. `quantile()` gives the estimates of
#' quantiles alone, and [derive()] any formula in these quantities.
#'
#' Means and mean residual lives without a formula are integrated to a relative error of 1e-8. One
#' that misses this is `NA`, with an `ordlife_warning_accuracy`.
#'
#' @section Which bounds:
#' The `"wald"` (the default) and `"boot_t"` intervals of a maximum-likelihood fit are symmetric on
#' a scale that keeps them in range: log(-log) for a reliability, and the log for a positive
#' quantity. `"profile"` gives likelihood-ratio bounds, which depend on no scale.
#'
#' Wald's are the quickest, and serve where many units failed. With few failures, prefer
#' `"profile"`: its intervals hold their level, and its one-sided bounds nearly do. For a one-sided
#' bound on a low quantile, `"boot_t"` is the most exact. This is the coverage for the 1% life of a
#' Weibull with shape 1.5, from 70 units of which 12 are expected to fail:
#'
#' | `method` | 90% interval | 95% lower bound | 95% upper bound |
#' | --- | --- | --- | --- |
#' | `"wald"` | 0.860 | 0.867 | 0.993 |
#' | `"profile"` | 0.896 | 0.937 | 0.960 |
#' | `"boot_p"` | 0.850 | 0.858 | 0.992 |
#' | `"boot_t"` | 0.896 | 0.954 | 0.942 |
#'
#' The first two rows have 2,000 replicates, and the others 500. [run_study()] measures your own
#' case. Where some units never fail, a quantile may be infinite; `"profile"` still bounds it below.
#'
#' @section A unit in service:
#' With `given`, every answer is for a unit that has survived to that age. `at`, quantiles and the
#' mean remain total ages. So the chance of failing within the next 100 hours is
#' `type = "cdf", at = age + 100, given = age`, and up to `given` the reliability is 1. That unit's
#' survival is not added to the data.
#'
#' @inheritParams confint.life_fit
#' @param object,x A fit or a [life_dist()]. `quantile()` takes a [life_model()] too.
#' @param type String: `"reliability"` or its synonym `"survival"`, `"cdf"`, `"hazard"`, `"cumhaz"`,
#'   `"density"`, `"mrl"` (mean residual life), `"quantile"` or `"mean"`.
#' @param at Numeric: times, or probabilities for `"quantile"`. The mean takes none. `NULL` gives
#'   the quantiles 0.1, 0.5 and 0.9, or about five round times within the range of the data. For a
#'   regression's `newdata` or a known distribution, those times span the 1% to the 90% life.
#' @param loss One of the [losses], or a list of them.
#' @param method String, or `NULL` for the default: the interval, as in
#'   [confint()][confint.life_fit].
#' @param newdata A data frame of covariates, for a [regression]. `NULL` gives each distinct row of
#'   the fit's own.
#' @param given `NULL`, or numeric: the age that a unit has reached. It is recycled with `at`, so
#'   each unit of a fleet can have its own.
#' @param mode `NULL` for the whole system, or a string: one mode of a [family_series()]. The answer
#'   is then for a unit that could fail in no other way.
#' @param probs Numeric: probabilities, from 0 to 1.
#' @return A data frame with the columns `at`, `estimate`, `lower` and `upper`, and with several
#'   losses also `loss`. A Bayesian fit adds `median`, the posterior median, as the last column. It
#'   exists even where the estimate is `NA` because a posterior mean is infinite, as that of a
#'   Weibull's quantile is under the default priors when few units failed. The columns of `newdata`
#'   come first, and each of its rows is repeated for every `at`. One with the name of a result gets
#'   a suffix, as in `lower.1`. Several ages in `given` add that column, after `at`.
#'
#'   `quantile()` gives a named vector, in the same order.
#' @examples
#' fit <- fit_bayes(bank_waits, "shanker")
#' predict(fit, "reliability", at = c(5, 15))
#' predict(fit, "mrl", at = 5, loss = list(loss_squared(), loss_linex(1)))
#' predict(life_dist("chen", beta = 0.5, lambda = 0.5), "quantile", at = c(0.1, 0.5))
#'
#' fit <- fit_mle(appliances, "weibull")
#' predict(fit)
#' predict(fit, "quantile", at = 0.1, level = 0.9, method = "profile", side = "lower")
#' predict(fit, "cdf", at = c(2, 5) + 1, given = c(2, 5))
#' quantile(fit, c(0.1, 0.5))
#'
#' fit <- fit_mle(time ~ log(voltage), "weibull", insulating_fluid)
#' predict(fit, "quantile", at = 0.1, method = "profile", newdata = data.frame(voltage = 20))
#' @export
predict.life_fit <- function(object, type = "reliability", at = NULL, level = 0.95,
                             loss = loss_squared(), method = NULL, reps = 2000, seed = NULL,
                             threads = 2, ..., newdata = NULL, side = "both", given = NULL,
                             mode = NULL) {
  check_no_dots(...)
  fit <- as_fit(object)
  # An unnamed data frame lands in the first of these that the call does not name.
  if (any(vapply(list(type, at, level), is.data.frame, NA))) {
    abort_input("The second argument is `type`. Give a data frame by name, as `newdata`.")
  }
  type <- check_predicted_type(type)
  places <- prediction_places(fit, newdata)
  if (is.null(at)) at <- default_at(type, object, newdata, given)
  at <- check_at(if (type == "quantile") at else in_unit(at, sample_unit(fit$data)), type)
  level <- check_level(level)
  side <- check_side(side)
  mode <- mode_position(mode, fit$family)
  rows <- prediction_rows(at, given, fit, places)
  interval <- quantity_interval(method, fit)
  fit <- with_simulation(fit, interval, reps, seed, threads)
  questions <- function(rows, losses) {
    questions <- new_questions(type, rows$at, losses, interval, level, side = side)
    c(with_given(questions, rows), list(mode = mode))
  }
  labels <- target_labels(type, rows$at)
  table <- answer_table(fit, rows, loss, labels, questions, places, answer_columns(fit))
  if (length(given) == 1) table$given <- NULL
  table
}

#' @rdname predict.life_fit
#' @export
predict.life_dist <- predict.life_fit

#' @rdname predict.life_fit
#' @importFrom stats quantile
#' @export
quantile.life_fit <- function(x, probs = c(0.25, 0.5, 0.75), loss = loss_squared(), newdata = NULL,
                              given = NULL, ...) {
  check_no_dots(...)
  fit <- fit_to_ask(x, newdata, "x")
  probs <- check_values(probs, "probs", "entry")
  refuse_entries(probs < 0 | probs > 1, probs, "probs", "from 0 to 1", "entry")
  places <- prediction_places(fit, newdata)
  rows <- prediction_rows(probs, given, fit, places)
  questions <- function(rows, losses) {
    with_given(new_questions("quantile", rows$at, losses, "none"), rows)
  }
  labels <- target_labels("quantile", rows$at)
  table <- answer_table(fit, rows, check_loss(loss), labels, questions, places, "estimate")
  names <- paste0(format_numbers(100 * table$at), "%")
  if (NROW(places$table) > 1) {
    names <- paste(names, "at", rep(covariate_labels(places$table), each = nrow(rows)))
  }
  stats::setNames(table$estimate, names)
}

#' @export
quantile.life_dist <- quantile.life_fit

#' @export
quantile.life_model <- quantile.life_fit

# `object` is a fit, a life_dist, or a life_model to be asked about `newdata` (data frame). `name`
# (string) is the argument's.
fit_to_ask <- function(object, newdata, name) {
  if (inherits(object, "life_model")) model_as_fit(object, newdata) else as_fit(object, name)
}

answer_columns <- function(fit) c("estimate", "lower", "upper", if (is_bayesian(fit)) "median")

predicted_types <- c(
  "reliability", "survival", "cdf", "hazard", "cumhaz", "density", "mrl", "quantile", "mean"
)

# What to do about a `type` that other packages have.
other_type_advice <- local({
  linear <- "Every `type` is a feature of the lifetime, such as \"mean\". `coef()` has the effects."
  median <- "For the median life, use type = \"quantile\" with `at = 0.5`."
  c(
    median = median, response = paste(median, "For the mean life, use type = \"mean\"."),
    lp = linear, linear = linear, link = linear, pdf = "Use \"density\"."
  )
})

check_predicted_type <- function(type) {
  if (is.numeric(type)) abort_input("The second argument is `type`. Give times by name, as `at`.")
  if (is_string(type) && type %in% names(other_type_advice)) {
    abort_input("`type` cannot be \"", type, "\". ", other_type_advice[[type]])
  }
  check_choice(type, "type", predicted_types)
}

# The `at` for a `type` (string) of prediction, or NULL if there is no good choice. The other
# arguments are predict()'s.
default_at <- function(type, object, newdata, given) {
  fit <- as_fit(object)
  # Without covariates, `newdata` may be an attempt to give the times.
  is_unclear <- !is.null(given) || (!is.null(newdata) && !is_regression(fit))
  if (type == "mean" || is_unclear) {
    return(NULL)
  }
  if (type == "quantile") {
    return(c(0.1, 0.5, 0.9))
  }
  # At other covariates, lives may be nothing like those that were seen.
  is_about_data <- fit$method != "known" && is.null(newdata)
  times <- if (is_about_data) observed_values(fit$data) else typical_lives(object, newdata)
  if (length(times) > 0) round_times(range(times), fit$family$support)
}

# The 1%, 50% and 90% lives that are finite. The arguments are predict()'s.
typical_lives <- function(object, newdata) {
  lives <- suppressWarnings(quantile(object, c(0.01, 0.5, 0.9), loss_absolute(), newdata))
  lives[is.finite(lives)]
}

# About five round numbers between `ends` and inside the `support` (two numbers each).
round_times <- function(ends, support) {
  times <- pretty(ends)
  times <- times[times >= ends[1] & times <= ends[2] & times > support[1] & times < support[2]]
  if (length(times) > 0) times else mean(ends)
}

# `at` (numeric) beside any ages `given` (numeric or NULL), as a data frame. `places` come from
# prediction_places().
prediction_rows <- function(at, given, fit, places) {
  if (is.null(given)) {
    return(new_table(list(at = at), length(at)))
  }
  given <- check_values(in_unit(given, sample_unit(fit$data)), "given", "entry")
  count <- if (length(at) == 1) length(given) else length(at)
  refuse_unreached(given, fit, places)
  given <- check_length(given, "given", count, "entry of `at`", recycle = TRUE)
  new_table(list(at = rep_len(at, count), given = given), count)
}

# `questions` for the units of `rows`, from prediction_rows().
with_given <- function(questions, rows) c(questions, list(given = rows[["given"]]))

# Refuses the `ages` (numeric) unless a unit can survive to them under `fit` at all of its `places`.
refuse_unreached <- function(ages, fit, places) {
  count <- if (is_regression(fit)) nrow(places$table) else 1
  questions <- new_questions("cumhaz", rep(max(ages), count), list(loss_absolute()), "none")
  questions[c("place", "places")] <- list(as.double(seq_len(count)), places$predictors)
  if (any(core_answer(rough(fit), questions)$estimate == Inf, na.rm = TRUE)) {
    abort_input(
      "No unit survives to `given` = ", format_numbers(max(ages)), " under this model. Give a ",
      "lower age, in the unit of the data."
    )
  }
}

# `type` is one of `predicted_types`, and `name` (string) is the argument's.
check_at <- function(at, type, name = "at") {
  if (type == "mean") {
    if (!is.null(at)) abort_input("The mean takes no `", name, "`. Leave it out.")
    return(NA_real_)
  }
  noun <- if (type == "quantile") "probabilities" else "times"
  if (is.null(at)) abort_input("`", name, "` is missing. Give the ", noun, " for the ", type, ".")
  at <- check_values(at, name, "entry")
  if (type == "quantile") refuse_entries(at <= 0 | at >= 1, at, name, "between 0 and 1", "entry")
  at
}

target_labels <- function(type, at) {
  if (type == "mean") rep(type, length(at)) else paste0(type, "(", format_numbers(at), ")")
}

# `rows` (data frame), once for each `loss`, beside the answers of `fit`. `questions` is a function
# of the repeated rows and their losses, and `labels` (character) name the rows in warnings.
# All this is repeated for each of the `places`, from prediction_places(). `shown` (character)
# names the answers to give, and `core` is as for ask().
answer_table <- function(fit, rows, loss, labels, questions, places = NULL,
                         shown = c("estimate", "lower", "upper"), core = core_answer) {
  losses <- as_losses(loss)
  has_median <- "median" %in% shown
  asked_losses <- c(losses, if (has_median) list(posterior_median))
  repeated <- rep(seq_len(nrow(rows)), each = length(asked_losses))
  place <- NULL
  if (!is.null(places)) {
    count <- as.double(nrow(places$table)) * nrow(rows) * length(losses)
    check_sample_size(count, "That prediction")
    place <- rep(seq_len(nrow(places$table)), each = length(repeated))
    repeated <- rep_len(repeated, length(place))
  }
  asked <- questions(table_rows(rows, repeated), asked_losses)
  if (!is.null(places$predictors)) {
    asked[c("place", "places")] <- list(as.double(place), places$predictors)
  }
  answers <- ask(fit, asked, labels[repeated], has_median = has_median, core = core)
  kept <- which(rep_len(seq_along(asked_losses) <= length(losses), length(repeated)))
  medians <- rep(answers$estimate[-kept], each = length(losses))
  answers <- c(lapply(answers[c("estimate", "lower", "upper")], `[`, kept), list(median = medians))
  table <- table_rows(rows, repeated[kept])
  if (length(losses) > 1) table$loss <- names(losses)
  table[shown] <- answers[shown]
  if (is.null(places)) table else after_columns(table, table_rows(places$table, place[kept]))
}

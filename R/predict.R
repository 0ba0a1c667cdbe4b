#' Reliability, hazard, quantiles and mean life
#'
#' Estimates a function of the distribution, with an interval.
#'
#' A maximum-likelihood fit gives the value at the estimates. Its `"wald"` (the default) and
#' `"boot_t"` intervals are symmetric on a scale that keeps them in range: log(-log) for a
#' reliability, and the log for a positive quantity. `"profile"` gives likelihood-ratio bounds,
#' which hold their level better when few units failed. A Bayesian fit gives the Bayes estimate
#' under `loss`, with an `"hpd"` (the default) or `"equal_tailed"` interval. A [life_dist()] gives
#' the exact value, and no interval.
#'
#' Means and mean residual lives without a formula are integrated to a relative error of 1e-8. One
#' that misses this is `NA`, with an `ordlife_warning_accuracy`.
#'
#' @inheritParams confint.life_fit
#' @param object A fit or a [life_dist()].
#' @param type String: `"reliability"`, `"hazard"`, `"cumhaz"`, `"density"`, `"mrl"` (mean residual
#'   life), `"quantile"` or `"mean"`.
#' @param at Numeric: times, or probabilities for `"quantile"`. The mean takes none.
#' @param loss One of the [losses], or a list of them.
#' @param method String, or `NULL` for the default: the interval, as in
#'   [confint()][confint.life_fit].
#' @param newdata A data frame of covariates, for a [regression]. `NULL` gives each distinct row of
#'   the fit's own.
#' @return A data frame with the columns `at`, `estimate`, `lower` and `upper`, and with several
#'   losses also `loss`. A Bayesian fit adds `median`, the posterior median, as the last column. It
#'   exists even where the estimate is `NA` because a posterior mean is infinite, as that of a
#'   Weibull's quantile is under the default priors when few units failed. The columns of `newdata`
#'   come first, and each of its rows is repeated for every `at`. One with the name of a result gets
#'   a suffix, as in `lower.1`.
#' @examples
#' fit <- fit_bayes(bank_waits, "shanker")
#' predict(fit, "reliability", at = c(5, 15))
#' predict(fit, "mrl", at = 5, loss = list(loss_squared(), loss_linex(1)))
#' predict(life_dist("chen", beta = 0.5, lambda = 0.5), "quantile", at = c(0.1, 0.5))
#'
#' fit <- fit_mle(time ~ log(voltage), "weibull", insulating_fluid)
#' predict(fit, "quantile", at = 0.1, method = "profile", newdata = data.frame(voltage = 20))
#' @export
predict.life_fit <- function(object, type = "reliability", at = NULL, level = 0.95,
                             loss = loss_squared(), method = NULL, reps = 2000, seed = NULL,
                             threads = 2, ..., newdata = NULL) {
  check_no_dots(...)
  fit <- as_fit(object)
  if (is.data.frame(type)) {
    abort_input("The second argument is `type`. Give a data frame by name, as `newdata`.")
  }
  type <- check_choice(type, "type", predicted_types)
  places <- prediction_places(fit, newdata)
  at <- check_at(if (type == "quantile") at else in_unit(at, sample_unit(fit$data)), type)
  interval <- "none"
  if (fit$method != "known") {
    interval <- if (is_mle(fit) && !is.null(method)) {
      check_choice(method, "method", c("wald", "profile", "boot_p", "boot_t"))
    } else {
      interval_methods(method, NA, fit)
    }
    warn_if_irregular(fit, interval, frequentist_intervals)
    warn_if_on_edge(fit, interval)
    fit <- with_simulation(fit, interval, reps, seed, threads)
  }
  questions <- function(rows, losses) {
    new_questions(type, rows$at, losses, interval, check_level(level))
  }
  rows <- new_table(list(at = at), length(at))
  shown <- c("estimate", "lower", "upper", if (is_bayesian(fit)) "median")
  answer_table(fit, rows, loss, target_labels(type, at), questions, places, shown)
}

#' @rdname predict.life_fit
#' @export
predict.life_dist <- predict.life_fit

predicted_types <- c("reliability", "hazard", "cumhaz", "density", "mrl", "quantile", "mean")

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
  if (type == "mean") type else paste0(type, "(", format_numbers(at), ")")
}

# `rows` (data frame), once for each `loss`, beside the answers of `fit`. `questions` is a function
# of the repeated rows and their losses, and `labels` (character) name the rows in warnings.
# All this is repeated for each of the `places`, from prediction_places(). `shown` (character)
# names the answers to give.
answer_table <- function(fit, rows, loss, labels, questions, places = NULL,
                         shown = c("estimate", "lower", "upper")) {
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
  if (is_regression(fit)) asked[c("place", "places")] <- list(as.double(place), places$predictors)
  answers <- ask(fit, asked, labels[repeated], has_median = has_median)
  kept <- which(rep_len(seq_along(asked_losses) <= length(losses), length(repeated)))
  medians <- rep(answers$estimate[-kept], each = length(losses))
  answers <- c(lapply(answers[c("estimate", "lower", "upper")], `[`, kept), list(median = medians))
  table <- table_rows(rows, repeated[kept])
  if (length(losses) > 1) table$loss <- names(losses)
  table[shown] <- answers[shown]
  if (is.null(places)) table else after_columns(table, table_rows(places$table, place[kept]))
}

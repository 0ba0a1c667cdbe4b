#' Reliability, hazard, quantiles and mean life
#'
#' Estimates a function of the distribution, with an interval.
#'
#' A maximum-likelihood fit gives the value at the estimates. Its `"wald"` (the default) and
#' `"boot_t"` intervals are symmetric on a scale that keeps them in range: log(-log) for a
#' reliability, and the log for a positive quantity. A Bayesian fit gives the Bayes estimate under
#' `loss`, with an `"hpd"` (the default) or `"equal_tailed"` interval. A [life_dist()] gives the
#' exact value, and no interval.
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
#' @return A data frame with the columns `at`, `estimate`, `lower` and `upper`, and with several
#'   losses also `loss`.
#' @examples
#' fit <- fit_bayes(bank_waits, "shanker")
#' predict(fit, "reliability", at = c(5, 15))
#' predict(fit, "mrl", at = 5, loss = list(loss_squared(), loss_linex(1)))
#' predict(life_dist("chen", beta = 0.5, lambda = 0.5), "quantile", at = c(0.1, 0.5))
#' @export
predict.life_fit <- function(object, type = "reliability", at = NULL, level = 0.95,
                             loss = loss_squared(), method = NULL, reps = 2000, seed = NULL,
                             threads = 2, ...) {
  check_no_dots(...)
  fit <- as_fit(object)
  type <- check_choice(type, "type", predicted_types)
  at <- check_at(if (type == "quantile") at else in_unit(at, sample_unit(fit$data)), type)
  interval <- "none"
  if (fit$method != "known") {
    if (fit$method == "mle" && !is.null(method)) {
      check_choice(method, "method", c("wald", "boot_p", "boot_t"))
    }
    interval <- interval_methods(method, NA, fit)
    warn_if_irregular(fit, interval, frequentist_intervals)
    warn_if_on_edge(fit, interval)
    fit <- with_simulation(fit, interval, reps, seed, threads)
  }
  answer_table(fit, data.frame(at = at), loss, target_labels(type, at), function(rows, losses) {
    new_questions(type, rows$at, losses, interval, check_level(level))
  })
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
answer_table <- function(fit, rows, loss, labels, questions) {
  losses <- as_losses(loss)
  repeated <- rep(seq_len(nrow(rows)), each = length(losses))
  table <- rows[repeated, , drop = FALSE]
  row.names(table) <- NULL
  answers <- ask(fit, questions(table, losses), labels[repeated])
  if (length(losses) > 1) table$loss <- names(losses)
  table[c("estimate", "lower", "upper")] <- answers[c("estimate", "lower", "upper")]
  table
}

#' Predict future observations and records
#'
#' `predict_future()` predicts the `rank`-th smallest of `size` new lifetimes. `predict_record()`
#' predicts the records that will follow those in the sample.
#'
#' A Bayesian fit gives the predictive distribution, which includes the uncertainty of the
#' parameters. A maximum-likelihood fit treats its estimates as known, so its intervals are too
#' short in small samples.
#'
#' The weighted, quadratic and entropy losses need a positive value. Where the future value may be
#' negative, with a probability above 1e-12, they give `NA` and an `ordlife_warning_no_moment`.
#'
#' @param fit A fit. `predict_future()` takes a [life_dist()] too; `predict_record()` needs a sample
#'   with exactly one series of records.
#' @param rank,size Whole numbers, recycled to a common length.
#' @param ahead Whole numbers: 1 is the next record.
#' @param level Number: the probability of the interval, which has equal tails.
#' @param side String: `"both"`, or `"lower"` or `"upper"` for a one-sided bound.
#' @param loss One of the [losses], or a list of them.
#' @param type String: `"value"` for the prediction, or `"density"` or `"reliability"` for the
#'   predictive density or survival function.
#' @param at Numeric: where to evaluate the density or the survival function.
#' @param newdata A data frame of covariates, as in [predict()][predict.life_fit]. All `size` new
#'   units share a row's.
#' @return A data frame with any covariates; `rank` and `size`, or `ahead`; then `estimate`,
#'   `lower` and `upper`, or for the other types `at` and `estimate`.
#' @examples
#' fit <- fit_bayes(bank_waits, "shanker")
#' predict_future(fit, rank = c(1, 10), size = 10)
#' predict_future(fit, type = "reliability", at = c(5, 20))
#'
#' records <- fit_bayes(record_data(c(1.6, 3.5, 5.0, 5.1, 5.7, 5.8)), "exponential")
#' predict_record(records, ahead = 1:2)
#' @export
predict_future <- function(fit, rank = 1, size = 1, level = 0.95, loss = loss_squared(),
                           type = "value", at = NULL, newdata = NULL, side = "both") {
  rows <- check_futures(rank, size)
  labels <- future_labels(rows$rank, rows$size)
  fit <- as_fit(fit, "fit")
  places <- prediction_places(fit, newdata)
  predict_value(fit, rows, labels, NULL, level, loss, type, at, places, side)
}

#' @rdname predict_future
#' @export
predict_record <- function(fit, ahead = 1, level = 0.95, loss = loss_squared(), type = "value",
                           at = NULL, side = "both") {
  fit <- as_fit(fit, "fit")
  series <- Filter(function(part) part$kind == "records", fit$data$parts)
  count <- sum(vapply(series, function(part) length(unique(first_related_rows(part))), 0L))
  if (count != 1) {
    abort_input(
      "`predict_record()` needs a fit to one series of records, and this has ", count,
      ". For new lifetimes use `predict_future()`."
    )
  }
  series <- series[[1]]
  ahead <- check_counts(ahead, "ahead", max = limits$set_size, item = "entry")
  rows <- data.frame(rank = ahead, size = series$k)
  last <- series$x[which.max(record_sign(series$type) * series$x)]
  records <- list(type = series$type, last = last)
  places <- if (is_regression(fit)) {
    row <- match(TRUE, vapply(fit$data$parts, `[[`, "", "kind")[row_parts(fit$data)] == "records")
    list(table = new_table(list(), 1), predictors = predictors_at(fit$predictors, row))
  }
  labels <- paste("record", ahead, "ahead")
  table <- predict_value(fit, rows, labels, records, level, loss, type, at, places, side)
  cbind(ahead = table$rank, table[-(1:2)])
}

# `rank` and `size` (numeric) as a data frame.
check_futures <- function(rank, size) {
  data.frame(check_r_of_n(list(rank = rank, size = size), limits$sample_size, "prediction"))
}

future_labels <- function(rank, size) sprintf("future(%.0f of %.0f)", rank, size)

# `rows` (data frame) has `rank` and `size`; `records` (list or NULL) makes them the steps ahead
# and k of a series. `labels` is character, `places` come from prediction_places(), and the rest
# are as in predict_future().
predict_value <- function(fit, rows, labels, records, level, loss, type, at, places, side) {
  side <- check_side(side)
  type <- check_choice(type, "type", c("value", "density", "reliability"))
  if (type == "value") {
    if (!is.null(at)) abort_input("`at` needs type = \"density\" or \"reliability\".")
    return(answer_table(fit, rows, loss, labels, places = places, function(rows, losses) {
      questions <- new_questions(
        "future", 0, losses, "equal_tailed", check_level(level), rows$rank, rows$size, side
      )
      c(questions, list(records = records))
    }))
  }
  at <- check_at(at, type)
  repeated <- rep(seq_len(nrow(rows)), each = length(at))
  rows <- cbind(rows[repeated, ], at = at)
  questions <- function(rows, losses) {
    type <- paste0("future_", type)
    questions <- new_questions(type, rows$at, losses, "none", rank = rows$rank, size = rows$size)
    c(questions, list(records = records))
  }
  answer_table(fit, rows, loss_squared(), labels[repeated], questions, places, "estimate")
}

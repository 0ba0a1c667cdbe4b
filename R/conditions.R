#' Errors and warnings
#'
#' Every condition that ordlife signals has a class, so a script can catch one
#' cause with [tryCatch()] and let the others through. Errors also inherit from
#' `ordlife_error`, and warnings from `ordlife_warning`.
#'
#' | Class | When |
#' | --- | --- |
#' | `ordlife_error_input` | Data, an argument or a file is invalid, or a limit is passed |
#' | `ordlife_error_no_mle` | The likelihood has no maximum; `$log_likelihood` is the best seen |
#' | `ordlife_error_unidentified` | The data cannot separate an MLE's parameters, or effects |
#' | `ordlife_error_improper` | The posterior does not integrate |
#' | `ordlife_error_numerical` | The answer lies beyond what double precision can hold or resolve |
#' | `ordlife_error_nonregular` | A method cannot be applied to this model at all |
#' | `ordlife_warning_input` | A distribution function or a formula got an invalid value |
#' | `ordlife_warning_unidentified` | Only the prior separates the parameters |
#' | `ordlife_warning_no_moment` | An expectation is infinite, so the estimate is `NA` |
#' | `ordlife_warning_nonregular` | A method's theory fails for this model |
#' | `ordlife_warning_numerical` | A parameter at covariates of zero is beyond a double |
#' | `ordlife_warning_accuracy` | A tolerance was missed, or chains, weights or refits were poor |
#' | `ordlife_warning_divergence` | The no-U-turn sampler could not follow part of the posterior |
#' | `ordlife_warning_worker` | A study's worker failed, and its chunk was run again |
#' | `ordlife_message_columns` | A data frame given to a fit has columns that were kept aside |
#'
#' @examples
#' tryCatch(fit_mle(c(10, 10, 10), "weibull"), ordlife_error_no_mle = conditionMessage)
#' @name ordlife-conditions
NULL

# `cause` (string) ends the class name; `...` is pasted into the message. `fields` (named list)
# go into the condition.
abort <- function(cause, ..., fields = list()) {
  classes <- c(paste0("ordlife_error_", cause), "ordlife_error")
  stop(do.call(errorCondition, c(list(paste0(...), class = classes), fields)))
}

abort_input <- function(...) abort("input", ...)

warn <- function(cause, ..., fields = list()) {
  classes <- c(paste0("ordlife_warning_", cause), "ordlife_warning")
  warning(do.call(warningCondition, c(list(paste0(...), class = classes), fields)))
}

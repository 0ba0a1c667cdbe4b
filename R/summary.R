#' Summarise a fit
#'
#' Tabulates each free parameter's estimate, spread and interval. A Bayesian summary always has the
#' median, which exists even when the mean does not, and the diagnostics of a random method.
#'
#' @param object,x A fit.
#' @param level Number: the intervals' probability or confidence.
#' @param loss One of the [losses], or a list of them to show side by side. For Bayesian fits.
#' @param method String, or `NULL` for the default: the interval, as in
#'   [confint()][confint.life_fit].
#' @param seed Whole number: the seed of an interval that is simulated.
#' @param digits Whole number: significant digits to print.
#' @param ... For `summary()`, further arguments of [confint()][confint.life_fit].
#' @return `summary()` gives a list whose `coefficients` is a matrix with a row for each parameter.
#' @examples
#' fit <- fit_bayes(appliances, "chen")
#' summary(fit, loss = list(loss_squared(), loss_linex(2), loss_entropy(1)))
#' @export
summary.life_fit <- function(object, level = 0.95, loss = loss_squared(), method = NULL, seed = 1,
                             ...) {
  fit <- as_fit(object)
  ends <- confint(fit, level = level, method = method, seed = seed, ...)
  table <- cbind(
    if (fit$method == "mle") {
      cbind(estimate = fit$estimate, se = fit$se)
    } else {
      bayes_table(fit, loss)
    },
    lower = ends[, 1], upper = ends[, 2],
    if (fit$method == "importance") {
      cbind(ess = fit$diagnostics[, "ess_bulk"], mcse_mean = fit$diagnostics[, "mcse_mean"])
    } else {
      fit$diagnostics
    }
  )
  rownames(table) <- fit$free
  if (!is.null(fit$diagnostics)) table[is.na(diag(fit$vcov)), "mcse_mean"] <- NA
  methods <- interval_methods(method, fit$free, fit)
  notes <- c(describe_intervals(methods, fit$free, level), fit_notes(fit))
  structure(
    list(heading = fit_heading(fit), coefficients = table, notes = notes),
    class = "summary.life_fit"
  )
}

bayes_table <- function(fit, loss) {
  losses <- as_losses(loss)
  estimates <- lapply(losses[names(losses) != "absolute"], function(loss) coef(fit, loss))
  names(estimates)[names(estimates) == "squared"] <- "mean"
  do.call(cbind, c(estimates, list(median = coef(fit, loss_absolute()), sd = sqrt(diag(fit$vcov)))))
}

interval_words <- c(
  profile = "profile likelihood", wald = "Wald", boot_p = "percentile bootstrap",
  boot_t = "studentised bootstrap", pivot = "exact pivot", hpd = "highest posterior density",
  equal_tailed = "equal-tailed"
)

# `methods` (character) has one entry for each of `parameters` (character).
describe_intervals <- function(methods, parameters, level) {
  words <- interval_words[methods]
  words <- if (all(methods == methods[1])) words[1] else toString(paste(words, "for", parameters))
  paste0(format(100 * level), "% intervals: ", words, ".")
}

method_words <- c(
  mle = "maximum likelihood", quadrature = "Bayesian quadrature", mcmc = "Metropolis-Hastings",
  gibbs = "Metropolis within Gibbs", lindley = "Lindley's expansion",
  importance = "importance sampling", ebayes = "E-Bayes"
)

fit_heading <- function(fit) {
  assign_all <- function(names, sign, values) paste(names, sign, values, collapse = ", ")
  priors <- paste0(
    vapply(fit$prior, format, ""),
    ifelse(names(fit$prior) %in% fit$default_priors, " (default)", "")
  )
  c(
    paste0("<life_fit> ", fit$family$name, " by ", method_words[[fit$method]]),
    paste("Data: ", format(fit$data)),
    if (length(fit$fixed) > 0) {
      paste("Fixed:", assign_all(names(fit$fixed), "=", format_numbers(fit$fixed)))
    },
    if (fit$method == "ebayes") {
      paste("Prior: gamma with", format(fit$settings$hyperprior))
    } else if (fit$method != "mle") {
      paste("Prior:", assign_all(fit$free, "~", priors))
    }
  )
}

fit_notes <- function(fit) {
  figure <- function(value) formatC(value, format = "f", digits = 3)
  if (fit$method == "mle") {
    unexplained <- setdiff(fit$free[is.na(fit$se)], fit$free[fit$on_edge | fit$idle])
    return(c(
      strwrap(describe_nonregular(fit)),
      if (length(unexplained) > 0) {
        paste(enumerate(unexplained), "lies on a bound, and so has no standard error.")
      },
      paste0(
        "Log-likelihood ", figure(fit$log_likelihood), ", AIC ", figure(stats::AIC(fit)), ", BIC ",
        figure(stats::BIC(fit)), "."
      )
    ))
  }
  c(
    describe_computation(fit),
    if (anyNA(diag(fit$vcov))) "NA marks an expectation that is infinite.",
    if (!is.na(fit$log_evidence)) paste0("Log marginal likelihood ", figure(fit$log_evidence), ".")
  )
}

describe_computation <- function(fit) {
  settings <- fit$settings
  switch(fit$method,
    quadrature = if (fit$conjugate) {
      "The posterior is a gamma, in closed form."
    } else {
      paste0(
        "Estimated relative error of the quadrature: ", format(fit$answers$error, digits = 1), "."
      )
    },
    lindley = "The expansion gives the estimates; the rest describes the exact posterior.",
    importance = paste0(
      count_of(settings$draws, "draw"), "; the largest has ",
      format(100 * exp(max(fit$log_weight)), digits = 2), "% of the weight."
    ),
    ebayes = "Each figure is averaged over the hyperprior.",
    paste0(
      count_of(settings$draws, "draw"), " from ", count_of(settings$chains, "chain"), "; ",
      round(100 * mean(fit$acceptance)), "% of proposals were accepted."
    )
  )
}

#' @rdname summary.life_fit
#' @export
print.life_fit <- function(x, digits = 4, ...) {
  fit <- as_fit(x, "x")
  cat(fit_heading(fit), "", sep = "\n")
  table <- if (fit$method == "mle") {
    rbind(estimate = fit$estimate, se = fit$se)
  } else {
    rbind(mean = kept_answers(fit, "mean")$estimate, median = kept_answers(fit, "median")$estimate)
  }
  colnames(table) <- fit$free
  print(table, digits = digits)
  if (anyNA(table)) cat("\nsummary() says why a figure is NA.\n")
  invisible(x)
}

#' @export
print.summary.life_fit <- function(x, digits = 4, ...) {
  cat(x$heading, "", sep = "\n")
  table <- x$coefficients
  sizes <- startsWith(colnames(table), "ess")
  table[, sizes] <- round(table[, sizes])
  print(table, digits = digits)
  cat("", x$notes, sep = "\n")
  invisible(x)
}

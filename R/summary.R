#' Summarise a fit
#'
#' Tabulates each free parameter's estimate, spread and interval. A Bayesian summary always has the
#' median, which exists even when the mean does not, and the diagnostics of a random method. In a
#' [regression] by maximum likelihood, each effect also has Wald's `z` and `p_value`.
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
  # flexsurv's argument for times would be taken for `threads`.
  if ("t" %in% ...names()) {
    abort_input("`summary()` has no `t`. For figures at given times use `predict(fit, at = )`.")
  }
  ends <- held_intervals(fit, fit$free, level = level, method = method, seed = seed, ...)
  table <- if (is_frequentist(fit)) estimate_table(fit) else bayes_table(fit, loss)
  table <- cbind(
    with_log_rows(cbind(table, lower = ends[, 1], upper = ends[, 2]), fit, level),
    if (is_mle(fit) && is_regression(fit)) effect_tests(fit),
    if (fit$method == "importance") {
      cbind(ess = fit$diagnostics[, "ess_bulk"], mcse_mean = fit$diagnostics[, "mcse_mean"])
    } else {
      fit$diagnostics
    }
  )
  if (!is.null(fit$diagnostics)) table[is.na(diag(fit$vcov)), "mcse_mean"] <- NA
  methods <- interval_methods(method, fit$free, fit)
  if (is.null(support_parameter(fit))) {
    methods[methods == "pivot"] <- "profile"
    methods[all(method %in% "pivot") & fit$free %in% parameters_on_data(fit)] <- "end"
  }
  notes <- c(describe_intervals(methods, fit$free, level), describe_log_rows(fit), fit_notes(fit))
  structure(
    list(
      heading = fit_heading(fit), coefficients = table, notes = notes,
      is_regression = is_regression(fit)
    ),
    class = "summary.life_fit"
  )
}

estimate_table <- function(fit) {
  cbind(estimate = fit$estimate, se = if (has_standard_errors(fit)) fit$se)
}

bayes_table <- function(fit, loss) {
  losses <- as_losses(loss)
  estimate <- function(loss) bayes_estimates(fit, list(loss), !shown_as_log(fit))
  estimates <- lapply(losses[names(losses) != "absolute"], estimate)
  names(estimates)[names(estimates) == "squared"] <- "mean"
  do.call(cbind, c(estimates, list(median = estimate(loss_absolute()), sd = sqrt(diag(fit$vcov)))))
}

interval_words <- c(
  profile = "profile likelihood", wald = "Wald", boot_p = "percentile bootstrap",
  boot_t = "studentised bootstrap", pivot = "exact pivot", hpd = "highest posterior density",
  equal_tailed = "equal-tailed", end = "likelihood ratio with its exponential limit"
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
  importance = "importance sampling", ebayes = "E-Bayes",
  tierney_kadane = "the Tierney-Kadane approximation",
  nuts = "the no-U-turn sampler (NUTS)", mps = "maximum product of spacings"
)

describe_method <- function(fit) {
  if (fit$method == "distance") distance_words[[fit$criterion]] else method_words[[fit$method]]
}

fit_heading <- function(fit) {
  c(
    paste0("<life_fit> ", fit$family$name, " by ", describe_method(fit)),
    if (is_regression(fit)) paste("Model:", describe_formulas(fit)),
    paste0("Data:  ", format(fit$data), describe_unused_rows(fit)),
    if (length(fit$fixed) > 0) {
      paste("Fixed:", paste(names(fit$fixed), "=", format_numbers(fit$fixed), collapse = ", "))
    },
    if (fit$method == "ebayes") {
      paste("Prior: gamma with", format(fit$settings$hyperprior))
    } else if (is_bayesian(fit)) {
      paste("Prior:", describe_priors(fit))
    }
  )
}

# Effects may be many, so those with the default prior are named together.
describe_priors <- function(fit) {
  is_default <- fit$free %in% fit$default_priors
  is_effect <- fit$free %in% effect_names(fit)
  priors <- paste(fit$free, "~", vapply(fit$prior, format, ""))
  priors[is_default] <- paste(priors[is_default], "(default)")
  rest <- paste0(if (any(is_effect & !is_default)) "other ", "effects ~ flat (default)")
  toString(c(priors[!(is_effect & is_default)], if (any(is_effect & is_default)) rest))
}

describe_unused_rows <- function(fit) {
  rows <- fit[["rows"]]
  unused <- if (is.null(rows)) 0 else rows$n - length(unique(rows$kept))
  if (unused > 0) paste0("; ", count_of(unused, "row"), " left out")
}

format_figure <- function(value) formatC(value, format = "f", digits = 3)

describe_optimum <- function(fit) {
  log_likelihood <- format_figure(fit$log_likelihood)
  at_estimates <- paste0("; log-likelihood at the estimates ", log_likelihood, ".")
  switch(fit$method,
    mps = paste0("Log product of spacings ", format_figure(fit$optimum), at_estimates),
    distance = paste0("Distance ", format(fit$optimum, digits = 4), at_estimates),
    paste0(
      "Log-likelihood ", log_likelihood, ", AIC ", format_figure(stats::AIC(fit)), ", BIC ",
      format_figure(stats::BIC(fit)), "."
    )
  )
}

fit_notes <- function(fit) {
  if (is_frequentist(fit)) {
    unexplained <- fit$free[is.na(fit$se) & !(fit$on_edge | fit$idle | shown_as_log(fit))]
    unexplained <- setdiff(unexplained, parameters_on_data(fit))
    return(c(
      strwrap(describe_nonregular(fit)),
      if (length(unexplained) > 0 && has_standard_errors(fit)) {
        paste(enumerate(unexplained), "lies on a bound, and so has no standard error.")
      },
      describe_optimum(fit)
    ))
  }
  c(
    describe_computation(fit),
    if (anyNA(diag(fit$vcov)[!shown_as_log(fit)])) "NA marks an expectation that is infinite.",
    if (!is.na(fit$log_evidence)) {
      paste0("Log marginal likelihood ", format_figure(fit$log_evidence), ".")
    }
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
    tierney_kadane = "It approximates the estimates; the rest describes the exact posterior.",
    importance = paste0(
      count_of(settings$draws, "draw"), "; the largest has ",
      format(100 * exp(max(fit$log_weight)), digits = 2), "% of the weight."
    ),
    ebayes = "Each figure is averaged over the hyperprior.",
    nuts = c(
      paste0(
        count_of(settings$draws, "draw"), " from ", count_of(settings$chains, "chain"),
        ", with a mean acceptance of ", round(100 * mean(fit$acceptance)), "%."
      ),
      describe_trajectories(fit)
    ),
    paste0(
      count_of(settings$draws, "draw"), " from ", count_of(settings$chains, "chain"), "; ",
      round(100 * mean(fit$acceptance)), "% of proposals were accepted."
    )
  )
}

describe_trajectories <- function(fit) {
  stopped <- sum(fit$trajectories[, "at_depth_limit"])
  paste0(
    "Divergences: ", count_transitions(fit, "divergent"), ".",
    if (stopped > 0) paste0(" At the depth limit: ", format_count(stopped), ".")
  )
}

#' @rdname summary.life_fit
#' @export
print.life_fit <- function(x, digits = 4, ...) {
  fit <- as_fit(x, "x")
  cat(fit_heading(fit), "", sep = "\n")
  table <- if (is_bayesian(fit)) {
    cbind(mean = kept_answers(fit, "mean")$estimate, median = kept_answers(fit, "median")$estimate)
  } else {
    estimate_table(fit)
  }
  table <- with_log_rows(table, fit)
  if (is_regression(fit)) print_cells(table, digits) else print(t(table), digits = digits)
  if (fit$method == "nuts") cat("", describe_trajectories(fit), sep = "\n")
  if (anyNA(table)) cat("\nsummary() says why a figure is NA.\n")
  invisible(x)
}

#' @export
print.summary.life_fit <- function(x, digits = 4, ...) {
  cat(x$heading, "", sep = "\n")
  table <- x$coefficients
  sizes <- startsWith(colnames(table), "ess")
  table[, sizes] <- round(table[, sizes])
  is_mixed <- isTRUE(x$is_regression) || any(grepl("e", apply(table, 2, format, digits = digits)))
  if (is_mixed) print_cells(table, digits) else print(table, digits = digits)
  cat("", x$notes, sep = "\n")
  invisible(x)
}

# Prints each number of `table` (matrix) to its own `digits`, since coefficients differ widely in
# size. Tests are blank where there are none.
print_cells <- function(table, digits) {
  cells <- array(vapply(table, format, "", digits = digits), dim(table), dimnames(table))
  if ("p_value" %in% colnames(table)) {
    cells[, "z"] <- sprintf("%.2f", table[, "z"])
    cells[, "p_value"] <- vapply(table[, "p_value"], format.pval, "", digits = 2)
    cells[is.na(table[, "z"]), c("z", "p_value")] <- ""
  }
  print(cells, quote = FALSE, right = TRUE)
}

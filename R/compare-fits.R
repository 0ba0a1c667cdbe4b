#' Compare fits, or fit many families
#'
#' `compare_fits()` ranks fits of the same sample. `fit_all()` fits each of several families and
#' ranks them; a family that fails gets a row with the reason.
#'
#' The log-likelihood, the information criteria and the distances of [gof()] are those of each
#' model's maximum-likelihood fit, also for a Bayesian fit. Rows are ranked by marginal likelihood
#' if every fit has one, and otherwise by AIC. The criteria assume a regular model, which the power
#' function with a free `scale` is not.
#'
#' @inheritParams gof
#' @param ... For `compare_fits()`, fits, or one list of them; names label the rows. For
#'   `fit_all()`, further arguments of `fitter`.
#' @param reps Whole number: bootstrap samples for the p-value of the Anderson-Darling test, or 0
#'   for none.
#' @param x A sample or a formula, as for [fit_mle()]; a formula's `data` go in `...`. For `plot()`,
#'   a comparison of fits without covariates.
#' @param families Character, or a list of names and [life_family()] objects. The default is every
#'   built-in family whose parameters the data can separate.
#' @param fitter A function: [fit_mle()] or [fit_bayes()].
#' @param most Whole number: how many of the best fits to draw.
#' @return A data frame of class `life_comparison`, best first, with the fits in its attribute
#'   `fits`. `hqic` is Hannan and Quinn's criterion, whose penalty is 2 log(log(n)) a parameter.
#'   `delta_aic` is the excess over the lowest AIC, and `bayes_factor` the marginal
#'   likelihood over the highest; `problem` says why a row is empty, or its maximum not regular.
#'   With `reps`, the attribute `assumed` says how censored data were redrawn, as in [gof()].
#' @examples
#' ranking <- fit_all(appliances, c("chen", "weibull", "gamma", "lognormal"))
#' ranking
#' plot(ranking)
#' @export
compare_fits <- function(..., reps = 0, seed = NULL, threads = 2) {
  fits <- list(...)
  if (length(fits) == 1 && is.list(fits[[1]]) && !is.object(fits[[1]])) fits <- fits[[1]]
  if (length(fits) == 0) abort_input("Give at least one fit to compare.")
  for (fit in fits) {
    check_version(check_class(fit, "...", "life_fit", "a function such as `fit_mle()`"), "fit")
  }
  refuse_other_data(fits)
  rank_fits(named_by_model(fits), reps, seed, threads)
}

named_by_model <- function(fits) {
  stats::setNames(fits, model_labels(fits, vapply(fits, model_name, "")))
}

refuse_other_data <- function(fits) {
  first <- observations(fits[[1]]$data)
  same <- vapply(fits, function(fit) identical(observations(fit$data), first), NA)
  if (!all(same)) {
    abort_input(
      "Fit ", which(!same)[1], " has other data than the first, so they cannot be compared."
    )
  }
  refuse_mixed_modes(fits)
}

# A likelihood that explains the modes of failure is of more data than one that does not.
refuse_mixed_modes <- function(fits) {
  fits <- Filter(function(fit) inherits(fit, "life_fit"), fits)
  if (length(unique(vapply(fits, uses_modes, NA))) > 1) {
    abort_input(
      "Some of these fits explain the modes of failure and some only the lifetimes, so their ",
      "likelihoods cannot be compared. Compare one kind at a time."
    )
  }
}

# What was observed, whatever its order. rho and covariates belong to the model.
observations <- function(data) {
  table <- observation_table(data)
  table <- table[setdiff(names(table), c("rho", "part"))]
  lapply(table, `[`, do.call(order, unname(table)))
}

# The names of `values` (list), with `defaults` (character) for those that have none.
model_labels <- function(values, defaults) {
  given <- if (is.null(names(values))) defaults else names(values)
  make.unique(ifelse(nzchar(given), given, defaults), " ")
}

#' @rdname compare_fits
#' @export
fit_all <- function(x, families = NULL, fitter = fit_mle, ..., reps = 0, seed = NULL, threads = 2) {
  data <- if (inherits(x, "formula")) x else as_sample(x)
  if (!is.function(fitter)) abort_argument("fitter", "a function such as `fit_mle`", fitter)
  if (is.null(families)) {
    separable <- function(family) {
      is.null(describe_inseparable(list(family = family, fixed = double())))
    }
    families <- Filter(separable, builtin_families())
  }
  if (inherits(families, "life_family")) families <- list(families)
  if (length(families) == 0) abort_input("`families` is empty. Give at least one.")
  families <- lapply(families, as_family)
  fits <- lapply_with_progress(
    families, function(family) fit_for_table(fitter(data, family, ...)), "Fitting"
  )
  names(fits) <- model_labels(families, vapply(families, `[[`, "", "name"))
  refuse_mixed_modes(fits)
  rank_fits(fits, reps, seed, threads)
}

# The fit that `code` makes, or its error. The table names the fits whose maximum is not regular,
# which a warning could not.
fit_for_table <- function(code) {
  tryCatch(
    withCallingHandlers(code, ordlife_warning_nonregular = function(warning) {
      if (isTRUE(warning$of_maximum)) invokeRestart("muffleWarning")
    }),
    ordlife_error = identity
  )
}

# `fits` (named list) may hold errors.
rank_fits <- function(fits, reps, seed, threads) {
  settings <- if (check_count(reps, "reps", min = 0) > 0) simulation_settings(reps, seed, threads)
  rows <- lapply_with_progress(
    unname(fits), function(fit) comparison_row(fit, settings), "Comparing"
  )
  table <- cbind(model = names(fits), do.call(rbind, rows))
  table$delta_aic <- table$aic - min(table$aic, Inf, na.rm = TRUE)
  table$bayes_factor <- exp(table$log_evidence - max(table$log_evidence, -Inf, na.rm = TRUE))
  fitted <- vapply(fits, inherits, NA, "life_fit")
  best_first <- order(if (anyNA(table$log_evidence[fitted])) table$aic else -table$log_evidence)
  # A later column goes last, so that the others keep their places.
  table <- table[best_first, c(setdiff(names(table), c("problem", "hqic")), "problem", "hqic")]
  row.names(table) <- NULL
  fits <- fits[best_first][fitted[best_first]]
  assumed <- if (!is.null(settings) && length(fits) > 0) redraw_assumptions(fits[[1]])
  structure(table, fits = fits, assumed = assumed, class = c("life_comparison", "data.frame"))
}

comparison_row <- function(fit, settings) {
  row <- data.frame(
    parameters = NA_integer_, log_likelihood = NA_real_, aic = NA_real_, aicc = NA_real_,
    bic = NA_real_, hqic = NA_real_, ks = NA_real_, ad = NA_real_, cvm = NA_real_,
    ad_p_value = NA_real_, log_evidence = NA_real_, problem = ""
  )
  if (inherits(fit, "life_fit")) {
    row$parameters <- k <- length(fit$free)
    if (!is.null(fit$log_evidence)) row$log_evidence <- fit$log_evidence
    fit <- fit_for_table(as_frequentist(fit))
  }
  if (inherits(fit, "error")) {
    row$problem <- conditionMessage(fit)
    return(row)
  }
  row$problem <- paste(describe_nonregular(fit), collapse = "")
  spare <- nobs(fit) - k - 1
  row[c("log_likelihood", "aic", "bic")] <- list(
    fit$log_likelihood, stats::AIC(fit), stats::BIC(fit)
  )
  if (spare > 0) row$aicc <- row$aic + 2 * k * (k + 1) / spare
  # Below three observations the penalty would be a reward.
  if (nobs(fit) > exp(1)) row$hqic <- 2 * k * log(log(nobs(fit))) - 2 * fit$log_likelihood
  row[c("ks", "ad", "cvm")] <- as.list(gof_statistics(fit))
  if (!is.null(settings)) row$ad_p_value <- simulated_tests(fit, settings)$p_value[2]
  row
}

#' @export
print.life_comparison <- function(x, digits = 4, ...) {
  table <- as.data.frame(x)
  shown <- Filter(function(column) !all(is.na(column)), table[names(table) != "problem"])
  print(shown, digits = digits, row.names = FALSE)
  for (i in which(nzchar(table$problem))) {
    cat("", strwrap(paste0(table$model[i], ": ", table$problem[i]), exdent = 2), sep = "\n")
  }
  print_assumptions(x)
  invisible(x)
}

#' @rdname compare_fits
#' @export
plot.life_comparison <- function(x, most = 5, ...) {
  check_no_dots(...)
  fits <- attr(x, "fits")
  fits <- utils::head(fits[intersect(x$model, names(fits))], check_count(most, "most"))
  if (length(fits) == 0) abort_input("No family could be fitted, so there is nothing to plot.")
  if (any(vapply(fits, is_regression, NA))) {
    abort_input(
      "A regression has a curve for each row of covariates, so these fits cannot share a plot. ",
      "Plot each of `attr(x, \"fits\")`."
    )
  }
  at <- curve_times(fits[[1]], 100)
  colours <- series_colours(length(fits))
  with_panels(2, for (type in c("reliability", "hazard")) {
    questions <- new_questions(type, at, list(loss_absolute()), "none")
    curves <- vapply(fits, function(fit) core_answer(rough(fit), questions)$estimate, at)
    top <- if (type == "reliability") 1 else 1.3 * curves[8:92, ]
    new_panel(at, c(0, top), "x", type, if (type == "hazard") "Hazard" else "Reliability")
    graphics::matlines(at, curves, col = colours, lty = seq_along(fits), lwd = 2)
    if (type == "hazard") next
    points <- fitted_points(fits[[1]])
    draw_points(points, points$x, exp(points$log_survival))
    graphics::legend(
      "topright", names(fits), col = colours, lty = seq_along(fits), lwd = 2, bty = "n"
    )
  })
  invisible(x)
}

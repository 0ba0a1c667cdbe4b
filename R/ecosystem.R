#' Tidy tables and ggplot2 plots of a fit
#'
#' Methods for the generics package (and so for broom) and for ggplot2.
#'
#' @param x,object A fit.
#' @param conf.int Flag: whether to add the intervals of [confint()][confint.life_fit].
#' @param conf.level,level Number: their probability or confidence.
#' @param type String: `"reliability"`, `"hazard"` or `"density"`.
#' @param parm Names (character) or positions (numeric) of free parameters: the rows to give, in
#'   that order. By default all.
#' @param data `NULL`, or a data frame with a row for each observation of the fit, in order, to
#'   which the residuals are added. It may have the rows that the fit left out, which get `NA`.
#' @param newdata `NULL`, or other observations, as anything that [as_life_data()] takes. Their
#'   residuals are those under the fitted parameters. For a [regression] it is a data frame of
#'   covariates, which gets residuals if it has the lifetimes too; `autoplot()` draws a curve for
#'   each row, by default for the fit's distinct ones.
#' @param ... For `tidy()`, further arguments of [confint()][confint.life_fit].
#' @return `tidy()` has a row for each parameter, `glance()` one for the fit, and `augment()` one
#'   for each observation, with its [residual][life_fit] in `.resid`. For a regression, `augment()`
#'   adds the median life `.fitted`, and by maximum likelihood `tidy()` adds each effect's Wald
#'   `statistic` and `p.value`. `autoplot()` gives a ggplot.
#' @examplesIf requireNamespace("generics") && requireNamespace("ggplot2")
#' fit <- fit_mle(bank_waits, "weibull")
#' generics::tidy(fit, conf.int = TRUE)
#' ggplot2::autoplot(fit)
#' @name tidy.life_fit
#' @exportS3Method generics::tidy
tidy.life_fit <- function(x, conf.int = FALSE, conf.level = 0.95, parm = NULL, ...) {
  fit <- as_fit(x, "x")
  parm <- check_parm(parm, fit$free)
  rows <- match(parm, fit$free)
  figures <- if (is_bayesian(fit)) {
    means <- bayes_estimates(fit, list(loss_squared()), !shown_as_log(fit))
    cbind(mean = means, sd = sqrt(diag(fit$vcov)), lower = NA, upper = NA)
  } else {
    cbind(estimate = fit$estimate, se = fit$se, lower = NA, upper = NA)
  }
  if (check_flag(conf.int, "conf.int")) {
    figures[rows, 3:4] <- held_intervals(fit, parm, level = conf.level, ...)
  }
  figures <- unname(with_log_rows(figures, fit, conf.level))
  table <- data.frame(
    term = coefficient_labels(fit), estimate = figures[, 1], std.error = figures[, 2]
  )
  if (is_mle(fit) && is_regression(fit)) table[c("statistic", "p.value")] <- effect_tests(fit)
  if (conf.int) table[c("conf.low", "conf.high")] <- figures[, 3:4, drop = FALSE]
  table_rows(table, rows)
}

#' @rdname tidy.life_fit
#' @exportS3Method generics::glance
glance.life_fit <- function(x, ...) {
  fit <- as_fit(x, "x")
  figures <- if (is_frequentist(fit)) {
    list(logLik = fit$log_likelihood, AIC = stats::AIC(fit), BIC = stats::BIC(fit))
  } else {
    list(log_evidence = fit$log_evidence)
  }
  data.frame(
    family = fit$family$name, method = fit$method, df = length(fit$free), figures, nobs = nobs(fit)
  )
}

#' @rdname tidy.life_fit
#' @exportS3Method generics::augment
augment.life_fit <- function(x, data = NULL, newdata = NULL, ...) {
  fit <- as_fit(x, "x")
  if (!is.null(newdata)) {
    if (is_regression(fit)) {
      return(augment_new_rows(fit, newdata))
    }
    sample <- other_sample(fit, newdata, "newdata")
    fit <- with_new_sample(fit, sample)
    keeps_rows <- is.data.frame(newdata) && length(sample$parts) == 1 &&
      keeps_table_rows(newdata, sample)
    data <- if (keeps_rows || is_read_by_formula(fit, newdata)) newdata
  }
  if (is.null(data)) {
    data <- as.data.frame(fit$data)
    fit$rows <- NULL
  }
  add_row_results(fit, data)
}

# `data` (data frame) with the results of `fit` for each row. It has the rows that were used, or
# those that were shown or given.
add_row_results <- function(fit, data) {
  n <- sample_size(fit$data)
  choices <- list(fit[["rows"]]$kept, fit[["rows"]]$shown, seq_len(max(fit[["rows"]]$n, 0)))
  # Rows as given come first: a `subset` that only reorders them leaves their number unchanged.
  choice <- match(NROW(data), if (is.null(fit[["rows"]])) n else rev(lengths(choices)))
  if (!is.data.frame(data) || is.na(choice)) {
    abort_input(
      "`data` must be a data frame with a row for each of the fit's ", count_of(n, "observation"),
      ". Give other observations as `newdata`."
    )
  }
  rows <- rev(choices)[[choice]]
  if (is_regression(fit)) data$.fitted <- for_user_rows(median_lives(fit, n), fit, rows)
  data$.resid <- for_user_rows(core_residuals(fit), fit, rows)
  data
}

# augment() for the regression `fit`, at `newdata` with or without lifetimes.
augment_new_rows <- function(fit, newdata) {
  needed <- response_names(fit)
  if (is.data.frame(newdata) && !(length(needed) > 0 && all(needed %in% names(newdata)))) {
    fit$predictors <- prediction_places(fit, newdata)$predictors
    fit$data <- NULL
    newdata$.fitted <- median_lives(fit, nrow(newdata))
    return(newdata)
  }
  fit <- with_new_rows(fit, newdata, "newdata")
  fit <- with_new_sample(fit, fit$data)
  add_row_results(fit, if (is.data.frame(newdata)) newdata else as.data.frame(newdata))
}

# `fit` with its parameters as they are, and `sample` in place of its data.
with_new_sample <- function(fit, sample) {
  if (has_unknown_rho(sample) && !"rho" %in% fit$free) {
    abort_input("`newdata` has an unknown `rho`, which the fit did not estimate. Give it a value.")
  }
  unit <- sample_unit(fit$data)
  if (is.null(unit) && !is.null(sample_unit(sample))) {
    warn(
      "input", "`newdata` is in ", sample_unit(sample), ", and the fit's data, which have no ",
      "unit, are taken to be so too. If they are not, convert it with `as.numeric(units =)`."
    )
  }
  fit$data <- sample_in_unit(sample, unit)
  fit$rows <- NULL
  # This refuses values outside the support, which would otherwise get a residual.
  core_log_likelihood(fit, rbind(free_links(fit)))
  fit
}

#' @rdname tidy.life_fit
#' @exportS3Method ggplot2::autoplot
autoplot.life_fit <- function(object, type = "reliability", level = 0.95, ..., newdata = NULL) {
  check_no_dots(...)
  fit <- as_fit(object)
  type <- check_choice(type, "type", c("reliability", "hazard", "density"))
  level <- check_level(level)
  if (is_regression(fit)) {
    return(autoplot_regression(fit, type, level, newdata))
  }
  if (!is.null(newdata)) abort_input("This fit has no covariates. Leave out `newdata`.")
  curve <- fitted_curve(fit, type, level)
  ggplot2::ggplot(curve, mapping(x = "at")) +
    list(
      if (!anyNA(curve$lower)) {
        ggplot2::geom_ribbon(mapping(ymin = "lower", ymax = "upper"), fill = ink$band)
      },
      ggplot2::geom_line(mapping(y = "estimate"), colour = ink$fit),
      if (type == "reliability") {
        points <- fitted_points(fit)
        points <- data.frame(at = points$x, estimate = exp(points$log_survival))
        ggplot2::geom_point(mapping(y = "estimate"), points, shape = 1, colour = ink$data)
      },
      ggplot2::labs(x = time_label(fit), y = type)
    )
}

# A ggplot2 mapping to the columns named in `...` (strings).
mapping <- function(...) do.call(ggplot2::aes, lapply(list(...), as.name))

# A curve for each row of `newdata`, or for each group of the data with its points.
autoplot_regression <- function(fit, type, level, newdata) {
  shown <- if (is.null(newdata)) data_groups(fit) else use_conditions(fit, newdata)
  if (is.null(shown)) {
    abort_input("The data form no few groups. Give the covariates to draw at in `newdata`.")
  }
  labels <- make.unique(covariate_labels(shown$table), " ")
  labels <- factor(labels, labels)
  ends <- span_of_lives(fit, shown$predictors)
  count <- if (is_bayesian(fit)) 30 else 150
  at <- seq(min(ends), max(ends), length.out = count)
  bounds <- list(interval = band_interval(fit, NULL), level = level)
  curves <- lapply(answers_at(fit, type, at, shown$predictors, bounds), as.vector)
  curves <- data.frame(at = at, curves, group = rep(labels, each = count))
  ggplot2::ggplot(curves, mapping(x = "at", colour = "group")) +
    list(
      if (!anyNA(curves$lower)) {
        band <- mapping(ymin = "lower", ymax = "upper", fill = "group")
        ggplot2::geom_ribbon(band, alpha = 0.15, colour = NA)
      },
      ggplot2::geom_line(mapping(y = "estimate")),
      if (type == "reliability" && !is.null(shown$points)) {
        points <- shown$points
        points <- data.frame(
          at = points$x, estimate = exp(points$log_survival), group = labels[points$group]
        )
        ggplot2::geom_point(mapping(y = "estimate"), points, shape = 1)
      },
      ggplot2::labs(x = time_label(fit), y = type, colour = NULL, fill = NULL)
    )
}

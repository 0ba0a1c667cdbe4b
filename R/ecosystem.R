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
#'   which the residuals are added.
#' @param newdata `NULL`, or other observations, as anything that [as_life_data()] takes. Their
#'   residuals are those under the fitted parameters.
#' @param ... For `tidy()`, further arguments of [confint()][confint.life_fit].
#' @return `tidy()` has a row for each parameter, `glance()` one for the fit, and `augment()` one
#'   for each observation, with its [residual][life_fit]. `autoplot()` gives a ggplot.
#' @examplesIf requireNamespace("generics") && requireNamespace("ggplot2")
#' fit <- fit_mle(bank_waits, "weibull")
#' generics::tidy(fit, conf.int = TRUE)
#' ggplot2::autoplot(fit)
#' @name tidy.life_fit
#' @exportS3Method generics::tidy
tidy.life_fit <- function(x, conf.int = FALSE, conf.level = 0.95, parm = NULL, ...) {
  fit <- as_fit(x, "x")
  parm <- check_parm(parm, fit$free)
  se <- if (fit$method == "mle") fit$se else sqrt(diag(fit$vcov))
  table <- data.frame(term = fit$free, estimate = unname(coef(fit)), std.error = unname(se))
  table <- table[match(parm, fit$free), ]
  row.names(table) <- NULL
  if (check_flag(conf.int, "conf.int")) {
    table[c("conf.low", "conf.high")] <- confint(fit, parm, level = conf.level, ...)
  }
  table
}

#' @rdname tidy.life_fit
#' @exportS3Method generics::glance
glance.life_fit <- function(x, ...) {
  fit <- as_fit(x, "x")
  figures <- if (fit$method == "mle") {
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
    fit <- with_new_sample(fit, as_sample(newdata))
    # Counts repeat a table's rows, and pooling sorts them.
    keeps_rows <- is.data.frame(newdata) && length(fit$data$parts) == 1 &&
      !"qty" %in% header_key(names(newdata))
    data <- if (keeps_rows) newdata
  }
  if (is.null(data)) data <- as.data.frame(fit$data)
  if (!is.data.frame(data) || nrow(data) != nobs(fit)) {
    abort_input(
      "`data` must be a data frame with a row for each of the fit's ",
      count_of(nobs(fit), "observation"), ". Give other observations as `newdata`."
    )
  }
  data$.resid <- residuals(fit)
  data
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
  # This refuses values outside the support, which would otherwise get a residual.
  core_log_likelihood(fit, rbind(free_links(fit)))
  fit
}

#' @rdname tidy.life_fit
#' @exportS3Method ggplot2::autoplot
autoplot.life_fit <- function(object, type = "reliability", level = 0.95, ...) {
  check_no_dots(...)
  fit <- as_fit(object)
  type <- check_choice(type, "type", c("reliability", "hazard", "density"))
  curve <- fitted_curve(fit, type, check_level(level))
  mapping <- function(...) do.call(ggplot2::aes, lapply(list(...), as.name))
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

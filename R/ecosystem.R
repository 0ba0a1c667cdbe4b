#' Tidy tables and ggplot2 plots of a fit
#'
#' Methods for the generics package (and so for broom) and for ggplot2.
#'
#' @param x,object A fit.
#' @param conf.int Flag: whether to add the intervals of [confint()][confint.life_fit].
#' @param conf.level,level Number: their probability or confidence.
#' @param type String: `"reliability"`, `"hazard"` or `"density"`.
#' @param ... For `tidy()`, further arguments of [confint()][confint.life_fit].
#' @return `tidy()` has a row for each parameter, `glance()` one for the fit, and `augment()` one
#'   for each observation, with its [residual][life_fit]. `autoplot()` gives a ggplot.
#' @examplesIf requireNamespace("generics") && requireNamespace("ggplot2")
#' fit <- fit_mle(bank_waits, "weibull")
#' generics::tidy(fit, conf.int = TRUE)
#' ggplot2::autoplot(fit)
#' @name tidy.life_fit
#' @exportS3Method generics::tidy
tidy.life_fit <- function(x, conf.int = FALSE, conf.level = 0.95, ...) {
  fit <- as_fit(x, "x")
  se <- if (fit$method == "mle") fit$se else sqrt(diag(fit$vcov))
  table <- data.frame(term = fit$free, estimate = unname(coef(fit)), std.error = unname(se))
  if (check_flag(conf.int, "conf.int")) {
    table[c("conf.low", "conf.high")] <- confint(fit, level = conf.level, ...)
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
augment.life_fit <- function(x, ...) {
  cbind(as.data.frame(as_fit(x, "x")$data), .resid = residuals(x))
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
      ggplot2::labs(x = "x", y = type)
    )
}

#' Likelihood-ratio tests
#'
#' Tests each of several maximum-likelihood fits against the one before it. For a single
#' [regression], it adds the terms one at a time, in the order of the formulas.
#'
#' The fits must be of the same observations, and of each pair one must be a special case of the
#' other. A pair that cannot be nested is refused. If the nesting cannot be confirmed, as between a
#' formula family and another, or the chi-squared distribution does not apply, as when the smaller
#' model lies at the end of a range, the test comes with an `ordlife_warning_nonregular`.
#' [compare_fits()] compares models that are not nested.
#'
#' @param object A fit from [fit_mle()].
#' @param ... More such fits.
#' @return A data frame with a row for each model: its name `model`, its number of free `parameters`
#'   and its `log_likelihood`; then `df`, `statistic` and `p_value` for the test against the row
#'   above.
#' @examples
#' same_shape <- fit_mle(time ~ log(voltage), "weibull", insulating_fluid)
#' anova(same_shape)
#' anova(same_shape, update(same_shape, anc = list(shape = ~ log(voltage))))
#' @importFrom stats anova
#' @export
anova.life_fit <- function(object, ...) {
  fits <- list(object, ...)
  for (fit in fits) {
    if (!inherits(fit, "life_mle")) {
      abort_input(
        "`anova()` takes fits from `fit_mle()` and nothing else, not ", describe_value(fit),
        ". Compare Bayesian fits with `compare_fits()` or `loo::loo()`."
      )
    }
    check_version(fit, "fit")
  }
  if (length(fits) == 1) {
    return(ratio_tests(sequential_fits(object)))
  }
  refuse_other_data(fits)
  for (i in seq_along(fits)[-1]) check_nesting(fits[i - 1:0], i - 1:0)
  ratio_tests(named_by_model(fits))
}

# `fits` is a named list.
ratio_tests <- function(fits) {
  parameters <- vapply(fits, function(fit) length(fit$free), 0L, USE.NAMES = FALSE)
  log_likelihood <- vapply(fits, `[[`, 0, "log_likelihood", USE.NAMES = FALSE)
  df <- c(NA, diff(parameters))
  statistic <- pmax(2 * sign(df) * c(NA, diff(log_likelihood)), 0)
  data.frame(
    model = names(fits), parameters = parameters, log_likelihood = log_likelihood, df = abs(df),
    statistic = statistic, p_value = stats::pchisq(statistic, abs(df), lower.tail = FALSE)
  )
}

# The regression `fit` with the effects of its later terms held at zero, from none of its terms to
# all of them, as a named list.
sequential_fits <- function(fit) {
  formulas <- fit[["regression"]]$formulas
  term <- unlist(lapply(seq_along(formulas), function(i) {
    one <- formulas[[i]]
    labels <- attr(one$terms, "term.labels")[one$assign]
    if (i > 1) labels <- sprintf("%s(%s)", one$parameter, labels)
    # Without an intercept, the first term stands in for the parameter.
    replace(labels, one$assign == 1 & attr(one$terms, "intercept") == 0, NA)
  }))
  term[!effect_names(fit) %in% fit$free] <- NA
  terms <- unique(term[!is.na(term)])
  if (length(terms) == 0) {
    abort_input("This fit has no terms to test. Give `anova()` two or more fits.")
  }
  fits <- lapply_with_progress(seq_along(terms), stage = "Fitting", function(i) {
    later <- effect_names(fit)[term %in% terms[i:length(terms)]]
    update(fit, fixed = c(user_fixed(fit), stats::setNames(double(length(later)), later)))
  })
  stats::setNames(c(fits, list(fit)), c("baseline", paste("+", terms)))
}

# `pair` (list) has two fits of the same data, at the `positions` (numbers) among the arguments.
check_nesting <- function(pair, positions) {
  sizes <- vapply(pair, function(fit) length(fit$free), 0L)
  both <- paste("Fits", positions[1], "and", positions[2])
  small <- pair[[which.min(sizes)]]
  large <- pair[[which.max(sizes)]]
  shortfall <- small$log_likelihood - large$log_likelihood
  if (sizes[1] == sizes[2] || shortfall > 1e-6 + 1e-10 * abs(small$log_likelihood)) {
    abort_input(
      both, " are not nested: ",
      if (sizes[1] == sizes[2]) paste("each has", count_of(sizes[1], "free parameter")),
      if (sizes[1] != sizes[2]) "the one with more parameters has the lower likelihood",
      ". Compare them with `compare_fits()`."
    )
  }
  if (!is_nested(small, large)) {
    warn(
      "nonregular", both, " do not appear to be nested, and unless they are the p-value means ",
      "nothing. `compare_fits()` needs no nesting."
    )
  } else if (is_on_boundary(small, large)) {
    warn(
      "nonregular", both, " differ at the end of a parameter's range, where the statistic is not ",
      "chi-squared. The p-value is only a rough guide."
    )
  }
}

is_on_boundary <- function(small, large) {
  frees <- function(name) any(name %in% setdiff(large$free, small$free))
  (frees("rho") && any(sample_rhos(small$data) %in% 0:1)) || frees(end_parameters(large)) ||
    (large$family$name == "gompertz" && small$family$name == "exponential")
}

# The built-in families that hold each as a special case, with the same default predictor.
wider_families <- list(
  exponential = c("weibull", "gamma", "gompertz", "defective_gompertz", "exp_weibull"),
  weibull = "exp_weibull"
)

# Whether the fit `small` can be shown to be a special case of `large`.
is_nested <- function(small, large) {
  inner <- linear_parts(small)
  outer <- linear_parts(large)
  if (!identical(small$family, large$family)) {
    is_builtin <- is.null(c(small$family$definition, large$family$definition))
    if (!is_builtin || !large$family$name %in% wider_families[[small$family$name]]) {
      return(FALSE)
    }
    names(inner)[names(inner) == default_acts_on(small$family)] <- default_acts_on(large$family)
  }
  same_rho <- "rho" %in% large$free ||
    identical(sample_rhos(small$data), sample_rhos(large$data))
  same_rho && all(mapply(is_spanned, inner, outer[names(inner)]))
}

# For each parameter of `fit`, and for "time" and "hazard": the columns `x` that its free
# coefficients multiply, and the `shift` that the rest add. Rows are in the user's order.
linear_parts <- function(fit) {
  n <- sample_size(fit$data)
  pars <- fit$family$pars
  parts <- lapply(stats::setNames(nm = union(names(pars), c("time", "hazard"))), function(name) {
    shift <- if (name %in% names(fit$fixed) && name %in% names(pars)) {
      value <- fit$fixed[[name]]
      if (pars[[name]] == "real") value else log_odds_in(parameter_range(pars[[name]]), value)
    }
    list(x = matrix(1, n, name %in% intersect(fit$free, names(pars))), shift = rep(sum(shift), n))
  })
  for (predictor in predictors_at(fit[["predictors"]], user_order(fit$data))) {
    name <- c(predictor$parameter, predictor$factor)
    is_free <- predictor$effects %in% fit$free
    held <- predictor$x[, !is_free, drop = FALSE] %*% fit$fixed[predictor$effects[!is_free]]
    parts[[name]] <- list(
      x = cbind(parts[[name]]$x, predictor$x[, is_free, drop = FALSE]),
      shift = parts[[name]]$shift + rowSums(cbind(held, predictor$offset))
    )
  }
  parts
}

# Whether `outer` can take every value that `inner` can. Both come from linear_parts().
is_spanned <- function(inner, outer) {
  wanted <- cbind(inner$x, inner$shift - outer$shift)
  left <- if (ncol(outer$x) > 0) qr.resid(qr(outer$x, tol = 1e-12), wanted) else wanted
  all(colSums(left^2) <= 1e-16 * colSums(wanted^2))
}

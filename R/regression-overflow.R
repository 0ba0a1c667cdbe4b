# A regression's parameters are those at covariates of zero. With a calendar year as a covariate,
# that may be far beyond a double, while their logs and every prediction are sound.

# Past this log a value, or its product with a moderate standard error, overflows or loses digits.
largest_log <- 690
# Past these log odds, a probability cannot be told from 1 to four digits of its complement.
largest_log_odds <- 27

# Whether each free coefficient of `fit` has a log that is more than `limit` (number) from zero, or
# within `spread` (number) standard errors of that.
beyond_double <- function(fit, limit = largest_log, spread = 0) {
  if (!is_regression(fit)) {
    return(logical(length(fit$free)))
  }
  se <- if (is_mle(fit)) fit$link_se else if (spread > 0) link_sd(fit) else 0
  # Any other parameter has a wide interval only because the data say little about it.
  reach <- abs(free_links(fit)) + ifelse(has_formula(fit) & is.finite(se), spread * se, 0)
  on_edge <- fit$free %in% fit$free[fit[["on_edge"]]]
  limits <- c(log = limit, logit = largest_log_odds, identity = Inf)
  unname(reach > limits[link_names(fit)] & !on_edge)
}

# The posterior standard deviations of the links, where the Bayesian `fit` has chains to show them.
link_sd <- function(fit) if (is.null(fit$settings$chains)) 0 else apply(fit$draws, 2, stats::sd)

# Whether each is shown as its log, since it or an end of its interval may overflow.
shown_as_log <- function(fit) beyond_double(fit, spread = 4)

# The names of the rows of a table of the free coefficients of `fit`.
coefficient_labels <- function(fit) {
  ifelse(shown_as_log(fit), paste0(link_names(fit), "(", fit$free, ")"), fit$free)
}

# `what` (string) of the coefficients of `fit` is about to be returned, and those that are `beyond`
# (logical) a double are wrong.
warn_if_beyond_double <- function(fit, what, beyond = shown_as_log(fit)) {
  i <- match(TRUE, beyond)
  if (!is.na(i)) {
    warn(
      "numerical", "At covariates of zero `", fit$free[i], "` is about ",
      if (link_names(fit)[i] == "log") "exp(" else "plogis(",
      format(free_links(fit)[i], digits = 5), "), and a double cannot hold its ", what, ". The ",
      "effects and predictions are sound. Centre the covariates, as in `I(year - 2000)`."
    )
  }
}

# A matrix with a row for each coefficient of `fit` that is shown as its log, which describes that
# log: its estimates, spread, and interval at `level` (number).
log_rows <- function(fit, level = 0.95) {
  logged <- shown_as_log(fit)
  tails <- (1 + c(-level, level)) / 2
  if (is_mle(fit)) {
    link <- free_links(fit)[logged]
    se <- fit$link_se[logged]
    ends <- link + outer(se, stats::qnorm(tails))
    return(cbind(estimate = link, se = se, lower = ends[, 1], upper = ends[, 2]))
  }
  draws <- link_draws(fit, 4000, seed = 1)[, logged, drop = FALSE]
  t(apply(draws, 2, function(link) {
    ends <- stats::quantile(link, tails, names = FALSE)
    c(
      mean = mean(link), median = stats::median(link), sd = stats::sd(link), lower = ends[1],
      upper = ends[2]
    )
  }))
}

# `table` (matrix) has a row for each free coefficient of `fit`. Those beyond a double get the
# figures of their logs, or NA where log_rows() has none.
with_log_rows <- function(table, fit, level = 0.95) {
  logged <- shown_as_log(fit)
  if (any(logged)) {
    rows <- log_rows(fit, level)
    table[logged, ] <- rows[, match(colnames(table), colnames(rows))]
  }
  rownames(table) <- coefficient_labels(fit)
  table
}

describe_log_rows <- function(fit) {
  logged <- fit$free[shown_as_log(fit)]
  if (length(logged) > 0) {
    strwrap(paste0(
      "At covariates of zero ", enumerate(logged), " can pass the range of a double, so the ",
      if (all(link_names(fit)[shown_as_log(fit)] == "log")) "log" else "link", " is shown, ",
      if (is_mle(fit)) "with a Wald interval." else "from draws and with equal tails."
    ))
  }
}

# confint() for the coefficients `parm` (character) of `fit`, with NA for those shown as logs.
held_intervals <- function(fit, parm, ...) {
  ends <- matrix(NA_real_, length(parm), 2)
  is_held <- !parm %in% fit$free[shown_as_log(fit)]
  if (any(is_held)) ends[is_held, ] <- confint(fit, parm[is_held], ...)
  ends
}

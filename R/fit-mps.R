#' Fit by maximum product of spacings, or by minimum distance
#'
#' Two alternatives to [fit_mle()], for any family. `fit_mps()` is as efficient in large simple
#' samples, and has a maximum where a threshold leaves the likelihood unbounded. Minimum distance
#' gives up some efficiency, to fit one part of the distribution or to resist outliers. Neither
#' takes covariates.
#'
#' @section Spacings:
#' With the failures in order, `fit_mps()` maximises the product of the n + 1 spacings
#' `F(x[i]) - F(x[i - 1])`, from 0 to 1. A tie takes the density in place of its spacing.
#'
#' @section Distances:
#' Each is a sum over the failures, in order. For the i-th, write `u` for `F(x)`, `p` for
#' `i / (n + 1)`, and `m` for `(i - 1/2) / n`. The last four differ from the statistics of those
#' names by constants, so that all are zero for a perfect fit.
#'
#' | `criterion` | Name | Term |
#' | --- | --- | --- |
#' | `"ls"` | Least squares | `(u - p)^2` |
#' | `"wls"` | Weighted least squares | `(u - p)^2 * (n + 2) / (p * (1 - p))` |
#' | `"percentile"` | Percentiles | `(x - quantile(p))^2` |
#' | `"cvm"` | Cramer-von Mises | `(u - m)^2` |
#' | `"ad_left"` | Anderson-Darling, left tail | `2 * (m * log(m / u) + u - m)` |
#' | `"ad_right"` | Anderson-Darling, right tail | The same, in `1 - u` and `1 - m` |
#' | `"ad"` | Anderson-Darling | The sum of those two |
#'
#' The percentile estimate is not consistent if the fitted distribution has no variance.
#'
#' @section Other samples:
#' | Sample | Spacings | Distances |
#' | --- | --- | --- |
#' | Right-censored, progressive | Survivors keep their factor `1 - F` | See below |
#' | Left- or interval-censored | Those units keep their probabilities | To Turnbull's estimate |
#' | Left-truncated | Entry times keep their factor | Refused |
#' | Records | Spacings of the cumulative hazard replace the hazards | Refused: not consistent |
#' | Modes of failure | The modes keep their probabilities | Refused |
#'
#' Under right-censoring, `1 - p` is the product of `y / (y + 1)` over the numbers `y` at risk at
#' the failures so far, and the weights of `"wls"` are the inverse variances that go with it. Both
#' are exact under progressive censoring. `m` is the middle of the Kaplan-Meier step. With
#' intervals, each time of inspection has a term too, weighted by the units that it bounds.
#'
#' Ranked sets are pooled and sorted, and compared with the mean of their units' distribution
#' functions, which is F itself if they are balanced. They need a known `rho`, and any censoring at
#' one time. The first failure of a group counts as the smallest of a set. Weights of failures must
#' be whole numbers.
#'
#' Where a parameter moves an end of the support, the support must hold the data, as it must for
#' a likelihood. A warning says when that limits the estimate.
#'
#' @section Intervals:
#' [confint()][confint.life_fit], [predict()][predict.life_fit] and the rest offer both bootstraps,
#' which refit by the same criterion. For a distance the default is `"boot_t"`, studentised by the
#' distance's curvature, and there are no standard errors.
#'
#' For spacings the default is `"wald"`. Standard errors come from the curvature, or for ranked sets
#' from a sandwich that allows for what ranking gains. Units that share a set have none, and get
#' `"boot_t"`. In small samples spacings underestimate a shape, and only `"boot_t"` keeps its level.
#'
#' `logLik()` is the log-likelihood at the estimates, and so is below its maximum.
#'
#' @inheritParams fit_mle
#' @param fixed Named numbers: parameters to hold at known values.
#' @param criterion String: the distance, from the table below.
#' @param ... Not used.
#' @param weights `NULL`, or numbers from zero up, one a row: how many units the row stands for.
#' @return A fit of class `life_mps` or `life_distance`; see [life_fit]. Its field `optimum` has the
#'   log of the product of spacings, or the distance. Where there is no optimum, the error has the
#'   class `ordlife_error_no_mle`.
#' @references Cheng, R. C. H. and Amin, N. A. K. (1983). Estimating parameters in continuous
#'   univariate distributions with a shifted origin. *Journal of the Royal Statistical Society B*,
#'   45, 394-403.
#' @examples
#' fits <- list(
#'   likelihood = fit_mle(appliances, "chen"), spacings = fit_mps(appliances, "chen"),
#'   right_tail = fit_distance(appliances, "chen", "ad_right")
#' )
#' sapply(fits, coef)
#' confint(fits$right_tail, seed = 1)
#' @export
fit_mps <- function(x, family, fixed = NULL, ..., start = NULL, weights = NULL) {
  if (has_named_formula(...) || inherits(x, "formula")) refuse_formula("fit_mps")
  check_no_dots(...)
  spec <- with_criterion(fit_spec(x, family, fixed, weights), "spacings")
  find_optimum(spec, start, "life_mps")
}

#' @rdname fit_mps
#' @export
fit_distance <- function(x, family, criterion = "ad", fixed = NULL, ..., start = NULL,
                         weights = NULL) {
  if (has_named_formula(...) || inherits(x, "formula")) refuse_formula("fit_distance")
  check_no_dots(...)
  spec <- with_criterion(fit_spec(x, family, fixed, weights), check_distance(criterion))
  find_optimum(spec, start, "life_distance")
}

distance_words <- c(
  ls = "least squares", wls = "weighted least squares",
  cvm = "minimum Cramer-von Mises distance", ad = "minimum Anderson-Darling distance",
  ad_right = "minimum right-tail Anderson-Darling distance",
  ad_left = "minimum left-tail Anderson-Darling distance",
  percentile = "least squares of percentiles"
)

check_distance <- function(criterion) check_choice(criterion, "criterion", names(distance_words))

# `name` (string) is the function's.
refuse_formula <- function(name) {
  abort_input(
    "`", name, "()` takes a sample, and no formula: units with different covariates cannot be ",
    "put in one order. Use `fit_mle()`, or fit each group by itself."
  )
}

# `spec` (from model_spec()) with the `criterion` (string): "spacings", or a distance. `parts`
# (list) are those of its sample or design.
with_criterion <- function(spec, criterion, parts = spec$data$parts) {
  if (is_regression(spec)) {
    abort_input(
      "Spacings and distances take no covariates, since units with different covariates cannot ",
      "be put in one order. Use maximum likelihood."
    )
  }
  if ("rho" %in% spec$free) {
    abort_input(
      "Spacings and distances pool the ranked units, and so cannot estimate `rho`. Give its ",
      "value, which maximum likelihood can estimate."
    )
  }
  spec$method <- if (criterion == "spacings") "mps" else "distance"
  spec$criterion <- criterion
  shares_sets <- any(vapply(parts, function(part) anyDuplicated(part[["from_set"]]) > 0, NA))
  spec$has_standard_errors <- criterion == "spacings" && !shares_sets
  spec
}

# The same for a study. The core would refuse each sample of these designs, and so count them all as
# failures.
with_criterion_under <- function(spec, criterion, design) {
  if (design$kind == if (criterion == "spacings") "inspection" else "records") {
    abort_input(
      "The criterion \"", criterion, "\" has no consistent form under this design: ",
      format(design), ". Study that design with `est_mle()`",
      if (criterion != "spacings") " or `est_mps()`", "."
    )
  }
  with_criterion(spec, criterion, list(design))
}

# Whether the frequentist `spec` has Wald's intervals.
has_standard_errors <- function(spec) !isFALSE(spec[["has_standard_errors"]])

refuse_standard_errors <- function(spec) {
  abort_input(
    if (spec$method == "mps") "Spacings of units that share a set have" else "A distance has",
    " no standard errors, and so no Wald interval. Use the bootstrap: \"boot_t\" or \"boot_p\"."
  )
}

# As interval_methods(), for a `spec` with a criterion. Only the studentised bootstrap holds for the
# top of a support, and any other estimate on a bound cannot be studentised.
criterion_intervals <- function(method, parameters, spec) {
  if (is.null(method)) {
    is_top <- parameters %in% support_parameter(spec)
    is_on_bound <- parameters %in% spec$free[spec[["on_data"]] | spec[["on_edge"]]]
    usual <- if (has_standard_errors(spec)) "wald" else "boot_t"
    return(ifelse(is_top, "boot_t", ifelse(is_on_bound, "boot_p", usual)))
  }
  if (identical(method, "wald") && !has_standard_errors(spec)) refuse_standard_errors(spec)
  offered <- c(if (has_standard_errors(spec)) "wald", "boot_p", "boot_t")
  rep(check_choice(method, "method", offered), length(parameters))
}

#' The failures and the time that a test will take
#'
#' Runs a design many times, and gives the expected number of failures and the expected duration.
#' All units, ranked sets and groups of covariates go on test together, at time 0. A test ends by
#' its rule, or sooner if no unit is left.
#'
#' If some units never fail, as under [family_cured()], a test that waits for a failure may never
#' end. Its expected duration is then infinite, however seldom that happens, but `duration` shows
#' this only if it happened in one of the `reps` runs.
#'
#' @param design A [design][life_design] or a [grid][life_design_grid], or a named list of them.
#'   Records are not a life test.
#' @param truth A [life_dist()]; for [design_groups()], a [life_model()]; or a numeric vector of
#'   lifetimes, which are drawn with replacement.
#' @param reps A whole number: how many times to run each test.
#' @inheritParams draw_sample
#' @return A data frame with a row for each `design`: the mean `failures` and `duration`, their
#'   Monte Carlo standard errors `failures_mcse` and `duration_mcse`, and the share of tests that
#'   were `unfinished`.
#' @seealso [design_efficiency()] for the precision that this buys.
#' @examples
#' plan <- c(3, 3, 3, 3, 3)
#' design_cost(
#'   list(
#'     plain = design_progressive(plan),
#'     adaptive = design_progressive(plan, time = 0.3, scheme = "adaptive"),
#'     hybrid = design_progressive(plan, time = 0.6, scheme = "hybrid")
#'   ),
#'   life_dist("weibull", shape = 1.5, scale = 1), seed = 1
#' )
#' @export
design_cost <- function(design, truth, reps = 10000, seed = NULL) {
  designs <- expand_designs(as_designs(design, "design"))
  if (missing(truth)) abort_input("`truth` is missing. Give a `life_dist()`.")
  is_model <- inherits(truth, c("life_dist", "life_model"))
  if (!is_model && !is.numeric(truth)) {
    abort_argument("truth", "a `life_dist()`, a `life_model()` or a numeric vector", truth)
  }
  population <- if (!is_model) finite_spec(list(values = check_values(truth, "truth")))
  settings <- simulation_settings(reps, seed, 1)
  costs <- vapply(designs$designs, FUN.VALUE = double(5), function(design) {
    if ("records" %in% vapply(part_designs(design), `[[`, "", "kind")) {
      abort_input("Records have no failures or duration. Give the design of a life test.")
    }
    core_design_cost(if (is_model) truth_spec(truth, design) else population, design, settings)
  })
  costs[is.nan(costs)] <- NA
  rownames(costs) <- c("failures", "duration", "failures_mcse", "duration_mcse", "unfinished")
  data.frame(designs$labels, t(costs))
}

#' Run a simulation study
#'
#' Draws samples from every truth under every design, applies every estimator to the same samples,
#' and summarises the results with their Monte Carlo standard errors.
#'
#' Each replicate has its own random stream, so the result is identical for any number of threads
#' or workers, and after resuming. Memory does not grow with `reps` unless you `keep` the
#' replicates. To be fast, quadrature here aims at 1e-4 on means and 1e-3 on interval ends.
#' Warnings are counted and not shown: see [study_warnings()].
#'
#' @section Targets:
#' | Entry of `targets` | Estimates |
#' | --- | --- |
#' | `reliability = c(1, 2)`, `mean = TRUE` | That type of [predict()][predict.life_fit] |
#' | `cv = ~ sd() / mean()` | A formula of [derive()], under any name |
#' | `risk = ~ cdf(6, given = 5)` | Likewise, for a unit in service |
#' | `future = c(rank = 1, size = 5)` | A value of [predict_future()] |
#' | `stress_strength = c(s = 1, k = 1)` | [stress_strength()] between two rows of `newdata` |
#' | `stress_strength = list(s = 1, k = 1, stress = d)` | The same, against the [life_dist()] `d` |
#'
#' A formula in coefficients has a true value if they all have one.
#'
#' @section Several sizes:
#' A [grid][life_design_grid] such as `design_srs(c(20, 50, 100))` is run at each of its sizes, and
#' the results have a column `size`. Each size has exactly the results of a study of it alone with
#' the same `seed`. So sizes share random numbers, which smooths a curve but makes its points
#' depend on each other. For independent sizes give a `seed` for each, from the smallest size up.
#'
#' @section A finite population:
#' With real data as the `truth`, units are drawn from it with replacement, as by [draw_sample()].
#' Each estimator needs its own `family`, which is now only a model, so a bias includes its misfit.
#'
#' | Target | True value |
#' | --- | --- |
#' | `mean`, `reliability`, `cdf`, `cumhaz`, `mrl`, `sd()` | The population's own, with divisor N |
#' | `quantile` | The least value with at least that share at or below it |
#' | `future`, `stress_strength` | That of units drawn from the population |
#' | `hazard`, `density`, `entropy()` | None: `NA` |
#' | A parameter | [fit_mle()] of the whole population, with the estimator's `family` and `fixed` |
#'
#' A parameter has no true value if that fit has no maximum. An R function may estimate parameters
#' if the other estimators all fit one model. True values only judge estimates: no fit sees them.
#'
#' With `rank_by`, sets are ranked by that column, and every ranked design's `rho` becomes the
#' population's, as in [draw_sample()]. Estimators take it as known, as they do any design's. If the
#' analyst would not know it, give them `rho = NA` to estimate it, or a number to assume.
#'
#' @section Regressions:
#' The truth is a [life_model()], and each design comes from [design_groups()]. An estimator fits
#' the truth's formulas, unless it has [its own][est_mle]. The targets are its coefficients, and
#' each of `targets` at each row of `newdata`, under labels such as `"quantile(0.1) at temp = 130"`.
#'
#' A coefficient has a true value if the estimator has the truth's family, and its formulas are the
#' truth's with effects only added or only left out. An added effect is truly zero. Compare other
#' models by their `targets`.
#'
#' @section Several machines:
#' If the future package has a plan with several workers, such as `future::plan("multisession")`
#' or a cluster, chunks of replicates run there, each on `threads` threads. A chunk whose worker
#' dies is run again locally, with a warning.
#'
#' An estimator that is an R function takes along the global functions and variables that its code
#' names, and those that they name in turn, and the attached packages that they use. Those packages
#' must be installed on the workers. An object whose name is only put together at run time, as in
#' `get(paste0("fit_", kind))`, is not found.
#'
#' @section Checkpoints:
#' With `checkpoint`, progress is saved every few seconds, and the file is replaced atomically. The
#' same call resumes from it. A file that belongs to another study is refused and left alone. A
#' study that began with `"mcmc"` as the default method, as up to ordlife 0.3.0, goes on with it.
#' One without groups that began up to 0.4.0 keeps Wald's intervals for its `targets`.
#'
#' @param truth A [life_dist()], a [life_model()] or a population, or a named list of them. A
#'   population is a numeric vector, or a data frame with one row a unit.
#' @param designs A [design][life_design] or a [grid][life_design_grid], or a named list of them.
#' @param estimators An [estimator][est_mle] or an R function, or a named list of them.
#' @param reps Whole number: replicates of each truth, design and size.
#' @param seed Whole number, or `NULL` to take one from the checkpoint or from R's random stream.
#'   With a grid it may have one entry for each size.
#' @param threads Whole number.
#' @param targets A named list of what to estimate besides the free parameters. See below.
#' @param keep Flag: whether to keep every replicate's results, for
#'   [as.data.frame()][summary.life_study].
#' @param checkpoint String: the path of a file, or `NULL`.
#' @param progress Flag: whether to show a progress bar with the time left.
#' @param newdata `NULL`, or for a regression a data frame: the covariates at which to estimate
#'   `targets`.
#' @param value,rank_by For a data frame as the `truth`, strings: the column to measure, and any by
#'   which sets are ranked.
#' @return An object of class `life_study`; see [summary.life_study()].
#' @examples
#' study <- run_study(
#'   truth = life_dist("chen", beta = 0.5, lambda = 0.5),
#'   designs = list(srs = design_srs(7), rss = design_rss(7)),
#'   estimators = list(mle = est_mle()),
#'   targets = list(reliability = 1), reps = 1000, seed = 1
#' )
#' study
#'
#' run_study(
#'   trees, list(srs = design_srs(c(6, 12)), rss = design_rss(3, cycles = c(2, 4))),
#'   est_mle(family = "lognormal"),
#'   targets = list(mean = TRUE), reps = 200, seed = 1, value = "Volume", rank_by = "Girth"
#' )
#'
#' run_study(
#'   life_model("weibull", ~ load, coef = c(shape = 2, scale = 100, load = -0.5)),
#'   design_groups(design_censored(10, failures = 7), data.frame(load = 1:3)), est_mle(),
#'   targets = list(quantile = 0.1), newdata = data.frame(load = 0), reps = 200, seed = 1
#' )
#' @export
run_study <- function(truth, designs, estimators, reps = 1000, seed = NULL, threads = 2,
                      targets = NULL, keep = FALSE, checkpoint = NULL,
                      progress = getOption("ordlife.progress", interactive()), newdata = NULL,
                      value = NULL, rank_by = NULL) {
  saved <- if (!is.null(checkpoint)) read_checkpoint(checkpoint)
  study <- list(
    truths = as_truths(truth, value, rank_by), designs = as_designs(designs),
    estimators = as_estimators(estimators), targets = NULL,
    reps = check_count(reps, "reps", max = limits$replicates), seed = saved$study$seed,
    keep = check_flag(keep, "keep")
  )
  if (!is.null(seed) || is.null(saved)) study$seed <- check_seeds(seed, study$designs)
  study["targets"] <- list(check_targets(targets, study_coefficients(study)))
  threads <- check_count(threads, "threads", max = limits$threads)
  if (!is.null(newdata)) study <- with_newdata(study, newdata)
  check_target_rows(study$targets, study[["newdata"]])
  scenarios <- plan_scenarios(study, study_defaults(saved))
  version <- study_version(study, scenarios)
  if (any(vapply(study$designs, is_grouped, NA))) study$predictors <- scenario_predictors(scenarios)
  columns <- c("estimator", "loss", "interval", "target", "truth")
  rows <- do.call(rbind, lapply(scenarios, labelled_rows, columns))
  if (keep && nrow(rows) * as.double(study$reps) > limits$sample_size) {
    abort_input(
      "`keep = TRUE` would keep ", format_count(nrow(rows) * as.double(study$reps)),
      " results, and the limit is ", format_count(limits$sample_size), ". Use fewer `reps`."
    )
  }
  state <- if (is.null(saved)) new_study_state(scenarios) else resume(saved, study, checkpoint)
  observers <- c(
    if (!is.null(checkpoint)) {
      checkpoint_writer(checkpoint, study, checkpoint_version(version, scenarios))
    },
    if (check_flag(progress, "progress")) progress_bar(state, study$reps)
  )
  # A slow chunk shows progress of its own, unless none is wanted.
  before <- options(ordlife.progress = progress)
  on.exit(options(before))
  state <- run_chunks(scenarios, state, study, threads, observers)

  study$rows <- rows
  study$tallies <- do.call(cbind, state$tallies)
  study$batches <- do.call(cbind, state$batches)
  study$conditions <- log_table(state$logs, scenarios)
  study$uncounted <- state$uncounted
  if (keep) study$outcomes <- lapply(state$outcomes, function(chunks) do.call(cbind, chunks))
  new_object(study, "life_study", version)
}

# `seed` is the user's, for `designs` (list of designs and grids).
check_seeds <- function(seed, designs) {
  sizes <- unique(expand_designs(designs)$labels[["size"]])
  if (length(seed) < 2 || length(sizes) < 2) {
    return(resolve_seed(seed))
  }
  seed <- check_counts(seed, "seed", min = -.Machine$integer.max, item = "size")
  as.integer(check_length(seed, "seed", length(sizes), "size", recycle = TRUE))
}

with_newdata <- function(study, newdata) {
  if (!any(vapply(study$designs, is_grouped, NA))) {
    abort_input("`newdata` holds covariates, and no design has any. Use `design_groups()`.")
  }
  study$newdata <- check_covariate_table(newdata, "newdata")
  study$targets <- place_targets(study$targets, study$newdata)
  study
}

#' Draw a replicate again
#'
#' Gives the very sample that a study's estimators saw, for instance to look at one that failed.
#'
#' @param study The result of [run_study()].
#' @param replicate Whole number.
#' @param design,truth The name (string) or position (number) of the design and of the truth.
#' @param size Whole number: which size of a [grid][life_design_grid].
#' @return A sample, with its covariates if the design has groups.
#' @examples
#' study <- run_study(
#'   life_dist("weibull", shape = 1, scale = 1), design_censored(5, time = 0.5), est_mle(),
#'   reps = 100, seed = 1
#' )
#' failures <- study_failures(study)
#' failures
#' study_sample(study, failures$first[1])
#' @export
study_sample <- function(study, replicate, design = 1, truth = 1, size = NULL) {
  study <- check_study(study)
  design <- check_position(design, "design", names(study$designs))
  truth <- check_position(truth, "truth", names(study$truths))
  replicate <- check_count(replicate, "replicate", max = study$reps)
  cells <- study_cells(study)
  own <- which(vapply(cells, function(cell) all(cell$stream[-1] == c(truth, design)), NA))
  scenario <- own[size_position(size, study$designs[[design]])]
  cell <- cells[[scenario]]
  source <- study$truths[[truth]]
  spec <- if (inherits(source, "life_model")) {
    known_model_spec(source, study$predictors[[scenario]]$truth)
  } else {
    truth_spec(source, cell$design)
  }
  draw_from_spec(cell$design, spec, cell$stream, replicate)[[1]]
}

# The position of the user's `size` among those of `design`, which may be a grid.
size_position <- function(size, design) {
  if (is.null(size) && length(sized_designs(design)) == 1) {
    return(1)
  }
  sizes <- grid_sizes(design)
  requirement <- paste("a size of this design:", enumerate(format_count(sizes), "", "or"))
  match(check_number(size, "size", requirement, function(n) n %in% sizes), sizes)
}

check_study <- function(study, name = "study") {
  check_version(check_class(study, name, "life_study", "`run_study()`"), "study")
}

# `value` is one of `choices` (character), or its position.
check_position <- function(value, name, choices) {
  if (is.numeric(value)) {
    return(check_count(value, name, max = length(choices)))
  }
  match(check_choice(value, name, choices), choices)
}

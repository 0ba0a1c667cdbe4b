#' Stress against strength
#'
#' Estimates the chance that a strength exceeds a stress, or that at least `s` of `k` independent
#' strengths exceed one common stress.
#'
#' The strength and the stress may come from two independent samples, of any designs and families.
#' The interval then carries the uncertainty of both. Either may be a known distribution instead. To
#' share parameters, such as a shape, fit one [regression] with a term for the group, and give the
#' two groups in `newdata`. That is also how [run_study()] studies it.
#'
#' Two fits must both be by maximum likelihood, or both Bayesian by any methods. The `"wald"` (the
#' default) and `"boot_t"` intervals are symmetric in the log odds. `"profile"` inverts the
#' likelihood-ratio test in both samples at once. The bootstrap redraws each sample through its own
#' design; in small samples `"boot_p"` is too hopeful.
#'
#' The chance is integrated together with its complement, so it keeps its digits near 0 and 1. Two
#' posteriors are combined on a lattice of 32,762 points, which uses no random numbers. Means are
#' then good to about 1e-5, and an interval's ends to about 1e-3 of its width, unless a fit's own
#' draws are rougher. With an E-Bayes fit in a pair, the loss is applied to the posterior that is
#' averaged over the hyperprior; under squared error that is the E-Bayes estimate.
#'
#' @inheritParams predict.life_fit
#' @param strength,stress A fit, a [life_dist()] or a [life_model()] each. Without `stress`, both
#'   come from the regression in `strength`.
#' @param s,k Whole numbers, recycled to a common length: `s` of the `k` strengths must hold.
#' @param newdata For regressions, a data frame of two rows: the covariates of the strength, and
#'   then those of the stress. With two fits, one row may serve both.
#' @return A data frame with the columns `s`, `k`, `estimate`, `lower` and `upper`, and with `loss`
#'   and `median` as in [predict()][predict.life_fit].
#' @examples
#' strength <- fit_mle(window_glass, "weibull")
#' load <- c(14.2, 17.5, 12.9, 21.3, 16.1, 18.8, 15.4, 19.6)
#' stress_strength(strength, fit_mle(load, "lognormal"), method = "profile", side = "lower")
#' stress_strength(strength, life_dist("normal", mean = 20, sd = 3), s = 1:3, k = 3)
#'
#' # With a common shape.
#' roles <- data.frame(role = c("strength", "stress"))
#' both <- data.frame(x = c(window_glass, load), role = rep(roles$role, c(31, 8)))
#' stress_strength(fit_mle(x ~ role, "weibull", both), newdata = roles)
#'
#' # What ranked sets gain.
#' run_study(
#'   life_model("weibull", ~ role, coef = c(shape = 2, scale = 3, rolestress = -0.5)),
#'   list(srs = design_groups(design_srs(9), roles), rss = design_groups(design_rss(3, 3), roles)),
#'   est_mle(interval = "wald"),
#'   targets = list(stress_strength = c(s = 2, k = 4)), newdata = roles, reps = 200, seed = 1
#' )
#' @export
stress_strength <- function(strength, stress = NULL, s = 1, k = 1, level = 0.95,
                            loss = loss_squared(), method = NULL, side = "both", newdata = NULL,
                            reps = 2000, seed = NULL, threads = 2) {
  rows <- check_systems(s, k)
  level <- check_level(level)
  side <- check_side(side)
  fits <- contending_fits(strength, stress, newdata)
  places <- contending_places(fits, newdata)
  interval <- setdiff(vapply(fits, quantity_interval, "", method = method), "none")
  # Their defaults differ if only one fit has standard errors.
  if (length(interval) != 1) interval <- if (length(interval) == 0) "none" else "boot_t"
  if (startsWith(interval, "boot")) seed <- resolve_seed(seed)
  is_known <- vapply(fits, `[[`, "", "method") == "known"
  fits[!is_known] <- lapply(fits[!is_known], with_simulation, interval, reps, seed, threads)
  questions <- function(rows, losses) {
    questions <- new_questions("stress_strength", 1, losses, interval, level, rows$s, rows$k, side)
    c(questions, places, list(details = list(list())))
  }
  core <- function(fit, questions) {
    if (length(fits) == 1) {
      return(core_answer(fit, questions))
    }
    core_stress_strength(fits$strength, fits$stress, questions)
  }
  fit <- fits[[which.min(is_known)]]
  answer_table(fit, rows, loss, system_labels(rows), questions, NULL, answer_columns(fit), core)
}

# `s` and `k` (numeric) as a data frame.
check_systems <- function(s, k) {
  list2DF(check_r_of_n(list(s = s, k = k), limits$set_size, "system"))
}

# `systems` come from check_systems().
system_labels <- function(systems) {
  counts <- ifelse(systems$k == 1, "", sprintf("(%.0f of %.0f)", systems$s, systems$k))
  paste0("stress_strength", counts)
}

# The arguments of stress_strength() as a named list of two fits, or of one regression.
contending_fits <- function(strength, stress, newdata) {
  fits <- list(strength = fit_to_ask(strength, newdata, "strength"))
  # One regression given twice is not two independent samples.
  if (is_regression(fits$strength) && (is.null(stress) || identical(strength, stress))) {
    return(fits)
  }
  if (is.null(stress)) {
    abort_input("`stress` is missing. Give its fit or a `life_dist()`, or fit one regression.")
  }
  fits$stress <- fit_to_ask(stress, newdata, "stress")
  if (any(vapply(fits, is_frequentist, NA)) && any(vapply(fits, is_bayesian, NA))) {
    abort_input(
      "One fit is frequentist and the other is Bayesian, so no interval would hold for both. Fit ",
      "both with `fit_mle()`, or both with `fit_bayes()`."
    )
  }
  units <- unlist(lapply(fits, function(fit) sample_unit(fit$data)))
  if (length(unique(units)) > 1) {
    abort_input(
      "`strength` is in ", units[1], " and `stress` in ", units[2], ". Fit both in the same unit."
    )
  }
  fits
}

# The fields of the questions that place `fits` (from contending_fits()) at `newdata`.
contending_places <- function(fits, newdata) {
  if (!any(vapply(fits, is_regression, NA))) {
    if (!is.null(newdata)) abort_input("`newdata` holds covariates, and neither fit has any.")
    return(list())
  }
  check_contending_rows(newdata, may_share = length(fits) == 2)
  if (length(fits) == 1) {
    return(list(places = new_predictors(fits$strength, newdata)))
  }
  at_row <- function(fit, row) {
    if (is_regression(fit)) new_predictors(fit, table_rows(newdata, row))
  }
  list(places = at_row(fits$strength, 1), stress_places = at_row(fits$stress, nrow(newdata)))
}

# `may_share` (flag) says that one row of `newdata` may serve both.
check_contending_rows <- function(newdata, may_share = FALSE) {
  if (!is.null(newdata) && !is.data.frame(newdata)) {
    abort_argument("newdata", "a data frame", newdata)
  }
  if (!NROW(newdata) %in% c(2, if (may_share) 1)) {
    abort_input(
      "For stress against strength `newdata` needs two rows: the covariates of the strength, and ",
      "then those of the stress. It has ", NROW(newdata), "."
    )
  }
}

#' Posterior draws for other packages
#'
#' Draws in the forms that bayesplot (`as.array()`), posterior and coda take, or as a matrix or a
#' data frame, and leave-one-out cross-validation with loo.
#'
#' A fit with chains gives its own draws. Any other Bayesian fit gives one chain, resampled from
#' importance draws: its own, or for quadrature and Lindley's expansion 25 new ones for each draw
#' asked for. An E-Bayes fit has no single posterior, and is refused, as is `fit_mle()`'s.
#'
#' `as.matrix()`, `as.data.frame()` and `coda::as.mcmc()` have a column for each parameter, and one
#' chain after another. For diagnostics that compare chains, use `coda::as.mcmc.list()`.
#'
#' `loo()` needs independent observations, so it refuses records and progressively censored
#' samples. It records a hash of the observations, so that `loo::loo_compare()` warns if they
#' differ between fits. With `weights`, which must be whole numbers, one unit is left out at a time,
#' and a row has as many pointwise results as it has units.
#'
#' @param x A fit from [fit_bayes()].
#' @param draws Whole number: how many draws to resample, for a fit without chains.
#' @param seed Whole number, or `NULL` to take one from R's random stream.
#' @param row.names `NULL`, or a character vector of row names.
#' @param optional Not used.
#' @param ... For `loo()`, further arguments of `loo::loo()`. Not used by `as.data.frame()`, and
#'   otherwise passed to `as.array()`.
#' @return `as.array()` gives iterations by chains by parameters; the others give their package's
#'   own class.
#' @examples
#' draws <- as.array(fit_bayes(appliances, "chen"), seed = 1)
#' cor(draws[, 1, ])
#' @export
as.array.life_bayes <- function(x, draws = 4000, seed = NULL, ...) {
  check_no_dots(...)
  link <- link_draws(as_fit(x, "x"), draws, seed)
  warn_if_beyond_double(x, "draws")
  chains <- max(1, x$settings$chains)
  array(
    links_to_values(link, x), c(nrow(link) / chains, chains, ncol(link)),
    list(iteration = NULL, chain = NULL, parameter = x$free)
  )
}

#' @export
as.array.life_fit <- function(x, ...) {
  abort_input(
    "A fit that is not Bayesian has no draws. For a table of its estimates use ",
    "`summary(fit)$coefficients`, for its sample `fit$data`, and for draws `fit_bayes()`."
  )
}

#' @rdname as.array.life_bayes
#' @export
as.matrix.life_fit <- function(x, ...) {
  draws <- as.array(x, ...)
  matrix(draws, ncol = length(x$free), dimnames = list(NULL, x$free))
}

#' @rdname as.array.life_bayes
#' @export
as.data.frame.life_fit <- function(x, row.names = NULL, optional = FALSE, draws = 4000,
                                   seed = NULL, ...) {
  as.data.frame(as.matrix(x, draws = draws, seed = seed), row.names)
}

# Equally weighted draws on the link scale, one chain after another.
link_draws <- function(fit, draws, seed) {
  if (fit$method == "ebayes") abort_input("An E-Bayes fit has no draws. Use `fit_bayes()`.")
  if (!is.null(fit$settings$chains)) {
    return(fit$draws)
  }
  draws <- check_count(draws, "draws", max = limits$draws / 25)
  with_local_seed(seed, {
    if (fit$method != "importance") fit <- importance_fit(fit, max(25 * draws, 20000))
    fit$draws[sample.int(nrow(fit$draws), draws, TRUE, exp(fit$log_weight)), , drop = FALSE]
  })
}

# `fit` again, from `draws` (number) importance draws. The user chose no such method, so the advice
# in its warnings would not apply.
importance_fit <- function(fit, draws) {
  withCallingHandlers(
    update(fit, method = "importance", draws = draws),
    ordlife_warning_accuracy = function(warning) {
      warn(
        "accuracy", "The importance draws that are resampled represent this posterior poorly. ",
        "Take more `draws`, or those of `update(fit, method = \"mcmc\")`."
      )
      invokeRestart("muffleWarning")
    }
  )
}

#' @rdname as.array.life_bayes
#' @exportS3Method posterior::as_draws
as_draws.life_bayes <- function(x, ...) posterior::as_draws_array(as.array(x, ...))

#' @rdname as.array.life_bayes
#' @exportS3Method coda::as.mcmc.list
as.mcmc.list.life_bayes <- function(x, ...) {
  draws <- as.array(x, ...)
  coda::mcmc.list(lapply(seq_len(ncol(draws)), function(chain) {
    values <- matrix(draws[, chain, ], nrow(draws), dimnames = list(NULL, x$free))
    coda::mcmc(values, thin = max(1, x$settings$thin))
  }))
}

#' @rdname as.array.life_bayes
#' @exportS3Method coda::as.mcmc
as.mcmc.life_fit <- function(x, ...) coda::mcmc(as.matrix(x, ...), thin = max(1, x$settings$thin))

#' @rdname as.array.life_bayes
#' @exportS3Method loo::loo
loo.life_bayes <- function(x, draws = 4000, seed = NULL, ...) {
  fit <- as_fit(x, "x")
  if (any(vapply(fit$data$parts, has_related_rows, NA))) {
    abort_input(
      "Records, progressively censored failures and units from one set depend on each other, so ",
      "none can be left out. Compare models with `compare_fits()`."
    )
  }
  counts <- row_counts(fit$data)
  refuse_entries(
    counts != round(counts), counts, "weights", "whole numbers for a unit to be left out", "row"
  )
  link <- link_draws(fit, draws, seed)
  # The units of a row share their results, unless the smoothed weights of each are to be kept.
  by_unit <- isTRUE(list(...)[["save_psis"]])
  check_loo_size(nobs(fit), nrow(link) * as.double(if (by_unit) nobs(fit) else length(counts)))
  units <- rep(user_order(fit$data), in_user_order(counts, fit$data))
  columns <- if (by_unit) units else unique(units)
  pointwise <- row_log_likelihoods(fit, link)[, columns, drop = FALSE]
  chains <- max(1, fit$settings$chains)
  chain <- rep(seq_len(chains), each = nrow(link) / chains)
  efficiency <- loo::relative_eff(exp(pointwise), chain)
  # A unit that is censored at 0 has a likelihood of 1 in every draw, and loo takes equal weights
  # for a failure. A spread far below any digit shown lets it see that they are harmless.
  is_certain <- colSums(pointwise != 0) == 0
  pointwise[, is_certain] <- 1e-12 * seq(-1, 1, length.out = nrow(link))
  result <- loo::loo(pointwise, r_eff = replace(efficiency, is_certain, 1), ...)
  if (length(units) > length(columns)) result <- repeat_loo_rows(result, match(units, columns))
  structure(result, yhash = observations_hash(fit$data, units))
}

# `units` and `terms` (numbers) count the pointwise results and the log-likelihoods behind them.
check_loo_size <- function(units, terms) {
  if (units > limits$sample_size) {
    abort_input(
      "`loo()` keeps a result for each unit, and takes at most ", format_count(limits$sample_size),
      ". Compare models with `compare_fits()`."
    )
  }
  if (terms > 10 * limits$draws) {
    abort_input(
      "`loo()` is limited to ", format_count(10 * limits$draws), " draws times observations."
    )
  }
}

# `result`, from loo::loo(), as if its observations had been those at `rows` (numbers).
repeat_loo_rows <- function(result, rows) {
  # loo warns of any use of the totals that it keeps under their old names.
  fields <- unclass(result)
  fields$pointwise <- fields$pointwise[rows, , drop = FALSE]
  fields$diagnostics <- lapply(fields$diagnostics, `[`, rows)
  for (name in rownames(fields$estimates)) {
    values <- fields$pointwise[, name]
    totals <- c(sum(values), sqrt(length(values) * stats::var(values)))
    fields$estimates[name, ] <- totals
    if (name %in% names(fields)) fields[paste0(c("", "se_"), name)] <- as.list(totals)
  }
  attr(fields, "dims")[2] <- length(rows)
  structure(fields, class = class(result))
}

# The log-likelihood of one unit of each row of `fit`, in columns, at each row of `link` (matrix).
row_log_likelihoods <- function(fit, link) {
  units <- single_units(fit$data)
  predictors <- fit[["predictors"]]
  columns <- lapply_with_progress(seq_along(units), stage = "Leaving out", function(i) {
    fit$data <- units[[i]]
    fit$predictors <- predictors_at(predictors, i)
    core_log_likelihood(fit, link)
  })
  do.call(cbind, columns)
}

# The MD5 sum of the bounds and entry time of the `rows` (numbers) of `data` (a sample). It does not
# depend on the form in which they came, nor on ranks, which belong to the model as covariates do.
observations_hash <- function(data, rows) {
  numbers <- lapply(data$parts, function(part) {
    if (part$kind != "censored") {
      return(rbind(part$x, replace(part$x, part[["status"]] == 0, Inf), -Inf))
    }
    entry <- if (is.null(part[["entry"]])) -Inf else ifelse(is_truncated(part), part$entry, -Inf)
    rbind(part$lower, part$upper, entry)
  })
  path <- tempfile()
  on.exit(unlink(path))
  writeBin(as.vector(do.call(cbind, numbers)[, rows]), path, endian = "little")
  unname(tools::md5sum(path))
}

# One unit of each row of `data`, as a sample of its own.
single_units <- function(data) {
  unlist(recursive = FALSE, lapply(data$parts, function(part) {
    part[c("failures", "time", "count")] <- NULL
    lapply(seq_len(part_size(part)), function(i) new_life_data(list(part_rows(part, i))))
  }))
}

#' Draw a sample
#'
#' Carries out a design on a known distribution or on a finite population.
#'
#' # Ranking a finite population
#' With `rank_by`, sets are ranked by that column, with ties broken at random, and the design's
#' `rho` plays no part. The sample's `rho` is then the whole population's: the correlation between
#' the normal scores of the two columns. Without `rank_by`, sets are ranked by the values' normal
#' scores, blurred with noise to match the design's `rho`, which the sample carries.
#'
#' # Records of a finite population
#' The series is the population in random order, whatever `replace` is. N values hold only about
#' `k * log(N)` records, and a series with too few is an error. `within` needs a distribution.
#' Each series of a record ranked set is the whole population, in an order of its own.
#'
#' # Units that never fail
#' Under a family such as [family_cured()], a stop at a time censors them. A test that would wait
#' for one to fail is an `ordlife_error_input`, and a counted failure in a study or a bootstrap.
#'
#' @param design A design, such as [design_rss()] makes.
#' @param from A distribution made by [life_dist()]; for [design_groups()], a [life_model()]; or a
#'   population: a numeric vector or a data frame with one row a unit.
#' @param seed `NULL` to follow [set.seed()], or a whole number, which leaves R's random stream
#'   untouched.
#' @param value For a data frame, a string: the column to measure. Not needed if there is only one.
#' @param rank_by For a data frame and a ranked set design, `NULL` or a string: the column to rank
#'   by. It is numeric or an ordered factor, and rises with the value.
#' @param replace For a population, a flag. `TRUE` draws every unit independently, as the
#'   likelihood assumes. `FALSE` uses no unit twice, whether measured or only ranked.
#' @return A sample of class [life_data]. From [design_groups()] it has a part for each group, and
#'   keeps the covariates.
#' @examples
#' draw_sample(design_rss(3, cycles = 2), appliances, seed = 1)
#'
#' # Girth is quick to judge; volume is not
#' draw_sample(design_rss(3, cycles = 2), trees, value = "Volume", rank_by = "Girth", seed = 1)
#' @export
draw_sample <- function(design, from, seed = NULL, value = NULL, rank_by = NULL, replace = TRUE) {
  design <- check_design(design)
  replace <- check_flag(replace, "replace")
  if (!is.data.frame(from) && !is.null(c(value, rank_by))) {
    abort_input("`value` and `rank_by` name columns, but `from` is not a data frame.")
  }
  if (inherits(from, c("life_dist", "life_model"))) {
    if (!replace) abort_input("`replace` is only for a finite population. Leave it out.")
    return(draw_replicates(design, from, resolve_seed(seed), 1)[[1]])
  }
  if (is_grouped(design)) {
    abort_argument("from", "a `life_model()` or a `life_dist()` for a design with groups", from)
  }
  draw_from_population(design, from, seed, value, rank_by, replace)
}

draw_from_population <- function(design, from, seed, value, rank_by, replace) {
  if (!is.null(rank_by) && design$kind != "rss") {
    abort_input("`rank_by` is only for a ranked set design. Leave it out.")
  }
  population <- as_population(from, value, rank_by, replace)
  with_local_seed(seed, switch(design$kind,
    srs = srs_data(draw_values(population, design$n)),
    rss = draw_ranked_sets(design, population),
    records = draw_population_records(design, population$values),
    progressive = draw_progressive_test(design, population),
    censored = stop_test(design, draw_values(population, design$n)),
    inspection = inspect_test(design, draw_values(population, design$n))
  ))
}

# The list `values`, `ranking` (NULL without `rank_by`) and `replace`.
as_population <- function(from, value, rank_by, replace) {
  if (!is.data.frame(from)) {
    if (!is.atomic(from)) {
      abort_argument("from", "a `life_dist()`, a numeric vector or a data frame", from)
    }
    return(list(values = check_values(from, "from"), replace = replace))
  }
  if (is.null(value) && ncol(from) == 1) value <- names(from)
  values <- check_values(from[[check_choice(value, "value", names(from))]], value, "row")
  ranking <- NULL
  if (!is.null(rank_by)) {
    ranking <- from[[check_choice(rank_by, "rank_by", names(from))]]
    ranking <- check_values(if (is.ordered(ranking)) unclass(ranking) else ranking, rank_by, "row")
  }
  list(values = values, ranking = ranking, replace = replace)
}

# The positions of `n` (number) units, in random order.
draw_units <- function(population, n) {
  size <- length(population$values)
  if (n > limits$sample_size) {
    abort_input(
      "This design handles ", count_of(n, "unit"), ", and at most ",
      format_count(limits$sample_size), " can be drawn from a finite population."
    )
  }
  if (!population$replace && n > size) {
    abort_input(
      "This design handles ", count_of(n, "unit"), ", but the population has ", format_count(size),
      ". Use a smaller design or `replace = TRUE`."
    )
  }
  sample.int(size, n, population$replace)
}

draw_values <- function(population, n) population$values[draw_units(population, n)]

draw_ranked_sets <- function(design, population) {
  set <- if (is.null(design[["from_set"]])) seq_along(design$rank) else design$from_set
  sizes <- design$set_size[!duplicated(set)]
  stages <- max(1, design[["stages"]])
  units <- draw_units(population, sum(sizes^stages))
  rho <- design$rho
  if (!is.null(population$ranking)) {
    rho <- population_rho(population$values, population$ranking)
    judged <- population$ranking[units]
  } else if (rho < 1) {
    noise <- stats::rnorm(length(units), sd = sqrt(1 - rho^2))
    judged <- rho * normal_scores(population$values)[units] + noise
  } else {
    judged <- population$values[units]
  }
  # Tied units stay in the order drawn, which is random.
  candidates <- seq_along(units)
  if (stages == 2) {
    judged <- rank(judged, ties.method = "random") # The same order must hold in both stages.
    first_sizes <- rep(sizes, sizes)
    candidates <- pick_ranks(judged, first_sizes, seq_along(first_sizes), sequence(sizes))
  }
  measured <- candidates[pick_ranks(judged[candidates], sizes, set, design$rank)]
  ranked_sample(design, population$values[units[measured]], rho)
}

# The position in `judged` of the unit with each `rank` in each `set`, where the sets follow one
# another and have these `sizes`. All are numeric.
pick_ranks <- function(judged, sizes, set, rank) {
  order(rep(seq_along(sizes), sizes), judged)[(cumsum(sizes) - sizes)[set] + rank]
}

# What a ranked `design` sees of the `lives` (numeric) that it measures, at a `rho` (number).
ranked_sample <- function(design, lives, rho) {
  end <- min(design[["time"]], Inf)
  part <- rss_data(pmin(lives, end), design$rank, design$set_size, rho, lives <= end)$parts[[1]]
  new_life_data(list(c(part, design[intersect(c("from_set", "stages", "time"), names(design))])))
}

# Tied `values` (numeric) share the mean of their scores.
normal_scores <- function(values) {
  scores <- stats::qnorm(stats::ppoints(length(values)))[rank(values, ties.method = "first")]
  if (anyDuplicated(values)) stats::ave(scores, match(values, values)) else scores
}

# The Gaussian-copula correlation between `values` and `ranking` (numeric) with its ties broken at
# random. Breaking ties adds variance but no covariance, so a coarse ranking earns a lower rho.
population_rho <- function(values, ranking) {
  if (!is.unsorted(values[order(ranking, -values)])) {
    return(1)
  }
  scores <- normal_scores(values)
  untied <- normal_scores(seq_along(values))
  rho <- sum(scores * normal_scores(ranking)) / sqrt(sum(scores^2) * sum(untied^2))
  # A useless ranking is as likely to fall just below zero as just above it.
  if (rho < -min(3 / sqrt(length(values)), 0.5)) {
    abort_input(
      "`rank_by` must rise with the value, but their correlation is ", format(rho, digits = 2),
      ". Rank by the column's negative."
    )
  }
  min(max(rho, 0), 1)
}

draw_population_records <- function(design, values) {
  if (!is.null(design$within)) {
    abort_input(
      "A design with `within` can be drawn only from a `life_dist()`. For the records of a series ",
      "from this population, use `extract_records(sample(from, ", design$within, "))`."
    )
  }
  if (is.null(design[["index"]])) {
    return(record_data(first_records(design, values, design$m), design$type, design$k))
  }
  x <- vapply(design$index, function(index) first_records(design, values, index)[index], 0)
  record_data(x, design$type, design$k, series = design$series, index = design$index)
}

# The first `m` (number) records of the `values` (numeric) in random order.
first_records <- function(design, values, m) {
  series <- values[sample.int(length(values))]
  records <- if (design$k <= length(series)) {
    extract_records(series, design$type, design$k)$parts[[1]]$x
  }
  if (length(records) < m) {
    abort_input(
      "The population of ", count_of(length(values), "value"), " ran out after ",
      count_of(length(records), "record"), ", and the design needs ", format_count(m),
      ". Ask for fewer, or draw from a `life_dist()`."
    )
  }
  records[seq_len(m)]
}

draw_progressive_test <- function(design, population) {
  group_size <- max(1, design[["group_size"]])
  lives <- draw_values(population, group_size * (length(design$removed) + sum(design$removed)))
  if (group_size > 1) lives <- apply(matrix(lives, group_size), 2, min)
  failures <- progressive_failures(lives, design$removed, progressive_clock(design)$withdrawals_end)
  run_by_design(design, failures[seq_len(count_seen_failures(design, failures))])
}

# The planned failures among `lives`, if `removed` (both numeric) are withdrawn at each until the
# time `withdrawals_end` (number).
progressive_failures <- function(lives, removed, withdrawals_end) {
  failures <- numeric(length(removed))
  failed <- logical(length(lives))
  # Survivors are withdrawn in the order drawn, which is random; none up to `gone` is still on test.
  gone <- 0
  i <- 0
  for (unit in order(lives, stats::runif(length(lives)))) {
    if (unit <= gone) next
    i <- i + 1
    failures[i] <- lives[unit]
    failed[unit] <- TRUE
    if (i == length(removed)) break
    for (withdrawal in seq_len(removed[i] * (failures[i] <= withdrawals_end))) {
      gone <- gone + 1
      while (failed[gone]) gone <- gone + 1
    }
  }
  failures
}

# How many of the rising `lives` (numeric) end in a failure that a censored `design` sees.
count_failures <- function(design, lives) {
  counts <- c(min(design$failures, design$n), sum(lives <= min(design$time, Inf)))
  if (is.null(design[["stop"]])) min(counts) else max(counts)
}

# What a censored `design` sees of `lives` (numeric).
stop_test <- function(design, lives) {
  lives <- sort(lives)
  ends <- c(design$time, lives[min(design$failures, design$n)])
  end <- if (is.null(design[["stop"]])) min(ends) else max(ends)
  failed <- seq_along(lives) <= count_failures(design, lives)
  part <- list(
    kind = "censored", lower = pmin(lives, end), upper = replace(lives, !failed, Inf),
    failures = design$failures, time = design$time
  )
  new_life_data(list(with_fields(part, list(stop = design[["stop"]]))))
}

# What the inspections of `design` see of `lives` (numeric).
inspect_test <- function(design, lives) {
  bounds <- c(-Inf, design$inspections, Inf)
  passed <- findInterval(lives, bounds, left.open = TRUE)
  seen <- list(lower = bounds[passed], upper = bounds[passed + 1])
  new_life_data(list(c(design_part(design), seen)))
}

# Every scheme, carried out on actual units in plain R. `life` is a function that gives so many
# independent lifetimes. Each result has the values that were recorded, and their status.

seen_until <- function(lives, end) list(x = pmin(lives, end), failed = lives <= end)

actual_progressive <- function(life, removed, withdrawals_end = Inf, stop = Inf, least = 0, k = 1) {
  n <- length(removed) + sum(removed)
  on_test <- Reduce(pmin, replicate(k, life(n), simplify = FALSE))
  x <- double()
  while (length(x) < length(removed)) {
    if (min(on_test) > stop && length(x) >= least) {
      return(list(x = c(x, stop), failed = c(x < Inf, FALSE)))
    }
    x <- c(x, min(on_test))
    on_test <- on_test[-which.min(on_test)]
    if (max(x) > stop && length(x) >= least) break
    leaving <- if (max(x) <= withdrawals_end) removed[length(x)] else 0
    on_test <- on_test[sample.int(length(on_test), length(on_test) - leaving)]
  }
  seen_until(x, Inf)
}

nth_smallest <- function(x, n) sort.int(x, partial = n)[n]

actual_double_rank <- function(life, rank, m) {
  nth_smallest(vapply(seq_len(m), function(i) nth_smallest(life(m), i), 0), rank)
}

# The wait for a record has no mean, so the series is cut off, which changes very few.
actual_record <- function(life, index, sign = 1, k = 1) {
  standing <- sort.int(sign * life(k))
  for (block in 1:40) {
    series <- sign * life(50 * block^2)
    for (value in series[series > standing[1]]) {
      if (index == 1) break
      if (value <= standing[1]) next
      standing <- sort.int(c(standing[-1], value))
      index <- index - 1
    }
    if (index == 1) break
  }
  sign * standing[1]
}

withdrawal_plan <- c(2, 0, 3, 0, 1, 2)

# Each case has a `design`, and a function of `life` that runs it. The times suit a scale of 1.
scheme_cases <- local({
  plan <- withdrawal_plan
  case <- function(design, actual) list(design = design, actual = actual)
  progressive <- function(design, ...) {
    case(design, function(life) actual_progressive(life, plan, ...))
  }
  doubled <- function(ranks, end) {
    function(life) seen_until(vapply(ranks, actual_double_rank, 0, life = life, m = 3), end)
  }
  records <- function(sign = 1, k = 1) {
    function(life) seen_until(vapply(1:3, function(i) actual_record(life, i, sign, k), 0), Inf)
  }
  list(
    hybrid = progressive(design_progressive(plan, 0.6), stop = 0.6),
    generalized = progressive(
      design_progressive(plan, 0.45, "generalized_hybrid", 4), stop = 0.45, least = 4
    ),
    adaptive = progressive(design_progressive(plan, 0.35, "adaptive"), withdrawals_end = 0.35),
    improved = progressive(
      design_progressive(plan, c(0.35, 0.7), "improved_adaptive"),
      withdrawals_end = 0.35, stop = 0.7
    ),
    groups = progressive(design_progressive(plan, group_size = 3), k = 3),
    adaptive_groups = progressive(
      design_progressive(plan, c(0.2, 0.4), "improved_adaptive", group_size = 2),
      withdrawals_end = 0.2, stop = 0.4, k = 2
    ),
    last = case(design_censored(10, 4, 0.6, stop = "last"), function(life) {
      lives <- sort(life(10))
      list(x = pmin(lives, max(lives[4], 0.6)), failed = lives <= 0.6 | seq_along(lives) <= 4)
    }),
    inspection = case(design_inspection(8, c(0.4, 0.8, 1.5)), function(life) {
      lives <- life(8)
      list(x = c(0.4, 0.8, 1.5)[1 + (lives > 0.4) + (lives > 0.8)], failed = lives <= 1.5)
    }),
    timed_ranks = case(design_rss(3, time = 0.9), function(life) {
      seen_until(vapply(1:3, function(rank) nth_smallest(life(3), rank), 0), 0.9)
    }),
    neoteric = case(design_rss(4, scheme = "neoteric"), function(life) {
      seen_until(sort(life(16))[c(3, 6, 11, 14)], Inf)
    }),
    timed_neoteric = case(design_rss(3, scheme = "neoteric", time = 0.9), function(life) {
      seen_until(sort(life(9))[c(2, 5, 8)], 0.9)
    }),
    double = case(design_rss(3, stages = 2), doubled(1:3, Inf)),
    timed_double = case(
      design_rss(3, ranks = c(1, 1, 2), stages = 2, time = 0.8), doubled(c(1, 1, 2), 0.8)
    ),
    records = case(design_records(3, scheme = "ranked"), records()),
    lower_records = case(design_records(3, "lower", 2, scheme = "ranked"), records(-1, 2))
  )
})

# The only part of `sample`, in the same form. An interval is recorded by the inspection at its end.
as_recorded <- function(sample) {
  part <- sample$parts[[1]]
  if (part$kind == "censored") {
    failed <- part$upper < Inf
    return(list(x = ifelse(failed, part$upper, part$lower), failed = failed))
  }
  list(x = part$x, failed = if (is.null(part$status)) part$x < Inf else part$status == 1)
}

# For two lists of results: the largest z-score of the difference in their mean summaries.
largest_difference <- function(a, b) {
  summaries <- function(one) {
    x <- one$x
    c(sum(one$failed), sum(x), x[1], max(x), x[length(x)] - x[1], (max(x) - min(x))^2)
  }
  a <- vapply(a, summaries, double(6))
  b <- vapply(b, summaries, double(6))
  se <- sqrt(apply(a, 1, var) / ncol(a) + apply(b, 1, var) / ncol(b))
  max(abs(rowMeans(a) - rowMeans(b)) / (se + 1e-12))
}

# One sample of all the parts of `samples` (list).
pool_samples <- function(samples) new_life_data(lapply(samples, function(one) one$parts[[1]]))

# The log-likelihood of `sample` under a Weibull distribution.
log_likelihood_of <- function(sample, shape = 1.7, scale = 1.3) {
  fit <- fit_mle(c(1, 2, 4), "weibull")
  fit$data <- sample
  core_log_likelihood(fit, rbind(log(c(shape, scale))))
}

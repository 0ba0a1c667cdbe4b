# Ways of observing lifetimes. Each takes the lifetimes `x` (numeric) and `q` (function), their
# quantile function, which places the limits and inspections; and gives a sample.

# `lower` and `upper` (numeric) are the window in which a failure is timed.
seen_within <- function(x, lower, upper, entry = NULL) {
  censored_data(
    ifelse(x <= lower, if (is.null(entry)) -Inf else entry, pmin(x, upper)),
    ifelse(x > upper, Inf, pmax(x, lower)), entry
  )
}

# `visits` (list of rising numeric vectors) is recycled over the units.
seen_at <- function(x, visits, entry = NULL) {
  bounds <- mapply(x, visits, FUN = function(life, times) {
    c(-Inf, times, Inf)[findInterval(life, times, left.open = TRUE) + 1:2]
  })
  censored_data(pmax(bounds[1, ], if (is.null(entry)) -Inf else entry), bounds[2, ], entry)
}

# Lifetimes that have outlasted their entry times, which lie below the median.
late_entries <- function(n, q) {
  level <- runif(n, 0, 0.5)
  list(entry = q(level), x = q(runif(n, level, 1)))
}

own_visits <- function(n, q) {
  replicate(n, cumsum(runif(6, 0.05, 0.3)) * q(0.8), simplify = FALSE)
}

observation_schemes <- list(
  type_1_light = function(x, q) seen_within(x, -Inf, q(0.9)),
  type_1_heavy = function(x, q) seen_within(x, -Inf, q(0.3)),
  type_2_heavy = function(x, q) seen_within(x, -Inf, sort(x)[0.3 * length(x)]),
  random_light = function(x, q) seen_within(x, -Inf, q(runif(x)^(1 / 4))),
  random_heavy = function(x, q) seen_within(x, -Inf, q(runif(x, 0, 0.6))),
  progressive = function(x, q) {
    failures <- 0.25 * length(x)
    progressive_data(q(pexp(cumsum(rexp(failures) / (4 * failures:1)))), rep(3, failures))
  },
  one_limit = function(x, q) seen_within(x, q(0.5), Inf),
  three_limits = function(x, q) seen_within(x, sample(q(c(0.25, 0.5, 0.75)), length(x), TRUE), Inf),
  limits_and_stop = function(x, q) seen_within(x, sample(q(c(0.1, 0.3)), length(x), TRUE), q(0.8)),
  own_windows = function(x, q) {
    opens <- runif(x, 0, 0.6)
    seen_within(x, q(opens), q(opens + 0.35))
  },
  inspected_once = function(x, q) seen_at(x, q(runif(x, 0.02, 0.98))),
  inspected_in_groups = function(x, q) seen_at(x, q(c(0.1, 0.3, 0.5, 0.7, 0.9))),
  inspected_twice = function(x, q) {
    seen_at(x, replicate(length(x), sort(q(runif(2))), simplify = FALSE))
  },
  schedule = function(x, q) seen_at(x, list(q(c(0.05, 0.2, 0.3, 0.5, 0.6)))),
  schedule_dropouts = function(x, q) {
    seen_at(x, lapply(sample(6, length(x), TRUE, c(1, 1, 1, 1, 1, 5)), function(k) q(1:k / 7)))
  },
  missed_visits = function(x, q) {
    seen_at(x, replicate(length(x), q(sort(sample(9, 6)) / 10), simplify = FALSE))
  },
  own_visits = function(x, q) seen_at(x, own_visits(length(x), q)),
  bins = function(x, q) {
    width <- signif(q(0.9) / 8, 1)
    censored_data(width * floor(x / width), width * floor(x / width) + width)
  },
  some_timed = function(x, q) {
    sample <- seen_at(x, own_visits(length(x), q))$parts[[1]]
    timed <- runif(x) < 0.5 & sample$upper < Inf
    censored_data(ifelse(timed, x, sample$lower), ifelse(timed, x, sample$upper))
  },
  timed_or_once = function(x, q) {
    time <- q(runif(x, 0.02, 0.98))
    timed <- runif(x) < 0.5
    seen_within(x, ifelse(timed, -Inf, time), ifelse(timed, Inf, time))
  },
  entry_follow_up = function(x, q) {
    late <- late_entries(length(x), q)
    seen_within(late$x, -Inf, late$entry + q(0.4), late$entry)
  },
  entry_limit = function(x, q) {
    late <- late_entries(length(x), q)
    seen_within(late$x, q(0.4), q(0.9), late$entry)
  },
  entry_schedule = function(x, q) {
    late <- late_entries(length(x), q)
    seen_at(late$x, list(q(c(0.15, 0.3, 0.55, 0.7, 0.9))), late$entry)
  },
  ranked = function(x, q) {
    rank <- rep_len(1:4, length(x))
    x <- q(rbeta(length(x), rank, 5 - rank))
    rss_data(pmin(x, q(0.3)), rank, 4, status = x <= q(0.3))
  },
  pooled = function(x, q) {
    third <- split(x, rep_len(1:3, length(x)))
    c(
      seen_within(third[[1]], -Inf, q(0.3)), seen_within(third[[2]], q(0.5), Inf),
      seen_at(third[[3]], list(q(1:4 / 5)))
    )
  }
)

# The p-values of gof() for `family` (string): a row for each test, and a column for each of
# `samples` samples of `n` Weibull lifetimes with that `shape`, seen through `scheme` (function).
scheme_p_values <- function(scheme, shape, family, samples, n = 100, reps = 99) {
  q <- function(p) qweibull(p, shape)
  vapply(seq_len(samples), FUN.VALUE = c(ks = 0, ad = 0, cvm = 0), function(i) {
    gof(fit_mle(scheme(q(runif(n)), q), family), reps = reps, seed = i, threads = 1)$p_value
  })
}

#' A ranked set sampling design
#'
#' In each cycle, sets of `set_size` units are drawn and ranked, and one unit of each set is
#' measured. A scheme says which, or `ranks` lists them.
#'
#' With set size m, a cycle of a scheme has m sets. Below, h is m / 2 rounded down; where two
#' halves leave one set over, its median is measured.
#'
#' | `scheme` | Ranks measured in a cycle |
#' | --- | --- |
#' | `"balanced"` | 1, 2, ..., m |
#' | `"median"` | The median; for even m, rank h from h sets and h + 1 from the rest |
#' | `"extreme"` | 1 from h sets and m from h sets |
#' | `"percentile"` | q from h sets and m + 1 - q from h sets; q is `round(p * (m + 1))` in 1..m |
#' | `"l"` | 1, 2, ..., m, each moved into k + 1, ..., m - k; k is `floor(m * alpha)` |
#' | `"minimum"`, `"maximum"` | 1, or m, from every set |
#' | `"moving_minimum"`, `"moving_maximum"` | The extreme of sets of size 1, 2, ..., m |
#' | `"neoteric"` | m ranks from one set of m^2: see below |
#'
#' # Neoteric sampling
#' A cycle ranks one set of m^2 units, and measures the middle one of each run of m ranks: for
#' m = 3, ranks 2, 5 and 8. For even m it takes the upper and the lower middle by turns: for m = 4,
#' ranks 3, 6, 11 and 14. The values of a cycle depend on each other, and the likelihood is their
#' joint density.
#'
#' # Double ranked set sampling
#' With `stages = 2`, each set is itself a balanced ranked set sample: its i-th unit is the i-th
#' smallest of m others. Those m units are ranked again, and `scheme` or `ranks` says which one is
#' measured. So a measured unit costs m^2 ranked ones. The likelihood has its exact density.
#'
#' Both designs can be drawn with any `rho`, but have a likelihood only if it is 1 or 0.
#'
#' @param set_size A whole number. With `ranks`, it may have one entry for each of them. Without,
#'   several give a [grid][life_design_grid].
#' @param cycles A whole number of cycles, or several for a grid.
#' @param scheme A string from the table below.
#' @param ranks `NULL`, or whole numbers in place of a scheme: the rank measured in each set of a
#'   cycle. `rep(1:3, c(4, 2, 1))` measures four minima, two medians and a maximum of sets of 3.
#' @param rho A number from 0 (ranking at random) to 1 (perfect ranking): the Gaussian-copula
#'   correlation between the ranking variable and the lifetime.
#' @param p A number between 0 and 1, for the percentile scheme.
#' @param alpha A number from 0 to below 0.5, for the L scheme.
#' @param stages 1, or 2 for double ranked sets, whose `set_size` may be up to 15.
#' @param time `NULL`, or a number: measured units that still work then are right-censored. Ranking
#'   comes first, and is by the whole lifetime.
#' @return A design of class [life_design].
#' @examples
#' design_rss(3, cycles = 4)
#' design_rss(5, scheme = "percentile", p = 0.3, rho = 0.8)
#' design_rss(3, cycles = 2, ranks = c(1, 1, 1, 2, 3))
#' design_rss(3, cycles = 4, scheme = "neoteric")
#' design_rss(3, cycles = 4, stages = 2, time = 1000)
#' @export
design_rss <- function(set_size, cycles = 1, scheme = "balanced", ranks = NULL, rho = 1,
                       p = NULL, alpha = NULL, stages = 1, time = NULL) {
  sized <- list(set_size = if (is.null(ranks)) set_size else list(set_size), cycles = cycles)
  if (has_sizes(sized$set_size, cycles)) {
    return(design_grid(
      design_rss, sized, scheme = scheme, ranks = ranks, rho = rho, p = p, alpha = alpha,
      stages = stages, time = time
    ))
  }
  cycles <- check_design_size(cycles, "cycles")
  scheme <- check_scheme(scheme, p, alpha)
  if (is.null(ranks)) {
    largest <- if (scheme == "neoteric") sqrt(limits$set_size) else limits$set_size
    m <- check_count(set_size, "set_size", max = largest)
    sets <- list(rank = scheme_ranks(scheme, m, p, alpha), set_size = scheme_set_sizes(scheme, m))
  } else {
    if (scheme != "balanced") abort_input("Give `scheme` or `ranks`, not both.")
    scheme <- "custom"
    sets <- check_ranks(ranks, set_size, length(ranks), "ranks")
  }
  check_sample_size(cycles * length(sets$rank), "This design")
  cycle <- rep(as.double(seq_len(cycles)), each = length(sets$rank))
  from_set <- if (scheme == "neoteric" && length(sets$rank) > 1) cycle
  new_design(
    kind = "rss", rank = rep(as.double(sets$rank), cycles),
    set_size = rep(as.double(sets$set_size), cycles), cycle = cycle, rho = check_rho(rho),
    scheme = scheme, cycles = cycles, optional = list(
      from_set = from_set, stages = check_stages(stages, sets$set_size, from_set),
      time = if (!is.null(time)) check_number(time, "time")
    )
  )
}

# NULL stands for one stage. `set_size` is numeric, and `from_set` is numeric or NULL.
check_stages <- function(stages, set_size, from_set) {
  if (check_count(stages, "stages", max = 2) == 1) {
    return(NULL)
  }
  if (!is.null(from_set)) {
    abort_input("`stages = 2` is only for one unit from each set. Leave it out.")
  }
  refuse_entries(
    set_size > limits$double_set_size, set_size, "set_size",
    paste("at most", limits$double_set_size, "for double ranked sets"), "unit"
  )
  2
}

describe_rss_scheme <- function(design) {
  paste(chartr("_", " ", sub("^l$", "L", design$scheme)), "RSS")
}

# What a ranked design or part, `x`, adds to one unit from each set of its own: a clause, or NULL.
describe_ranked_scheme <- function(x) {
  paste0(
    if (!is.null(x[["from_set"]])) paste(", from", count_of(length(unique(x$from_set)), "set")),
    if (!is.null(x[["stages"]])) ", ranked in two stages",
    if (!is.null(x[["time"]])) paste(", until time", format(x$time))
  )
}

rss_schemes <- c(
  "balanced", "median", "extreme", "percentile", "l", "minimum", "maximum", "moving_minimum",
  "moving_maximum", "neoteric"
)

check_scheme <- function(scheme, p, alpha) {
  if (is_string(scheme) && startsWith(scheme, "double")) {
    abort_input(
      "Double ranked set sampling is not a `scheme`. Give `stages = 2` to `design_rss()`, or to ",
      "`rss_data()` with each unit's rank in the second stage."
    )
  }
  scheme <- check_choice(scheme, "scheme", rss_schemes)
  if (!is.null(p) && scheme != "percentile") {
    abort_input("`p` is only for `scheme = \"percentile\"`. Leave it out.")
  }
  if (!is.null(alpha) && scheme != "l") {
    abort_input("`alpha` is only for `scheme = \"l\"`. Leave it out.")
  }
  scheme
}

# The rank measured in each of a cycle's `m` (whole number) sets.
scheme_ranks <- function(scheme, m, p, alpha) {
  half <- m %/% 2
  mirrored <- function(rank) c(rep(c(rank, m + 1 - rank), each = half), rep(half + 1, m %% 2))
  switch(scheme,
    balanced = ,
    moving_maximum = seq_len(m),
    median = mirrored(ceiling(m / 2)),
    extreme = mirrored(1),
    percentile = mirrored(min(max(round(check_level(p, "p") * (m + 1)), 1), m)),
    l = {
      check_number(alpha, "alpha", "a number from 0 to below 0.5", function(v) v >= 0 && v < 0.5)
      trimmed <- floor(m * alpha)
      pmin(pmax(seq_len(m), trimmed + 1), m - trimmed)
    },
    minimum = ,
    moving_minimum = rep(1, m),
    maximum = rep(m, m),
    neoteric = m * (seq_len(m) - 1) + half + if (m %% 2 == 1) 1 else seq_len(m) %% 2
  )
}

# The size of the set behind each of those ranks.
scheme_set_sizes <- function(scheme, m) {
  if (startsWith(scheme, "moving")) seq_len(m) else rep(if (scheme == "neoteric") m^2 else m, m)
}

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
#'
#' Double ranked set sampling is refused: its units are not order statistics of independent,
#' identically distributed sets, so the ranked set likelihood does not hold for them.
#'
#' @param set_size A whole number. With `ranks`, it may have one entry for each of them.
#' @param cycles A whole number of cycles.
#' @param scheme A string from the table below.
#' @param ranks `NULL`, or whole numbers in place of a scheme: the rank measured in each set of a
#'   cycle. `rep(1:3, c(4, 2, 1))` measures four minima, two medians and a maximum of sets of 3.
#' @param rho A number from 0 (ranking at random) to 1 (perfect ranking): the Gaussian-copula
#'   correlation between the ranking variable and the lifetime.
#' @param p A number between 0 and 1, for the percentile scheme.
#' @param alpha A number from 0 to below 0.5, for the L scheme.
#' @return A design of class [life_design].
#' @examples
#' design_rss(3, cycles = 4)
#' design_rss(5, scheme = "percentile", p = 0.3, rho = 0.8)
#' design_rss(3, cycles = 2, ranks = c(1, 1, 1, 2, 3))
#' @export
design_rss <- function(set_size, cycles = 1, scheme = "balanced", ranks = NULL, rho = 1,
                       p = NULL, alpha = NULL) {
  cycles <- check_design_size(cycles, "cycles")
  scheme <- check_scheme(scheme, p, alpha)
  if (is.null(ranks)) {
    m <- check_count(set_size, "set_size", max = limits$set_size)
    sets <- list(
      rank = scheme_ranks(scheme, m, p, alpha),
      set_size = if (startsWith(scheme, "moving")) seq_len(m) else rep(m, m)
    )
  } else {
    if (scheme != "balanced") abort_input("Give `scheme` or `ranks`, not both.")
    scheme <- "custom"
    sets <- check_ranks(ranks, set_size, length(ranks), "ranks")
  }
  check_sample_size(cycles * length(sets$rank), "This design")
  new_design(
    kind = "rss", rank = rep(as.double(sets$rank), cycles),
    set_size = rep(as.double(sets$set_size), cycles),
    cycle = rep(as.double(seq_len(cycles)), each = length(sets$rank)),
    rho = check_rho(rho), scheme = scheme, cycles = cycles
  )
}

rss_schemes <- c(
  "balanced", "median", "extreme", "percentile", "l", "minimum", "maximum", "moving_minimum",
  "moving_maximum"
)

check_scheme <- function(scheme, p, alpha) {
  if (is_string(scheme) && startsWith(scheme, "double")) {
    abort_input(
      "Double ranked set sampling is not supported: its second stage ranks units that are not ",
      "identically distributed, so its likelihood is not a product of order-statistic densities."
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
    maximum = rep(m, m)
  )
}

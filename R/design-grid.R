# A grid is one way of sampling at several sizes: a list whose field `designs` has one for each.

#' Designs at several sizes
#'
#' Give a design function a vector of sizes, and it makes a grid: that design at each size.
#' [run_study()], [design_cost()] and [design_efficiency()] take a grid wherever they take a design,
#' and their results then have a column `size`. Functions that need one design refuse it.
#'
#' | Function | May have an entry for each size | `size` counts |
#' | --- | --- | --- |
#' | [design_srs()], [design_inspection()] | `n` | Units |
#' | [design_censored()] | `n`, `failures` | Units put on test |
#' | [design_rss()] | `cycles`; without `ranks`, `set_size` | Measured units |
#' | [design_records()] | `m`, `cycles`, `within` | Records; with `within`, the series' values |
#' | [design_progressive()] | `removed`, as a list; `min_failures` | Units or groups put on test |
#' | [design_groups()] | Any of its `designs` | The same, in all groups together |
#'
#' Vectors are paired entry by entry, and a single number serves every size. The sizes in a grid
#' must differ. To compare plans of one size, give each its own name in a list of designs.
#'
#' @param x A grid, of class `life_design_grid`. `x$designs` is the list of its designs.
#' @param ... Unused.
#' @return `format()` describes a grid in a line.
#' @examples
#' design_rss(3, cycles = c(5, 10, 20))
#' design_censored(c(20, 40), failures = c(15, 30))
#' design_progressive(list(rep(1, 10), rep(1, 20)), time = 0.5, scheme = "adaptive")
#' @name life_design_grid
NULL

design_classes <- c("life_design", "life_design_grid")

is_grid <- function(design) inherits(design, "life_design_grid")

# Whether any of the arguments in `...` has several entries.
has_sizes <- function(...) any(lengths(Filter(is.atomic, list(...))) > 1)

# The grid of the designs that `make` (function) gives for each entry of the arguments in `sized`
# (named list), with those in `...` as they are.
design_grid <- function(make, sized, ...) {
  count <- max(lengths(sized))
  for (name in names(Filter(Negate(is.null), sized))) {
    check_length(seq_along(sized[[name]]), name, count, "size", recycle = TRUE)
  }
  if (count > limits$grid_sizes) {
    abort_input(
      "`", names(which.max(lengths(sized))), "` has ", count_of(count, "size"), ", and the limit ",
      "is ", format_count(limits$grid_sizes), ". Give fewer."
    )
  }
  shared <- list(...)
  designs <- lapply(seq_len(count), function(i) {
    own <- lapply(sized, function(values) if (length(values) > 1) values[[i]] else values[[1]])
    do.call(make, c(own, shared), quote = TRUE)
  })
  sizes <- vapply(designs, nominal_size, 0L)
  if (anyDuplicated(sizes)) {
    abort_input(
      "The sizes in a grid must differ, and two are ", format_count(sizes[anyDuplicated(sizes)]),
      ". To compare plans of one size, give each its own name in a list of designs."
    )
  }
  new_object(list(designs = designs), "life_design_grid", 5L)
}

# What the column `size` says of `design`: an integer.
nominal_size <- function(design) {
  size <- switch(design$kind,
    progressive = length(design$removed) + sum(design$removed),
    records = c(design$within, design_size(design))[1],
    groups = sum(as.double(vapply(design$designs, nominal_size, 0L))),
    design_size(design)
  )
  check_count(size, "size")
}

# The list of the designs that `design` stands for, be it a grid or not.
sized_designs <- function(design) if (is_grid(design)) design$designs else list(design)

grid_sizes <- function(design) vapply(sized_designs(design), nominal_size, 0L)

# `designs` (named list of designs and grids) one by one: the list `designs`, and a data frame of
# their `labels`, which are `design` and, if there is any grid, `size`.
expand_designs <- function(designs) {
  each <- lapply(unname(designs), sized_designs)
  labels <- data.frame(design = rep(names(designs), lengths(each)))
  if (any(vapply(designs, is_grid, NA))) labels$size <- unlist(lapply(unname(designs), grid_sizes))
  list(designs = unlist(each, recursive = FALSE), labels = labels)
}

# `grid` was given as the argument `name` (string), which takes one design.
refuse_grid <- function(grid, name) {
  abort_input(
    "`", name, "` must be one design, not a grid of sizes ", describe_sizes(grid), ". Make it ",
    "with one size, or take one from the grid, as in `", name, "$designs[[1]]`."
  )
}

describe_sizes <- function(grid) toString(format_count(grid_sizes(grid)), width = 60)

# The name of a `design` that the user left without one. A grid's says nothing of its sizes.
design_name <- function(design) {
  if (!is_grid(design)) {
    return(format(design))
  }
  first <- design$designs[[1]]
  switch(first$kind,
    srs = "simple random sampling",
    rss = describe_rss_scheme(first),
    records = paste(first$type, "records"),
    progressive = paste(c(chartr("_", " ", first$scheme), "progressive censoring"), collapse = " "),
    censored = "censored test",
    inspection = "inspections",
    groups = paste("groups by", enumerate(names(first$covariates), ""))
  )
}

#' @rdname life_design_grid
#' @export
format.life_design_grid <- function(x, ...) paste(design_name(x), "at sizes", describe_sizes(x))

#' @rdname life_design_grid
#' @export
print.life_design_grid <- function(x, ...) {
  cat("<life_design_grid> ", format(check_version(x, "design")), "\n", sep = "")
  sizes <- format(format_count(grid_sizes(x)), justify = "right")
  cat(paste0("  ", sizes, ": ", vapply(x$designs, format, ""), "\n"), sep = "")
  invisible(x)
}

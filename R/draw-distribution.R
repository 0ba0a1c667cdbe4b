# Samples from a known distribution. The core draws the values, and these give them their design.

# `part` (a sample's part) with the fields in `drawn` (a list from the core), where an empty one
# is absent.
fill_part <- function(part, drawn) {
  if (!all(is.finite(drawn[["x"]]))) {
    abort("numerical", "A drawn lifetime is too large for a double. Check the parameters.")
  }
  drawn[["row"]] <- NULL
  is_absent <- lengths(drawn) == 0
  for (name in names(drawn)[is_absent]) {
    if (!is.null(part[[name]])) part[[name]] <- NULL
  }
  part[names(drawn)[!is_absent]] <- drawn[!is_absent]
  part
}

# The sample of `parts` (list) with the values `drawn` (list) for each. Its rows take theirs from
# `covariates` (data frame or NULL), and `order` is as in a sample.
drawn_sample <- function(parts, drawn, covariates = NULL, order = NULL) {
  for (i in seq_along(parts)) parts[[i]] <- fill_part(parts[[i]], drawn[[i]])
  if (is.null(covariates) && is.null(order)) {
    return(new_life_data(parts))
  }
  rows <- unlist(lapply(drawn, `[[`, "row"))
  keeps_rows <- length(order) == sum(vapply(parts, part_size, 0L))
  new_life_data(parts, if (length(rows) > 0) table_rows(covariates, rows), if (keeps_rows) order)
}

# The fields of a part that `design` decides.
design_part <- function(design) {
  fields <- c("rank", "set_size", "rho", "type", "k", "within", "removed", "failures", "time")
  unclass(design)[intersect(c("kind", fields), names(design))]
}

# A sample for each of `replicates` (numbers), from `design` and `truth` (a life_dist or a
# life_model). `stream` (numbers) starts with a seed.
draw_replicates <- function(design, truth, stream, replicates) {
  draw_from_spec(design, truth_spec(truth, design), stream, replicates)
}

# The same, with the truth as `spec`, in the form of a fit.
draw_from_spec <- function(design, spec, stream, replicates) {
  parts <- lapply(part_designs(design), design_part)
  lapply(core_draw(spec, design, stream, replicates), function(drawn) {
    sample <- drawn_sample(parts, drawn)
    if (!is_grouped(design)) {
      return(sample)
    }
    with_covariates(sample, table_rows(design$covariates, row_parts(sample)))
  })
}

# What redrawing the data of `fit` takes for granted, as a string; or NULL if its design is known.
# This is also where a sample that does not show its scheme is refused, with the reason.
redraw_assumptions <- function(fit) {
  assumed <- core_redraw_assumptions(fit)
  inferred <- which(nzchar(assumed))
  if (length(inferred) == 0) {
    return(NULL)
  }
  part <- if (length(assumed) > 1) paste0("Part ", inferred, " is redrawn") else "Redrawn"
  paste0(part, " with ", assumed[inferred], ".", collapse = " ")
}

# `x` is a result that may have the attribute `assumed`.
print_assumptions <- function(x) {
  if (!is.null(attr(x, "assumed"))) writeLines(c("", strwrap(attr(x, "assumed"))))
}

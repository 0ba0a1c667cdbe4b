# Samples from a known distribution. The core draws the values, and these give them their design.

# `part` (a sample's part) with the fields in `drawn` (a list from the core), where an empty one
# is absent.
fill_part <- function(part, drawn) {
  if (!all(is.finite(drawn[["x"]]))) {
    abort("numerical", "A drawn lifetime is too large for a double. Check the parameters.")
  }
  for (name in setdiff(names(drawn), "row")) {
    if (length(drawn[[name]]) > 0) {
      part[[name]] <- drawn[[name]]
    } else if (!is.null(part[[name]])) {
      part[[name]] <- NULL
    }
  }
  part
}

# A sample for each of `replicates` (numbers), from `design` and `distribution` (a life_dist).
# `stream` (numbers) starts with a seed.
draw_replicates <- function(design, distribution, stream, replicates) {
  fields <- c("rank", "set_size", "rho", "type", "k", "within", "removed", "failures", "time")
  part <- unclass(design)[intersect(c("kind", fields), names(design))]
  lapply(core_draw(known_spec(distribution), design, stream, replicates), function(drawn) {
    new_life_data(list(fill_part(part, drawn[[1]])))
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

draw_from_dist <- function(design, from, seed) {
  draw_replicates(design, from, resolve_seed(seed), 1)[[1]]
}

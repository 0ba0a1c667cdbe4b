# Samples from a known distribution. The core draws the values, and these give them their design.

# Why a drawn sample would never be complete, by what it waits for.
endless_reasons <- c(
  failure = paste(
    "This test would never end: it waits for the failure of a unit that never fails. Use a design",
    "that stops at a time, such as `design_censored(n, time =)`."
  ),
  record = paste(
    "The population ran out before the last record that the design needs. Ask for fewer, or draw",
    "from a `life_dist()`."
  )
)

# `part` (a sample's part) with the fields in `drawn` (a list from the core), where an empty one
# is absent.
fill_part <- function(part, drawn) {
  if (!is.null(drawn[["waits_for"]])) abort_input(endless_reasons[[drawn$waits_for]])
  if (!all(is.finite(drawn[["x"]])) || any(drawn[["lower"]] == Inf)) {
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
  fields <- c(
    "rank", "set_size", "rho", "from_set", "stages", "type", "k", "within", "series", "index",
    "removed", "group_size", "failures", "time", "stop", "min_failures", "inspections"
  )
  part <- unclass(design)[intersect(c("kind", fields), names(design))]
  if (design$kind == "inspection") part$kind <- "censored"
  if (design$kind == "progressive" && !is.null(design[["scheme"]])) {
    part[c("scheme", "planned")] <- design[c("scheme", "removed")]
  }
  part
}

# `population` (from as_population()) as a truth for the core, which draws it with replacement.
finite_spec <- function(population) {
  list(population = list(values = population$values, ranking = population[["ranking"]]))
}

# A sample for each of `replicates` (numbers), from `design` and `truth` (a life_dist or a
# life_model). `stream` (numbers) starts with a seed.
draw_replicates <- function(design, truth, stream, replicates) {
  draw_from_spec(design, truth_spec(truth, design), stream, replicates)
}

# The same, with the truth as `spec`: in the form of a fit, or from finite_spec(). With
# `keep_errors` (flag), a replicate that has no sample gives its error in place of one.
draw_from_spec <- function(design, spec, stream, replicates, keep_errors = FALSE) {
  parts <- lapply(part_designs(design), design_part)
  sample_of <- function(drawn) {
    sample <- drawn_sample(parts, drawn)
    if (!is_grouped(design)) {
      return(sample)
    }
    with_covariates(sample, table_rows(design$covariates, row_parts(sample)))
  }
  sample_or_error <- function(drawn) tryCatch(sample_of(drawn), ordlife_error = identity)
  drawn <- core_draw(spec, design, stream, replicates)
  lapply(drawn, if (keep_errors) sample_or_error else sample_of)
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

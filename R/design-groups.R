#' A design with covariates
#'
#' Independent groups, each with its own design and its own covariates: the cells of an accelerated
#' life test, say. With a [life_model()] as the truth, [draw_sample()] draws from it, and
#' [run_study()] studies it.
#'
#' A sample from it has one part for each group, and keeps the covariates, so it can be the `data`
#' of a formula with no left side.
#'
#' @param designs A list of [designs][life_design], one for each row of `data`; or one design for
#'   them all. With a [grid][life_design_grid] among them, the result is a grid.
#' @param data A data frame of covariates, with one row a group.
#' @return A design of class [life_design].
#' @examples
#' ovens <- design_groups(
#'   list(design_censored(20, time = 5000), design_rss(3, cycles = 4)),
#'   data.frame(temp = c(170, 220))
#' )
#' ovens
#' truth <- life_model(
#'   "lognormal", ~ arrhenius(temp), c(meanlog = -10.5, sdlog = 0.6, "arrhenius(temp)" = 0.72)
#' )
#' fit_mle(~ arrhenius(temp), "lognormal", draw_sample(ovens, truth, seed = 1))
#' @export
design_groups <- function(designs, data) {
  if (missing(designs) || missing(data)) abort_input("Give `designs` and `data`.")
  data <- check_covariate_table(data, "data")
  check_covariates(data)
  if (inherits(designs, design_classes)) designs <- rep(list(designs), nrow(data))
  if (!is.list(designs) || is.object(designs)) {
    abort_argument("designs", "a design, or a list of them", designs)
  }
  if (length(designs) != nrow(data)) {
    abort_input(
      "`designs` must have one design for each row of `data` (", format_count(nrow(data)),
      "); it has ", format_count(length(designs)), "."
    )
  }
  if (any(vapply(designs, is_grid, NA))) {
    return(grid_of_groups(designs, data))
  }
  for (design in designs) {
    if (is_grouped(check_design(design, "designs"))) {
      abort_input("A group cannot itself have groups. Give each of them a row of `data`.")
    }
  }
  fields <- list(kind = "groups", designs = unname(designs), covariates = data)
  check_sample_size(design_size(fields), "This design")
  new_object(fields, "life_design", max(2L, vapply(designs, `[[`, 0L, "version")))
}

# `designs` (list) has a design or a grid for each row of `data` (data frame).
grid_of_groups <- function(designs, data) {
  sized <- lapply(designs, sized_designs)
  names(sized) <- paste0("designs[[", seq_along(designs), "]]")
  design_grid(function(...) design_groups(list(...), data), sized)
}

# A grid has groups if its designs do.
is_grouped <- function(design) sized_designs(design)[[1]]$kind == "groups"

# The design of each part of a sample from `design`.
part_designs <- function(design) if (is_grouped(design)) design$designs else list(design)

# The distinct ranking correlations of `design`; NULL if it has no ranked sets.
design_rhos <- function(design) unique(unlist(lapply(part_designs(design), `[[`, "rho")))

# `data`, the argument `name` (string), as a plain data frame.
check_covariate_table <- function(data, name) {
  if (!is.data.frame(data)) abort_argument(name, "a data frame of covariates", data)
  if (nrow(data) == 0 || ncol(data) == 0) {
    abort_input("`", name, "` is empty. Give it a row, and a column for each covariate.")
  }
  twice <- anyDuplicated(names(data))
  if (twice > 0) abort_input("`", name, "` has two columns called `", names(data)[twice], "`.")
  new_table(as.list(data), nrow(data))
}

# Each row of `covariates` (data frame) in words: "temp = 130, site = B", or if not `named` (flag)
# "130, B". `numbers` is the function that formats them.
covariate_labels <- function(covariates, numbers = format_numbers, named = TRUE) {
  cells <- Map(names(covariates), covariates, f = function(name, column) {
    text <- if (is.numeric(column)) numbers(column) else as.character(column)
    if (is.matrix(column)) text <- apply(matrix(text, nrow(column)), 1, paste, collapse = " ")
    if (named) paste(name, "=", text) else text
  })
  do.call(paste, c(unname(cells), sep = ", "))
}

describe_groups <- function(design) {
  paste0(
    count_of(length(design$designs), "group"), " by ", enumerate(names(design$covariates), ""),
    ", ", count_of(design_size(design), "observation")
  )
}

print_groups <- function(design, shown = 10) {
  first <- seq_len(min(length(design$designs), shown))
  labels <- format(paste0(covariate_labels(table_rows(design$covariates, first)), ":"))
  cat(paste0("  ", labels, " ", vapply(design$designs[first], format, ""), "\n"), sep = "")
  left <- length(design$designs) - shown
  if (left > 0) cat("... and ", count_of(left, "more group"), "\n", sep = "")
}

# `truth` (a life_dist or a life_model) in the form of a fit, with a row of predictors for each
# group of `design`; or a life_population as the core takes it.
truth_spec <- function(truth, design) {
  if (is_population(truth)) {
    return(finite_spec(truth))
  }
  if (!inherits(truth, "life_model")) {
    return(known_spec(truth))
  }
  if (!is_grouped(design)) {
    abort_input(
      "A `life_model()` needs a design with covariates, not ", format(design), ". Use ",
      "`design_groups()`."
    )
  }
  regression <- model_regression(check_version(truth, "model"), design$covariates, "the design")
  spec <- known_model_spec(truth, predictor_rows(regression, design$covariates, "data"))
  spec$regression <- regression
  spec
}

# The field sheets of the groups of `design`, one under another, after their covariates.
group_sheet <- function(design) {
  sheets <- lapply(design$designs, field_sheet)
  columns <- unique(unlist(lapply(sheets, names)))
  if (!all(vapply(sheets, function(sheet) identical(names(sheet), columns), NA))) {
    abort_input(
      "The groups' designs need different columns, so they cannot share a sheet. Call ",
      "`field_sheet()` on each group's own design."
    )
  }
  taken <- intersect(names(design$covariates), c("group", columns))
  if (length(taken) > 0) {
    abort_input("A field sheet has its own column `", taken[1], "`. Rename that covariate.")
  }
  group <- rep(seq_along(sheets), vapply(sheets, nrow, 0L))
  sheet <- cbind(group = group, table_rows(design$covariates, group), do.call(rbind, sheets))
  for (counter in intersect(c("unit", "set"), columns)) sheet[[counter]] <- seq_along(group)
  for (label in intersect(c("from_set", "series"), columns)) {
    in_group <- paste(group, sheet[[label]])
    sheet[[label]] <- match(in_group, unique(in_group))
  }
  sheet
}

#' The precision of a design
#'
#' Gives the large-sample standard error of the maximum-likelihood estimate under a design, from
#' its expected Fisher information. `efficiency` is the variance under a simple random sample with
#' as many observations, over the variance under the design.
#'
#' The information is integrated adaptively. If its relative error may exceed 2e-5, as when the
#' design's values lie beyond double precision, there is an `ordlife_error_numerical`. Small
#' samples, and records above all, can be far from this limit: check them with [run_study()]. The
#' power function's `scale` has no Fisher information, so it must be `fixed`.
#'
#' For a regression, and so for [stress_strength()] from two samples, give a [life_model()] and
#' designs from [design_groups()]. Each is compared with simple random samples of its groups' sizes.
#'
#' @param design A [design][life_design] or a [grid][life_design_grid], or a named list of them.
#' @param truth A [life_dist()]: your guess of the distribution. `design_efficiency()` takes a
#'   [life_model()] too.
#' @param targets A named list of what to estimate besides the free parameters, as in
#'   [run_study()], but with no `future`.
#' @param fixed Character: the parameters that will be treated as known.
#' @param newdata `NULL`, or for a regression a data frame: the covariates of the `targets`.
#' @return A data frame with `design`, `target`, its true `value`, `se`, `se_srs` and `efficiency`.
#' @examples
#' guess <- life_dist("weibull", shape = 2, scale = 10)
#' design_efficiency(
#'   list(perfect = design_rss(5, 4), rough = design_rss(5, 4, rho = 0.7)), guess,
#'   targets = list(quantile = 0.1, reliability = 5, cv = ~ sd() / mean())
#' )
#'
#' roles <- data.frame(stress = 0:1)
#' design_efficiency(
#'   design_groups(design_rss(5, 4), roles),
#'   life_model("weibull", ~ stress, coef = c(shape = 2, scale = 10, stress = -0.7)),
#'   targets = list(stress_strength = c(s = 1, k = 1)), newdata = roles
#' )
#' @export
design_efficiency <- function(design, truth, targets = NULL, fixed = NULL, newdata = NULL) {
  designs <- as_designs(design, "design")
  check_class(truth, "truth", c("life_dist", "life_model"), "`life_dist()` or `life_model()`")
  plan <- list(designs = designs, targets = check_targets(targets, names(coef(truth)), FALSE))
  if (!is.null(newdata)) plan <- with_newdata(plan, newdata)
  check_target_rows(plan$targets, plan[["newdata"]])
  each <- expand_designs(designs)
  tables <- lapply(each$designs, design_precision, truth, fixed, plan)
  labels <- table_rows(each$labels, rep(seq_along(tables), vapply(tables, nrow, 0L)))
  cbind(labels, do.call(rbind, tables))
}

# The rows of design_efficiency() for `design`. `plan` (list) has the `targets` and the `newdata`.
design_precision <- function(design, truth, fixed, plan) {
  if (is_grouped(design) && !inherits(truth, "life_model")) {
    abort_input("A design with groups has covariates, so `truth` must be a `life_model()`.")
  }
  known <- truth_spec(truth, design)
  spec <- planning_spec(known, fixed)
  targets <- with_parameter_targets(spec$free, plan$targets)
  places <- target_places(known, plan)
  variance <- design_variances(spec, list(simple_like(design), design), targets, places)
  data.frame(
    target = targets$target,
    value = true_values(targets, known, known$fixed, places), se = sqrt(variance[, 2]),
    se_srs = sqrt(variance[, 1]), efficiency = variance[, 1] / variance[, 2]
  )
}

# Simple random sampling of as many observations as `design` has, in each of any groups.
simple_like <- function(design) {
  if (!is_grouped(design)) {
    return(design_srs(design_size(design)))
  }
  design_groups(lapply(design$designs, simple_like), design$covariates)
}

# The model that estimates the coefficients of `known` (from truth_spec()), but for the `fixed`
# (character or NULL).
planning_spec <- function(known, fixed) {
  if (is.character(fixed)) {
    for (name in fixed) check_choice(name, "fixed", names(user_fixed(known)))
    fixed <- known$fixed[fixed]
  } else if (!is.null(fixed)) {
    abort_argument("fixed", "the names of parameters, whose values come from `truth`", fixed)
  }
  spec <- model_spec(known$family, fixed, FALSE, known[["regression"]])
  refuse_inseparable(spec)
  if (!is.null(support_parameter(spec))) {
    abort(
      "nonregular", "`scale` is the top of the support, so it has no Fisher information. Give ",
      "`fixed = \"scale\"`, or compare designs with `run_study()`."
    )
  }
  spec$predictors <- known[["predictors"]]
  spec$link <- known$link
  spec
}

# A row for each of `targets` (data frame), and a column for each of `designs` (list). `places` are
# a regression's predictors at `newdata`.
design_variances <- function(spec, designs, targets, places = NULL) {
  parts <- c(designs, unlist(lapply(designs, `[[`, "designs"), recursive = FALSE))
  if (any(vapply(parts, function(design) !is.null(design$within), NA))) {
    abort_input("Records kept `within` a series have no such likelihood. Use `run_study()`.")
  }
  core_design_variance(spec, designs, target_questions(targets, spec$free, spec$fixed, places))
}

#' Choose a ranked set design
#'
#' Finds the set size, ranks and number of cycles that estimate one target most precisely within a
#' budget, or reach a standard error at the least cost. A set size of 1 is simple random sampling.
#' Precision is that of [design_efficiency()].
#'
#' Balanced designs measure every rank, and stay useful if the guess of the family is wrong.
#' `allocation = "any"` also tries designs that measure one rank, or two equally often. These can be
#' much more precise for one target, but lean on the family.
#'
#' @inheritParams design_efficiency
#' @param target A parameter's name (string), or a list with one entry, such as
#'   `list(quantile = 0.1)` or `list(cv = ~ sd() / mean())`. The default is the mean.
#' @param rho Number: the correlation between the ranking variable and the lifetime.
#' @param cost_rank,cost_measure Numbers: the cost of finding and ranking one unit, and of measuring
#'   one. A set of m costs `m * cost_rank + cost_measure`, and a set of one only `cost_measure`.
#' @param budget,se Positive number: the most to spend, or the standard error wanted. Give one.
#' @param max_set_size Whole number: the largest set that a crew can rank.
#' @param allocation String: `"balanced"` or `"any"`.
#' @param x A plan.
#' @param ... Not used.
#' @return An object of class `life_plan`: a list with the chosen `design`, its `set_size`, `ranks`,
#'   `cycles`, `cost` and `se`, and the best `candidates` of each set size as a data frame.
#' @examples
#' plan <- plan_design(
#'   life_dist("weibull", shape = 2, scale = 10), list(reliability = 5),
#'   rho = 0.85, cost_rank = 1, cost_measure = 20, budget = 1500
#' )
#' plan
#' plot(plan)
#' head(field_sheet(plan$design, seed = 1))
#' @export
plan_design <- function(truth, target = list(mean = TRUE), rho = 1, cost_rank, cost_measure,
                        budget = NULL, se = NULL, max_set_size = 10, allocation = "balanced",
                        fixed = NULL) {
  if (inherits(truth, "life_model")) {
    abort_input(
      "A `life_model()` has covariates, and `plan_design()` is for one distribution. Compare the ",
      "designs of a regression with `design_efficiency()` or `run_study()`."
    )
  }
  check_class(truth, "truth", "life_dist", "`life_dist()`")
  spec <- planning_spec(known_spec(truth), fixed)
  target <- check_one_target(target, spec)
  if (missing(cost_rank) || missing(cost_measure)) {
    abort_input("Give `cost_rank` and `cost_measure`.")
  }
  if (is.null(budget) == is.null(se)) abort_input("Give exactly one of `budget` and `se`.")
  designs <- candidate_designs(
    check_count(max_set_size, "max_set_size", max = 30), check_rho(rho),
    check_choice(allocation, "allocation", c("balanced", "any"))
  )
  variance <- c(design_variances(spec, designs, target))
  set_size <- vapply(designs, function(design) design$set_size[1], 0)
  units <- vapply(designs, design_size, 0)
  ranking <- check_not_negative(cost_rank, "cost_rank") * set_size * (set_size > 1)
  cycle_cost <- units * (ranking + check_positive(cost_measure, "cost_measure"))
  fewest <- ceiling((length(spec$free) + 1) / units)
  cycles <- if (is.null(se)) {
    floor(check_positive(budget, "budget") / cycle_cost * (1 + 1e-12))
  } else {
    pmax(ceiling(variance / check_positive(se, "se")^2), fewest)
  }
  table <- data.frame(
    set_size = set_size, ranks = vapply(designs, function(d) paste(d$rank, collapse = " "), ""),
    cycles = cycles, measured = cycles * units, cost = cycles * cycle_cost,
    se = sqrt(variance / cycles)
  )
  usable <- which(cycles >= fewest & is.finite(table$se))
  if (length(usable) == 0) {
    abort_input(
      "No design can estimate ", target$target, " on these terms. Check `budget` and `target`."
    )
  }
  minimised <- if (is.null(se)) "se" else "cost"
  ranked <- intersect(order(table[[minimised]], table$se), usable)
  best <- ranked[1]
  shown <- sort(ranked[!duplicated(set_size[ranked])])
  new_object(class = "life_plan", list(
    design = repeat_design(designs[[best]], cycles[best]), set_size = set_size[best],
    ranks = designs[[best]]$rank, cycles = cycles[best], cost = table$cost[best],
    se = table$se[best],
    target = target$target, minimised = minimised,
    candidates = `row.names<-`(table[shown, ], NULL)
  ))
}

check_one_target <- function(target, spec) {
  if (is.character(target)) {
    chosen <- spec$free == check_choice(target, "target", spec$free)
    return(parameter_targets(spec$free)[chosen, ])
  }
  target <- check_targets(target, c(spec$free, names(spec$fixed)), has_future = FALSE)
  check_target_rows(target, NULL)
  if (NROW(target) != 1) {
    abort_input("`target` must be one quantity, such as `list(quantile = 0.1)`.")
  }
  target
}

# One cycle of each design to try.
candidate_designs <- function(max_set_size, rho, allocation) {
  unlist(recursive = FALSE, lapply(seq_len(max_set_size), function(m) {
    few <- if (allocation == "any" && m > 1) {
      c(seq_len(m), if (m > 2) utils::combn(m, 2, simplify = FALSE))
    }
    c(
      list(design_rss(m, rho = rho)),
      lapply(few, function(ranks) design_rss(m, ranks = ranks, rho = rho))
    )
  }))
}

repeat_design <- function(design, cycles) {
  if (design$set_size[1] == 1) {
    return(design_srs(cycles))
  }
  ranks <- if (design$scheme != "balanced") design$rank
  design_rss(design$set_size[1], cycles, ranks = ranks, rho = design$rho)
}

#' @export
print.life_plan <- function(x, ...) {
  cat("<life_plan> ", format(check_version(x, "plan")$design), "\n", sep = "")
  cat(
    count_of(x$cycles, "cycle"), " of ranks ", toString(x$ranks), ", at a cost of ", format(x$cost),
    ".\nIt estimates ", x$target, " with a standard error of ", format(x$se, digits = 3), ".\n\n",
    sep = ""
  )
  print(x$candidates, digits = 3, row.names = FALSE)
  invisible(x)
}

#' @rdname plan_design
#' @export
plot.life_plan <- function(x, ...) {
  check_no_dots(...)
  table <- x$candidates
  y <- table[[x$minimised]]
  words <- if (x$minimised == "se") {
    c("standard error", "Precision within the budget")
  } else {
    c("cost", "Cost of the precision")
  }
  with_panels(1, {
    new_panel(
      table$set_size, c(0, y), "set size", words[1], paste0(words[2], ": ", x$target), xaxt = "n"
    )
    graphics::axis(1, table$set_size)
    graphics::lines(table$set_size, y, type = "b", col = ink$fit, pch = 16)
    graphics::points(x$set_size, x[[x$minimised]], col = ink$prior, cex = 2.5, lwd = 2)
  })
  invisible(x)
}

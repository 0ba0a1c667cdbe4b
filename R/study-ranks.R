# The ranks in a study's table, and whether its replicates are enough to be sure of them.

ranked_measures <- c("bias", "mse", "mae", "mre", "coverage", "width")

# The size of the test that tells two figures apart.
rank_test_size <- 0.05

# With a larger share of failed replicates, a figure is no longer fit to compare with the others.
most_failed_share <- 0.01

# The layout of `table` (the summary of `study`) with rows for `measures`, and a ranked column for
# each combination of `columns` (both character).
ranked_layout <- function(study, table, measures, columns) {
  if (!any(measures %in% ranked_measures)) {
    abort_input(
      "Ranks need one of ", enumerate(ranked_measures, "\"", "or"), " among the `measures`."
    )
  }
  table$position <- seq_len(nrow(table))
  table$level <- vapply(study$estimators, `[[`, 0, "level")[table$estimator]
  table <- by_variant(table, measures)
  column <- row_ids(table[columns])
  if (max(column) < 2) {
    abort_input(
      "There is only one ", c(columns, "column")[1], " to rank. Give `columns = \"estimator\"` or ",
      "`\"design\"`, whichever the study has several of."
    )
  }
  warn_of_unequal_replicates(table, measures, study$reps)
  keys <- setdiff(row_keys(table), c(columns, "loss", "interval"))
  row <- row_ids(table[keys])
  source <- cell_sources(row, column)
  batches <- core_batch_measures(study$tallies, as.double(study[["batches"]]))
  rows <- unlist(recursive = FALSE, lapply(measures, function(measure) {
    lapply(seq_len(nrow(source)), function(i) {
      rank_figures(table[source[i, ], ], measure, batches[[measure]]$influences, study$reps)
    })
  }))
  labels <- table[rep(which(!duplicated(row)), length(measures)), telling_keys(table, keys), FALSE]
  labels$measure <- rep(measures, each = nrow(source))
  layout <- with_rank_sums(rows, labels)
  layout$headings <- do.call(paste, unname(table[!duplicated(column), columns, drop = FALSE]))
  layout
}

# `table` is a summary of `reps` (number) replicates.
warn_of_unequal_replicates <- function(table, measures, reps) {
  of_intervals <- intersect(measures, ranked_measures) %in% interval_measures
  failed <- pmax(table$failed * !all(of_intervals), table$failed_interval * any(of_intervals))
  worst <- which.max(failed)
  if (failed[worst] > most_failed_share * reps) {
    warn(
      "accuracy", "Estimator \"", table$estimator[worst], "\" is ranked without up to ",
      format_count(failed[worst]), " of ", count_of(reps, "replicate"), ", in which it had no ",
      "result. That may flatter it. See `study_failures()`."
    )
  }
}

# One row of a ranked table, from `figures` (rows of a summary, NA for an empty cell): each one's
# `value`, `mcse` and `rank`, and the `best` and `worst` rank that Monte Carlo error allows it.
# `influences` (matrix) has a column for each row of the whole summary.
rank_figures <- function(figures, measure, influences, reps) {
  none <- rep(NA_real_, nrow(figures))
  row <- list(
    value = figures[[measure]], mcse = figures[[paste0(measure, "_mcse")]], rank = none,
    best = none, worst = none
  )
  known <- which(!is.na(row$value))
  is_comparable <- length(known) > 1 && length(unique(figures$truth[known])) == 1
  if (!measure %in% ranked_measures || !is_comparable) {
    return(row)
  }
  miss <- row$value[known] - if (measure == "coverage") figures$level[known] else 0
  critical <- stats::qt(1 - rank_test_size / 2, max(min(reps, nrow(influences)) - 1, 1))
  influences <- influences[, figures$position[known]]
  if (anyNA(influences)) influences <- diag(row$mcse[known])
  beats <- outer(abs(miss), abs(miss), "<") & are_told_apart(miss, influences, critical)
  row$rank[known] <- rank(abs(miss))
  row$best[known] <- 1 + colSums(beats)
  row$worst[known] <- length(known) - rowSums(beats)
  row
}

# For each pair of `misses` (numeric), whether it is sure which is nearer zero. As a^2 - b^2 is
# (a - b)(a + b), their difference and their sum must both pass `critical` (number) standard errors.
# The cross-products of `influences` (matrix) are their covariances.
are_told_apart <- function(misses, influences, critical) {
  covariance <- crossprod(influences)
  variances <- outer(diag(covariance), diag(covariance), "+")
  is_sure <- function(sign) {
    outer(misses, sign * misses, "+")^2 > critical^2 * (variances + 2 * sign * covariance)
  }
  apart <- is_sure(-1) & is_sure(1)
  apart & !is.na(apart)
}

# The row of the sums of the ranks in `rows` (list), with the `count` of those in which no column
# lacks a rank that it has in another. NULL if there is none.
sum_ranks <- function(rows) {
  has_rank <- !is.na(stack_field(rows, "rank"))
  is_ranked <- colSums(has_rank) > 0
  rows <- rows[rowSums(has_rank) == sum(is_ranked)]
  if (length(rows) == 0 || !any(is_ranked)) {
    return(NULL)
  }
  total <- function(field) colSums(stack_field(rows, field))
  beats <- outer(total("worst"), total("best"), "<")
  list(
    value = total("rank"), mcse = rep(NA_real_, length(is_ranked)),
    rank = rank(total("rank"), na.last = "keep"), best = 1 + colSums(beats, na.rm = TRUE),
    worst = sum(is_ranked) - rowSums(beats, na.rm = TRUE), count = length(rows)
  )
}

stack_field <- function(rows, field) do.call(rbind, lapply(rows, `[[`, field))

# The layout of `rows` (list) and their `labels` (data frame), in blocks that differ only in target
# and measure. Each block ends in its sums, and the last row has those of all blocks.
with_rank_sums <- function(rows, labels) {
  of_block <- setdiff(names(labels), c("target", "measure"))
  blocks <- unname(split(seq_along(rows), row_ids(labels[of_block])))
  summed <- function(members, blank) {
    sums <- sum_ranks(rows[members])
    if (is.null(sums)) {
      return(NULL)
    }
    label <- labels[members[1], ]
    label[blank] <- lapply(label[blank], function(key) if (is.character(key)) "" else NA_integer_)
    label$measure <- paste(if (length(blank) > 1) "total of" else "sum of", count_of(sums$count, "rank"))
    list(rows = list(sums), labels = label)
  }
  parts <- unlist(recursive = FALSE, lapply(blocks, function(members) {
    list(list(rows = rows[members], labels = labels[members, ]), summed(members, "target"))
  }))
  if (length(blocks) > 1) parts <- c(parts, list(summed(seq_along(rows), c(of_block, "target"))))
  shown <- unlist(lapply(parts, `[[`, "rows"), recursive = FALSE)
  ranks <- stack_field(shown, "rank")
  list(
    labels = stack_field(parts, "labels"), value = stack_field(shown, "value"),
    mcse = stack_field(shown, "mcse"), rank = ranks,
    doubtful = replace(stack_field(shown, "best") < stack_field(shown, "worst"), is.na(ranks), NA),
    is_sum = vapply(shown, function(row) !is.null(row[["count"]]), NA)
  )
}

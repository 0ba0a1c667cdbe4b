# The ranks in a study's table, and whether its replicates are enough to be sure of them.

ranked_measures <- c("bias", "mse", "mae", "mre", "coverage", "width")

# The size of the test that tells two figures apart.
rank_test_size <- 0.05

# Figures this close, in ratio, differ only by rounding.
tie_tolerance <- 1e-9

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
  batch_count <- min(study$reps, nrow(batches$mse$influences))
  critical <- stats::qt(1 - rank_test_size / 2, max(batch_count - 1, 1))
  rows <- unlist(recursive = FALSE, lapply(measures, function(measure) {
    lapply(seq_len(nrow(source)), function(i) {
      rank_figures(table[source[i, ], ], measure, batches[[measure]]$influences, critical)
    })
  }))
  labels <- table[rep(which(!duplicated(row)), length(measures)), telling_keys(table, keys), FALSE]
  labels$measure <- rep(measures, each = nrow(source))
  layout <- with_rank_sums(rows, labels, critical)
  layout$headings <- do.call(paste, unname(table[!duplicated(column), columns, drop = FALSE]))
  layout
}

# `table` is a summary of `reps` (number) replicates, and `measures` are character.
warn_of_unequal_replicates <- function(table, measures, reps) {
  of_intervals <- intersect(measures, ranked_measures) %in% interval_measures
  failed <- pmax(table$failed * !all(of_intervals), table$failed_interval * any(of_intervals))
  failed[failed == reps] <- 0 # That leaves no figure to rank.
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
# `value`, `mcse` and `rank`, whether that is `doubtful`, and a column of its `replicas`.
# `influences` (matrix) has a row for each batch, and a column for each row of the whole summary.
# `measure` is a string, and `critical` (number) is the test's limit, in standard errors.
rank_figures <- function(figures, measure, influences, critical) {
  row <- list(
    value = figures[[measure]], mcse = figures[[paste0(measure, "_mcse")]],
    rank = rep(NA_real_, nrow(figures)), doubtful = rep(NA, nrow(figures))
  )
  known <- which(!is.na(row$value))
  is_comparable <- length(known) > 1 && length(unique(figures$truth[known])) == 1
  if (!measure %in% ranked_measures || !is_comparable) {
    return(row)
  }
  ideal <- if (measure == "coverage") figures$level[known] else 0
  misses <- row$value[known] - ideal
  influences <- influences[, figures$position[known]]
  row$rank[known] <- rank_misses(misses, ideal)
  row$replicas <- matrix(NA_real_, 2 * nrow(influences), nrow(figures))
  if (anyNA(influences)) {
    influences <- diag(row$mcse[known])
  } else {
    row$replicas[, known] <- replica_ranks(misses, ideal, influences)
  }
  row$doubtful[known] <- is_tied(row$rank[known]) | !stands_apart(misses, influences, critical)
  row
}

# The ranks of the sizes of `misses`, which are figures less their `ideal` (both numeric).
rank_misses <- function(misses, ideal) {
  reach <- abs(misses) + tie_tolerance * abs(misses + ideal)
  beats <- outer(reach, abs(misses), "<")
  (length(misses) + 1 + colSums(beats) - rowSums(beats)) / 2
}

is_tied <- function(ranks) ranks %in% ranks[duplicated(ranks)]

# The ranks that a repeat of the study might give, in a row for each batch and sign. Scaled by the
# root of their number, the batches' influences vary as a study's errors do, and keep the dependence
# between estimators, measures and sizes. Two studies differ by twice that variance.
replica_ranks <- function(misses, ideal, influences) {
  errors <- sqrt(2 * nrow(influences)) * rbind(influences, -influences)
  t(apply(errors, 1, function(error) rank_misses(misses + error, ideal)))
}

# Whether each of `misses` (numeric) is surely nearer to zero, or farther, than each of the others.
# As a^2 - b^2 is (a - b)(a + b), a pair's difference and its sum must both pass `critical` (number)
# standard errors. The cross-products of `influences` (matrix) are their covariances.
stands_apart <- function(misses, influences, critical) {
  covariance <- crossprod(influences)
  variances <- outer(diag(covariance), diag(covariance), "+")
  is_sure <- function(sign) {
    outer(misses, sign * misses, "+")^2 > critical^2 * (variances + 2 * sign * covariance)
  }
  apart <- is_sure(-1) & is_sure(1)
  diag(apart) <- TRUE
  rowSums(apart, na.rm = TRUE) == length(misses)
}

# The row of the sums of the ranks in `rows` (list), with the `count` of those in which no column
# lacks a rank that it has in another. NULL if there is none. Without replicas, one doubtful rank
# puts every sum in doubt.
sum_ranks <- function(rows, critical) {
  has_rank <- !is.na(stack_field(rows, "rank"))
  is_ranked <- colSums(has_rank) > 0
  rows <- rows[rowSums(has_rank) == sum(is_ranked)]
  if (length(rows) == 0 || !any(is_ranked)) {
    return(NULL)
  }
  total <- function(field) Reduce(`+`, lapply(rows, `[[`, field))
  sums <- total("rank")
  replicas <- total("replicas")
  influences <- sweep(replicas, 2, sums) / sqrt(nrow(replicas))
  ranks <- rank(sums, na.last = "keep")
  is_unsure <- if (anyNA(replicas[, is_ranked])) {
    any(total("doubtful") > 0, na.rm = TRUE)
  } else {
    !stands_apart(sums[is_ranked], influences[, is_ranked], critical)
  }
  doubtful <- rep(NA, length(sums))
  doubtful[is_ranked] <- is_unsure | is_tied(ranks[is_ranked])
  list(
    value = sums, mcse = sqrt(colSums(influences^2)), rank = ranks, doubtful = doubtful,
    count = length(rows)
  )
}

stack_field <- function(rows, field) do.call(rbind, lapply(rows, `[[`, field))

# The layout of `rows` (list) and their `labels` (data frame), in blocks that differ only in target
# and measure. Each block ends in its sums, and the last row has those of all blocks.
with_rank_sums <- function(rows, labels, critical) {
  of_block <- setdiff(names(labels), c("target", "measure"))
  blocks <- unname(split(seq_along(rows), row_ids(labels[of_block])))
  summed <- function(members, word, blank) {
    sums <- sum_ranks(rows[members], critical)
    if (is.null(sums)) {
      return(NULL)
    }
    label <- labels[members[1], ]
    label[blank] <- lapply(label[blank], function(key) if (is.character(key)) "" else NA_integer_)
    label$measure <- paste(word, "of", count_of(sums$count, "rank"))
    list(rows = list(sums), labels = label)
  }
  parts <- unlist(recursive = FALSE, lapply(blocks, function(members) {
    list(list(rows = rows[members], labels = labels[members, ]), summed(members, "sum", "target"))
  }))
  if (length(blocks) > 1) {
    parts <- c(parts, list(summed(seq_along(rows), "total", c(of_block, "target"))))
  }
  shown <- unlist(lapply(parts, `[[`, "rows"), recursive = FALSE)
  list(
    labels = stack_field(parts, "labels"), value = stack_field(shown, "value"),
    mcse = stack_field(shown, "mcse"), rank = stack_field(shown, "rank"),
    doubtful = stack_field(shown, "doubtful"),
    is_sum = vapply(shown, function(row) !is.null(row[["count"]]), NA)
  )
}

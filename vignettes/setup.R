# Shared by the vignettes: the size of their studies, and tables that set our figures beside the
# printed ones. `make reproduce` sets ORDLIFE_REPRODUCE to a folder, and so runs at full size.
library(ordlife)

results_folder <- Sys.getenv("ORDLIFE_REPRODUCE")
full_size <- nzchar(results_folder)
size <- if (full_size) {
  list(reps = 1000, records = 10000, shanker = 10000, steps = 10000, refits = 10000)
} else {
  list(reps = 1000, records = 10000, shanker = 1000, steps = 5000, refits = 1000)
}

options(ordlife.progress = full_size, knitr.kable.NA = "", width = 95)
knitr::opts_chunk$set(
  comment = "#>", collapse = TRUE, fig.width = 7, fig.height = 3.4, dpi = 90,
  message = if (full_size) NA else TRUE
)

knitr::knit_hooks$set(inline = function(x) format(x, big.mark = ",", scientific = FALSE))

# The checkpoint of the study that `...` name, or NULL for a small run.
saved <- function(...) {
  if (full_size) file.path(results_folder, paste0(paste(..., sep = "-"), ".rds"))
}

# The printed values in `tables` (numbers) of `paper` (string).
printed <- function(paper, tables) {
  values <- read.csv(system.file("extdata", "printed", paste0(paper, ".csv"), package = "ordlife"))
  cbind(paper = paper, values[values$table %in% tables, ])
}

# A row for each figure of `studies` (a study or a list), with `...` (vectors, one entry a study) as
# labels. The size in a grid is called `n`, as in the papers.
figures <- function(studies, ...) {
  measures <- c("mean", "bias", "mse", "coverage", "width", "lower", "upper", "efficiency")
  if (inherits(studies, "life_study")) studies <- list(studies)
  labels <- data.frame(study = seq_along(studies), ...)
  do.call(rbind, lapply(seq_along(studies), function(i) {
    table <- summary(studies[[i]])
    rows <- table[c("design", "estimator", "loss", "interval", "target")]
    rows$n <- table[["size"]]
    data.frame(
      labels[i, , drop = FALSE], rows,
      measure = rep(measures, each = nrow(table)), ours = unlist(table[measures]),
      mcse = unlist(table[paste0(measures, "_mcse")]), reps = studies[[i]]$reps, row.names = NULL
    )
  }))
}

# Joins `values` (from printed()) to `ours` (data frame) on the columns of `ours` that `...` name;
# each is an expression in the printed columns. `their_reps` (number) is the paper's study size.
beside <- function(values, ours, ..., their_reps = Inf) {
  keys <- eval(substitute(data.frame(...)), values, parent.frame())
  found <- ours[match(do.call(paste, keys), do.call(paste, ours[names(keys)])), ]
  stopifnot(!anyNA(found[names(keys)]))
  values$ours <- found$ours
  values$mcse <- if (is.null(found$mcse)) NA else found$mcse
  # The printed figure has Monte Carlo error too, and is rounded.
  chance <- values$mcse * sqrt(1 + c(found$reps, 0)[1] / their_reps)
  values$differs <- abs(values$ours - values$printed) > 3 * chance + 5e-5
  if (full_size) {
    name <- paste0(values$paper[1], "-table-", paste(unique(values$table), collapse = "-"))
    label <- paste(unique(values$measure), collapse = "-")
    write.csv(
      values, file.path(results_folder, paste0(name, "-", label, ".csv")), row.names = FALSE
    )
  }
  values
}

# Prints `values` (from beside()) with the columns `down` (character) as row labels, and those in
# `across` spread out. Each cell has our figure, and the printed one under it.
show_table <- function(values, down, across, digits = 3) {
  text <- function(x, digits) ifelse(is.na(x), "NA", trimws(formatC(x, digits, format = "fg")))
  cells <- paste0(
    text(values$ours, digits),
    ifelse(is.na(values$mcse), "", paste0("&nbsp;(", text(values$mcse, 1), ")")),
    "<br><i>", format(values$printed, scientific = FALSE, drop0trailing = TRUE, trim = TRUE),
    ifelse(values$differs %in% TRUE, "&nbsp;&dagger;", ""), "</i>"
  )
  first_seen <- lapply(values[down], function(x) match(x, x))
  sorted <- do.call(order, unname(first_seen))
  values <- values[sorted, ]
  cells <- cells[sorted]
  label <- function(columns) {
    words <- trimws(do.call(paste, lapply(values[columns], function(x) ifelse(is.na(x), "", x))))
    factor(words, unique(words))
  }
  wide <- tapply(cells, list(label(down), label(across)), identity)
  rows <- values[!duplicated(label(down)), down, drop = FALSE]
  knitr::kable(cbind(rows, wide), "html", row.names = FALSE, escape = FALSE, align = "l")
}

how_to_read <- paste(
  "In each cell, our figure is on top, with its Monte Carlo standard error in brackets, and the",
  "printed one is below, in italics. A dagger marks a difference of more than three standard",
  "errors, counting the paper's own. In the code, `size` holds those counts, and `saved()` names a",
  "checkpoint when `make reproduce` runs this page at full size."
)

#' Limits on size
#'
#' A request beyond one of these limits is refused at once with an
#' `ordlife_error_input`, before memory is set aside for it.
#'
#' | What | Limit |
#' | --- | --- |
#' | Rows of a sample, whatever their counts; observations in a design | 10,000,000 |
#' | Set size; size of a first-failure group | 10,000 |
#' | Set size in double ranked set sampling | 15 |
#' | Kept posterior draws; bootstrap samples | 10,000,000 |
#' | Observations in each replicate of a study | 100,000 |
#' | Posterior draws in each replicate of a study | 1,000,000 |
#' | Results that a study keeps with `keep = TRUE` | 10,000,000 |
#' | Replicates of a study | 1,000,000,000 |
#' | Sizes in a grid of designs | 1,000 |
#' | Parameters of a family | 16 |
#' | Coefficients of a regression | 200 |
#' | Threads | 256 |
#' | A file for [read_life_data()] | 50 MB |
#'
#' @name ordlife-limits
NULL

limits <- list(
  sample_size = 1e7,
  set_size = 1e4,
  double_set_size = 15,
  draws = 1e7,
  study_sample_size = 1e5,
  study_draws = 1e6,
  replicates = 1e9,
  grid_sizes = 1000,
  parameters = 16,
  coefficients = 200,
  threads = 256,
  file_bytes = 5e7
)

test_that("a ranked sheet shuffles the design's sets within each cycle", {
  design <- design_rss(2:5, cycles = 50, ranks = c(1, 1, 4, 2))
  sheet <- field_sheet(design, seed = 1)
  expect_named(sheet, c("cycle", "set", "set_size", "rank", "value"))
  expect_identical(sheet, withr::with_seed(1, field_sheet(design)))
  expect_identical(sheet$cycle, design$cycle)
  expect_identical(sheet$rank[order(sheet$cycle, sheet$set_size)], design$rank)
  expect_setequal(sheet$set_size[!duplicated(sheet$cycle)], 2:5)
})

test_that("a sheet of every design is saved, filled in and read back", {
  for (package in c("readr", "readxl", "openxlsx")) skip_if_not_installed(package)
  formats <- list(
    csv = c(write.csv, read.csv),
    csv = c(function(...) write.csv(..., row.names = FALSE, na = ""), read.csv),
    csv = c(write.csv2, read.csv2),
    tsv = c(function(...) write.table(..., sep = "\t"), read.delim),
    xlsx = c(openxlsx::write.xlsx, openxlsx::read.xlsx)
  )
  x <- c(1.5, 2.125, 4000)
  expect_round_trip <- function(design, expected, ...) {
    for (i in seq_along(formats)) {
      file <- withr::local_tempfile(fileext = paste0(".", names(formats)[i]))
      save <- formats[[i]][[1]]
      save(field_sheet(design, seed = 1), file)
      expect_refusal(read_life_data(file), "Row 2, column `value`")
      save(transform(formats[[i]][[2]](file), value = x, ...), file)
      expect_identical(without_kept_columns(read_life_data(file)), expected)
    }
  }
  ranked <- design_rss(3, rho = 0.7)
  expect_round_trip(ranked, rss_data(x, field_sheet(ranked, 1)$rank, 3, rho = 0.7))
  expect_round_trip(design_srs(3), srs_data(x))
  expect_round_trip(design_records(3, k = 2), record_data(x, k = 2))
  expect_round_trip(design_progressive(2:0), progressive_data(x, 2:0))
  expect_round_trip(design_censored(3, 2), censored_data(x, c(x[1:2], Inf)), status = c(1, 1, 0))
})

test_that("an unfilled sheet is refused", {
  expect_refusal(as_life_data(field_sheet(design_rss(3))), "Row 1, column `value` is empty")
})

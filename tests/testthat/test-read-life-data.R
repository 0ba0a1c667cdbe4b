test_that("only a readable file of a sane size is opened", {
  file <- withr::local_tempfile()
  expect_refusal(read_life_data(file), "There is no file")
  expect_refusal(read_life_data(tempdir()), "There is no file")
  expect_refusal(read_life_data(c("a", "b")), "the path of one file")
  file.create(file)
  expect_refusal(read_life_data(file), "is empty")
  writeBin(raw(limits$file_bytes + 1), file)
  expect_refusal(read_life_data(file), "50,000,001 bytes")
})

test_that("a file of another kind is refused", {
  skip_if_not_installed("readr")
  file <- withr::local_tempfile(fileext = ".csv")
  saveRDS(insulating_fluid, file)
  expect_error(read_life_data(file), class = "ordlife_error_input")
  writeBin(c(charToRaw("unit,value\n1,2"), as.raw(0), charToRaw("5\n")), file)
  expect_refusal(read_life_data(file), "such as NUL")
})

test_that("a missing reader is named", {
  expect_refusal(check_reader("no.such.reader"), "install.packages(\"no.such.reader\")")
})

test_that("the example sheet gives what base R reads in it", {
  skip_if_not_installed("readr")
  file <- system.file("extdata", "cherry-trees.csv", package = "ordlife")
  table <- read.csv(file, skip = 1)
  sample <- read_life_data(file)
  expect_identical(sample$parts, rss_data(table$value, table$rank, 3, table$rho[1])$parts)
  expect_equal(sample$covariates, table[c("cycle", "set")])
})

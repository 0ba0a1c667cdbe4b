test_that("a seed gives set.seed()'s stream and leaves the user's alone", {
  withr::local_seed(1)
  before <- .Random.seed
  expect_identical(with_local_seed(7, runif(2)), withr::with_seed(7, runif(2)))
  expect_error(with_local_seed(7, stop("failed")), "failed")
  expect_identical(.Random.seed, before)
  expect_refusal(with_local_seed(1.5, 0), "`seed` must be a whole number")
})

test_that("a seed starts no stream for a user who had none", {
  withr::local_seed(1)
  rm(".Random.seed", envir = globalenv())
  with_local_seed(7, runif(1))
  expect_false(exists(".Random.seed", globalenv()))
})

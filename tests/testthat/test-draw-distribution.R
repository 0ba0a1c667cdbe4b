uniforms <- function(design, reps, truth = usual_truth("shanker")) {
  samples <- draw_replicates(design, truth, 1, seq_len(reps))
  x <- vapply(samples, function(sample) sample$parts[[1]]$x, double(design_size(design)))
  pshanker(rbind(x), theta = 0.5)
}
expect_law <- function(values, ...) expect_gt(ks.test(values, ...)$p.value, 0.001)

test_that("each design's values have their textbook law", {
  expect_law(uniforms(design_srs(1), 2000), punif)
  ranked <- uniforms(design_rss(4), 2000)
  for (r in 1:4) expect_law(ranked[r, ], pbeta, r, 5 - r)
  expect_law(-log1p(-uniforms(design_records(3, k = 2), 2000)[3, ]), pgamma, 3, 2)
  expect_law(-log(uniforms(design_records(3, "lower"), 2000)[2, ]), pgamma, 2)
  progressive <- uniforms(design_progressive(c(3, 0, 1)), 2000)
  expect_law(progressive[1, ], pbeta, 1, 7)
  expect_law((1 - progressive[2, ]) / (1 - progressive[1, ]), pbeta, 3, 1)
})

test_that("imperfect ranks and kept series match carrying the design out", {
  withr::local_seed(1)
  judged <- replicate(3000, {
    z <- rnorm(3)
    pnorm(z[which.max(0.6 * z + 0.8 * rnorm(3))])
  })
  expect_law(uniforms(design_rss(3, rho = 0.6), 3000)[3, ], judged)

  series <- replicate(6000, unique(cummax(runif(8))), simplify = FALSE)
  kept <- simplify2array(series[lengths(series) == 3])
  drawn <- uniforms(design_records(3, within = 8), 3000)
  for (j in 1:3) expect_law(drawn[j, ], kept[j, ])
})

test_that("a life test stops at its failure or its time, whichever comes first", {
  truth <- life_dist("exponential", rate = 1)
  stopped <- function(...) as.data.frame(draw_sample(design_censored(2000, ...), truth, seed = 1))
  expect_identical(sum(stopped(failures = 100, time = 1)$upper < Inf), 100L)
  timed <- stopped(failures = 1900, time = 1)
  expect_identical(max(timed$lower), 1)
  expect_equal(mean(timed$upper == Inf), exp(-1), tolerance = 0.1)
})

test_that("a seed, or set.seed(), repeats a draw", {
  draw <- function(...) draw_sample(design_rss(3), usual_truth("chen"), ...)
  expect_identical(withr::with_seed(1, draw()), withr::with_seed(1, draw()))
  expect_identical(draw(seed = -4), draw(seed = -4))
  expect_false(identical(draw(seed = 1), draw(seed = 2)))
})

# The printed values that do reproduce.

printed_values <- function(paper, tables) {
  values <- read.csv(system.file("extdata", "printed", paste0(paper, ".csv"), package = "ordlife"))
  values[values$table %in% tables, ]
}

test_that("Shanker: the estimates and Wald intervals of Tables 6 to 9", {
  values <- printed_values("shanker", 6:9)
  values$at[values$table == 9 & values$at %in% 15 & values$target != "hazard"] <- 20
  ours <- function(row, fit) {
    if (row$method == "wald") {
      return(confint(fit, method = "wald")[match(row$measure, c("lower", "upper"))])
    }
    if (row$target == "theta") coef(fit) else predict(fit, row$target, row$at)$estimate
  }
  for (row in split(values, seq_len(nrow(values)))) {
    x <- get(row$data)
    if (row$method %in% c("mle", "wald")) {
      expect_close(ours(row, fit_mle(x, "shanker")), row$printed, 2e-5)
    }
    if (row$method == "lindley" && row$target != "hazard") {
      expect_close(ours(row, fit_bayes(x, "shanker", method = "lindley")), row$printed, 1e-4)
    }
  }
})

test_that("Shanker: Table 1 at n = 30", {
  values <- subset(printed_values("shanker", 1), n == 30 & method == "mle")
  found <- summary(
    run_study(life_dist("shanker", theta = 0.5), design_srs(30), est_mle(), 10000, 1)
  )
  errors <- (
    unlist(found[values$measure]) - values$printed
  ) / unlist(found[paste0(values$measure, "_mcse")])
  expect_lt(max(abs(errors)), 3 * sqrt(2))
})

test_that("Chen records: Table 1 under series of length 20", {
  values <- subset(
    printed_values("chen-records-ebayes", 1), n == 20 & prior == "I" & measure == "mean"
  )
  ebayes <- function(slope) {
    est_ebayes(hyperprior(0.5, 0.5, 12, slope), c(beta = 2), interval = "none")
  }
  estimators <- list(
    BE = est_bayes(list(lambda = prior_gamma(0.2, 2.5)), c(beta = 2), interval = "none"),
    EBE1 = ebayes("uniform"), EBE2 = ebayes("decreasing"), EBE3 = ebayes("increasing")
  )
  truth <- life_dist("chen", beta = 2, lambda = 1)
  found <- summary(run_study(truth, design_records(8, within = 20), estimators, 10000, 1))
  expect_identical(found$estimator, values$estimator)
  expect_lt(max(abs(found$mean - values$printed) / found$mean_mcse), 3 * sqrt(2))
})

test_that("Chen RSS: Table 10 from Table 9, whose ranks are the closest of all orders", {
  values <- printed_values("chen-rss", 8:10)
  for (own in split(values, values$design)) {
    estimate <- own$printed[own$measure == "estimate"]
    tests <- gof(life_dist("chen", beta = estimate[1], lambda = estimate[2]), appliances)
    expect_close(t(tests[1:2, -1]), own$printed[own$table == 10], 3e-3)
  }
  ranked <- values[values$design == "rss", ]
  x <- ranked$printed[ranked$table == 8]
  orders <- Filter(
    function(o) !anyDuplicated(o), asplit(as.matrix(expand.grid(rep(list(1:5), 5))), 1)
  )
  distance <- vapply(orders, FUN.VALUE = 0, function(o) {
    means <- suppressWarnings(coef(fit_bayes(rss_data(x[o], 1:5, 5), "chen")))
    sum((means - ranked$printed[ranked$measure == "estimate"])^2)
  })
  expect_identical(x[orders[[which.min(distance)]]], c(1.355, 0.969, 0.210, 2.886, 5.267))
})

test_that("power function: the fluid data's shapes, scales and distances", {
  found <- vapply(c(30, 32), FUN.VALUE = double(3), function(kv) {
    x <- with(insulating_fluid, time[voltage == kv])
    estimate <- coef(fit_mle(x, "powerfn"))
    c(
      round(c(estimate[[1]], 1 / estimate[[2]]), 4),
      round(gof(life_dist("powerfn", estimate), x)$statistic[1], 6)
    )
  })
  expect_equal(c(found), c(0.6894, 0.0051, 0.259626, 0.3182, 0.0046, 0.163194))
})

# The paper expands each order statistic's density into an alternating sum of powers of S.
test_that("Chen RSS: the paper's nested sums are the order-statistic product", {
  x <- as.data.frame(chen_rss)$x
  exposure <- expm1(sqrt(x))
  terms <- as.matrix(expand.grid(lapply(1:5, function(r) 0:(r - 1))))
  sign <- apply(terms, 1, function(k) prod((-1)^k * choose(0:4, k)))
  rate <- 3 + c(sweep(terms, 2, 5:1, "+") %*% exposure)
  fit <- fit_bayes(chen_rss, "chen", list(lambda = prior_gamma(2, 3)), c(beta = 0.5))
  expect_close(coef(fit), 7 * sum(sign / rate^8) / sum(sign / rate^7), 1e-7)
})

test_that("appliances give the Chen log-likelihood computed from the published list", {
  beta <- 0.531746406919
  lambda <- 0.245268013325
  power <- appliances^beta
  log_density <- log(lambda * beta * power / appliances) + power - lambda * expm1(power)
  expect_length(appliances, 60)
  expect_equal(sum(log_density), -105.422080214, tolerance = 1e-10)
})

test_that("bank_waits and window_glass give the published Shanker estimates", {
  estimate <- function(x) {
    score <- function(theta) sum(2 / theta - 2 * theta / (theta^2 + 1) + 1 / (theta + x) - x)
    uniroot(score, c(0.01, 1), tol = 1e-12)$root
  }
  expect_identical(lengths(list(bank_waits, window_glass)), c(100L, 31L))
  expect_equal(round(estimate(bank_waits), 6), 0.198317)
  expect_equal(round(estimate(window_glass), 6), 0.064712)
})

test_that("insulating_fluid gives the published power function shapes", {
  shapes <- with(insulating_fluid, tapply(time, voltage, function(x) 1 / mean(log(max(x) / x))))
  expect_equal(round(c(shapes), 4), c("30" = 0.6894, "32" = 0.3182))
})

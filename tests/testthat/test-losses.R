test_that("losses are listed under their labels", {
  losses <- as_losses(list(
    loss_squared(), loss_absolute(), loss_linex(-1L), loss_weighted(), loss_quadratic(),
    loss_entropy(0.5)
  ))
  expect_named(
    losses, c("squared", "absolute", "linex(-1)", "weighted", "quadratic", "entropy(0.5)")
  )
  expect_identical(unname(vapply(losses, `[[`, 0, "constant")), c(0, 0, -1, 0, 0, 0.5))
  expect_identical(as_losses(loss_linex(1)), list(`linex(1)` = loss_linex(1)))
  expect_output(print(loss_linex(1)), "Loss: linex(1)", fixed = TRUE)
})

test_that("an invalid loss is refused", {
  expect_input_error(loss_linex(0), "`c` must be a number other than zero, not 0.")
  expect_input_error(loss_entropy(Inf), "`q`")
  expect_input_error(as_losses("squared"), "loss_squared()")
  expect_input_error(as_losses(list()), "`loss`")
  expect_input_error(as_losses(list(loss_squared(), loss_linex)), "`loss[[2]]`")
  expect_input_error(as_losses(list(loss_linex(1), loss_linex(1))), "linex(1) twice")
})

test_that("the precautionary estimate is the root of the second moment, by every method", {
  x <- c(1, 3, 4, 9, 2, 6, 5, 8)
  prior <- list(rate = prior_gamma(2, 2))
  root <- sqrt(10 * 11) / 40
  fit <- fit_bayes(x, "exponential", prior)
  expect_close(coef(fit, loss_precautionary()), root, 1e-9)
  expect_close(posterior_risk(fit, loss_precautionary()), 2 * (root - 10 / 40), 1e-8)
  for (method in setdiff(names(bayes_methods), "quadrature")) {
    fit <- fit_bayes(x, "exponential", prior, method = method, seed = 1)
    expect_close(coef(fit, loss_precautionary()), root, 0.015)
  }
})

test_that("its E-Bayes estimate is averaged over the hyperprior", {
  fit <- fit_ebayes(c(1, 3, 4, 9), "exponential", hyperprior(1, 1, 5))
  over_shape <- integrate(function(a) sqrt((4 + a) * (5 + a)), 0, 1)$value
  expect_close(coef(fit, loss_precautionary()), over_shape * log(22 / 17) / 5, 1e-6)
})

test_that("it takes the sign of a quantity that can be negative", {
  for (centre in c(-30, -0.2, 0.2, 30)) {
    fit <- fit_bayes(centre + c(-1, 0, 0, 1), "normal", fixed = c(sd = 1))
    root <- sqrt(centre^2 + 1 / 4)
    expect_close(coef(fit, loss_precautionary()), sign(centre) * root, 1e-6)
    expect_close(posterior_risk(fit, loss_precautionary()), 2 * (root - abs(centre)), 1e-4)
  }
})

test_that("it is missing where a mean exists but no second moment does", {
  # The mean life has an inverse gamma posterior with a shape of 2.
  for (method in c("quadrature", "importance")) {
    fit <- fit_bayes(c(1, 3), "exponential", method = method, seed = 1)
    expect_warning(
      found <- predict(fit, "mean", loss = list(loss_squared(), loss_precautionary())),
      class = "ordlife_warning_no_moment"
    )
    expect_identical(is.na(found$estimate), c(FALSE, TRUE))
  }
})

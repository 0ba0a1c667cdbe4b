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

failed <- c(TRUE, FALSE, TRUE, TRUE)
labelled <- function(labels, levels = labels) factor(labels[1 + failed], levels)

test_that("a status's labels decide, whatever the order of its levels", {
  time <- c(2, 3, 5, 9)
  pairs <- list(c("alive", "dead"), c("Suspended", "Failed"), c("0", "1"), c("FALSE", "TRUE"))
  for (labels in pairs) {
    for (status in list(labelled(labels), labelled(labels, rev(labels)))) {
      plain <- as_life_data(survival::Surv(time, failed))
      expect_identical(as_life_data(survival::Surv(time, status)), plain)
      expect_identical(read_table(data.frame(time, status)), plain)
      expect_identical(
        as_life_data(survival::Surv(time / 2, time, status)),
        as_life_data(survival::Surv(time / 2, time, failed))
      )
      expect_identical(rss_data(time, 1, 2, status = status), rss_data(time, 1, 2, status = failed))
    }
  }
  for (labels in list(c("no", "yes"), c("censored", "relapse"), c("ok", "failed"))) {
    expect_identical(as_life_data(survival::Surv(time, labelled(labels))), plain)
  }
  expect_identical(read_table(data.frame(time, event = labelled(c("no", "yes")))), plain)
  all_dead <- survival::Surv(time, factor(rep("dead", 4)))
  expect_identical(only_part(as_life_data(all_dead))$upper, time)
})

test_that("labels that could mean either thing are refused", {
  for (labels in list(c("a", "b"), c("1", "2"), c("dead", "well"), c("broken", "dead"))) {
    expect_refusal(as_life_data(survival::Surv(1:4, labelled(labels))), "Surv(time, status == ")
  }
  expect_refusal(rss_data(1:4, 1, 2, status = labelled(c("no", "yes"))), "unit 1 has \"yes\"")
  table <- data.frame(time = 1:4, status = labelled(c("no", "yes")))
  expect_refusal(read_table(table), "holds \"yes\"")
})

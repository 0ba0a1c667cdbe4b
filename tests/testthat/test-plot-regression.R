load_fit <- function(design = design_censored(10, failures = 7), data = three_loads, ...) {
  sample <- draw_sample(design_groups(design, data), load_model(), seed = 1)
  fit_mle(reformulate(names(data)), "weibull", sample, ...)
}
in_use <- data.frame(load = 0)

test_that("each group has the positions that it would have alone", {
  fit <- fit_mle(time ~ log(voltage), "weibull", insulating_fluid[26:1, ])
  points <- plotting_positions(fit)
  expect_identical(points$voltage, rep(c(30, 32), c(11, 15)))
  expect_equal(points$x, with(insulating_fluid, time[order(voltage, time)]))
  expect_equal(points$probability, c((1:11 - 0.5) / 11, (1:15 - 0.5) / 15))
})

test_that("the lines on the paper and along the stress are the model's", {
  fit <- load_fit()
  b <- coef(fit)
  scale <- function(load) b[["scale"]] * exp(b[["load"]] * load)
  lines <- drawn_by("matlines", plot(fit, newdata = in_use))
  expect_equal(lines[[1]]$x, exp(lines[[1]]$y / b[["shape"]]) %o% scale(c(1:3, 0)))
  expect_equal(range(lines[[2]]$x), c(0, 3))
  expect_equal(lines[[2]]$y, scale(lines[[2]]$x) %o% qweibull(c(0.1, 0.5, 0.9), b[["shape"]]))

  band <- drawn_by(
    "polygon", plot(fit, "stress", 0.9, newdata = in_use, method = "profile", p = 0.1)
  )[[1]]
  bounds <- predict(fit, "quantile", 0.1, 0.9, method = "profile", newdata = in_use)
  expect_equal(band$y[band$x == 0], c(bounds$lower, bounds$upper), tolerance = 1e-4)
})

test_that("the axis of stress straightens an Arrhenius or a power law", {
  for (formula in c(time ~ arrhenius(voltage), time ~ log(voltage))) {
    fit <- fit_mle(formula, "lognormal", insulating_fluid)
    line <- drawn_by("matlines", plot(fit, "stress", newdata = data.frame(voltage = 20)))[[1]]
    expect_false(is.unsorted(line$x))
    expect_equal(cor(line$x, log(line$y[, 2])), -1)
  }
})

test_that("without groups the residuals are shown, or the lives that they mean in use", {
  fit <- load_fit(design_srs(1), data.frame(load = 1:30 / 10))
  b <- coef(fit)
  table <- as.data.frame(fit$data)
  in_use_lives <- sort(table$x * exp(-b[["load"]] * table$load))
  expect_equal(plotting_positions(fit)$x, (in_use_lives / b[["scale"]])^b[["shape"]])
  points <- drawn_by("points.default", plot(fit, "probability", newdata = in_use))[[1]]
  expect_equal(points$x, in_use_lives)
  expect_panels(plot(fit), 2)
  expect_refusal(drawn_by("matlines", plot(fit, "hazard")), "`newdata`")
})

test_that("marks keep their censoring and their counts", {
  sample <- c(
    progressive_data(c(1, 2), c(0, 3)), censored_data(c(-Inf, 1, 4, 4), c(1, 3, Inf, Inf)),
    rss_data(c(5, 6), 1:2, 2, status = 1:0)
  )
  fit <- list(data = with_counts(sample, c(1, 1, 1, 2, 1e9, 1, 1, 1)))
  marks <- place_marks(stress_marks(fit, rep(1, 8), rep(1, 8)), logged = TRUE)
  marks <- marks[order(marks$y, marks$kind), ]
  expect_identical(marks$y, c(1, 1, 2, 2, 3, 4, 5, 6))
  expect_identical(marks$count, c(1, 1, 1, 3, 2, 1e9 + 1, 1, 1))
  expect_identical(marks$kind, names(mark_symbols)[c(1, 3, 1, 2, 4, 2, 1, 2)])
})

test_that("a crowd of marks is thinned evenly, and keeps its large counts", {
  marks <- thin_marks(data.frame(y = 1:10000, count = replace(rep(1, 10000), 7, 1e9)), 100)
  expect_equal(sort(marks$y), c(7, seq(50, 9950, 100)), tolerance = 1e-3)
})

test_that("every design, panel and kind of fit can be plotted", {
  designs <- list(
    design_srs(6), design_rss(3, 2, rho = 0.8), design_records(4), design_progressive(c(2, 0, 1, 3))
  )
  panels <- c("probability", "stress", "qq", "density", "reliability", "hazard")
  for (design in designs) {
    fit <- load_fit(design)
    expect_panels(plot(fit, panels), 6)
    expect_panels(plot(fit, panels, newdata = data.frame(load = 0:1)), 6)
    expect_panels(probability_plot(fit, "normal"), 1)
  }
  bayes <- fit_bayes(~load, "weibull", load_fit()$data, method = "mcmc", seed = 1)
  expect_panels(plot(bayes, c(panels, "posterior", "trace"), newdata = in_use), 12)

  cells <- expand.grid(load = 1:3, site = c("A", "B"))
  expect_panels(plot(load_fit(data = cells), newdata = data.frame(load = 0, site = "B")), 2)
  expect_panels(plot(load_fit(design_srs(2), cbind(load = 1:30 / 10, cells[2], z = cos(1:30)))), 2)
  expect_panels(plot(fit_mle(time ~ factor(voltage), "gamma", insulating_fluid)), 1)
  expect_panels(plot(fit_mle(log(time) ~ voltage, "normal", insulating_fluid)), 2)
  study <- run_study(
    load_model(), design_groups(design_srs(5), three_loads), est_mle(), 20, 1,
    targets = list(mean = TRUE), newdata = in_use
  )
  expect_panels(plot(study), 4)
  expect_panels(plot(load_model(), newdata = three_loads), 3)
})

test_that("what a fit cannot show is refused", {
  withr::local_pdf(NULL)
  fit <- load_fit()
  expect_refusal(plot(fit, "joint"), "not for a regression")
  expect_refusal(ttt_plot(fit), "is a regression")
  expect_refusal(plot(fit, stress = "volts"), "`stress`")
  expect_refusal(plot(fit, p = 2), "`p`")
  expect_refusal(plot(fit, method = "boot_t"), "`method`")
  expect_refusal(plot(fit, newdata = data.frame(z = 1)), "no column `load`")
  expect_refusal(plot(fit, newdata = data.frame(load = 1:17)), "up to 16 rows")
  by_level <- fit_mle(time ~ factor(voltage), "gamma", insulating_fluid)
  expect_refusal(plot(by_level, "stress"), "numeric")
  expect_refusal(plot(fit_mle(appliances, "weibull"), newdata = in_use), "is for a regression")
})

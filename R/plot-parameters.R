# The panels of plot.life_fit() that show parameters.

# In a regression, the parameter `name` (string) at covariates of zero may overflow.
beyond_double_panel <- function(name) empty_panel(paste(name, "is beyond a double"))

plot_marginals <- function(fit) {
  marginals <- core_marginals(rough(fit), 200)
  for (j in seq_along(marginals)) plot_marginal(fit, j, marginals[[j]])
}

# The panel of coefficient number `j`, whose `marginal` (list) comes from the core.
plot_marginal <- function(fit, j, marginal) {
  x <- marginal$x
  if (!all(is.finite(x)) || x[1] == x[length(x)]) {
    return(beyond_double_panel(fit$free[j]))
  }
  posterior <- if (is.null(fit$draws)) marginal$density else density_of_draws(fit, j, x)
  prior <- exp(marginal$log_prior - if (marginal$proper) 0 else stats::median(marginal$log_prior))
  # On a log axis, the densities are those of the log.
  if (marginal$logged) {
    posterior <- posterior * x
    prior <- prior * x
  }
  top <- max(posterior, na.rm = TRUE)
  if (!marginal$proper) prior <- prior / stats::median(prior) * top / 8
  new_panel(
    x, c(0, 1.2 * top), fit$free[j], if (marginal$logged) "density of the log" else "density",
    paste("Posterior of", fit$free[j]),
    log = if (marginal$logged) "x" else ""
  )
  known <- is.finite(posterior)
  graphics::polygon(
    c(x[known], rev(range(x[known]))), c(posterior[known], 0, 0), col = ink$band, border = NA
  )
  graphics::lines(x, posterior, col = ink$fit, lwd = 2)
  if (fit$method == "ebayes") {
    return()
  }
  graphics::lines(x, prior, col = ink$prior, lwd = 2, lty = 2)
  label <- if (marginal$proper) "prior" else "prior (improper)"
  graphics::legend("topright", label, col = ink$prior, lwd = 2, lty = 2, bty = "n")
}

# A kernel estimate of parameter number `j` at `x` (numeric), made on the link scale.
density_of_draws <- function(fit, j, x) {
  scale <- link_names(fit)[j]
  # The ends of the range have no log odds.
  if (scale == "logit") x <- pmin(pmax(x, .Machine$double.eps), 1 - .Machine$double.eps)
  link <- stats::make.link(scale)$linkfun(x)
  slope <- switch(scale, log = x, logit = x * (1 - x), identity = 1)
  weights <- if (length(fit$log_weight) > 0) exp(fit$log_weight) / sum(exp(fit$log_weight))
  smooth <- stats::density(
    fit$draws[, j],
    bw = diff(range(link)) / 50, weights = weights, from = min(link), to = max(link)
  )
  stats::approx(smooth, xout = link, rule = 2)$y / slope
}

plot_joint <- function(fit) {
  bayes <- is_bayesian(fit)
  positive <- free_domains(fit)[1:2] == "positive"
  ends <- joint_ranges(fit)
  # The tails may reach beyond what an axis can show.
  ends[positive, 1] <- pmin(pmax(log(ends[positive, 1]), -690), 680)
  ends[positive, 2] <- pmin(pmax(log(ends[positive, 2]), -680), 690)
  # The core starts from every eighth point.
  axes <- lapply(1:2, function(j) seq(ends[j, 1], ends[j, 2], length.out = 73))
  height <- core_surface(fit, axes[[1]], axes[[2]], bayes)
  height[!is.finite(height)] <- -1e10
  axes[positive] <- lapply(axes[positive], exp)
  wide <- positive & ends[, 2] - ends[, 1] > log(30)
  new_panel(
    axes[[1]], axes[[2]], fit$free[1], fit$free[2], if (bayes) "Joint posterior" else "Likelihood",
    log = paste(c("x", "y")[wide], collapse = "")
  )
  shares <- c(0.5, 0.9, 0.99)
  graphics::contour(
    axes[[1]], axes[[2]], pmax(height - max(height), -50),
    levels = log1p(-shares), labels = paste0(100 * shares, "%"), col = ink$fit, add = TRUE
  )
  best <- links_to_values(rbind(free_links(fit)), fit)
  graphics::points(best[1], best[2], pch = 3, col = ink$data)
}

# A row for each of the first two parameters: where the outer contour lies, within finite bounds.
joint_ranges <- function(fit) {
  interval <- if (is_bayesian(fit)) "equal_tailed" else "profile"
  found <- core_answer(
    rough(fit), parameter_questions(1:2, list(loss_absolute()), interval, 0.9995)
  )
  ends <- cbind(found$lower, found$upper)
  positive <- free_domains(fit)[1:2] == "positive"
  spare <- ifelse(positive, 1, abs(found$estimate) + 1) %o% c(-7, 7)
  fallback <- ifelse(cbind(positive, positive), found$estimate * exp(spare), found$estimate + spare)
  ifelse(is.finite(ends) & (ends > 0 | !positive), ends, fallback)
}

# `panel` is "trace" or "acf".
plot_chains <- function(fit, panel) {
  draws <- as.array(fit)
  colours <- series_colours(ncol(draws))
  for (name in fit$free) {
    chains <- matrix(draws[, , name], nrow(draws))
    if (name %in% fit$free[beyond_double(fit)] || !is.finite(sum(chains^2))) {
      beyond_double_panel(name)
      next
    }
    if (panel == "trace") {
      x <- thinned(nrow(chains), 1000)
      y <- chains[x, , drop = FALSE]
      new_panel(x, y, "draw", name, paste("Trace of", name))
    } else {
      y <- apply(chains, 2, function(chain) stats::acf(chain, lag.max = 40, plot = FALSE)$acf)
      x <- seq_len(nrow(y)) - 1
      new_panel(x, c(0, 1, y), "lag", "autocorrelation", paste("Autocorrelation of", name))
      graphics::abline(h = 0, col = ink$guide)
    }
    graphics::matlines(x, y, col = colours, lty = 1, lwd = if (panel == "trace") 0.5 else 1.5)
  }
}

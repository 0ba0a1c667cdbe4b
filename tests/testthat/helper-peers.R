# Answers from packages that few machines have ready built. data-raw/peer-answers.R stores them, so
# that the comparisons run without those packages. Each function is named after the one it needs.

peer_questions <- list(
  flexsurv = function() {
    fit <- function(...) {
      found <- flexsurv::flexsurvreg(..., control = list(reltol = 1e-14))
      list(estimate = found$res[, "est"], se = found$res[, "se"], log_likelihood = found$loglik)
    }
    entered <- entered_lung()
    list(
      gamma = fit(entered ~ 1, dist = "gamma"),
      gompertz = fit(entered ~ 1, dist = "gompertz"),
      shape_by_group = fit(
        survival::Surv(time, status) ~ z, anc = list(shape = ~g), data = regression_table(),
        dist = "weibull"
      )
    )
  },
  RSSampling = function() {
    withr::local_seed(1)
    life <- rexp(500)
    size <- life + rnorm(500)
    list(
      ranked = unlist(lapply(2:7, rssampling_ranked, life), recursive = FALSE),
      concomitant = unlist(lapply(4:5, rssampling_concomitant, life, size), recursive = FALSE),
      without_sets = RSSampling::rss(life, 2, 3),
      double = RSSampling::Drss(life, 3, 2, sets = TRUE),
      with_concomitant = RSSampling::con.rss(life, size, 3, 2, concomitant = TRUE)
    )
  }
)

# The stored answers of `package` (string), and its answers now if it is installed.
peer_answers <- function(package) {
  stored <- readRDS(test_path("peers", paste0(package, ".rds")))
  if (!requireNamespace(package, quietly = TRUE)) {
    return(list(stored = stored))
  }
  list(stored = stored, live = peer_questions[[package]]())
}

# Lifetimes with late entry and censoring.
entered_lung <- function() {
  lung <- survival::lung
  survival::Surv(lung$time / 3650, lung$time / 365, lung$status)
}

# RSSampling's `drawn` (list), with the `...` by which as_life_data() names its scheme.
drawn_as <- function(drawn, ...) list(drawn = drawn, scheme = list(...))

# A draw by each scheme in sets of `m` (number), from `life` (numbers).
rssampling_ranked <- function(m, life) {
  modified <- function(type, ...) RSSampling::Mrss(life, m, 2, type, sets = TRUE, ...)
  percentile <- function(p) drawn_as(modified("p", p = p), scheme = "percentile", p = p)
  robust <- RSSampling::Rrss(life, m, 2, "l", sets = TRUE, alpha = 0.25)
  c(lapply(c(0.05, 0.3, 0.5, 0.7), percentile), list(
    drawn_as(RSSampling::rss(life, m, 2, sets = TRUE), scheme = "balanced"),
    drawn_as(modified("m"), scheme = "median"),
    drawn_as(modified("e"), scheme = "extreme"),
    drawn_as(robust, scheme = "l", alpha = 0.25)
  ))
}

# The same, ranked by `size` (numbers).
rssampling_concomitant <- function(m, life, size) {
  draw <- function(how, ...) how(life, size, m, 2, sets = TRUE, ...)
  list(
    drawn_as(draw(RSSampling::con.rss), scheme = "balanced"),
    drawn_as(draw(RSSampling::con.Mrss, type = "m"), scheme = "median"),
    drawn_as(draw(RSSampling::con.Mrss, type = "e"), scheme = "extreme"),
    drawn_as(draw(RSSampling::con.Mrss, type = "p", p = 0.3), scheme = "percentile", p = 0.3),
    drawn_as(draw(RSSampling::con.Rrss, type = "l", alpha = 0.25), scheme = "l", alpha = 0.25)
  )
}

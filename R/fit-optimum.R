# What the fits by likelihood, spacings and distance share.

# The fit of `class` (string) for `spec`, which has data and a method. `start` is as in fit_mle().
find_optimum <- function(spec, start, class) {
  refuse_inseparable(spec)
  start <- check_start(start, spec)
  fit <- c(spec, core_fit_optimum(spec, values_to_links(start, spec)))
  if (!has_standard_errors(fit)) fit$se[] <- fit$link_se[] <- fit$vcov[] <- NA
  names(fit$estimate) <- names(fit$se) <- fit$free
  dimnames(fit$vcov) <- list(fit$free, fit$free)
  problem <- describe_nonregular(fit)
  if (!is.null(problem)) warn("nonregular", problem, fields = list(of_maximum = TRUE))
  new_fit(fit, class)
}

# `start` (named numbers or NULL) in the order of the free parameters of `spec`.
check_start <- function(start, spec) {
  if (is.null(start)) {
    return(double())
  }
  family <- estimated_family(spec)
  start <- check_parameters(start, family, "start")
  lacking <- setdiff(spec$free, names(start))
  if (length(lacking) > 0) {
    abort_input("`start` has no value for ", enumerate(lacking), ". Give each free parameter one.")
  }
  start[spec$free]
}

optimum_words <- c(
  mle = "The likelihood is highest", mps = "The product of spacings is highest",
  distance = "The distance is least"
)

# Why the usual theory fails at the optimum of `fit`, or NULL.
describe_nonregular <- function(fit) {
  edge <- fit$free[fit$on_edge]
  idle <- fit$free[fit$idle]
  sentences <- c(
    if (length(edge) > 0) {
      paste0(
        optimum_words[[fit$method]], " at the end of a range, with ",
        enumerate(paste0("`", edge, "` = ", fit$estimate[edge]), ""),
        ". Standard errors treat that as known, so prefer profile intervals",
        if (!is_mle(fit)) " from `fit_mle()`", "."
      )
    },
    if (fit$family$name == "gompertz" && "shape" %in% edge) {
      "The hazard may be falling, which the family \"defective_gompertz\" allows."
    },
    describe_support_on_data(fit),
    if (length(idle) > 0) {
      paste0("There the value of ", enumerate(idle), " has no effect, and is arbitrary.")
    },
    if (isTRUE(fit$unbounded)) {
      paste(
        "The likelihood grows without bound where the density closes in on one value. This fit is",
        "the highest proper peak that was found."
      )
    },
    describe_light_component(fit)
  )
  if (!is.null(sentences)) paste(sentences, collapse = " ")
}

# Sentences (character), or NULL unless the support of `fit` ends on an observed time.
describe_support_on_data <- function(fit) {
  if (!any(fit[["on_data"]], fit[["at_barrier"]])) {
    return(NULL)
  }
  on_data <- parameters_on_data(fit)
  opening <- paste(optimum_words[[fit$method]], "where the support ends on an observed time")
  sentences <- c(
    if (length(on_data) > 0) {
      paste0(
        opening, ", with ",
        enumerate(paste0("`", on_data, "` = ", format_numbers(fit$estimate[on_data])), ""),
        ". That has no standard error; `confint()` gives its interval."
      )
    },
    if (isTRUE(fit[["at_barrier"]])) paste0(opening, ". Standard errors treat that end as known.")
  )
  if (is.null(sentences) || fit$method != "distance") {
    return(sentences)
  }
  c(sentences, "A support that leaves out some of the data is not allowed, even if closer.")
}

# `fit` itself, or for a Bayesian one the maximum-likelihood fit of its model.
as_frequentist <- function(fit) if (is_frequentist(fit)) fit else refit_mle(fit)

#' Regression and weights
#'
#' [fit_mle()] and [fit_bayes()] take a formula, with any family and any kind of sample. They need
#' no starting values, and covariates need no scaling.
#'
#' # The formula
#' The left side gives one observation a row: numbers, a `survival::Surv()` object, or a call such
#' as [rss_data()], [record_data()] or [progressive_data()]. If `data` is a sample there is no left
#' side. On the right, factors, interactions, `offset()`, `poly()` and `.` work as in [lm()], and
#' `~ 1` is the fit without covariates. survival's `strata()` and `cluster()` are refused.
#'
#' Covariates describe a whole ranked set, series of records or progressive test. Label several
#' series in one table with `record_data(series =)` or `progressive_data(test =)`.
#'
#' # What a formula acts on
#' It acts on the log of a positive parameter, on the log odds of one between 0 and 1, and on any
#' other as it is.
#'
#' | Family | Default |
#' | --- | --- |
#' | `"weibull"`, `"loglogistic"`, `"exp_weibull"` | `scale` |
#' | `"exponential"`, `"gamma"`, `"gompertz"` | `rate` |
#' | `"lognormal"`, `"normal"`, `"lgiw"` | `meanlog`, `mean`, `mu` |
#' | `"chen"`, `"giw"`, `"powerfn"` | `lambda`, `alpha`, `shape` |
#' | `"lindley"`, `"shanker"` | `theta` |
#' | A [life_family()] | `"time"` |
#'
#' `acts_on` names another parameter; or `"time"`, which multiplies lifetimes by exp(x b); or
#' `"hazard"`, which multiplies the hazard by it. `anc` gives other parameters formulas of their
#' own. Covariates that would move the support are refused, with `ordlife_error_nonregular`.
#'
#' With `"time"` or `"hazard"`, the family holds exactly at covariates of zero. Unless one of its
#' parameters can absorb the factor, as a Weibull's `scale` absorbs either, the model then depends
#' on where zero is: `year` and `I(year - 2000)` give different fits. That is so for `"time"` with
#' the Chen family, and `"hazard"` with the lognormal. Put zero at a meaningful reference.
#'
#' # Coefficients
#' First come the family's parameters at covariates of zero, on their own scale. Then come the
#' effects, named as the columns of a model matrix, and those of `anc`, named as in `shape(batchB)`.
#' `fixed`, `prior` and `start` take all these names, and an effect's default prior is flat.
#'
#' A formula without an intercept, such as `~ 0 + batch`, holds its parameter at 1 if that is
#' positive, at 1/2 if it lies between 0 and 1, and otherwise at 0.
#'
#' Far from the data, as in the year zero, a parameter may be too large or too small for a double.
#' Tables then show its log or log odds, and `coef()` gives an `ordlife_warning_numerical`. Effects
#' and predictions are not affected. A parameter's posterior mean is also easier to read, and more
#' likely to exist, if the covariates are centred.
#'
#' Aliased columns give an `ordlife_error_unidentified`, and a group without failures an
#' `ordlife_error_no_mle`.
#'
#' # Weights
#' A weight is the number of units that a row stands for, so a billion survivors are one row.
#' Standard errors, tests and [nobs()] are those of the repeated rows. They are not sampling
#' weights. A row of weight zero is left out, and all rows of one series must have the same weight.
#'
#' Fractions are allowed where nothing is redrawn or left out. The bootstrap, [gof()] and
#' `simulate()` refuse them, and also weighted series; `loo()` refuses them too. Weights must sum to
#' at least 0.01.
#'
#' # Missing values
#' They are refused unless `na.action` is [na.omit()] or [na.exclude()]. Neither that nor `subset`
#' may take only some rows of a series.
#'
#' @seealso [predict()][predict.life_fit], [anova()][anova.life_fit], [life_fit], [arrhenius()]
#' @examples
#' fit <- fit_mle(time ~ log(voltage), "weibull", insulating_fluid)
#' summary(fit)
#' predict(fit, "quantile", at = c(0.1, 0.5), newdata = data.frame(voltage = 28))
#'
#' # Two series of records
#' floods <- data.frame(river = rep(c("a", "b"), 3), height = c(1.1, 2.0, 1.9, 3.7, 2.3, 4.1))
#' fit_mle(record_data(height, series = river) ~ river, "weibull", floods)
#' @examplesIf requireNamespace("survival")
#' # Five failures, and 100,000 units still working
#' field <- data.frame(hours = c(310, 520, 660, 810, 930, 1000), failed = c(1, 1, 1, 1, 1, 0))
#' fit_mle(survival::Surv(hours, failed) ~ 1, "weibull", field, weights = c(1, 1, 1, 1, 1, 1e5))
#' @name regression
NULL

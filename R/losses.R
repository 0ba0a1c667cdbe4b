#' Loss functions
#'
#' A Bayes estimate `d` of a quantity `theta` minimises the posterior expected
#' loss. Pass one of these as `loss` to `coef()`, `predict()` or `summary()`.
#'
#' | Function | Loss | Estimate |
#' | --- | --- | --- |
#' | `loss_squared()` | `(d - theta)^2` | `E(theta)` |
#' | `loss_absolute()` | `abs(d - theta)` | The median |
#' | `loss_linex(c)` | `exp(c * (d - theta)) - c * (d - theta) - 1` | `-log(E(exp(-c * theta)))/c` |
#' | `loss_weighted()` | `(d - theta)^2 / theta` | `1 / E(1 / theta)` |
#' | `loss_quadratic()` | `(1 - d / theta)^2` | `E(1 / theta) / E(1 / theta^2)` |
#' | `loss_entropy(q)` | `(d / theta)^q - q * log(d / theta) - 1` | `E(theta^-q)^(-1 / q)` |
#' | `loss_precautionary()` | `(d - theta)^2 / abs(d)` | `sqrt(E(theta^2))` |
#'
#' The weighted, quadratic and entropy losses apply to positive quantities only. The precautionary
#' loss guards against too small an estimate. Where the quantity can be negative, as an effect can,
#' its estimate takes the sign of `E(theta)`; but a future value must be positive.
#'
#' An estimate whose expectation is infinite is `NA`, with an `ordlife_warning_no_moment`.
#'
#' @param c,q A number other than zero. When it is positive, too high an estimate costs more than
#'   too low a one; when it is negative, less.
#' @return An object of class `life_loss`, with `format()` and `print()` methods.
#' @examples
#' loss_linex(1)
#' format(loss_entropy(-0.5))
#' coef(fit_bayes(bank_waits, "shanker"), loss_precautionary())
#' @name losses
NULL

#' @rdname losses
#' @export
loss_squared <- function() new_loss("squared")

#' @rdname losses
#' @export
loss_absolute <- function() new_loss("absolute")

#' @rdname losses
#' @export
loss_linex <- function(c) new_loss("linex", check_not_zero(c, "c"))

#' @rdname losses
#' @export
loss_weighted <- function() new_loss("weighted")

#' @rdname losses
#' @export
loss_quadratic <- function() new_loss("quadratic")

#' @rdname losses
#' @export
loss_entropy <- function(q) new_loss("entropy", check_not_zero(q, "q"))

#' @rdname losses
#' @export
loss_precautionary <- function() new_loss("precautionary", version = 5L)

# `kind` (string) names the loss; `constant` (number) is 0 for a loss that has none; `version`
# (integer) is the oldest format that knows it.
new_loss <- function(kind, constant = 0, version = 1L) {
  new_object(list(kind = kind, constant = constant), "life_loss", version)
}

check_not_zero <- function(value, name) {
  check_number(value, name, "a number other than zero", function(v) v != 0)
}

# `loss` (a loss, or a list of them) as a list of losses named by their labels.
as_losses <- function(loss) {
  is_list <- is.list(loss) && !is.object(loss) && length(loss) > 0
  losses <- if (is_list) loss else list(loss)
  for (i in seq_along(losses)) {
    name <- if (is_list) paste0("loss[[", i, "]]") else "loss"
    check_class(losses[[i]], name, "life_loss", "a call such as loss_squared() or loss_linex(1)")
    check_version(losses[[i]], "loss")
  }
  names(losses) <- vapply(losses, format.life_loss, "")
  repeated <- anyDuplicated(names(losses))
  if (repeated) {
    abort_input("`loss` has ", names(losses)[repeated], " twice. Give each loss once.")
  }
  losses
}

#' @export
format.life_loss <- function(x, ...) {
  format_call(x$kind, if (x$constant != 0) format_numbers(x$constant))
}

#' @export
print.life_loss <- function(x, ...) print_labelled(x, "Loss")

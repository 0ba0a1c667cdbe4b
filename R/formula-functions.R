# The functions that a formula may call, as the steps that the core knows.

# The steps of the first format, which every release can run.
first_format_steps <- c(
  "x", "parameter", "number", "negate", "exp", "log", "abs", "pnorm", "lgamma", "+", "*", "/", "^",
  "pgamma"
)

# The core's step called `name` (string), on the expressions in `...`.
core_step <- function(name, ...) structure(list(name = name, arguments = list(...)), class = "step")

# Each takes its arguments as expressions, and gives a step or a simpler expression. The core finds
# the stable form again.
formula_functions <- list(
  "(" = function(x) x,
  "+" = function(a, b = NULL) if (is.null(b)) a else core_step("+", a, b),
  "-" = function(a, b = NULL) {
    if (is.null(b)) core_step("negate", a) else core_step("+", a, core_step("negate", b))
  },
  "*" = function(a, b) core_step("*", a, b),
  "/" = function(a, b) core_step("/", a, b),
  "^" = function(a, b) core_step("^", a, b),
  abs = function(x) core_step("abs", x),
  exp = function(x) core_step("exp", x),
  expm1 = function(x) bquote(exp(.(x)) - 1),
  log = function(x, base = NULL) {
    if (is.null(base)) core_step("log", x) else bquote(log(.(x)) / log(.(base)))
  },
  log1p = function(x) bquote(log(1 + .(x))),
  sqrt = function(x) bquote(.(x)^0.5),
  lgamma = function(x) core_step("lgamma", x),
  gamma = function(x) bquote(exp(lgamma(.(x)))),
  lbeta = function(a, b) core_step("lbeta", a, b),
  beta = function(a, b) bquote(exp(lbeta(.(a), .(b)))),
  sin = function(x) core_step("sin", x),
  cos = function(x) core_step("cos", x),
  tan = function(x) core_step("tan", x),
  asin = function(x) core_step("asin", x),
  acos = function(x) core_step("acos", x),
  atan = function(x) core_step("atan", x),
  sinh = function(x) core_step("sinh", x),
  cosh = function(x) core_step("cosh", x),
  asinh = function(x) core_step("asinh", x),
  acosh = function(x) core_step("acosh", x),
  atanh = function(x) core_step("atanh", x),
  tanh = function(x) bquote((1 - exp(-2 * .(x))) / (1 + exp(-2 * .(x)))),
  # nolint start: object_name_linter.
  plogis = function(q, location = NULL, scale = NULL, lower.tail = TRUE, log.p = FALSE) {
    as_tail(bquote(1 / (1 + exp(-.(standardised(q, location, scale))))), lower.tail, log.p)
  },
  pnorm = function(q, mean = 0, sd = 1, lower.tail = TRUE, log.p = FALSE) {
    as_tail(core_step("pnorm", standardised(q, mean, sd)), lower.tail, log.p)
  },
  dnorm = function(x, mean = 0, sd = 1, log = FALSE) {
    as_tail(core_step("/", core_step("dnorm", standardised(x, mean, sd)), sd), TRUE, log)
  },
  qnorm = function(p, mean = 0, sd = 1, lower.tail = TRUE) {
    z <- core_step("*", sd, core_step("qnorm", p))
    call(if (formula_flag(lower.tail)) "+" else "-", mean, z)
  },
  pgamma = function(q, shape, rate = NULL, scale = NULL, lower.tail = TRUE, log.p = FALSE) {
    if (!is.null(rate) && !is.null(scale)) {
      abort_input("The formula gives `pgamma()` both `rate` and `scale`. Give one.")
    }
    if (!is.null(rate)) q <- call("*", rate, q)
    as_tail(core_step("pgamma", standardised(q, NULL, scale), shape), lower.tail, log.p)
  },
  pbeta = function(q, shape1, shape2, ncp = 0, lower.tail = TRUE, log.p = FALSE) {
    if (!identical(ncp, 0)) abort_input("The formula gives `pbeta()` an `ncp`, which it cannot use.")
    as_tail(core_step("pbeta", q, shape1, shape2), lower.tail, log.p)
  },
  # nolint end
  min = function(a, b) core_step("min", a, b),
  max = function(a, b) core_step("max", a, b),
  pmin = function(a, b) core_step("min", a, b),
  pmax = function(a, b) core_step("max", a, b),
  ifelse = function(test, yes, no) choice_step(test, yes, no)
)

# (x - location) / scale, from expressions. The last two may be NULL.
standardised <- function(x, location, scale) {
  if (!is.null(location)) x <- call("-", x, location)
  if (is.null(scale)) x else call("/", x, scale)
}

# The probability `p` as the arguments `lower.tail` and `log.p` ask for it. All are expressions.
as_tail <- function(p, is_lower, is_log) {
  if (!formula_flag(is_lower)) p <- call("-", 1, p)
  if (formula_flag(is_log)) call("log", p) else p
}

# `flag` is an expression.
formula_flag <- function(flag) {
  if (!isTRUE(flag) && !isFALSE(flag)) {
    abort_input("The formula has `", deparse1(flag), "` where it needs `TRUE` or `FALSE`.")
  }
  flag
}

# The arguments are those of ifelse(), as expressions.
choice_step <- function(test, yes, no) {
  relation <- if (is.call(test) && length(test) == 3) deparse1(test[[1]], backtick = FALSE) else ""
  below <- function(a, b, ...) core_step("if_negative", call("-", test[[a]], test[[b]]), ...)
  switch(relation,
    "<" = below(2, 3, yes, no),
    ">" = below(3, 2, yes, no),
    "<=" = below(3, 2, no, yes),
    ">=" = below(2, 3, no, yes),
    abort_input(
      "The formula tests `", deparse1(test), "`. `ifelse()` takes one comparison by `<`, `>`, ",
      "`<=` or `>=`."
    )
  )
}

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
  log = function(x) core_step("log", x),
  log1p = function(x) bquote(log(1 + .(x))),
  sqrt = function(x) bquote(.(x)^0.5),
  lgamma = function(x) core_step("lgamma", x),
  gamma = function(x) bquote(exp(lgamma(.(x)))),
  tanh = function(x) bquote((1 - exp(-2 * .(x))) / (1 + exp(-2 * .(x)))),
  plogis = function(q) bquote(1 / (1 + exp(-.(q)))),
  pnorm = function(q, mean = 0, sd = 1) core_step("pnorm", bquote((.(q) - .(mean)) / .(sd))),
  pgamma = function(q, shape) core_step("pgamma", q, shape),
  min = function(a, b) core_step("min", a, b),
  max = function(a, b) core_step("max", a, b),
  pmin = function(a, b) core_step("min", a, b),
  pmax = function(a, b) core_step("max", a, b),
  ifelse = function(test, yes, no) choice_step(test, yes, no)
)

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

# A request holds the user's arguments to the reader, without those that are NULL. A refusal that
# an argument can settle carries remedies, and shows each as a whole call that has been tried.

# `...` are the arguments of read_life_data() but for the file, by name.
new_request <- function(...) {
  request <- Filter(Negate(is.null), list(...))
  checks <- list(
    columns = check_columns, codes = check_codes, ignore = check_ignore, until = check_until,
    decimal = function(value) check_choice(value, "decimal", c(".", ",")),
    date_order = function(value) check_choice(value, "date_order", names(date_orders))
  )
  for (name in intersect(names(checks), names(request))) {
    request[[name]] <- checks[[name]](request[[name]])
  }
  request
}

check_columns <- function(columns) {
  is_text <- is.character(columns) || (is.logical(columns) && all(is.na(columns)))
  if (!is_text || is.null(names(columns)) || anyDuplicated(names(columns))) {
    abort_argument("columns", "headers named by role, such as `c(value = \"hours\")`", columns)
  }
  roles <- c(names(role_headers), "start", "end", outcome_roles)
  for (role in names(columns)) check_choice(role, "names(columns)", roles)
  stats::setNames(as.character(columns), names(columns))
}

check_ignore <- function(ignore) {
  if (!is.character(ignore) || anyNA(ignore)) abort_argument("ignore", "headers", ignore)
  ignore
}

# The roles that the user spoke for in `request`, with a header, NA or an argument.
settled_roles <- function(request) {
  c(names(request[["columns"]]), intersect(names(request), names(role_headers)))
}

# One way to settle a question: if `condition` (string) is true, the arguments in `...` apply.
remedy <- function(condition, ...) list(condition = condition, arguments = list(...))

# The remedy that gives each role in `...` its header (string), or no column (NA).
role_remedy <- function(condition, ...) remedy(condition, columns = c(...))

# Refuses with the message in `...`. `remedies` (list) come likeliest first.
ask_user <- function(remedies, ...) abort("input", ..., fields = list(remedies = remedies))

with_remedy <- function(request, remedy) {
  arguments <- remedy$arguments
  ignored <- request[["ignore"]]
  columns <- c(request[["columns"]], arguments[["columns"]])
  columns <- columns[!duplicated(names(columns), fromLast = TRUE)]
  # A header plays one role, and the remedy has the last word.
  columns <- columns[is.na(columns) | !duplicated(columns, fromLast = TRUE)]
  request[names(arguments)] <- arguments
  request$ignore <- union(ignored, arguments[["ignore"]])
  request$columns <- columns[!columns %in% request$ignore]
  request[lengths(request) > 0]
}

# A remedy may lead to so many further questions.
most_questions <- 8

# `remedy` applied to `request`, with the likeliest answer to each further question. `read`
# (function) reads the table under a request. The result has that `request`, the `conditions`
# (character) under which it is right, and its `result`: a sample, or an error.
follow_remedy <- function(remedy, request, read) {
  conditions <- NULL
  for (step in seq_len(most_questions)) {
    request <- with_remedy(request, remedy)
    conditions <- c(conditions, remedy$condition)
    result <- tryCatch(read(request), ordlife_error_input = identity)
    if (length(result[["remedies"]]) == 0) break
    remedy <- result$remedies[[1]]
  }
  list(request = request, conditions = unique(conditions), result = result)
}

# The sample that `read` (function) gives for `request`. `call` (a call with the table or file as
# its only argument) starts each remedy in a refusal, whose field `calls` lists them.
read_or_advise <- function(read, request, call) {
  tryCatch(read(request), ordlife_error_input = function(error) {
    answers <- lapply(error$remedies, follow_remedy, request, read)
    # The likeliest stays even if the table has another fault, lest the user take a wrong one.
    parts <- lapply(answers, function(answer) answer$result[["parts"]])
    answers <- answers[seq_along(answers) == 1 | (lengths(parts) > 0 & !duplicated(parts))]
    calls <- lapply(answers, function(answer) request_call(call, answer$request))
    lines <- c(conditionMessage(error), unlist(Map(describe_answer, answers, calls)))
    abort("input", paste(lines, collapse = "\n"), fields = list(calls = calls))
  })
}

# `call` with the arguments in `request`, as they would be typed.
request_call <- function(call, request) {
  typed <- function(value) {
    if (is.list(value)) {
      return(as.call(c(quote(list), lapply(value, typed))))
    }
    entries <- lapply(value, function(entry) if (is.na(entry)) NA else entry)
    if (length(value) == 1 && is.null(names(value))) entries[[1]] else as.call(c(quote(c), entries))
  }
  first <- intersect(c("columns", "codes"), names(request))
  as.call(c(as.list(call), lapply(request[union(first, names(request))], typed)))
}

# `answer` comes from follow_remedy(), and `call` from request_call().
describe_answer <- function(answer, call) {
  c(
    paste0("* If ", paste(answer$conditions, collapse = ", and "), ":"),
    paste0("  `", paste(trimws(deparse(call, width.cutoff = 500)), collapse = " "), "`"),
    if (inherits(answer$result, "error")) paste("  But first:", first_line(answer$result))
  )
}

first_line <- function(error) sub("\n.*", "", conditionMessage(error))

# The value of `code`, whose refusals go on to list the headers of `sheet`.
listing_headers <- function(sheet, code) {
  headers <- sheet$header
  withCallingHandlers(code, ordlife_error_input = function(error) {
    listed <- describe_header(headers)
    ask_user(error$remedies, conditionMessage(error), "\nThe table has ", listed, ".")
  })
}

# What the user called the argument `x` of the function in `frame` (a number), however many of this
# package's functions passed it on; or the name `x`, if that is too long to repeat.
user_expression <- function(frame) {
  expression <- quote(x)
  is_passed_on <- function() {
    called <- if (frame > 0 && is.name(expression)) sys.function(frame)
    is.function(called) && identical(environment(called), topenv()) &&
      as.character(expression) %in% names(formals(called))
  }
  while (is_passed_on()) {
    expression <- do.call(substitute, list(expression, sys.frame(frame)))
    parent <- sys.parents()[frame]
    frame <- if (parent < frame) parent else 0
  }
  is_short <- is.language(expression) && nchar(deparse1(expression, nlines = 2)) <= 60
  if (is_short) expression else quote(x)
}

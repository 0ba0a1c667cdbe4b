# Model frames and model matrices: covariates evaluated, checked and coded.

# The model frame of `terms` in `data` (data frame or NULL), with missing values kept. It must have
# `n` (number) rows.
covariate_frame <- function(terms, data, n) {
  columns <- bare_columns(terms, data, n)
  if (!is.null(columns)) {
    attr(terms, "predvars") <- attr(terms, "variables")
    return(`attr<-`(new_table(columns, n), "terms", terms))
  }
  frame <- evaluating(stats::formula(terms), stats::model.frame(terms, data, na.action = NULL))
  if (NROW(frame[[1]]) != n) {
    abort_input(
      "`", names(frame)[1], "` must have one value for each observation (", format_count(n),
      "); it has ", format_count(NROW(frame[[1]])), "."
    )
  }
  frame
}

# The variables of `terms`, if each is a column of `data` as it stands; else NULL. They need no
# model.frame(), which takes as long as a small fit.
bare_columns <- function(terms, data, n) {
  variables <- as.list(attr(terms, "variables"))[-1]
  if (!all(vapply(variables, is.name, NA))) {
    return(NULL)
  }
  columns <- as.list(unclass(data))[as.character(variables)]
  if (all(vapply(columns, function(column) is.atomic(column) && length(column) == n, NA))) columns
}

# `columns` (named list) as a data frame of `n` (number) rows. Matrices stay whole.
new_table <- function(columns, n) {
  attributes(columns) <- list(
    names = as.character(names(columns)), class = "data.frame", row.names = .set_row_names(n)
  )
  columns
}

# The `rows` (numbers) of `table` (data frame or NULL), without the cost of making row names.
table_rows <- function(table, rows) {
  if (is.null(table)) {
    return(NULL)
  }
  structure(new_table(lapply(table, column_rows, rows), length(rows)), terms = attr(table, "terms"))
}

# The `rows` (numbers) of a vector or a matrix. A `Surv` object stays one without survival loaded.
column_rows <- function(column, rows) {
  if (length(dim(column)) != 2) {
    return(column[rows])
  }
  if (!inherits(column, "Surv")) {
    return(column[rows, , drop = FALSE])
  }
  chosen <- unclass(column)[rows, , drop = FALSE]
  others <- setdiff(names(attributes(column)), c("dim", "dimnames"))
  attributes(chosen)[others] <- attributes(column)[others]
  chosen
}

# The names in `expression` that may be columns. `d$z` has none, since no table can replace it.
column_names <- function(expression) {
  if (!is.call(expression)) {
    return(if (is.name(expression) && nzchar(as.character(expression))) as.character(expression))
  }
  if (!called_name(expression) %in% c("$", "@", "::", "function")) {
    unlist(lapply(as.list(expression)[-1], column_names))
  }
}

# The variables behind the model `frames`, as a data frame of `n` (number) rows. They come from
# `data` (data frame or NULL) or a formula's environment, where any of another length are constants.
# A term with no such variable, such as `d$z`, is its own.
raw_covariates <- function(frames, data, n) {
  found <- list()
  for (frame in frames) {
    terms <- attr(frame, "terms")
    for (j in seq_along(frame)) {
      variable <- attr(terms, "variables")[[j + 1]]
      names <- if (is.call(variable)) column_names(variable)
      values <- lapply(names, function(name) {
        if (name %in% names(data)) .subset2(data, name) else get0(name, environment(terms))
      })
      is_column <- vapply(values, is_column, NA, n)
      found[names[is_column]] <- values[is_column]
      if (!any(is_column)) found[[names(frame)[j]]] <- .subset2(frame, j)
    }
  }
  new_table(found, n)
}

is_column <- function(values, n) {
  (is.atomic(values) || inherits(values, "POSIXlt")) && NROW(values) == n
}

# The terms of `frame`, in which one that is itself among the `variables` is read as a column.
portable_terms <- function(frame, variables) {
  terms <- attr(frame, "terms")
  for (j in which(names(frame) %in% variables)) {
    attr(terms, "predvars")[[j + 1]] <- as.name(names(frame)[j])
  }
  terms
}

# `rows` (numbers or NULL) places the rows of `frame` in the user's table.
check_covariates <- function(frame, rows = NULL) {
  for (name in names(frame)) {
    column <- .subset2(frame, name)
    if (!typeof(column) %in% c("double", "integer", "logical", "character")) {
      abort_input("`", name, "` must hold numbers or labels, not ", typeof(column), " values.")
    }
    # A finite sum clears every entry in one pass, with no allocation.
    if (if (is.double(column)) is.finite(sum(unclass(column))) else !anyNA(column)) next
    values <- if (is.factor(column)) as.integer(column) else as.vector(unclass(column))
    i <- match(TRUE, is.na(values) | is.infinite(values))
    if (is.na(i)) next
    row <- (i - 1) %% nrow(frame) + 1
    abort_input(
      "`", name, "` must be known and finite; row ",
      format_count(if (is.null(rows)) row else rows[row]), " has ", format(values[i]),
      ". Correct or remove such rows",
      if (is.na(values[i]) && !is.null(rows)) ", or use `na.action = na.omit`", "."
    )
  }
}

# What `column` holds, as a message says it.
column_kind <- function(column) {
  if (is.factor(column) || is.character(column)) {
    "a factor"
  } else if (is.logical(column)) {
    "TRUE or FALSE"
  } else if (inherits(column, "difftime")) {
    paste("a difftime in", units(column))
  } else if (inherits(column, c("Date", "POSIXct"))) {
    paste("a", class(column)[1])
  } else if (NCOL(column) > 1) {
    paste("a matrix of", ncol(column), "columns")
  } else {
    "numbers"
  }
}

# `frame` with text as factors, and no level that no row has.
with_used_levels <- function(frame) {
  for (name in names(frame)) {
    column <- .subset2(frame, name)
    if (!is.factor(column) && !is.character(column)) next
    if (!is.factor(column) || any(tabulate(column, nlevels(column)) == 0)) {
      frame[[name]] <- column <- factor(column, exclude = NULL)
    }
    if (nlevels(column) < 2) {
      abort(
        "unidentified", "`", name, "` has the one level ", describe_value(levels(column)),
        ", so it has no effect to estimate. Leave it out of the formula."
      )
    }
  }
  frame
}

# `frame`, from the table `name` (string), with the kinds and levels that `one` (an element of a
# description's `formulas`) was made with.
conform_frame <- function(frame, one, name) {
  for (j in seq_along(frame)) {
    term <- names(frame)[j]
    column <- frame[[j]]
    levels <- one$xlevels[[term]]
    if (!is.null(levels)) {
      frame[[j]] <- factor(as.character(column), levels, exclude = NULL)
      row <- match(TRUE, is.na(frame[[j]]))
      if (!is.na(row)) {
        abort_input(
          "`", term, "` has the level ", describe_value(as.character(column[row])), " in row ",
          format_count(row), " of `", name, "`, which the model has not seen. Use one of ",
          toString(encodeString(levels, quote = "\""), width = 200), "."
        )
      }
    } else if (column_kind(column) != one$kinds[[j]]) {
      abort_input(
        "`", term, "` must be ", one$kinds[[j]], " in `", name, "`, as in the model's data, not ",
        column_kind(column), "."
      )
    }
  }
  frame
}

# A column of identifiers in `frame` would otherwise fill the memory before the core saw it.
check_effect_count <- function(frame) {
  widths <- vapply(frame, function(column) max(nlevels(column) - 1, NCOL(column)), 0)
  uses <- attr(attr(frame, "terms"), "factors")
  if (all(widths == 1) || length(uses) == 0) {
    return()
  }
  fewest <- apply(uses > 0, 2, function(is_used) prod(widths[is_used]))
  if (sum(fewest) > limits$coefficients) {
    abort_input(
      "A model can have at most ", limits$coefficients, " coefficients, and `",
      names(which.max(fewest)), "` alone needs ", format_count(max(fewest)), ". Drop terms, or ",
      "merge the levels of a factor."
    )
  }
}

# The model matrix of `frame`, without its intercept. `contrasts` is as in model.matrix().
effect_matrix <- function(frame, contrasts = NULL) {
  terms <- attr(frame, "terms")
  labels <- attr(terms, "term.labels")
  columns <- unclass(frame)[match(labels, names(frame))]
  if (all(vapply(columns, function(column) is.numeric(column) && is.null(dim(column)), NA))) {
    # Plain numbers need no coding, which saves most of the time and two copies.
    x <- as.double(unlist(columns, use.names = FALSE))
    dim(x) <- c(nrow(frame), length(labels))
    dimnames(x) <- list(NULL, labels)
    attr(x, "assign") <- seq_along(labels)
    return(x)
  }
  coded <- evaluating(stats::formula(terms), stats::model.matrix(terms, frame, contrasts))
  assign <- attr(coded, "assign")
  x <- coded[, assign > 0, drop = FALSE]
  dimnames(x) <- list(NULL, colnames(x))
  attr(x, "assign") <- assign[assign > 0]
  attr(x, "contrasts") <- attr(coded, "contrasts")
  # R cannot see the core's need for memory, and would keep this large copy until after the fit.
  rm(coded)
  if (length(x) >= 5e6) gc()
  x
}

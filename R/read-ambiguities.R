# Signs that a sheet means something other than its headers' roles say. Reading on would change the
# likelihood unseen, so each asks the user, who settles it through `columns`.

# Headers that suggest a role without saying how to read it: in a column `censored`, 1 may mean
# either thing.
role_hints <- list(
  status = c(
    header = paste0(
      "censor|censur|zensi|suspen|status|^still|",
      "^(is|has)?(cens|fail(ed|ure)?|delta|dead|death|died|alive|survived|broken?)$"
    ),
    holds = "1 for failed and 0 for right-censored"
  ),
  rank = c(header = "rank(s|ing)?$|^rank(in|of|no)|^rango?$", holds = "ranks"),
  removed = c(header = "remov(ed|als?)$|withdraw(n|als?)$", holds = "counts of withdrawn units"),
  entry = c(
    header = "truncat|^(t?start|entry(age|time)|ageatentry)$", holds = "left-truncation times"
  ),
  upper = c(header = "^time2$", holds = "upper bounds"),
  qty = c(header = "^(count|freq|frequency|quantity|n)$", holds = "counts of equal units")
)

# Legends in a header, such as "Status (1 = censored)", that reverse a role's coding.
reversed_legends <- list(
  status = c(
    legend = paste0(
      "(1|true)[^\\w,;]+((if|for|is|right)\\W+)*(cens|susp|alive|surviv|still|running|working)|",
      "(0|false)[^\\w,;]+((if|for|is)\\W+)*(fail|dead|death|died|event)|",
      "[([,;] *((right.)?cens|susp|alive)\\w* *[=:] *1|[([] *censored\\W*[])]"
    ),
    coding = "1 must mean failed and 0 right-censored"
  ),
  rank = c(
    legend = paste0(
      "1\\W+((for|is|the)\\W+)*(larg|big|high|tall|long|heav|max)|descending|",
      "(largest|biggest|highest|tallest|longest) *(first|[=:] *1)"
    ),
    coding = "rank 1 must be the smallest of its set"
  )
)

# Headers that say nothing about how a sample was observed.
bookkeeping_headers <- c(
  "", "id", "no", "unit", "order", "name", "date", "crew", "observer", "operator", "note", "notes",
  "comment", "comments", "remark", "remarks"
)

# `roles` comes from `find_roles()`. `settled` (character) are the roles that the user spoke for.
check_ambiguities <- function(sheet, roles, settled) {
  check_legends(sheet$header, roles)
  check_row_numbers(sheet, roles, settled)
  open <- setdiff(names(role_headers), c(names(roles), settled))
  # `n` is a series' length beside records, and elsewhere may count units.
  has_series <- any(c("type", "times") %in% c(names(roles), settled)) || "n" %in% settled
  spare <- setdiff(seq_along(sheet$header), roles[names(roles) != "n" | has_series])
  for (role in intersect(names(role_hints), open)) {
    hinted <- grepl(role_hints[[role]][["header"]], header_key(sheet$header[spare]))
    refuse_hint(sheet$header[spare][hinted], role)
  }
  if (all(c("status", "upper") %in% open)) check_censoring_words(sheet, spare)
  check_title(sheet$title, intersect(c("rho", "k"), open))
}

# `suspects` (character) are the headers that suggest `role` (string).
refuse_hint <- function(suspects, role) {
  if (length(suspects) > 0) {
    abort_input(
      "Column `", suspects[1], "` may change the analysis. If it holds ",
      role_hints[[role]][["holds"]], ", give `columns = c(", role, " = \"", suspects[1],
      "\")`. To leave it out, give `columns = c(", role, " = NA)`."
    )
  }
}

check_legends <- function(header, roles) {
  for (role in intersect(names(reversed_legends), names(roles))) {
    name <- header[roles[[role]]]
    if (grepl(reversed_legends[[role]][["legend"]], name, ignore.case = TRUE, perl = TRUE)) {
      abort_input(
        "The header `", name, "` describes a reversed coding: ",
        reversed_legends[[role]][["coding"]], ". Recode the column and correct its header."
      )
    }
  }
}

# "X" is what `read.csv()` calls a column of row names, and "Record" or "Entry" may number rows too.
check_row_numbers <- function(sheet, roles, settled) {
  keys <- header_key(sheet$header)
  has_rival <- !all(keys[setdiff(seq_along(keys), unlist(roles))] %in% bookkeeping_headers)
  suspects <- c("entry", if (has_rival && any(keys[roles$value] %in% c("x", "record"))) "value")
  for (role in setdiff(intersect(suspects, names(roles)), settled)) {
    text <- cell_text(sheet$cells[[roles[[role]]]])
    if (length(text) > 2 && all(text == seq_along(text))) {
      name <- sheet$header[roles[[role]]]
      abort_input(
        "Column `", name, "` only counts the rows. If it is the `", role, "` all the same, give ",
        "`columns = c(", role, " = \"", name, "\")`. Otherwise give the right header there, or NA."
      )
    }
  }
}

# `spare` (positions) are the columns without a role, in a table that has no column for censoring.
check_censoring_words <- function(sheet, spare) {
  for (column in spare[!vapply(sheet$cells[spare], is.numeric, NA)]) {
    words <- cell_words(sheet, column)
    is_coded <- setequal(words, c("f", "s")) || setequal(words, c("f", "c"))
    in_words <- grepl("\\b(censored|suspen(ded|sion)|still (alive|running|working))", words)
    refuse_cells(
      sheet, column, in_words | (is_coded & words != "f"),
      paste(
        "If the unit had not failed, add a column `status`: 1 for failed, 0 for right-censored.",
        "If every value is exact, give `columns = c(status = NA)`."
      )
    )
  }
}

# `title` (character or NULL) holds the rows above the header, which may set one of `roles`.
check_title <- function(title, roles) {
  for (role in roles) {
    row <- grep(paste0("(^|[\\s(,;])", role, "[ =:]+[0-9.]"), tolower(title), perl = TRUE)[1]
    if (!is.na(row)) {
      abort_input(
        "Row ", row, " gives `", role, "` above the header, where nothing is read. Give it as an ",
        "argument or a column, or pass over it with `columns = c(", role, " = NA)`."
      )
    }
  }
}

# Beside values alone, unknown numbers may be ranks or groups, and two labels may mark censoring.
check_values_alone <- function(sheet, roles) {
  keys <- header_key(sheet$header)
  # These two make the field sheet of a simple random design.
  if (all(c("unit", "value") %in% keys)) {
    return(invisible())
  }
  unknown <- setdiff(which(!keys %in% bookkeeping_headers), c(roles$value, roles$qty))
  suspects <- Filter(function(column) {
    levels <- unique(cell_text(sheet$cells[[column]]))
    filled <- levels[!is_blank(levels)]
    length(levels) == 2 || (length(filled) > 0 && all(is_numeral(filled)))
  }, unknown)
  if (length(suspects) > 0) {
    abort_input(
      "The table does not say how it was sampled, and also has ",
      describe_header(sheet$header[suspects]), ". For a simple random sample, give ",
      "`columns = c(value = \"", sheet$header[roles$value], "\")`. Otherwise name the other roles ",
      "there, such as `rank` or `status`."
    )
  }
}

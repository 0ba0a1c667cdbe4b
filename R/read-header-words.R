# What headers say. A header suggests a role, and the column's contents must bear it out. Below,
# `header` is character, and words are patterns for the output of header_phrase().

# `header` without case, spaces or punctuation.
plain_name <- function(header) gsub("[^\\p{L}\\p{N}]", "", tolower(enc2utf8(header)), perl = TRUE)

without_brackets <- function(header) sub("(?s)[([].*[])]$", "", header, perl = TRUE)

# The same without a unit in brackets, so that "Value (mm)" is "value".
header_key <- function(header) plain_name(without_brackets(header))

# The words of `header`, so that "HoursLower", "hours_lower" and "Hours, lower" are alike.
header_phrase <- function(header) {
  joints <- "(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})(?=\\p{N})|[^\\p{L}\\p{N}#]+"
  words <- gsub(joints, " ", without_brackets(enc2utf8(header)), perl = TRUE)
  tolower(gsub("^ | $", "", words, perl = TRUE))
}

# `...` (strings) as alternatives in a pattern.
any_of <- function(...) paste(c(...), collapse = "|")

whole_words <- function(words) paste0("(?<![^ ])(?:", words, ")(?![^ ])")

has_words <- function(header, words) grepl(whole_words(words), header_phrase(header), perl = TRUE)

# Whether `header` has some of `words`, and otherwise only `fillers`.
has_only_words <- function(header, words, fillers) {
  rest <- gsub(whole_words(any_of(words, fillers)), "", header_phrase(header), perl = TRUE)
  has_words(header, words) & !grepl("[^ ]", rest)
}

# The headers, as header_key() spells them, that take a role whatever their columns hold.
role_headers <- list(
  value = c("value", "lifetime", "x", "y", "time", "record"),
  rank = "rank", set_size = "setsize", rho = "rho", status = c("status", "event"),
  removed = "removed", lower = c("lower", "left"), upper = c("upper", "right"), entry = "entry",
  qty = "qty", times = c("times", "trial"), type = "type", k = "k", n = "n", series = "series",
  index = "index", from_set = "fromset", stages = "stages", group_size = "groupsize"
)

count_headers <- c(
  "count", "counts", "quantity", "freq", "frequency", "numberinstate", "numberofunits",
  "numberingroup", "noofunits"
)

# A "day" or a "cycle" more often says when, and so only plurals are here.
unit_words <- any_of(
  "seconds|secs|minutes|mins|k?hours|hrs|days|weeks|months|years|yrs|miles|km|kilomet(er|re)s",
  "(k|kilo|mega)?cycles|revolutions|revs|operations|actuations"
)
lifetime_words <- any_of(
  "(fu|s|surv|survival|fail|failure|event)?times?|life|life(times?|span)|ttf|duration|mileage",
  "distance|strength"
)
vague_lifetime_words <- "^t$|\\w*time\\w*|life|surv|survival|t?stop|exit|day|week|month"
lifetime_fillers <- any_of(
  "of|to|in|at|on|or|until|(hundred|thousand|million)s?|10+|k|h|f|s|fail(ed|ure|ures)?|event|death",
  "suspension|service|test|operating|operation|running|run|total|survival|observed|fatigue|state",
  "breakdown|follow|up"
)

side_words <- list(lower = "lower|left|from|l|xl", upper = "upper|right|to|r|u|xr")

# Two such columns may be bounds, an entry and an exit, or the two ends of a life.
span_words <- list(
  first = "t?start|begin|entry|enter|(?<=^time |^t )1", last = "t?stop|end|exit|(?<=^time |^t )2"
)

censoring_words <- "\\w*(censor|censur|zensi|suspen)\\w*|cens|cen|cnsr|susp|runouts?"
survival_words <- "alive|surviv(ed|ing|ors?)|still|running|working|unfailed"
failure_words <- "fail(s|ed|ure|ures)?|events?|dead|deaths?|died|broken?"
status_words <- any_of(
  censoring_words, survival_words, failure_words,
  "\\w*status|(fu)?stat|state|zustand|estado|outcome|result|reason|indicator|observed",
  "delta|^[cde]$"
)
mode_words <- "modes?|causes?|mechanism|failure (type|code)"

truncation_words <- "\\w*trunc\\w*|trun(time|code|type)?"
entry_words <- any_of(
  truncation_words, "entry\\w*|enter(ed)?|t?start|begin|delay(ed)?|enrol\\w*|^(tl|lt|t 0)$"
)
weight_words <- "\\w*(weights?|wts?|wgt)|ipw|^w$"
count_words <- any_of(
  weight_words, failure_words,
  "counts?|cnt|freq|frequency|qty|quantity|n|n(fail|unit|event|obs)\\w*|units|items|pieces|pcs",
  "cases|replicates|multiplicity|anzahl|cantidad|(group|batch|lot|sample) size",
  "^(number|num|no|nr|nb|#)"
)

# Headers that say nothing about how a sample was observed.
identifier_words <- any_of(
  "id|pid|serial|sn|unit|item|specimen|sample|system|subject|patient|case",
  "obs|index|row(names?)?|seq(no)?|unnamed|^i$"
)
note_words <- "notes?|comments?|remarks?"
bookkeeping_words <- any_of(
  identifier_words, note_words, "name|order|date|crew|observer|operator|cycle|set"
)
covariate_words <- any_of(
  "temp|temperature|deg|degrees|celsius|kelvin|volts?|voltage|kv|stress|load|pressure|humidity|rh",
  "current|speed|rpm|force|strain|torque|dose|level|thickness|length|width|height|depth|diameter",
  "sex|gender|male|female|age|year|group|batch|lot|block|site|plant|location|region|line|machine",
  "shift|supplier|vendor|manufacturer|material|model|design|method|treatment|treat|trt|rx|arm",
  "stage|grade|size|position|oven|chamber|rig|bench|station|slot|channel"
)

is_lifetime_header <- function(header) {
  has_only_words(header, any_of(unit_words, lifetime_words), lifetime_fillers) |
    header_key(header) %in% c("stateendtime", "ageatfailure", "ageatdeath", "failureage")
}

is_value_header <- function(header) {
  header_key(header) %in% role_headers$value | is_lifetime_header(header)
}

is_known_header <- function(header) {
  header_key(header) %in% c(unlist(role_headers), count_headers) | is_lifetime_header(header) |
    has_words(header, any_of(censoring_words, "state|lower|upper|^from$|^to$"))
}

# Whether `header` is one that new_sheet() gave to a column without any.
is_made_up_header <- function(header) grepl("^V[0-9]+$", header)

# Whether `header` ends in a unit of something other than time or number, as "Weight (kg)" does.
has_physical_unit <- function(header) {
  unit <- "[kmc]?[gm]|lbs?|k?hz|[km]?[vanw]|[kmg]?pa|[pk]si|bar|%|(\u00b0|deg ?)?[cfk]"
  grepl(paste0("[([](?!n[])])(", unit, ")[])]$"), header, ignore.case = TRUE, perl = TRUE)
}

# So many headers are listed in a message.
headers_shown <- 40

describe_header <- function(header) {
  header <- header[nzchar(header)]
  if (length(header) == 0) {
    return("no headers")
  }
  enumerate(c(utils::head(header, headers_shown), if (length(header) > headers_shown) "..."))
}

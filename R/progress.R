# Work that lasts more than a moment says so, on one line that is cleared at its end. R's loops and
# the core's calls share that line, and the clock of the outermost.

progress_state <- new.env(parent = emptyenv())
progress_state$width <- 0 # of the line on show
progress_state$delay <- 2 # seconds before there is one

# The least seconds between two redrawings.
progress_interval <- 0.1

shows_progress <- function() isTRUE(getOption("ordlife.progress", interactive()))

seconds_now <- function() as.double(Sys.time())

# As lapply(), with progress. `stage` (string) says what `f` (function) is doing to `items`.
lapply_with_progress <- function(items, f, stage) {
  if (!shows_progress() || !is.null(progress_state$loop)) {
    return(lapply(items, f))
  }
  progress_state$loop <- list(stage = stage, done = 0, started = seconds_now())
  on.exit({
    progress_state$loop <- NULL
    clear_progress()
  })
  lapply(items, function(item) {
    show_progress("", NA, 0)
    # A warning that is shown at once needs a clean line.
    result <- withCallingHandlers(f(item), warning = function(warning) clear_progress())
    progress_state$loop$done <- progress_state$loop$done + 1 / length(items)
    result
  })
}

# The core calls this too, with its own `stage` (string), the `share` (number, or NA) of that which
# is done, and the `seconds` (number) that its call has taken. An enclosing loop takes their place.
show_progress <- function(stage, share, seconds) {
  now <- seconds_now()
  loop <- progress_state$loop
  if (!is.null(loop)) {
    stage <- loop$stage
    share <- loop$done
    seconds <- now - loop$started
  }
  is_recent <- progress_state$width > 0 && now - progress_state$drawn < progress_interval
  if (seconds < progress_state$delay || is_recent || !shows_progress()) {
    return(invisible())
  }
  bar <- if (!is.na(share)) paste0(" ", format_bar(share))
  line <- paste0(stage, bar, "  ", format_duration(seconds), " so far")
  message("\r", format(line, width = progress_state$width), appendLF = FALSE)
  progress_state$width <- max(progress_state$width, nchar(line))
  progress_state$drawn <- now
}

clear_progress <- function() {
  if (progress_state$width > 0) {
    message("\r", strrep(" ", progress_state$width), "\r", appendLF = FALSE)
  }
  progress_state$width <- 0
}

# The core calls this when it returns. An enclosing loop keeps the line.
end_progress <- function() if (is.null(progress_state$loop)) clear_progress()

# `share` is a number from 0 to 1.
format_bar <- function(share) {
  filled <- floor(30 * share)
  sprintf("[%s%s] %3.0f%%", strrep("=", filled), strrep(" ", 30 - filled), floor(100 * share))
}

# `seconds` is a number.
format_duration <- function(seconds) {
  seconds <- round(seconds)
  sprintf("%.0f:%02.0f:%02.0f", seconds %/% 3600, seconds %/% 60 %% 60, seconds %% 60)
}

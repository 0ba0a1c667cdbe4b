# Runs a study in chunks of replicates, here or on a future's workers. Chunks are tallied strictly
# in order, so how they were cut and where they ran leave no trace.

# The core's replicates run in groups of this many, and a chunk starts on a group.
group_size <- 32

# For each of `scenarios` (list): the replicates done, their tallies, and any kept outcomes.
new_study_state <- function(scenarios) {
  n <- length(scenarios)
  list(done = double(n), tallies = rep(list(double()), n), outcomes = rep(list(list()), n))
}

# The outcomes of `count` replicates after the first `done` (numbers), and the seconds they took.
run_chunk <- function(scenario, done, count, threads) {
  started <- proc.time()[["elapsed"]]
  outcomes <- core_replicates(scenario, done, count, threads)
  if (length(scenario$functions) > 0) {
    parts <- c(list(outcomes), lapply(scenario$functions, function_outcomes, scenario, done, count))
    stacked <- do.call(rbind, lapply(parts, matrix, ncol = count))
    dim(stacked) <- c(outcome_fields, nrow(scenario$rows), count)
    outcomes <- matrix(stacked[, scenario$order, ], outcome_fields)
  }
  list(outcomes = outcomes, seconds = proc.time()[["elapsed"]] - started)
}

future_workers <- function() {
  if (isNamespaceLoaded("future")) min(future::nbrOfWorkers(), 1000) else 1
}

# Starts a chunk on the future's plan. Gives a function that waits for its result.
start_remote_chunk <- function(scenario, done, count, threads) {
  job <- list(run = run_chunk, arguments = list(scenario, done, count, threads))
  # The users' functions may need objects and packages from their session.
  needs <- future::getGlobalsAndPackages(
    as.call(c(list(quote(list)), lapply(scenario$functions, function(spec) spec$fun))),
    envir = globalenv()
  )
  promise <- tryCatch(FutureError = identity, future::future(
    do.call(job$run, job$arguments),
    globals = c(list(job = job), unclass(needs$globals)), packages = c("ordlife", needs$packages),
    seed = NULL
  ))
  function() {
    result <- if (inherits(promise, "FutureError")) {
      promise
    } else {
      tryCatch(future::value(promise), FutureError = identity)
    }
    if (inherits(result, "FutureError")) {
      c(do.call(run_chunk, job$arguments), lost = TRUE)
    } else {
      result
    }
  }
}

start_local_chunk <- function(scenario, done, count, threads) {
  force(list(scenario, done, count, threads))
  function() run_chunk(scenario, done, count, threads)
}

# Chunks grow until each takes about `seconds`, within a bound on their memory.
next_chunk_size <- function(count, took, seconds, scenario, threads) {
  unit <- group_size * threads
  # R functions need the chunk's samples in memory too.
  load <- nrow(scenario$rows) + (length(scenario$functions) > 0) * design_size(scenario$design)
  wanted <- min(count * min(seconds / max(took, 1e-3), 16), 1e5 / load)
  unit * max(1, floor(wanted / unit))
}

# `observers` (list) are functions of the state and of whether the study is over.
run_chunks <- function(scenarios, state, study, threads, observers) {
  workers <- future_workers()
  start <- if (workers > 1) start_remote_chunk else start_local_chunk
  started <- state$done
  sizes <- rep(group_size * threads, length(scenarios))
  queue <- list()
  lost <- 0
  uncollected <- 0
  while (any(state$done < study$reps)) {
    while (length(queue) < workers && any(started < study$reps)) {
      s <- which(started < study$reps)[1]
      count <- min(sizes[s], study$reps - started[s])
      wait <- start(scenarios[[s]], started[s], count, threads)
      queue <- c(queue, list(list(s = s, count = count, wait = wait)))
      started[s] <- started[s] + count
    }
    chunk <- queue[[1]]
    queue <- queue[-1]
    result <- chunk$wait()
    lost <- lost + isTRUE(result$lost)
    s <- chunk$s
    state <- add_chunk(state, s, scenarios[[s]]$rows, result$outcomes, study$keep)
    seconds <- if (workers > 1) 5 else 1
    sizes[s] <- next_chunk_size(chunk$count, result$seconds, seconds, scenarios[[s]], threads)
    # Left to itself, R would let many chunks pile up before collecting them.
    uncollected <- uncollected + length(result$outcomes)
    rm(chunk, result)
    if (uncollected > 2e5) {
      gc(full = FALSE)
      uncollected <- 0
    }
    for (observe in observers) observe(state, all(state$done == study$reps))
  }
  if (lost > 0) {
    warn(
      "worker", "A worker failed, so ", count_of(lost, "chunk"), " ran here. The result is whole."
    )
  }
  state
}

# Adds `outcomes` (matrix) to scenario number `s`, whose questions are `rows` (data frame).
add_chunk <- function(state, s, rows, outcomes, keep) {
  state$tallies[[s]] <- core_tally(
    state$tallies[[s]], outcomes, state$done[s], rows$loss_kind, rows$loss_constant
  )
  state$done[s] <- state$done[s] + ncol(outcomes) / nrow(rows)
  if (keep) state$outcomes[[s]] <- c(state$outcomes[[s]], list(outcomes))
  state
}

# An observer that draws a bar for a study of `reps` (number) replicates, from `first` (a state).
progress_bar <- function(first, reps) {
  started <- Sys.time()
  before <- mean(first$done) / reps
  function(state, finished) {
    share <- mean(state$done) / reps
    spent <- as.double(Sys.time() - started, units = "secs")
    seconds <- round(if (finished) spent else spent * (1 - share) / (share - before))
    filled <- floor(30 * share)
    message(appendLF = finished, sprintf(
      "\r[%s%s] %3.0f%%  %.0f:%02.0f:%02.0f %s", strrep("=", filled), strrep(" ", 30 - filled),
      floor(100 * share), seconds %/% 3600, seconds %/% 60 %% 60, seconds %% 60,
      if (finished) "in all" else "left  "
    ))
  }
}

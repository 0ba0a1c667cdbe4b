# Runs a study in chunks of replicates, here or on a future's workers. Chunks are tallied strictly
# in order, so how they were cut and where they ran leave no trace.

# The core's replicates run in groups of this many, and a chunk starts on a group.
group_size <- 32

# For each of `scenarios` (list): the replicates done, their tallies, whole and by batch, any kept
# outcomes, and the log of their conditions. `uncounted` replicates, of all scenarios, are in none.
new_study_state <- function(scenarios) {
  n <- length(scenarios)
  list(
    done = double(n), tallies = rep(list(double()), n), batches = rep(list(double()), n),
    outcomes = rep(list(list()), n), logs = rep(list(list()), n), uncounted = 0
  )
}

# The outcomes of `count` replicates after the first `done` (numbers), their log, and the seconds
# they took.
run_chunk <- function(scenario, done, count, threads) {
  started <- proc.time()[["elapsed"]]
  outcomes <- core_replicates(scenario, done, count, threads)
  log <- reported_log(attr(outcomes, "reports"), scenario$estimators, done)
  attr(outcomes, "reports") <- NULL
  if (length(scenario$functions) > 0) {
    parts <- list(outcomes)
    replicates <- done + seq_len(count)
    for (name in names(scenario$functions)) {
      spec <- scenario$functions[[name]]
      results <- apply_function(spec$fun, scenario, replicates)
      parts <- c(parts, list(function_outcomes(results, spec$rows, scenario, done)))
      log <- c(log, function_log(results, name, replicates))
    }
    stacked <- do.call(rbind, lapply(parts, matrix, ncol = count))
    dim(stacked) <- c(outcome_fields, nrow(scenario$rows), count)
    outcomes <- matrix(stacked[, scenario$order, ], outcome_fields)
  }
  list(outcomes = outcomes, log = log, seconds = proc.time()[["elapsed"]] - started)
}

future_workers <- function() {
  if (isNamespaceLoaded("future")) min(future::nbrOfWorkers(), 1000) else 1
}

# A worker's side of start_remote_chunk(). `job` is a list.
run_remote_chunk <- function(job) {
  for (package in job$namespaces) suppressWarnings(requireNamespace(package, quietly = TRUE))
  do.call(run_chunk, job$arguments)
}

# Starts a chunk on the future's plan, with `needs` from session_needs(). Gives a function that
# waits for its result.
start_remote_chunk <- function(scenario, done, count, threads, needs) {
  job <- list(
    run = run_remote_chunk, arguments = list(scenario, done, count, threads),
    namespaces = if (length(scenario$functions) > 0) needs$namespaces
  )
  # The job shares the worker's global environment with the user's objects, hence its name.
  promise <- tryCatch(FutureError = identity, future::future(
    quote(.ordlife_job$run(.ordlife_job)),
    substitute = FALSE, globals = c(list(.ordlife_job = job), needs$globals),
    packages = needs$packages, seed = NULL
  ))
  function() {
    result <- if (inherits(promise, "FutureError")) {
      promise
    } else {
      tryCatch(future::value(promise), FutureError = identity)
    }
    if (inherits(result, "FutureError")) {
      c(run_chunk(scenario, done, count, threads), lost = TRUE)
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
  start <- start_local_chunk
  if (workers > 1) {
    needs <- session_needs(lapply(study$estimators, `[[`, "fun"))
    start <- function(...) start_remote_chunk(..., needs = needs)
  }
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
    state$logs[[s]] <- merge_logs(state$logs[[s]], result$log)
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
  state$batches[[s]] <- core_batch_tally(state$batches[[s]], outcomes, state$done[s], nrow(rows))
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
    seconds <- if (finished) spent else spent * (1 - share) / (share - before)
    time <- paste(format_duration(seconds), if (finished) "in all" else "left  ")
    message("\r", format_bar(share), "  ", time, appendLF = finished)
  }
}

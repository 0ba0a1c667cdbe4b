# A checkpoint is an RDS file of class `life_checkpoint`, with the study's arguments and its state.

# NULL if there is no file at `path` (string) yet.
read_checkpoint <- function(path) {
  if (!is_string(path) || !nzchar(path)) abort_argument("checkpoint", "the path of a file", path)
  if (!dir.exists(dirname(path)) || file.access(dirname(path), 2) != 0) {
    abort_input("The folder of `checkpoint`, \"", dirname(path), "\", is missing or read-only.")
  }
  if (!file.exists(path)) {
    return(NULL)
  }
  saved <- tryCatch(readRDS(path), error = function(e) NULL, warning = function(w) NULL)
  if (!inherits(saved, "life_checkpoint")) {
    abort_input("\"", path, "\" exists, and is not a checkpoint. Choose another path.")
  }
  check_version(saved, "checkpoint")
}

# What has changed between releases: the `sampler` for estimators that name no method, and whether
# the interval "profile" serves the targets of a design without groups, which once had Wald's. A
# study goes on as it began, and the format of `saved` (a checkpoint or NULL) shows how that was.
study_defaults <- function(saved = NULL) {
  version <- if (is.null(saved)) format_version else saved$version
  list(
    sampler = if (version < method_version("nuts")) "mcmc" else "nuts",
    profiles_targets = version >= 4
  )
}

# The oldest format from which a study of `version` (integer) resumes with these `scenarios` (list).
checkpoint_version <- function(version, scenarios) {
  profiles_targets <- vapply(scenarios, FUN.VALUE = NA, function(scenario) {
    rows <- scenario$rows
    !is_grouped(scenario$design) && any(is_quantity(rows) & rows$interval == "profile")
  })
  if (any(profiles_targets)) max(version, 4L) else version
}

# What makes two studies the same. A function or a formula counts by its code, since its
# environment does not outlive the session.
study_identity <- function(study) {
  study$estimators <- lapply(study$estimators, function(estimator) {
    if (estimator$kind == "function") estimator$fun <- deparse(utils::removeSource(estimator$fun))
    formulas_as_text(estimator)
  })
  study$truths <- lapply(study$truths, formulas_as_text)
  study
}

# `model` is a truth or an estimator.
formulas_as_text <- function(model) {
  if (!is.null(model[["formula"]])) model$formula <- deparse1(model$formula)
  if (!is.null(model[["anc"]])) model$anc <- lapply(model$anc, deparse1)
  model
}

# The state in `saved` (a checkpoint from `path`), if it belongs to `study`.
resume <- function(saved, study, path) {
  identity <- study_identity(study)
  same <- function(name) isTRUE(all.equal(identity[[name]], saved$study[[name]], tolerance = 0))
  differing <- Filter(Negate(same), names(identity))
  if (length(differing) > 0) {
    abort_input(
      "The checkpoint \"", path, "\" belongs to a study with other ", enumerate(differing),
      ". Choose another path, or delete the file to start again."
    )
  }
  state <- saved$state
  # Releases up to 0.1.1 kept no logs.
  if (is.null(state[["logs"]])) {
    state$logs <- rep(list(list()), length(state$done))
    state$uncounted <- sum(state$done)
  }
  # Releases up to 0.5.0 add nothing to the batches. Absent ones start empty, a column for each
  # tally, and the core sees from their counts that they lack replicates.
  state$batches <- lapply(seq_along(state$tallies), function(s) {
    questions <- if (state$done[s] > 0) ncol(state$tallies[[s]]) else 0
    core_batch_tally(as.double(state[["batches"]][[s]]), double(), 0, questions)
  })
  state
}

# An observer that saves the state. A rename is atomic, so `path` always holds a whole checkpoint.
# `version` (integer) is its format.
checkpoint_writer <- function(path, study, version) {
  identity <- study_identity(study)
  due <- 0
  function(state, finished) {
    now <- proc.time()[["elapsed"]]
    if (now < due && !finished) {
      return()
    }
    partial <- paste0(path, ".partial-", Sys.getpid())
    on.exit(unlink(partial))
    fields <- list(study = identity, state = state)
    saveRDS(new_object(fields, "life_checkpoint", version), partial)
    if (!file.rename(partial, path)) {
      abort_input("The checkpoint \"", path, "\" cannot be replaced.")
    }
    due <<- now + max(2, 20 * (proc.time()[["elapsed"]] - now))
  }
}

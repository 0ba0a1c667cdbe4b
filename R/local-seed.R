# Evaluates `code` on the stream that `seed` (whole number) starts, and leaves the user's stream as
# it was. With `seed = NULL`, `code` draws from the user's stream.
with_local_seed <- function(seed, code) {
  if (is.null(seed)) {
    return(code)
  }
  seed <- resolve_seed(seed)
  global <- globalenv()
  saved <- global[[".Random.seed"]]
  on.exit(
    if (is.null(saved)) rm(".Random.seed", envir = global) else global[[".Random.seed"]] <- saved
  )
  set.seed(seed)
  code
}

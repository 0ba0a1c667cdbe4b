# A truth, covariates and designs for the studies of regressions.

load_model <- function(...) {
  life_model("weibull", ~load, coef = c(shape = 2, scale = 10, load = -0.5), ...)
}

three_loads <- data.frame(load = 1:3)

# The replicates of `study` for one `target` (string).
replicates_of <- function(study, target) {
  kept <- as.data.frame(study, replicates = TRUE)
  kept[kept$target == target, ]
}

# Usage: Rscript tools/deps.R [--conda-names] [GROUP...], with the groups of tools/deps.sh.
# Installs the R packages that DESCRIPTION names and this machine lacks: ready built from apt where
# that is possible, and otherwise from R's configured repositories. With --conda-names it only
# prints them, as conda-forge names them.

# The least version of each package that the build and `groups` (character) need, named by package.
requirements <- function(groups) {
  description <- read.dcf("DESCRIPTION")[1, ]
  optional <- grep("^(Suggests$|Config/Needs/)", names(description), value = TRUE)
  chosen <- optional[tolower(basename(optional)) %in% groups | "all" %in% groups]
  fields <- description[intersect(c("Imports", "LinkingTo", chosen), names(description))]
  entries <- trimws(unlist(strsplit(fields, ","), use.names = FALSE))
  entries <- entries[nzchar(entries)]
  least <- ifelse(grepl(">=", entries), sub(".*>=\\s*([0-9.-]+).*", "\\1", entries), "0.0")
  stats::setNames(least, sub("[[:space:](].*", "", entries))
}

# The same for the optional packages that are worth asking for ready built. The others have their
# answers stored with the tests.
built_requirements <- function() {
  suggested <- requirements("suggests")
  peers <- setdiff(names(requirements("peers")), names(requirements(NULL)))
  suggested[!names(suggested) %in% peers]
}

is_installed <- function(package) nzchar(system.file(package = package))

# The names in `needed` (from `requirements()`) that are absent or too old.
unmet <- function(needed) {
  is_met <- function(package, least) is_installed(package) && packageVersion(package) >= least
  unique(names(needed)[!mapply(is_met, names(needed), needed)])
}

# Once the user's library exists, every later R process puts it ahead of the system's.
ensure_writable_library <- function() {
  if (file.access(.libPaths()[1], mode = 2) != 0) {
    own <- path.expand(strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1])
    dir.create(own, recursive = TRUE, showWarnings = FALSE)
    .libPaths(c(own, .libPaths()))
  }
}

# Debian builds `packages` (character) for its own R, and no other R looks where they go.
install_from_apt <- function(packages) {
  if (length(packages) && R.home() == "/usr/lib/R") {
    system2("tools/apt-install.sh", shQuote(paste0("r-cran-", tolower(packages))))
  }
}

# `packages` is a character vector.
install_from_repositories <- function(packages) {
  repos <- getOption("repos")
  repos[repos == "@CRAN@"] <- getCRANmirrors(local.only = TRUE)$URL[1]
  available <- available.packages(repos = repos)
  # What apt lacks often depends on much that it has, which then needs no compiling.
  indirect <- unique(unlist(tools::package_dependencies(packages, available, recursive = TRUE)))
  install_from_apt(Filter(Negate(is_installed), indirect))
  jobs <- as.integer(Sys.getenv("JOBS", "2"))
  install.packages(packages, repos = repos, available = available, Ncpus = jobs, quiet = TRUE)
}

groups <- commandArgs(trailingOnly = TRUE)
needed <- requirements(groups)
wanted <- c(needed, if ("built" %in% groups) built_requirements())
if ("--conda-names" %in% groups) {
  in_r_itself <- rownames(installed.packages(priority = "base"))
  cat(paste0("r-", tolower(setdiff(names(wanted), in_r_itself))))
  quit()
}

ensure_writable_library()
install_from_apt(unmet(wanted))
if (length(unmet(needed))) {
  message("Installing from R's repositories: ", toString(unmet(needed)))
  install_from_repositories(unmet(needed))
}
if (length(unmet(needed))) {
  stop("Could not install ", toString(unmet(needed)), ". Try install.packages() to see why.")
}

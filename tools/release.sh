#!/usr/bin/env bash
# Usage: release.sh portability | release
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/scratch-build.sh
root=$PWD

# One build has both: the usual one is GCC with the installed RcppEigen.
portability() {
  mkdir -p build/portability/library
  use_library "$root/build/portability/library"
  # It is compiled only if this library lacks the newest.
  Rscript -e 'own <- .libPaths()[1]' \
    -e 'if (!dir.exists(file.path(own, "RcppEigen"))) install.packages("RcppEigen", quiet = TRUE)' \
    -e 'update.packages(own, ask = FALSE, quiet = TRUE)' \
    -e 'cat("RcppEigen", format(packageVersion("RcppEigen", own)), "\n")'
  clang++ --version | sed -n 1p
  scratch_build portability "CXX17 = clang++" "CXX17FLAGS = -O2"
  run_tests
}

# Runs the README's first R example with the package in library $1, away from the sources.
run_example() (
  use_library "$1"
  cd "$(mktemp -d)"
  awk '/^```r$/ { inside = 1; next } inside && /^```$/ { exit } inside' "$root/README.md" >example.R
  Rscript -e "stopifnot(dirname(find.package('ordlife')) == '$1'); source('example.R', echo = TRUE)"
)

# Works on the last commit, as a user would get it. ccache serves all three of its installations
# from the compilation of `make install`.
release() {
  local work=$root/build/release
  rm -rf "$work"
  mkdir -p "$work/from-git"
  configure_compiler "$work"
  cd "$work"
  git clone --quiet "file://$root" ordlife
  R CMD build --no-manual ordlife
  _R_CHECK_CRAN_INCOMING_REMOTE_=false R CMD check --as-cran --no-manual ordlife_*.tar.gz
  grep -Eq '^Status: (OK|[0-9]+ NOTEs?)$' ordlife.Rcheck/00check.log
  run_example "$work/ordlife.Rcheck"
  Rscript -e "remotes::install_git('file://$root', lib = 'from-git', git = 'external', upgrade = 'never', force = TRUE, quiet = TRUE)"
  run_example "$work/from-git"
}

"${1:?give portability or release}"

#!/usr/bin/env bash
# Usage: package.sh install | check | docs-current
# Each works on a fresh copy of the sources. With ccache the copies together cost one compilation.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/scratch-build.sh
root=$PWD
work=$root/build/${1:?give install, check or docs-current}

# Changes with whatever goes into an installation.
fingerprint() {
  {
    find DESCRIPTION NAMESPACE R data inst man src tools/package.sh tools/scratch-build.sh -type f \
      ! -name '*.o' ! -name '*.so' ! -name '*.dll' -exec cksum {} + | LC_ALL=C sort
    Rscript -e 'cat(R.version.string, unlist(lapply(tools::makevars_user(), readLines)))' \
      -e 'for (linked in c("Rcpp", "RcppEigen")) print(packageVersion(linked))'
  } | cksum
}

# The fingerprint is kept inside the installed package, so any other installation removes it.
install_package() {
  local library current
  library=$(Rscript -e 'cat(.libPaths()[1])')
  current=$(fingerprint)
  if [[ $(cat "$library/ordlife/fingerprint" 2>/dev/null) == "$current" ]]; then
    echo "ordlife is up to date in $library."
    return
  fi
  echo "Installing ordlife into $library; the first compilation takes a few minutes."
  copy_package "$work"
  configure_compiler "$work"
  quietly "$work/install.log" R CMD INSTALL -l "$library" "$work/ordlife"
  echo "$current" >"$library/ordlife/fingerprint"
}

# `make test` runs the tests, and R CMD build the vignettes: neither needs a second run.
check_package() {
  copy_package "$work"
  configure_compiler "$work"
  cd "$work"
  rm -f ordlife_*.tar.gz
  R CMD build --no-manual ordlife
  _R_CHECK_FORCE_SUGGESTS_=false R CMD check --no-manual --no-tests --no-vignettes ordlife_*.tar.gz
  if ! grep -Eq '^Status: (OK|[0-9]+ NOTEs?)$' ordlife.Rcheck/00check.log; then
    echo "R CMD check must give no error and no warning." >&2
    exit 1
  fi
}

compare_docs() {
  copy_package "$work"
  cd "$work"
  (cd ordlife && Rscript tools/docs.R)
  local stale=0
  for generated in man NAMESPACE R/RcppExports.R src/RcppExports.cpp; do
    diff -ruN "$root/$generated" "ordlife/$generated" || stale=1
  done
  if ((stale)); then
    echo "Generated files are out of date. Run 'make docs' and commit the result." >&2
    exit 1
  fi
}

case $1 in
  install) install_package ;;
  check) check_package ;;
  docs-current) compare_docs ;;
  *) echo "Unknown action: $1" >&2 && exit 2 ;;
esac

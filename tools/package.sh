#!/usr/bin/env bash
# Usage: package.sh install | check | docs-current
# Each works on a fresh copy of the sources, so no object file outlives a change of header. Where
# ccache exists it skips what has not changed, and the copies together cost one compilation.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
work=$root/build/${1:?give install, check or docs-current}

copy_sources() {
  rm -rf "$work"
  mkdir -p "$work/ordlife"
  for entry in * .Rbuildignore; do
    if [[ $entry != build ]]; then cp -R "$entry" "$work/ordlife"; fi
  done
  find "$work" \( -name '*.o' -o -name '*.so' -o -name '*.dll' \) -delete
}

# ccache stands in for the compiler under the compiler's name, which leaves R's settings alone.
speed_up_compiler() {
  export MAKEFLAGS=-j${JOBS:-2}
  local compiler ccache
  read -r compiler _ <<<"$(R CMD config CXX17)"
  if ccache=$(command -v ccache) && [[ $compiler != */* && $compiler != ccache ]]; then
    mkdir "$work/bin"
    ln -s "$ccache" "$work/bin/$compiler"
    export PATH=$work/bin:$PATH CCACHE_DIR=${CCACHE_DIR:-$root/build/ccache} CCACHE_NOHASHDIR=1
  fi
}

install_package() {
  speed_up_compiler
  echo "Installing ordlife; the first compilation takes a few minutes."
  if ! R CMD INSTALL ordlife >install.log 2>&1; then
    cat install.log >&2
    exit 1
  fi
}

# `make test` runs the tests, and R CMD build the vignettes: neither needs a second run.
check_package() {
  speed_up_compiler
  R CMD build --no-manual ordlife
  R CMD check --no-manual --no-tests --no-vignettes ordlife_*.tar.gz
  if ! grep -Eq '^Status: (OK|[0-9]+ NOTEs?)$' ordlife.Rcheck/00check.log; then
    echo "R CMD check must give no error and no warning." >&2
    exit 1
  fi
}

compare_docs() {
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
  install) action=install_package ;;
  check) action=check_package ;;
  docs-current) action=compare_docs ;;
  *) echo "Unknown action: $1" >&2 && exit 2 ;;
esac
copy_sources
cd "$work"
"$action"

#!/usr/bin/env bash
# Usage: [R_VERSION=4.5] current-r.sh
# Builds and tests the package with conda-forge's newest R, or that version, and its compiler.
# That R and its packages stay in the user's cache folder for the next run.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/scratch-build.sh

if ! command -v micromamba >/dev/null; then
  echo "This check gets its R through micromamba. Put that program on the PATH, and try again." >&2
  exit 1
fi
channel=(--override-channels --channel conda-forge)
version=${R_VERSION:-$(micromamba search "${channel[@]}" r-base |
  awk '$1 == "Version" && !seen++ { print $2 }')}
prefix=${XDG_CACHE_HOME:-$HOME/.cache}/ordlife/r-${version:?conda-forge named no version of R}

# conda-forge builds its R packages some months after a new R. Until then, those that the tests
# cannot do without are compiled, and one of them needs libuv.
create_environment() {
  local create=(micromamba create --quiet --yes --prefix "$prefix" "${channel[@]}") built
  read -ra built <<<"$(Rscript tools/deps.R --conda-names built)"
  "${create[@]}" "r-base=$version" "${built[@]}" >/dev/null 2>&1 ||
    "${create[@]}" "r-base=$version" libuv pkg-config
}

if [[ ! -x $prefix/bin/Rscript ]]; then
  echo "Installing R $version into $prefix"
  create_environment
fi

# Nothing that was built for another R may be seen.
unset R_HOME R_LIBS R_LIBS_SITE
export PATH=$prefix/bin:$PATH PKG_CONFIG_PATH=$prefix/lib/pkgconfig
export R_LIBS_USER=$prefix/lib/R/library R_ENVIRON_USER=/dev/null R_MAKEVARS_USER=/dev/null
Rscript tools/deps.R test
Rscript -e 'writeLines(R.version.string)'
$(R CMD config CXX17) --version | sed -n 1p

scratch_build "r-$version" "CXX17FLAGS += -Wall -Wextra -pedantic -Wno-cast-function-type"
# CRAN would see the warnings about our own files, whose names are relative.
warned=0
if grep -E '^[^/ ][^ ]*: warning:' "build/r-$version/install.log"; then warned=1; fi
run_tests
if ((warned)); then
  echo "The compiler warned; see build/r-$version/install.log." >&2
  exit 1
fi

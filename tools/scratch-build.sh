# Sourced by the scripts that compile the package. They run from the package's folder.

# Empty without ccache. Its cache is the user's own, so all checkouts and all copies share it.
ccache=$(command -v ccache || true)
export CCACHE_NOHASHDIR=1

# Usage: configure_compiler FOLDER [MAKEVARS_LINE...]
# R then compiles with the user's settings, those lines and ccache. Debugging information takes a
# quarter of the time, so there is none unless a line asks for it.
configure_compiler() {
  local makevars=$1/Makevars own
  shift
  own=$(Rscript -e 'cat(tools::makevars_user())')
  {
    if [[ -n $own ]]; then cat "$own" && echo; fi
    printf '%s\n' "CXX17FLAGS += -g0" "$@" "CXX17 := $ccache \$(filter-out %ccache,\$(CXX17))"
  } >"$makevars"
  export R_MAKEVARS_USER=$makevars MAKEFLAGS=-j${JOBS:-2}
}

# Usage: copy_package FOLDER
# A fresh copy in FOLDER/ordlife, so that no object file outlives a change of header.
copy_package() {
  local entry
  rm -rf "$1/ordlife"
  mkdir -p "$1/ordlife"
  for entry in * .Rbuildignore; do
    if [[ $entry != build ]]; then cp -R "$entry" "$1/ordlife"; fi
  done
  find "$1/ordlife" \( -name '*.o' -o -name '*.so' -o -name '*.dll' \) -delete
}

# Usage: quietly LOG COMMAND...
# Shows what the command printed only if it fails, and then exits.
quietly() {
  local log=$1
  shift
  "$@" >"$log" 2>&1 || { cat "$log" >&2 && exit 1; }
}

# Usage: scratch_build NAME MAKEVARS_LINE...
# Installs the package with those settings into build/NAME/library, and puts that first for R.
scratch_build() {
  local work=$PWD/build/$1
  shift
  copy_package "$work"
  # An interrupted build leaves its lock behind.
  rm -rf "$work/library/00LOCK-ordlife"
  mkdir -p "$work/library"
  use_library "$work/library"
  configure_compiler "$work" "$@"
  echo "Compiling ordlife; the log is $work/install.log"
  quietly "$work/install.log" \
    R CMD INSTALL --no-docs --no-test-load -l "$work/library" "$work/ordlife"
}

# A user's .Renviron would override R_LIBS, so its libraries are listed here instead.
use_library() {
  R_LIBS=$1:$(Rscript -e 'cat(.libPaths(), sep = ":")')
  export R_LIBS R_ENVIRON_USER=/dev/null
}

# Sets `source_flags` to what a compiler needs to read src/ without R's help. Other people's headers
# are system headers, so that only our own code is judged.
find_source_flags() {
  local folder definition
  source_flags=(-std=c++17 -Isrc)
  while read -r folder; do
    source_flags+=(-isystem "$folder")
  done < <(Rscript -e 'writeLines(c(R.home("include"), file.path(find.package(
    c("Rcpp", "RcppEigen")), "include")))')
  while read -r definition; do
    source_flags+=("$definition")
  done < <(grep -v '^#' src/Makevars | grep -oE -- '-D[A-Za-z_][A-Za-z0-9_=]*')
}

# Usage: compile_each FOLDER COMMAND... <SOURCES
# Compiles each source that the input names into FOLDER, which is emptied first.
compile_each() {
  local folder=$1
  shift
  rm -rf "$folder"
  mkdir -p "$folder"
  while read -r source; do
    echo "$source -o $folder/$(basename "$source" .cpp).o"
  done | xargs -P "${JOBS:-2}" -L 1 ${ccache:+"$ccache"} "$@" -c
}

# Runs the tests with their long sweeps, unless ORDLIFE_SWEEPS is false. FILTER chooses files.
run_tests() {
  ORDLIFE_SWEEPS=${ORDLIFE_SWEEPS:-true} Rscript tools/test.R "${FILTER:-}"
}

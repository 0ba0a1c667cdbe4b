# Sourced by the scripts that need a build of their own. They run from the package's folder.

# Usage: scratch_build NAME MAKEVARS_LINE...
# Installs the package with those settings into build/NAME/library, and puts that first for R.
scratch_build() {
  local work=$PWD/build/$1
  shift
  rm -rf "$work/ordlife"
  mkdir -p "$work/ordlife" "$work/library"
  cp -R DESCRIPTION NAMESPACE R data inst src "$work/ordlife"
  find "$work/ordlife" \( -name '*.o' -o -name '*.so' \) -delete
  printf '%s\n' "$@" >"$work/Makevars"
  use_library "$work/library"
  R_MAKEVARS_USER=$work/Makevars MAKEFLAGS=-j${JOBS:-2} R CMD INSTALL --no-test-load \
    -l "$work/library" "$work/ordlife" >"$work/install.log" 2>&1 ||
    { cat "$work/install.log" >&2 && exit 1; }
}

# A user's .Renviron would override R_LIBS, so its libraries are listed here instead.
use_library() {
  R_LIBS=$1:$(Rscript -e 'cat(.libPaths(), sep = ":")')
  export R_LIBS R_ENVIRON_USER=/dev/null
}

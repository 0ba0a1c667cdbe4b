#!/usr/bin/env bash
# Usage: lint-cpp.sh [FILE...]   (default: all C++ but the generated exports)
# Checks the layers, then runs clang-format, a compile with strict warnings, and clang-tidy.
set -euo pipefail
cd "$(dirname "$0")/.."

files=("$@")
if (($# == 0)); then
  while read -r file; do
    files+=("$file")
  done < <(find src \( -name '*.cpp' -o -name '*.h' \) ! -name 'RcppExports*' | sort)
fi

# Other people's headers are system headers, so that only our own code is judged.
flags=(-std=c++17 -Isrc)
while read -r folder; do
  flags+=(-isystem "$folder")
done < <(Rscript -e 'writeLines(c(R.home("include"), file.path(find.package(
  c("Rcpp", "RcppEigen")), "include")))')
while read -r definition; do
  flags+=("$definition")
done < <(grep -v '^#' src/Makevars | grep -oE -- '-D[A-Za-z_][A-Za-z0-9_=]*')

warnings=(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Werror)
read -ra compiler <<<"$(R CMD config CXX17)"

# Runs the command in "$@" once for each source file, whose name replaces {}.
for_each_source() {
  printf '%s\n' "${files[@]}" | sed -n '/\.cpp$/p' | xargs -P "${JOBS:-2}" -I{} "$@"
}

# A folder may include itself and those before it.
check_layers() {
  local allowed="" layer
  for layer in math trace family design model optimize integrate montecarlo infer assess study; do
    allowed+="${allowed:+|}$layer"
    if grep -rE '^#include "' "src/$layer" | grep -vE "#include \"($allowed)/"; then return 1; fi
  done
}

status=0
echo "one-way includes"
check_layers || status=1
echo "clang-format"
clang-format --dry-run --Werror "${files[@]}" tools/*.cpp || status=1
echo "strict compile"
for_each_source "${compiler[@]}" "${flags[@]}" "${warnings[@]}" -fsyntax-only {} || status=1
echo "clang-tidy"
for_each_source clang-tidy --quiet {} -- "${flags[@]}" 2>&1 |
  sed -E '/^[0-9]+ warnings? generated\.$/d' || status=1
exit "$status"

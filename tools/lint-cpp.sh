#!/usr/bin/env bash
# Usage: lint-cpp.sh [FILE...]   (default: all C++ but the generated exports)
# Checks the layers, then runs clang-format, a compile with strict warnings, and clang-tidy.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/scratch-build.sh

files=("$@")
if (($# == 0)); then
  while read -r file; do
    files+=("$file")
  done < <(find src \( -name '*.cpp' -o -name '*.h' \) ! -name 'RcppExports*' | sort)
fi

find_source_flags
warnings=(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Werror)
read -ra compiler <<<"$(R CMD config CXX17)"

# Runs the command in "$@" once for each source file, whose name replaces {}.
for_each_source() {
  printf '%s\n' "${files[@]}" | sed -n '/\.cpp$/p' | xargs -P "${JOBS:-2}" -I{} "$@"
}

# Most of a file's time goes into the standard headers, so a run over many files parses them once.
# The real build, and clang-tidy, still find an #include that is missing.
compile_strictly() {
  local strict=("${compiler[@]}" "${source_flags[@]}" "${warnings[@]}") header=build/lint/standard.h
  if ((${#files[@]} > 10)); then
    mkdir -p build/lint
    grep -rhE '^#include <[a-z_]+>$' src --include='*.h' --include='*.cpp' | sort -u >"$header"
    "${strict[@]}" -x c++-header "$header" -o "$header.gch" || return
    strict+=(-include "$header")
  fi
  for_each_source "${strict[@]}" -fsyntax-only {}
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
compile_strictly || status=1
echo "clang-tidy"
for_each_source clang-tidy --quiet {} -- "${source_flags[@]}" 2>&1 |
  sed -E '/^[0-9]+ warnings? generated\.$/d' || status=1
exit "$status"

#!/usr/bin/env bash
# Usage: sanitize.sh [address | thread | torture]...   (default: all three)
# Needs GCC on Linux. FILTER chooses test files, as for `make test`.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/scratch-build.sh

address() (
  flags="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
  scratch_build address "CXX17 = g++ $flags" "CXX17FLAGS = -O2 -g1 -D_GLIBCXX_ASSERTIONS"
  # R itself is not instrumented, and keeps memory until it exits.
  LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)" \
    ASAN_OPTIONS=detect_leaks=0:malloc_context_size=2:quarantine_size_mb=32 \
    UBSAN_OPTIONS=print_stacktrace=1 Rscript tools/test.R "${FILTER:-}"
)

thread() (
  eigen=$(Rscript -e 'cat(system.file("include", package = "RcppEigen"))')
  root=$PWD
  rm -rf build/thread
  mkdir -p build/thread
  cd build/thread
  printf '%s\n' "$root"/src/*/*.cpp "$root/tools/thread-check.cpp" |
    xargs -P "${JOBS:-2}" -I{} g++ -std=c++17 -O1 -g1 -fsanitize=thread -I"$root/src" -isystem "$eigen" -c {}
  g++ -fsanitize=thread -pthread ./*.o -o thread-check
  # The sanitizer cannot map its memory under every address randomisation.
  TSAN_OPTIONS=halt_on_error=1 setarch -R ./thread-check
)

torture() {
  tools/package.sh install
  Rscript tools/torture.R
}

(($#)) || set -- address thread torture
for check in "$@"; do
  echo "== $check"
  "$check"
done

#!/usr/bin/env bash
# Usage: sanitize.sh [address | thread | torture]...   (default: all three)
# Needs GCC on Linux. FILTER chooses test files, and ORDLIFE_SWEEPS=false leaves the sweeps out.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/scratch-build.sh

address() (
  flags="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
  scratch_build address "CXX17 = g++ $flags" "CXX17FLAGS = -O1 -g1 -D_GLIBCXX_ASSERTIONS"
  # A test process that a sanitizer ends shows no output, so the reports go to files.
  report=$PWD/build/address/report
  rm -f "$report".*
  trap 'cat "$report".* 2>/dev/null || true' EXIT
  # R itself is not instrumented, and keeps memory until it exits.
  LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)" \
    ASAN_OPTIONS=detect_leaks=0:malloc_context_size=2:quarantine_size_mb=32:log_path=$report \
    UBSAN_OPTIONS=print_stacktrace=1:log_path=$report run_tests
)

thread() {
  find_source_flags
  printf '%s\n' src/*/*.cpp tools/thread-check.cpp |
    compile_each build/thread g++ "${source_flags[@]}" -O1 -g1 -fsanitize=thread
  g++ -fsanitize=thread -pthread build/thread/*.o -o build/thread/thread-check
  # The sanitizer cannot map its memory under every address randomisation.
  TSAN_OPTIONS=halt_on_error=1 setarch -R build/thread/thread-check
}

torture() {
  tools/package.sh install
  Rscript tools/torture.R
}

(($#)) || set -- address thread torture
for check in "$@"; do
  echo "== $check"
  "$check"
done

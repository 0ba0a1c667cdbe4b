#!/usr/bin/env bash
# Compiles all of src/ for 64-bit Windows with MinGW, and links the core into a program. Nothing is
# run. The glue is compiled against this machine's R headers, and is not linked.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/scratch-build.sh

# Rtools, too, has the POSIX model of threads, which std::thread needs.
compiler=x86_64-w64-mingw32-g++-posix
"$compiler" --version | sed -n 1p
find_source_flags
# R's own dialect, in which the C library's headers declare the most names.
compile=("$compiler" "${source_flags[@]}" -std=gnu++17 -O2 -Wall -Werror -pthread)

printf '%s\n' src/*/*.cpp tools/thread-check.cpp | compile_each build/windows/core "${compile[@]}"
"$compiler" -pthread -static build/windows/core/*.o -o build/windows/thread-check.exe
printf '%s\n' src/*.cpp | compile_each build/windows/glue "${compile[@]}"
echo "The core compiles and links for Windows, and the glue compiles."

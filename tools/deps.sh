#!/usr/bin/env bash
# Usage: deps.sh [GROUP...]
# Installs the programs, then the R packages, that the build and each group lack. A group is
# "suggests", the NAME of a Config/Needs/NAME field in DESCRIPTION, or "all". The group "built" is
# those of Suggests that apt has ready built: it compiles nothing, and goes without the rest.
set -euo pipefail
cd "$(dirname "$0")/.."

groups=" build $* "
wanted() { [[ $groups == *" $1 "* || $groups == *" all "* ]]; }
have() { command -v "$1" >/dev/null; }

# Each row: a group, a program that it runs, and the Debian package that has it.
programs="build Rscript r-base-dev
build c++ r-base-dev
check pandoc pandoc
check qpdf qpdf
lint clang-format clang-format
lint clang-tidy clang-tidy
portability clang++ clang
release git git
windows x86_64-w64-mingw32-g++-posix g++-mingw-w64-x86-64-posix
bench jags jags"

missing_packages() {
  while read -r group program package; do
    if wanted "$group" && ! have "$program"; then echo "$package"; fi
  done <<<"$programs" | sort -u
}

# ccache only saves time, so the build goes on without it.
packages=$(missing_packages; have ccache || echo ccache)
if [[ -n $packages ]]; then
  # shellcheck disable=SC2086
  tools/apt-install.sh $packages || true
fi

packages=$(missing_packages)
if [[ -n $packages ]]; then
  echo "Install these (named as in Debian), then try again: ${packages//$'\n'/ }" >&2
  exit 1
fi
Rscript tools/deps.R "$@"

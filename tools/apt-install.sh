#!/usr/bin/env bash
# Usage: apt-install.sh PACKAGE...
# Installs those of the packages that apt offers. Fails, without asking for a password, where apt
# cannot be used.
set -euo pipefail

command -v apt-get >/dev/null || exit 1
apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
if ((EUID != 0)); then
  sudo -n true 2>/dev/null || exit 1
  apt=(sudo -n "${apt[@]}")
fi

# One unreachable source fails the update, yet the others may hold all that is needed.
"${apt[@]}" update || true
offered=()
for package in "$@"; do
  policy=$(LC_ALL=C apt-cache -o APT::Cmd::Pattern-Only=true policy "$package")
  if [[ $policy =~ Candidate:\ [0-9] ]]; then offered+=("$package"); fi
done

if ((${#offered[@]})); then
  echo "Installing with apt: ${offered[*]}"
  "${apt[@]}" install -y --no-install-recommends "${offered[@]}" >/dev/null
fi

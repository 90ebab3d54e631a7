#!/usr/bin/env bash
# Installs the Debian or Ubuntu packages that are missing. Arguments name more of them.
# With --quick first, it leaves out those for MPI and for the tests.
set -euo pipefail

packages=(
  g++ cmake ninja-build ccache git python3-dev python3-venv
  libhdf5-dev libxsimd-dev libfmt-dev libtomlplusplus-dev libcli11-dev libxxhash-dev
  libeigen3-dev libboost-dev nlohmann-json3-dev libcereal-dev
)
if [[ ${1:-} == --quick ]]; then
  shift
else
  packages+=(catch2 libboost-context-dev time libopenmpi-dev openmpi-bin)
  [[ $(uname -m) != x86_64 ]] || packages+=(qemu-user)
fi
packages+=("$@")

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian or Ubuntu. The build needs your system's form of: ${packages[*]}" >&2
  exit 0
fi

missing=()
for package in "${packages[@]}"; do
  status=$(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null || true)
  [[ $status == *installed* && $status != not-installed ]] || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

as_root=()
if ((EUID != 0)); then
  if ! command -v sudo >/dev/null; then
    echo "Ask an administrator to run: apt-get install ${missing[*]}" >&2
    exit 1
  fi
  as_root=(sudo)
fi
echo "Installing ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
  apt-get install -qq --yes --no-install-recommends "${missing[@]}" >/dev/null

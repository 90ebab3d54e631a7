#!/usr/bin/env bash
# Compiles the CUDA back end with the oldest toolkit that the manual promises, from conda-forge.
set -euo pipefail
cd "$(dirname "$0")/.."

if [[ $(uname -m) != x86_64 ]] || ! command -v micromamba >/dev/null; then
  echo "SKIPPED: the build with CUDA 12.0 needs micromamba, on x86-64." >&2
  exit 0
fi
toolkit=$PWD/build/oldest_cuda/toolkit
[[ -x $toolkit/bin/nvcc ]] ||
  micromamba create --yes --quiet --prefix "$toolkit" --override-channels --channel conda-forge \
    cuda-{nvcc-tools,nvcc-impl,cudart-dev,cccl}=12.0
# It takes no newer compiler.
scripts/setup.sh g++-12

# Code for link-time optimisation goes through all of the compiler but its optimiser, which would
# take ten times as long.
printf '%s\n' kernels/cuda/*.cu kernels/cuda/[!n]*.cpp | xargs --max-procs "$(nproc)" --max-args 1 \
  "$toolkit/bin/nvcc" -ccbin g++-12 -std=c++20 -I. -Iinclude --expt-relaxed-constexpr \
  --Werror=all-warnings -Xcompiler=-Wall,-Wextra -arch=compute_75 -code=lto_75 --device-c \
  --output-directory "$toolkit/.."

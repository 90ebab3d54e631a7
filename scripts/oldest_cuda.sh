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

# With no generation to assemble for, it stops at the PTX.
cmake -S . -B build/oldest_cuda/build -G Ninja --log-level=WARNING -DBUCKLEMAP_WERROR=ON \
  -DBUCKLEMAP_QUICK=ON -DBUCKLEMAP_MPI=OFF -DBUCKLEMAP_GPUS= -DCMAKE_UNITY_BUILD=ON \
  -DCMAKE_CUDA_HOST_COMPILER=g++-12 "-DCMAKE_CUDA_COMPILER=$toolkit/bin/nvcc"
cmake --build build/oldest_cuda/build --parallel "$(nproc)" --target bucklemap_cuda bucklemap_kernels

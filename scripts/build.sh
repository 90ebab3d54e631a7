#!/usr/bin/env bash
# Installs what is missing and builds build/bucklemap. Arguments name more CMake targets.
# With --quick first, it leaves out what a first chart does not need: SIMD, ends, shear, MPI and tests.
set -euo pipefail
cd "$(dirname "$0")/.."
[[ ! -x /usr/local/cuda/bin/nvcc ]] || PATH=$PATH:/usr/local/cuda/bin

if [[ ${1:-} == --quick ]]; then
  shift
  quick=--quick
  requirements=scripts/requirements-quick.txt
  has_gpu=$(nvidia-smi --list-gpus 2>/dev/null | grep -q '^GPU' && echo ON || echo OFF)
  options=(-DBUCKLEMAP_QUICK=ON -DBUCKLEMAP_MPI=OFF -DBUCKLEMAP_TESTS=OFF "-DBUCKLEMAP_CUDA=$has_gpu")
else
  quick=
  requirements=scripts/requirements.txt
  options=()
  if grep -qs BUCKLEMAP_QUICK:BOOL=ON build/CMakeCache.txt; then
    options=(-UBUCKLEMAP_{QUICK,MPI,CUDA})
  fi
  [[ -z ${BUCKLEMAP_GPUS:-} ]] || options+=("-DBUCKLEMAP_GPUS=$BUCKLEMAP_GPUS")
fi
options+=(-DBUCKLEMAP_PYTHON=ON "-DPython_EXECUTABLE=$PWD/build/venv/bin/python")
[[ -z ${CI:-} ]] || options+=(-DBUCKLEMAP_WERROR=ON)

install() { build/venv/bin/pip install --quiet --disable-pip-version-check --no-compile "$@"; }
wanted=$(cat "$requirements" scripts/requirements-quick.txt)

# It runs beside apt and the compiler, which needs nanobind alone.
make_environment() {
  [[ $wanted != "$(cat build/venv/installed.txt 2>/dev/null)" ]] || return 0
  python3 -m venv build/venv
  install --constraint scripts/requirements-quick.txt nanobind
  touch build/venv/has_nanobind
  install --requirement "$requirements"
  echo "$wanted" >build/venv/installed.txt
}

python3 -c 'import ensurepip' 2>/dev/null || scripts/setup.sh $quick
make_environment &
installing=$!
trap 'kill $installing 2>/dev/null || true' EXIT
scripts/setup.sh $quick
while [[ ! -e build/venv/has_nanobind ]] && kill -0 $installing 2>/dev/null; do sleep 0.2; done
[[ -e build/venv/has_nanobind ]] || wait $installing
site=$(build/venv/bin/python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
echo "$PWD/build/python" >"$site/bucklemap.pth"

cmake --preset release --log-level=WARNING --no-warn-unused-cli "${options[@]}" >/dev/null
cmake --build --preset release --parallel "$(nproc)" --target bucklemap_cli _core "$@"
wait $installing

# Compiles just the modules that are used. Where Python may not, each chart would do so again.
env -u PYTHONDONTWRITEBYTECODE build/venv/bin/python scripts/compile_modules.py

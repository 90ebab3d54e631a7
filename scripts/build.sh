#!/usr/bin/env bash
# Installs what is missing and builds build/bucklemap. Arguments name more CMake targets.
set -euo pipefail
cd "$(dirname "$0")/.."

[[ ! -x /usr/local/cuda/bin/nvcc ]] || PATH=$PATH:/usr/local/cuda/bin
scripts/setup.sh

if ! cmp -s scripts/requirements.txt build/venv/requirements.txt; then
  python3 -m venv build/venv
  build/venv/bin/pip install --quiet --no-compile --requirement scripts/requirements.txt
  cp scripts/requirements.txt build/venv/
fi

site=$(build/venv/bin/python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
echo "$PWD/build/python" >"$site/bucklemap.pth"

options=(-DBUCKLEMAP_PYTHON=ON "-DPython_EXECUTABLE=$PWD/build/venv/bin/python")
[[ -z ${CI:-} ]] || options+=(-DBUCKLEMAP_WERROR=ON)
[[ -z ${BUCKLEMAP_GPUS:-} ]] || options+=("-DBUCKLEMAP_GPUS=$BUCKLEMAP_GPUS")
cmake --preset release --log-level=WARNING "${options[@]}" >/dev/null
cmake --build --preset release --parallel "$(nproc)" --target bucklemap_cli _core "$@"

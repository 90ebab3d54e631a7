#!/usr/bin/env bash
# Runs the C++ and command-line tests under ASan and UBSan, then fuzzes the parsers for the given
# number of seconds (default 600).
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh clang-19 libclang-rt-19-dev
scripts/build.sh
cmake --preset sanitize --log-level=WARNING
cmake --build build/sanitize --parallel "$(nproc)"
ctest --test-dir build/sanitize --parallel "$(nproc)" --output-on-failure
BUCKLEMAP_BUILD=$PWD/build/sanitize BUCKLEMAP_PYTHON=$PWD/build/venv/bin/python \
  build/venv/bin/pytest --numprocesses "$(nproc)" -m "not unsanitized"

mkdir -p build/sanitize/corpus
cp configs/*.toml configs/optimise/*.toml configs/*.csv build/sanitize/corpus
printf '%s' "10'-6 1/2\"" >build/sanitize/corpus/length
printf '%s' 'kN·m/m/rad' >build/sanitize/corpus/unit
printf '%s' '0.3 <= min(web^2, sqrt(3 mm^2))/-(1 + length) < 2' >build/sanitize/corpus/formula
cd build/sanitize
tests/bucklemap_fuzz -max_total_time="${1:-600}" -max_len=2000 corpus

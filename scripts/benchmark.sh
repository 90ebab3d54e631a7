#!/usr/bin/env bash
# Runs every benchmark, on a GPU too if there is one, and rewrites docs/performance.md and the
# README's table of speeds.
# It needs 10 GB of free disk.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh chromium
scripts/build.sh all
if ! build/peers/bin/python -c 'import cufsm_rs, pycufsm' 2>/dev/null; then
  python3 -m venv build/peers
  build/peers/bin/pip install --quiet 'numpy<2' cufsm-rs-py pycufsm
fi
PYTHONPATH=scripts build/venv/bin/python bench/run.py

#!/usr/bin/env bash
# Builds everything and runs every test.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/build.sh all
ctest --preset release --parallel "$(nproc)"
build/venv/bin/pytest --numprocesses "$(nproc)"

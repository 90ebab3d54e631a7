#!/usr/bin/env bash
# Runs the formatters and linters. Build first: clang-tidy reads the build's commands.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh clang-format-19 clang-tidy-22 shellcheck
sources() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

sources '*.cpp' '*.hpp' '*.cu' '*.cuh' | xargs -0 clang-format-19 --dry-run --Werror
sources '*.sh' '*.slurm' .ci/run | xargs -0 shellcheck
build/venv/bin/python scripts/checks/check_includes.py
build/venv/bin/ruff check
build/venv/bin/ruff format --check
build/venv/bin/python scripts/checks/tidy.py build
cp build/python/_core.pyi python/bucklemap
build/venv/bin/mypy

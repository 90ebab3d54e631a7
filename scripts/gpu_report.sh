#!/usr/bin/env bash
# Checks this machine's GPUs against its CPU, times both, and writes a short report for us.
# It builds the program first, unless BUCKLEMAP_PROGRAM names one. See --help.
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")

if [[ -z ${BUCKLEMAP_PROGRAM:-} ]]; then
  gpus=$(nvidia-smi --query-gpu=compute_cap --format=csv,noheader 2>/dev/null |
    grep -E '^[0-9]+\.[0-9]+$' | tr -d . | sort -u | paste -sd ';' || true)
  if [[ -z $gpus ]]; then
    echo "gpu_report: nvidia-smi lists no GPU. Run this on a machine with one, and its driver." >&2
    exit 1
  fi
  # Each other generation would add a minute to a first build.
  [[ -e $root/build/CMakeCache.txt ]] || export BUCKLEMAP_GPUS=$gpus
  "$root/scripts/build.sh" >&2
fi
PYTHONPATH=$root/scripts exec "$root/build/venv/bin/python" "$root/bench/gpu_report.py" "$@"

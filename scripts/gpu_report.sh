#!/usr/bin/env bash
# Checks this machine's GPUs against its CPU, times both, and writes a short report for us.
# It builds the program first, unless BUCKLEMAP_PROGRAM names one. See --help.
# With --pack [ARCHIVE] it makes an archive that runs the report on another machine.
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")

if [[ ${1:-} == --pack ]]; then
  # The other machine's GPU is not known, and compiling for it there would take minutes.
  [[ -n ${BUCKLEMAP_PROGRAM:-} ]] ||
    BUCKLEMAP_GPUS=${BUCKLEMAP_GPUS:-75;80;90;100;120} "$root/scripts/build.sh" >&2
  exec "$root/bench/pack_gpu_report.sh" "${BUCKLEMAP_PROGRAM:-$root/build/bucklemap}" \
    "${2:-gpu_report.tar.gz}"
fi

if [[ -z ${BUCKLEMAP_PROGRAM:-} ]]; then
  if [[ $(nvidia-smi --query-gpu=compute_cap --format=csv,noheader 2>/dev/null) != [0-9]* ]]; then
    echo "gpu_report: nvidia-smi lists no GPU. Run this on a machine with one, or use --pack." >&2
    exit 1
  fi
  "$root/scripts/build.sh" >&2
fi
PYTHONPATH=$root/scripts exec "$root/build/venv/bin/python" "$root/bench/gpu_report.py" "$@"

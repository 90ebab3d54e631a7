#!/usr/bin/env bash
# Builds Bucklemap and sweeps the design chart into a new file under results/.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/build.sh
mkdir -p results
name=results/design_chart
for ((run = 2; ; run++)); do
  [[ -e $name.h5 ]] || break
  name=results/design_chart_$run
done
build/bucklemap sweep configs/design_chart.toml -o "$name.h5"
echo "Results: $PWD/$name.h5"

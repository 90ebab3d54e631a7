#!/usr/bin/env bash
# Builds Bucklemap then sweeps and draws the design chart into new files under results/.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/build.sh
mkdir -p results
name=results/design_chart
for ((run = 2; ; run++)); do
  [[ -e $name.h5 || -e $name.png ]] || break
  name=results/design_chart_$run
done
build/bucklemap sweep configs/design_chart.toml -o "$name.h5"
build/bucklemap chart "$name.h5" --at gamma=50 -o "$name.png"
echo "Results: $PWD/$name.h5"
echo "Chart:   $PWD/$name.png"

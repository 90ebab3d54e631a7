#!/usr/bin/env bash
# Sweeps and draws the design chart into new files under results/. It makes a quick build first,
# unless there is a full one.
set -euo pipefail
cd "$(dirname "$0")/.."

if grep -qs BUCKLEMAP_TESTS:BOOL=ON build/CMakeCache.txt; then
  scripts/build.sh
else
  scripts/build.sh --quick
fi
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
echo "Explore: build/bucklemap explore $name.h5"
if grep -qs BUCKLEMAP_QUICK:BOOL=ON build/CMakeCache.txt; then
  echo "This is a quick build. scripts/build.sh makes the full one, which is several times as fast."
fi

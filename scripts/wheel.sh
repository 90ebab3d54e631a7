#!/usr/bin/env bash
# Makes a wheel that needs no compiler and no system package, in dist/ or in $BUCKLEMAP_DIST.
# Arguments go to pip, as -Ccmake.define.BUCKLEMAP_CUDA=OFF does.
set -euo pipefail
dist=$(realpath -m "${BUCKLEMAP_DIST:-$(dirname "$0")/../dist}")
cd "$(dirname "$0")/.."
[[ ! -x /usr/local/cuda/bin/nvcc ]] || PATH=$PATH:/usr/local/cuda/bin
scripts/setup.sh --quick patchelf

# Beside build/, because ccache takes the path of the sources as relative to it.
work=$(mktemp -d "$PWD/.wheelXXXXXX")
trap 'rm -rf "$work"' EXIT
tools=$PWD/build/venv
if [[ ! -x $tools/bin/auditwheel ]]; then
  tools=$work/tools
  python3 -m venv "$tools"
  "$tools/bin/pip" install --quiet --constraint scripts/requirements.txt auditwheel
fi

# The licences of the libraries that go inside, and of those that they load.
for library in $(ldconfig -p | awk '/libhdf5_serial_hl|libfmt|libtomlplusplus|libxxhash/ { print $NF }'); do
  echo "$library"
  ldd "$library" | awk '$3 ~ /^\// { print $3 }'
done | sed 's|.*/|*/|' | sort -u | xargs dpkg-query --search | cut -d: -f1 | sort -u |
  sed 's|.*|/usr/share/doc/&/copyright|' | xargs tail --lines=+1 >"$work/THIRD_PARTY.txt"

"$tools/bin/pip" wheel --quiet --no-deps --wheel-dir "$work/plain" "-Cbuild-dir=$work" \
  -Ccmake.define.BUCKLEMAP_MPI=OFF "-Ccmake.define.BUCKLEMAP_NOTICES=$work/THIRD_PARTY.txt" "$@" .
"$tools/bin/auditwheel" repair --wheel-dir "$dist" "$work"/plain/*.whl

#!/usr/bin/env bash
# Makes a wheel that needs no compiler and no system package, in dist/ or in $BUCKLEMAP_DIST.
# Arguments go to pip, as -Ccmake.define.BUCKLEMAP_CUDA=OFF does.
set -euo pipefail
dist=$(realpath -m "${BUCKLEMAP_DIST:-$(dirname "$0")/../dist}")
cd "$(dirname "$0")/.."
[[ ! -x /usr/local/cuda/bin/nvcc ]] || PATH=$PATH:/usr/local/cuda/bin
# Only root has ldconfig on the path.
PATH=$PATH:/usr/sbin:/sbin
scripts/setup.sh --quick patchelf

# Beside build/, because ccache takes the path of the sources as relative to it.
work=$(mktemp -d "$PWD/.wheelXXXXXX")
trap 'rm -rf "$work"' EXIT
tools=$PWD/build/venv
if [[ ! -x $tools/bin/auditwheel ]]; then
  tools=$work/tools
  python3 -m venv "$tools"
  "$tools/bin/pip" install --quiet --constraint scripts/requirements.txt \
    --constraint scripts/requirements-quick.txt auditwheel nanobind
fi

# The packages of the libraries that go inside, of those that they load, and of those compiled in.
packages() {
  for library in $(ldconfig -p | awk '/libhdf5_serial_hl|libfmt|libtomlplusplus|libxxhash/ { print $NF }'); do
    echo "$library"
    ldd "$library" | awk '$3 ~ /^\// { print $3 }'
  done | sed 's|.*/|*/|' | cat - <(printf '%s\n' '*/Eigen/Core' '*/xsimd/xsimd.hpp' '*/CLI/CLI.hpp' \
    '*/boost/random/sobol.hpp' '*/nlohmann/json.hpp' '*/cereal/cereal.hpp') | sort -u | xargs dpkg-query --search | cut -d: -f1 | sort -u
}

# The runtime is linked in, and Thrust and CUB are compiled in. Each kind of toolkit has its own place.
cuda_licences() {
  local toolkit
  toolkit=$(dirname "$(realpath "$(command -v nvcc)")")/..
  realpath --quiet --canonicalize-existing "$toolkit"/{EULA.txt,LICENSE} \
    "$toolkit"/dist-info/nvidia_cuda_{runtime,cccl}-*/licenses/* \
    /usr/share/doc/{cuda-cudart-[0-9]*,cuda-cccl-*,nvidia-cuda-toolkit,libcub-dev}/copyright || true
}

of_packages=$(packages | sed 's|.*|/usr/share/doc/&/copyright|')
mapfile -t licences <<<"$of_packages"
site=$("$tools/bin/python" -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
licences+=("$site"/nanobind-*.dist-info/licenses/LICENSE)
# nanobind has a hash map inside, whose licence is at the head of its source.
sed '/\*\//q' "$site/nanobind/ext/robin_map/include/tsl/robin_map.h" >"$work/robin_map"
licences+=("$work/robin_map")
if command -v nvcc >/dev/null; then
  mapfile -t of_cuda < <(cuda_licences)
  if ((${#of_cuda[@]} == 0)) && [[ $* != *BUCKLEMAP_CUDA=OFF* ]]; then
    echo "The CUDA toolkit has no EULA.txt. Put it there, or give -Ccmake.define.BUCKLEMAP_CUDA=OFF." >&2
    exit 1
  fi
  licences+=("${of_cuda[@]}")
fi
for licence in "${licences[@]}"; do
  # Each is headed by its package, and not by a path on this machine.
  printf '\n==> %s <==\n' "$(sed -E 's,(.dist-info/.*|/copyright)$,,; s,.*/,,' <<<"$licence")"
  cat "$licence"
done >"$work/THIRD_PARTY.txt"

"$tools/bin/pip" wheel --quiet --no-deps --wheel-dir "$work/plain" "-Cbuild-dir=$work" \
  '-Ccmake.define.BUCKLEMAP_GPUS=75;80;90;100;120' -Ccmake.define.BUCKLEMAP_MPI=OFF \
  "-Ccmake.define.BUCKLEMAP_NOTICES=$work/THIRD_PARTY.txt" "$@" .
"$tools/bin/auditwheel" repair --wheel-dir "$dist" "$work"/plain/*.whl

#!/usr/bin/env bash
# Times ratioprox beside its peers. `benches/run.sh --help` lists the groups and options.
set -euo pipefail
cd "$(dirname "$0")/.."

python=${PYTHON:-python3}
peers=.bench/venv
pins=benches/speed/requirements.txt

fail() {
    echo "bench: $*" >&2
    exit 1
}

if ! cmp -s "$pins" "$peers/installed.txt"; then
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null ||
        fail "the peers need Python 3.11 or later. Install it, or name it with PYTHON=/path/to/python."
    echo "Installing the peers into $peers. This happens once and takes about a minute." >&2
    "$python" -m venv "$peers" ||
        fail "could not make $peers. On Debian and Ubuntu, install python3-venv and try again."
    "$peers/bin/python" -m pip install --quiet --disable-pip-version-check --requirement "$pins" ||
        fail "could not install the peers. Check the network; the same command carries on."
    cp "$pins" "$peers/installed.txt"
fi

# These two would hold OpenBLAS to the kernels of an older processor.
unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE
# Most processors have AVX2 and no AVX-512, so both sides are held to that unless RATIOPROX_SIMD=avx512.
export RATIOPROX_SIMD=${RATIOPROX_SIMD:-avx2}
if [[ $RATIOPROX_SIMD == avx2 ]] && grep -qs avx512f /proc/cpuinfo; then
    export OPENBLAS_CORETYPE=Haswell NPY_DISABLE_CPU_FEATURES="X86_V4 AVX512_ICL AVX512_SPR"
    export NUMBA_CPU_NAME=haswell NUMBA_CPU_FEATURES=+avx2,+fma
fi
export OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 NUMBA_NUM_THREADS=1
# glibc would hand NumPy's large temporaries back to the system, and fault them in again at each step.
export MALLOC_MMAP_THRESHOLD_=33554432 MALLOC_TRIM_THRESHOLD_=1073741824
PYTHONPATH=benches exec "$peers/bin/python" -m speed "$@"

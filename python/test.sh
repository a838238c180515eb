#!/usr/bin/env bash
# Builds the Python package's wheel from its sdist, with clippy, and tests the installed wheel.
# The first argument is the `ratioprox` command to compare with. Any others go to pytest.
set -euo pipefail
RATIOPROX_COMMAND=$(realpath "$1")
shift
cd "$(dirname "$0")/.."

target=${CARGO_TARGET_DIR:-target}/python
mkdir -p "$target"
CARGO_TARGET_DIR=$(realpath "$target")
export CARGO_TARGET_DIR RATIOPROX_COMMAND
venv=$CARGO_TARGET_DIR/venv
dist=$CARGO_TARGET_DIR/dist

[[ -x $venv/bin/pip ]] || "${PYTHON:-python3}" -m venv "$venv"
export PATH=$venv/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1
pip install --quiet --no-compile --requirement python/tests/requirements.txt

cargo fmt --check --manifest-path python/Cargo.toml
cargo fetch --quiet --locked --manifest-path python/Cargo.toml

rm -rf "$dist"
maturin sdist --manifest-path python/Cargo.toml --out "$dist"
mkdir "$dist/source"
# Cargo goes by dates, and the sdist's are always the same.
tar -xmzf "$dist"/*.tar.gz --strip-components 1 -C "$dist/source"
# With clippy as the bindings' compiler, the crate below them is compiled only once.
(cd "$dist/source" &&
    RUSTC_WORKSPACE_WRAPPER=clippy-driver maturin build --release --locked --out "$dist" -- -D warnings)

pip install --quiet --no-deps --force-reinstall "$dist"/*-abi3-*.whl
pytest python/tests "$@"

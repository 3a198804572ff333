#!/usr/bin/env bash
# Installs the engine, and builds and runs a small program against it.
set -euo pipefail
here=$(dirname "$0")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cmake --install "$1" --component engine --prefix "$scratch/prefix"
cmake -S "$here/consumer" -B "$scratch/build" -G Ninja -DCMAKE_PREFIX_PATH="$scratch/prefix"
cmake --build "$scratch/build"
"$scratch/build/consumer" "$here/../../examples/panel.json" fix-6 | grep -x '14 workable steps'

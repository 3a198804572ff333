#!/usr/bin/env bash
# fuzz.sh [SECONDS [TARGET...]]. What each target has learnt, and any input that crashed it, stays in
# build-address/corpus.
set -euo pipefail
cd "$(dirname "$0")/.."
fuzzer=build-address/tests/fuzz/driver/rejig-fuzz
targets=("${@:2}")
((${#targets[@]})) || mapfile -t targets < <($fuzzer)
for target in "${targets[@]}"; do
  corpus=build-address/corpus/$target
  mkdir -p "$corpus"
  if ! REJIG_FUZZ_TARGET=$target $fuzzer -max_total_time="${1:-30}" -max_len=20000 -timeout=30 \
    -artifact_prefix="$corpus-" "$corpus" 2>"$corpus.log"; then
    tail -n 60 "$corpus.log"
    exit 1
  fi
  echo "$target: $(tail -n 1 "$corpus.log")"
done

#!/usr/bin/env bash
# Starts a daemon of its own and shows what a station sees when a fixture fails.
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=${REJIG_PROGRAMS:-$PWD/build/bin}:$PATH
scratch=$(mktemp -d)
started=()

finish() {
  kill "${started[@]}" 2>/dev/null || true
  wait 2>/dev/null || true
  rm -rf "$scratch"
}
trap finish EXIT

# Waits until the file holds the pattern.
await() {
  for _ in {1..1200}; do
    grep -qE "$2" "$1" && return
    sleep 0.05
  done
  echo "The demo gave up waiting for: $2" >&2
  cat "$scratch"/*.log >&2
  exit 1
}

heading() { printf '\n== %s\n' "$1"; }

show() {
  echo "\$ rejig $*"
  rejig "$@"
}

# Prints what has been pushed to the station, up to the settled plan.
shown_lines=0
show_pushed() {
  local revision
  revision=$(rejig plan unit-1 --json | grep -oE '"revision":"[0-9]+"' | tr -dc 0-9)
  await "$scratch/station.log" "revision ${revision}[^0-9]"
  echo
  tail -n "+$((shown_lines + 1))" "$scratch/station.log" | sed 's/^/  bay-1 | /'
  shown_lines=$(wc -l <"$scratch/station.log")
}

heading "Start the daemon"
touch "$scratch/daemon.log" "$scratch/station.log"
rejigd --data "$scratch/data" --grpc 127.0.0.1:0 >"$scratch/daemon.log" 2>&1 &
started+=($!)
await "$scratch/daemon.log" '^grpc listening on'
REJIG_SERVER=$(sed -n 's/^grpc listening on //p' "$scratch/daemon.log")
export REJIG_SERVER
echo "rejigd is listening on $REJIG_SERVER"

heading "Load the aircraft panel, open an order, and subscribe as its station"
show product put examples/panel.json
show order create unit-1 --product panel --station bay-1
rejig plan unit-1 >/dev/null
echo "\$ rejig watch --station bay-1 &"
rejig watch --station bay-1 >"$scratch/station.log" 2>&1 &
started+=($!)
show_pushed

heading "Part 1 goes in, and then fixture 6 fails"
show step "done" unit-1 1
show resource down fix-6 --reason "clamp is bent"
show_pushed
show plan unit-1

heading "The fixture is mended"
show resource up fix-6
show_pushed

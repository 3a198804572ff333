# shellcheck shell=bash
# A small plant for the demo's daemon. Two bays work by themselves, and Bay 1 is left to the visitor.
: "${scratch:?}"

# Prints the order's next part, and its seconds, if it can be started.
next_step() {
  local part
  part=$(rejig plan "$1" --json | tr '{' '\n' | sed -n 's/^"partId":"\([^"]*\)".*STEP_STATE_NEXT.*/\1/p')
  [[ -n $part ]] && awk -F, -v part="$part" '$1 == part { print $1, $3 * 60 }' examples/plant/parts.csv
}

# A sleep that ends with the job that waits for it.
rest() {
  sleep "$1" &
  # shellcheck disable=SC2064 # The process id is meant to be taken now.
  trap "kill $! 2>/dev/null; exit" TERM
  wait
}

open_order() { rejig order create "door-$1$2" --product cabin-door --station "bay-$1" --actor planning; }

assemble() {
  local number=1 part seconds
  while true; do
    if read -r part seconds < <(next_step "door-$1$number") &&
      rejig step start "door-$1$number" "$part" --actor "bay-$1"; then
      rest "$seconds"
      rejig step "done" "door-$1$number" "$part" --actor "bay-$1" || true
    elif [[ $(rejig order list) != *"door-$1$number "* ]]; then
      open_order "$1" $((++number + 1)) || true
    else
      rest 3
    fi
  done
}

break_things() {
  while true; do
    rejig resource down window-press --for 50m --reason "hydraulic leak" --actor maintenance
    rest 2700
    rejig resource up window-press --actor maintenance
    rest 900
  done
}

open_plant() {
  local bay step part
  rejig order delete unit-1
  rejig product delete panel
  rejig resource delete fix-6
  rejig import examples/plant/door.step examples/plant/*.csv --id cabin-door \
    -o "$scratch/door.json" --resources-output "$scratch/resources.json" 2>"$scratch/import.log" ||
    { cat "$scratch/import.log" >&2 && exit 1; }
  rejig product put "$scratch/door.json"
  rejig resource put --file "$scratch/resources.json"
  for bay in 1 2 3; do
    open_order "$bay" 1
    open_order "$bay" 2
    for ((step = 0; step < 3 * bay - 2; step++)); do
      read -r part _ < <(next_step "door-${bay}1") && rejig step "done" "door-${bay}1" "$part" --actor "bay-$bay"
    done
  done
  for bay in 2 3; do
    assemble "$bay" 2>/dev/null &
    started+=($!)
  done
  break_things &
  started+=($!)
}

# shellcheck shell=bash
# Sourced by the test and lint scripts. `stage NAME COMMAND...` runs the command, and then says how long it took.
stage() {
  local start=$SECONDS
  "${@:2}"
  echo "== $1: $((SECONDS - start)) s"
}

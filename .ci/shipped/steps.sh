#!/usr/bin/env bash
# What every part shares: its isolation, its folders, and how a step waits, passes and fails.
set -Eeuo pipefail

part=$(basename "$0")
if [[ $# != 1 || ! -d $1 || $EUID != 0 ]]; then
  echo "usage, as root: $0 FOLDER" >&2
  exit 2
fi
folder=$(realpath "$1")
scratch=$folder/$part.tmp
try_again=75

trap 'exit 130' INT TERM

# The part runs again as the first process of its own namespaces, so no process or mount outlives it. One that sets
# own_network has no way to the machine's interfaces. The cgroups that it made can go only after it.
if [[ $$ != 1 || ! -v cgroup ]]; then
  export cgroup=dfc-shipped-$$
  clean_up() {
    find /sys/fs/cgroup -depth -type d \( -name "$cgroup" -o -path "*/$cgroup/*" \) -delete
    rm -rf --one-file-system "$scratch"
  }
  trap clean_up EXIT
  for attempt in 1 2 3 4; do
    mkdir "$scratch"
    status=0
    attempts_left=$((4 - attempt)) unshare --pid --kill-child --mount-proc ${own_network:+--net} "$0" "$folder" || status=$?
    ((status == try_again)) || break
    clean_up
  done
  exit "$status"
fi
trap 'fail "${BASH_SOURCE[0]}:$LINENO: $BASH_COMMAND"' ERR
cd "$(dirname "$0")/../.."
export LC_ALL=C.UTF-8 DEBIAN_FRONTEND=noninteractive

# shellcheck disable=SC2034 # for buildah and podman
store=(--root "$folder/store" --runroot "$folder/store.run" --storage-driver overlay)

shown() { printf '%-9s %3d s  %s\n' "$part" "$SECONDS" "$1"; }

# A part that runs the gateway replaces this.
gateway_log() { :; }

fail() {
  trap - ERR
  echo "$part: FAILED: $1" >&2
  # A subshell's failure comes here again, from the shell that started it.
  if ((BASH_SUBSHELL == 0)); then
    find "$scratch" -maxdepth 1 -name '*.log' -size +0 -exec tail --verbose {} + >&2
    gateway_log >&2 || true
  fi
  exit 1
}

# For what a busy machine can cause too. A fault of the gateway's comes back in every attempt.
repeat_or_fail() {
  ((${attempts_left:-0} > 0)) || fail "$1"
  echo "$part: starting again, since $1" >&2
  exit "$try_again"
}

# Shows the command's output only if it fails.
quietly() {
  "$@" &>"$scratch/output" || fail "$*"$'\n'"$(tail -n 40 "$scratch/output")"
}

# expect WHAT WANTED FOUND
expect() {
  [[ $3 == "$2" ]] || fail "$1 is \"$3\", but should be \"$2\""
}

# await WHAT COMMAND...
await() {
  local deadline=$((SECONDS + 120))
  until "${@:2}" &>"$scratch/output"; do
    ((SECONDS < deadline)) || fail "waited two minutes for $1"$'\n'"$(tail -n 10 "$scratch/output")"
    sleep 0.25
  done
}

package() {
  local found=(gateway-core/target/dfc-gateway_*_all.deb)
  [[ ${#found[@]} == 1 && -f ${found[0]} ]] || fail "gateway-core/target must hold one .deb; run ./mvnw clean package"
  echo "${found[0]}"
}

#!/usr/bin/env bash
# Two simulated units before the gateway and tshark behind it, and what can be seen of the gateway from outside:
#
#   simulate -> units0 ~ in0 -> gateway -> out0 ~ relay0 -> tshark
# shellcheck disable=SC2034 # steps.sh reads it
own_network=yes
# shellcheck source=.ci/shipped/steps.sh
source "$(dirname "$0")/steps.sh"

rate=1000

# Runs a command in the gateway's network.
beside_gateway() { nsenter --target "$network_pid" --net "$@"; }

# start_bus PID: in0 and out0 go to the network of that process.
start_bus() {
  network_pid=$1
  ip link add units0 up type veth peer name in0 netns "$network_pid"
  ip link add relay0 up type veth peer name out0 netns "$network_pid"
  for link in lo in0 out0; do
    beside_gateway ip link set "$link" up
  done
  TMPDIR=$scratch tshark -l -n -i relay0 -B 32 -T fields -e frame.time_epoch -e sv.svID -e sv.smpCnt \
    >"$scratch/frames" 2>"$scratch/tshark.log" &
  TMPDIR=$scratch nice -n -15 gateway-core/target/app/bin/dfc-gateway simulate --output units0 --units 2 \
    --rate "$rate" &>"$scratch/simulate.log" &
  await "tshark to capture" grep 'Capturing on' "$scratch/tshark.log"
}

# configuration SVID...: prints one that publishes just these units, each as SVID_OUT.
configuration() {
  printf '%s\n' "input: in0" "output: out0" "rate: $rate" "timing: trust" "other-streams: drop" "streams:"
  for unit in "$@"; do
    echo "  - {sv-id: $unit, delay: 212us, publish-as: {sv-id: ${unit}_OUT}}"
  done
}

# The gateway drops a frame that has waited for 100 ms, so other work on this machine must not keep it from its core.
favour() {
  local threads=("/proc/$1/task"/*)
  # A thread may have ended meanwhile.
  renice -n -15 -p "${threads[@]##*/}" &>/dev/null || true
  # Where the kernel shares the cores by session, the session's priority counts first.
  [[ ! -e /proc/$1/autogroup ]] || echo -15 >"/proc/$1/autogroup"
}

# frames SVID TIME: prints the stamp and smpCnt of each frame that the relay has had since then.
frames() {
  # tshark may be in the middle of the last line.
  head -n -1 "$scratch/frames" | awk -v id="$1_OUT" -v since="$2" '$2 == id && $1 >= since { print $1, $3 }'
}

second_of_frames() { (($(frames "$@" | wc -l) >= rate)); }

await_frames() { await "frames of $1" second_of_frames "$1" "$EPOCHREALTIME"; }

# unbroken COMMAND...: no sample of MU01 may be missing, from a second before the command until a second after it.
unbroken() {
  local since=$EPOCHREALTIME gaps report
  await_frames MU01
  "$@"
  await_frames MU01
  # smpCnt comes round every second, so only the stamps show a gap of whole seconds.
  gaps=$(frames MU01 "$since" | awk -v rate="$rate" '
    NR > 1 && ($2 != (count + 1) % rate || $1 - stamp >= 1) { print "smpCnt", count, "then", $2, "after", $1 - stamp, "s" }
    { stamp = $1; count = $2 }')
  [[ -n $gaps ]] || return 0
  report="samples are missing across \"$*\":"$'\n'"$gaps"$'\n'
  report+=$(get metrics | grep -E '^dfc_(frames_dropped|longest_stall|frame_collection)' || true)
  # No priority helps when a virtual machine is held up as a whole. That shows as a pause, which other gaps lack.
  awk '$6 < 0.05 { exit 1 }' <<<"$gaps" || fail "$report"
  repeat_or_fail "$report"
}

get() { beside_gateway curl --fail --silent --show-error --noproxy '*' --max-time 20 "http://127.0.0.1:9850/$1"; }

# metric_is NAME VALUE
metric_is() {
  get metrics | awk -v name="$1" -v value="$2" '$1 == name { print; found = $2 == value } END { exit !found }'
}

await_metric() { await "$1 to be $2" metric_is "$@"; }

# status_of PID FIELD
status_of() { awk -v field="$2:" '$1 == field { print $2 }' "/proc/$1/status"; }

# expect_unprivileged PID UID
expect_unprivileged() {
  local net_raw=0000000000002000
  expect "the gateway's user" "$2" "$(status_of "$1" Uid)"
  for set in CapEff CapPrm CapBnd; do
    expect "the gateway's $set" "$net_raw" "$(status_of "$1" "$set")"
  done
}

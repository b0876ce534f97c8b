# Every key of format 1. Users' files outlive releases: add to this file, and never change a line of it.
version: 1
input: eth1
output: eth2
http: 0.0.0.0:9851
port: ring
busy-poll: true
cpu: 3
priority: 50
backend: uart:/dev/ttyUSB0
backend-deadline: 500us
backend-check-every: 10
clock: host
clock-error: 250ns
link-speed: 1Gbit/s
interrupt-delay: 50us
frequency: 60
other-streams: drop
references: [CLOCK1, 0002]
common-clock: [HELD, CLOCK1]
local-smp-synch: 77
delay: 100us
channel-delays: {7: 1us}
channel-names: [A, B]
profile: metering
timing: arrival
latency: 800us
rate: 4800
bridge: 1
hold-budget: 10ms
prp-lan: B
streams:
  - sv-id: 0001
    expect: {source: 00-21-C1-12-34-56, conf-rev: 3}
    delay: -412.7us
    channel-delays: {0: 31us, 1: -0.002ms}
    channel-names: [Ia, Ib]
    profile: paper
    timing: mdc
    latency: channel:0
    rate: 15360
    bridge: 3
    hold-budget: 25ms
    delay-counter: true
    dataset: int32
    publish-as: {sv-id: 0001_DFC, appid: 0x4101, mac: 01-0C-CD-04-01-01, vlan-id: 10, vlan-priority: 6}
  - sv-id: INHERITS
  - sv-id: HELD
    timing: auto
    relay-wait: 4ms
    voltage-references:
      - sv-id: FAR
        own-channels: [1]
        reference-channels: [0]
        through: {r: 3ohm, x: 24ohm, b: 170uS, current-channels: [1], voltage-scale: 0.1V, current-scale: 0.01A}
  - sv-id: SHAPED
    channel-scales: [0.001A, counts]
    invalid-code: 2
    publish-as: {rate: 4800, asdus: 2, channels: [1, 0], conf-rev: 5, dat-set: LD/LLN0$Meas, omit: [refr-tm]}
  - sv-id: IDLE
    publish: false
    out-of-service: true
    channel-delays: {B: 2us}
composed:
  - publish-as: {sv-id: LINE, appid: 0x4201, mac: 01-0C-CD-04-02-01, vlan-id: 7, vlan-priority: 5, rate: 4800, asdus: 2, conf-rev: 9, dat-set: LINE/LLN0$Meas, gm-identity: true}
    relay-wait: 5ms
    invalid-code: 1
    channel-names: [I, U]
    channel-scales: [0.002A, 0.1V]
    parts:
      - sum:
          - {sv-id: INHERITS, channels: [A]}
          - {first-of: [{sv-id: IDLE, channels: [0], times: 3/2}, {sv-id: HELD, channels: [1]}], return-after: 2s, times: -1}
      - {sv-id: HELD, channels: [b]}
goose:
  streams: [INHERITS, 0001]
  interface: eth0
  ied-name: DFC1
  go-id: DFC1_STREAMS
  conf-rev: 2
  common-clock: true
  distances: {go-id: DFC1_DISTANCES, appid: 0x0102, mac: 01-0C-CD-01-01-02}
  appid: 0x0101
  mac: 01-0C-CD-01-01-01
  vlan-id: 11
  vlan-priority: 5

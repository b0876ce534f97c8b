# Each alert needs a sustained condition, and says what to do. alerts.test.yml holds their cases.
groups:
  - name: dfc-gateway
    rules:
      - alert: DfcGatewayDown
        expr: up{job="dfc-gateway"} == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer"
          action: Check that the relays have fallen back to the original streams, then read journalctl -u dfc-gateway.

      - alert: DfcGatewayUnhealthy
        expr: dfc_healthy == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot do its job"
          action: dfc-gateway status gives the reason. Check the links of both interfaces.

      - alert: DfcGatewayRestarting
        expr: changes(dfc_start_time_seconds[15m]) > 2
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} keeps restarting"
          action: Read journalctl -u dfc-gateway for a watchdog timeout or an error at start.

      - alert: DfcMonitorRestarting
        expr: increase(dfc_monitor_restarts_total[15m]) > 2
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "The monitor process of {{ $labels.instance }} keeps ending or hanging"
          action: The frames go on, but GOOSE and the metrics have gaps. Read journalctl -u dfc-gateway, and check the free memory.

      - alert: DfcNoStreams
        expr: sum without (state) (dfc_streams{state!="lost"}) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} receives no sampled values"
          action: Check the input cable, the VLAN and the multicast filter of the switch.

      - alert: DfcLanDown
        expr: dfc_lan_healthy == 0
        for: 30s
        labels: {severity: warning}
        annotations:
          summary: "LAN {{ $labels.lan }} of the {{ $labels.port }} of {{ $labels.instance }} is down or silent"
          action: The other LAN carries the frames, with no redundancy left. Check the cable and the switch of this one.

      - alert: DfcFramesDropped
        expr: rate(dfc_frames_dropped_total[1m]) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} loses frames ({{ $labels.cause }})"
          action: For send-failed, check the output link. Otherwise give the gateway a core of its own with cpu and priority, or fewer streams.

      - alert: DfcLatencyHigh
        expr: histogram_quantile(0.999, rate(dfc_latency_seconds_bucket[1m])) > 0.001
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} takes over 1 ms for more than one frame in 1000"
          action: Look for other load on the machine and at the JVM pauses, and set cpu and priority.

      - alert: DfcMalformedFrames
        expr: rate(dfc_frames_malformed_total[1m]) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} receives malformed frames ({{ $labels.cause }})"
          action: Capture the input, and run dfc-gateway inspect on it.

      - alert: DfcStreamLimit
        expr: rate(dfc_frames_discarded_total{cause="stream-limit"}[1m]) > 0 or dfc_streams_unlabelled > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} sees more streams than it can carry or label"
          action: Find the source of the new svIDs. Name the wanted streams in the configuration, and set other-streams to drop.

      - alert: DfcInternalErrors
        expr: increase(dfc_internal_errors_total[15m]) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} met a fault of its own"
          action: Report it, with the log and, if you can, a capture of the input.

      - alert: DfcConfigurationRefused
        expr: dfc_config_refused == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} runs on an older configuration than its file"
          action: Run dfc-gateway check-config, mend the file and reload. The next start would fail.

      - alert: DfcAcceleratorOut
        expr: dfc_backend_info{configured!="software", active="software"}
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} computes in software, not on {{ $labels.configured }}"
          action: The output is the same. dfc-gateway status gives the reason; check the board and its cable.

      - alert: DfcAcceleratorWrong
        expr: dfc_backend_mismatches_total > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The accelerator of {{ $labels.instance }} computed wrongly
          action: It stays out of use until a restart. Replace the board or its bitstream first.

  # Streams with the simulated bit come and go with a test set, and raise nothing. Nor do those that are out of service.
  - name: dfc-streams
    rules:
      - alert: DfcStreamLost
        expr: dfc_stream_state{state="lost", simulated="false"} == 1 unless ignoring (state, alarm) dfc_stream_alarm{alarm="unexpected"} unless on (instance, sv_id) dfc_stream_out_of_service
        for: 15s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.sv_id }} on {{ $labels.instance }} has stopped"
          action: Check the merging unit and its link. If it was retired, take it out of the configuration and reload.

      - alert: DfcStreamUnexpected
        expr: dfc_stream_alarm{alarm="unexpected", simulated="false"} == 1
        for: 15s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.sv_id }} from {{ $labels.source }} on {{ $labels.instance }} is refused, since its source or confRev is not the expected one"
          action: If the unit was replaced or reconfigured, write the line that dfc-gateway status gives, and reload.

      - alert: DfcStreamAbsent
        expr: dfc_stream_absent == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.sv_id }} on {{ $labels.instance }} is configured, but has not been seen"
          action: Compare the svID with what dfc-gateway status lists, then check the unit and its VLAN.

      - alert: DfcStreamNotOnTime
        expr: sum without (state) (dfc_stream_state{state=~"learning|free-running", simulated="false"}) == 1 unless on (instance, sv_id) dfc_stream_out_of_service
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.sv_id }} on {{ $labels.instance }} is not tied to the second"
          action: Differential protection on it is likely to be blocked. dfc-gateway status gives the cause; restore the clock of the unit.

      - alert: DfcStreamInHoldover
        expr: dfc_stream_state{state="holdover", simulated="false"} == 1 unless on (instance, sv_id) dfc_stream_out_of_service
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.sv_id }} on {{ $labels.instance }} has lost its clock, and the gateway holds it on time"
          action: Restore PTP or 1PPS to the unit. Do not change its network path meanwhile, since that ends the holdover.

      - alert: DfcCommonClockOwn
        expr: dfc_common_clock_own == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} keeps its members on a time of its own"
          action: The members agree with each other, but not with any other clock. Restore the station's clock, and restart no unit meanwhile, since it could not be placed again.

      - alert: DfcCommonClockMemberUnplaced
        expr: dfc_common_clock_members{placed="false"} > 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot place every member of its common clock"
          action: A relay that takes that member is likely to be blocked. dfc-gateway status names it and gives the cause; restore the clock of its unit.

      - alert: DfcCommonClockWouldNotRideThrough
        expr: dfc_common_clock_rides_through == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} could not keep all its members on one time if the station's clock failed"
          action: dfc-gateway status names the members. Give each a voltage reference to another member.

      - alert: DfcStreamNotHoldable
        expr: max without (cause) (dfc_stream_holdable{simulated="false"}) == 0 unless on (instance, sv_id) dfc_stream_out_of_service
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.sv_id }} on {{ $labels.instance }} could not be held on time if it lost its clock"
          action: dfc-gateway status says why, and what to change. If you do not want holdover, set timing to trust.

      - alert: DfcVoltageReferenceUnusable
        expr: max without (state) (dfc_voltage_reference_usable{simulated="false", state!="out-of-service"}) == 0 unless on (instance, sv_id) dfc_stream_out_of_service
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.sv_id }} on {{ $labels.instance }} cannot use its voltage reference {{ $labels.reference }}"
          action: dfc-gateway status says why. If the yard has been switched for long, name a unit that now sees the same voltage.

      - alert: DfcSamplesLost
        expr: rate(dfc_stream_samples_lost_total{simulated="false"}[1m]) > 0 unless on (instance, sv_id) dfc_stream_out_of_service
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.sv_id }} on {{ $labels.instance }} keeps losing samples"
          action: Unless DfcFramesDropped fires too, they are lost before the gateway. Check the error counters of the switch, and the fibre.

      - alert: DfcDataLost
        expr: rate(dfc_stream_cycles_lost_total{simulated="false"}[1m]) > 0 unless ignoring (state) dfc_stream_state{state="lost"} == 1 unless on (instance, sv_id) dfc_stream_out_of_service
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.sv_id }} on {{ $labels.instance }} keeps raising Data Lost"
          action: Whole cycles come late or not at all. Capture the input, and run dfc-gateway inspect on it.

      - alert: DfcStreamAlarm
        expr: dfc_stream_alarm{alarm!~"data-lost|unexpected|unusual-address", simulated="false"} == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.sv_id }} on {{ $labels.instance }} has the alarm {{ $labels.alarm }}"
          action: dfc-gateway status explains it, and the manual on monitoring says what to do.

  - name: dfc-composed
    rules:
      - alert: DfcComposedUnusable
        expr: dfc_composed_alarm{alarm=~"no-source|part-flagged|current-out-of-service"} == 1
        for: 15s
        labels: {severity: critical}
        annotations:
          summary: "The composed stream {{ $labels.published_sv_id }} on {{ $labels.instance }} has the alarm {{ $labels.alarm }}"
          action: Its relay is likely to be blocked or misled. dfc-gateway status names the source and gives the cause.

      - alert: DfcComposedAlarm
        expr: dfc_composed_alarm{alarm!~"no-source|part-flagged|current-out-of-service"} == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "The composed stream {{ $labels.published_sv_id }} on {{ $labels.instance }} has the alarm {{ $labels.alarm }}"
          action: dfc-gateway status explains it, and the manual on composed streams says what to do.

# promtool test rules alerts.test.yml
# In each case trouble begins after a minute. On the instance "bad" it lasts; on "blip" it passes; others look alike but
# are well. Only "bad" may fire, so each case lists every alert that has fired at all.
rule_files: [alerts.yml]
evaluation_interval: 5s

tests:
  - name: a gateway that is down, unhealthy or deaf
    interval: 5s
    input_series:
      - {series: 'up{job="dfc-gateway", instance="bad"}', values: 1x12 0x120}
      - {series: 'up{job="dfc-gateway", instance="blip"}', values: 1x12 0x3 1x120}
      - {series: 'up{job="node", instance="other"}', values: 0x132}
      - {series: 'dfc_healthy{instance="bad"}', values: 1x12 0x120}
      - {series: 'dfc_healthy{instance="blip"}', values: 1x12 0x3 1x120}
      - {series: 'dfc_streams{state="synchronised", instance="bad"}', values: 6x12 0x120}
      - {series: 'dfc_streams{state="lost", instance="bad"}', values: 0x12 6x120}
      - {series: 'dfc_streams{state="synchronised", instance="other"}', values: 6x12 0x120}
      - {series: 'dfc_streams{state="holdover", instance="other"}', values: 0x12 6x120}
      - {series: 'dfc_start_time_seconds{instance="bad"}', values: 0x12 60+5x120}
      - {series: 'dfc_start_time_seconds{instance="blip"}', values: 0x12 60x120}
      - {series: 'dfc_start_time_seconds{instance="other"}', values: 0x132}
      - {series: 'process_start_time_seconds{job="dfc-gateway", instance="other"}', values: 0x12 60+5x120}
      - {series: 'dfc_monitor_restarts_total{instance="bad"}', values: 0x12 1+1x120}
      - {series: 'dfc_monitor_restarts_total{instance="blip"}', values: 0x12 1x120}
    promql_expr_test:
      - expr: &fired group by (alertname, instance) (max_over_time(ALERTS{alertstate="firing"}[10m]))
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="DfcGatewayDown", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcGatewayUnhealthy", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcNoStreams", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcGatewayRestarting", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcMonitorRestarting", instance="bad"}', value: 1}

  - name: a gateway that is overloaded or fed with nonsense
    interval: 5s
    input_series:
      - {series: 'dfc_frames_dropped_total{cause="kernel", instance="bad"}', values: 0x12 1+1x120}
      - {series: 'dfc_frames_dropped_total{cause="kernel", instance="blip"}', values: 0x12 900x120}
      - {series: 'dfc_frames_malformed_total{cause="cut-short", instance="bad"}', values: 0x12 1+1x120}
      - {series: 'dfc_frames_malformed_total{cause="cut-short", instance="blip"}', values: 0x12 900x120}
      - {series: 'dfc_frames_discarded_total{cause="stream-limit", instance="bad"}', values: 0x12 1+1x120}
      - {series: 'dfc_frames_discarded_total{cause="not-sv", instance="other"}', values: 0+100x132}
      - {series: 'dfc_latency_seconds_bucket{le="0.001", instance="bad"}', values: 0+9980x132}
      - {series: 'dfc_latency_seconds_bucket{le="0.002", instance="bad"}', values: 0+10000x132}
      - {series: 'dfc_latency_seconds_bucket{le="+Inf", instance="bad"}', values: 0+10000x132}
      - {series: 'dfc_latency_seconds_bucket{le="0.001", instance="other"}', values: 0+9995x132}
      - {series: 'dfc_latency_seconds_bucket{le="0.002", instance="other"}', values: 0+10000x132}
      - {series: 'dfc_latency_seconds_bucket{le="+Inf", instance="other"}', values: 0+10000x132}
    promql_expr_test:
      - expr: *fired
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="DfcFramesDropped", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcMalformedFrames", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcStreamLimit", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcLatencyHigh", instance="bad"}', value: 1}

  - name: a fault of the gateway, its configuration or its accelerator
    interval: 5s
    input_series:
      - {series: 'dfc_internal_errors_total{instance="bad"}', values: 0x12 1x120}
      - {series: 'dfc_internal_errors_total{instance="other"}', values: 1x132}
      - {series: 'dfc_config_refused{instance="bad"}', values: 0x12 1x120}
      - {series: 'dfc_config_refused{instance="blip"}', values: 0x12 1x24 0x96}
      - {series: 'dfc_streams_unlabelled{instance="bad"}', values: 0x12 3x120}
      - {series: 'dfc_backend_info{configured="uart:/dev/ttyUSB1", active="software", instance="bad"}', values: 1x132}
      - {series: 'dfc_backend_info{configured="software", active="software", instance="other"}', values: 1x132}
      - {series: 'dfc_backend_mismatches_total{instance="bad"}', values: 0x12 1x120}
      - {series: 'dfc_backend_mismatches_total{instance="other"}', values: 0x132}
    promql_expr_test:
      - expr: *fired
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="DfcInternalErrors", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcConfigurationRefused", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcStreamLimit", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcAcceleratorOut", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcAcceleratorWrong", instance="bad"}', value: 1}

  - name: a stream that stops raises one alert, and a simulated one none
    interval: 5s
    input_series:
      - {series: 'dfc_stream_state{state="lost", sv_id="MU01", simulated="false", instance="bad"}', values: 0x12 1x120}
      - {series: 'dfc_stream_cycles_lost_total{sv_id="MU01", simulated="false", instance="bad"}', values: 0x12 250+250x120}
      - {series: 'dfc_stream_alarm{alarm="data-lost", sv_id="MU01", simulated="false", instance="bad"}', values: _x12 1x120}
      - {series: 'dfc_stream_state{state="lost", sv_id="MU01", simulated="false", instance="blip"}', values: 0x12 1 1 0x120}
      - {series: 'dfc_stream_state{state="lost", sv_id="MU01", simulated="true", instance="other"}', values: 0x12 1x120}
    promql_expr_test:
      - expr: *fired
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="DfcStreamLost", instance="bad"}', value: 1}
    alert_rule_test:
      - alertname: DfcStreamLost
        eval_time: 90s
        exp_alerts:
          - exp_labels: {severity: critical, state: lost, sv_id: MU01, simulated: "false", instance: bad}
            exp_annotations:
              summary: MU01 on bad has stopped
              action: Check the merging unit and its link. If it was retired, take it out of the configuration and reload.

  - name: streams without a clock, even one that keeps starting anew
    interval: 5s
    input_series:
      - {series: 'dfc_stream_state{state="holdover", sv_id="MU01", simulated="false", instance="bad"}', values: 0x12 1x120}
      - {series: 'dfc_stream_state{state="holdover", sv_id="MU01", simulated="false", instance="blip"}', values: 0x12 1x24 0x96}
      - {series: 'dfc_stream_state{state="learning", sv_id="MU02", simulated="false", instance="bad"}', values: 0x12 1x3 0x3 1x3 0x110}
      - {series: 'dfc_stream_state{state="free-running", sv_id="MU02", simulated="false", instance="bad"}', values: 0x12 0x3 1x3 0x3 0x110}
      - {series: 'dfc_stream_state{state="learning", sv_id="MU02", simulated="false", instance="blip"}', values: 0x12 1x3 0x120}
    promql_expr_test:
      - expr: *fired
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="DfcStreamInHoldover", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcStreamNotOnTime", instance="bad"}', value: 1}

  - name: a stream that could not be held, whatever the cause
    interval: 5s
    input_series:
      - {series: 'dfc_stream_holdable{cause="queued", sv_id="MU01", simulated="false", instance="bad"}', values: _x12 0x50 stale}
      - {series: 'dfc_stream_holdable{cause="no-reference", sv_id="MU01", simulated="false", instance="bad"}', values: _x63 0x50}
      - {series: 'dfc_stream_holdable{cause="learning", sv_id="MU01", simulated="false", instance="blip"}', values: 0x3 stale}
      - {series: 'dfc_stream_holdable{cause="ready", sv_id="MU01", simulated="false", instance="blip"}', values: _x4 1x120}
    promql_expr_test:
      - expr: *fired
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="DfcStreamNotHoldable", instance="bad"}', value: 1}

  - name: a voltage reference that is out of use for longer than a fault
    interval: 5s
    input_series:
      - {series: 'dfc_voltage_reference_usable{state="dead", reference="MU02", sv_id="MU01", simulated="false", instance="bad"}', values: _x12 0x120}
      - {series: 'dfc_voltage_reference_usable{state="unsteady", reference="MU02", sv_id="MU01", simulated="false", instance="blip"}', values: _x12 0 stale}
    promql_expr_test:
      - expr: *fired
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="DfcVoltageReferenceUnusable", instance="bad"}', value: 1}

  - name: one LAN of two
    interval: 5s
    input_series:
      - {series: 'dfc_lan_healthy{lan="B", port="input", instance="bad"}', values: 1x12 0x120}
      - {series: 'dfc_lan_healthy{lan="B", port="input", instance="blip"}', values: 1x12 0x3 1x120}
    promql_expr_test:
      - expr: *fired
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="DfcLanDown", instance="bad"}', value: 1}

  - name: a stream that is refused is not said to have stopped
    interval: 5s
    input_series:
      - {series: 'dfc_stream_state{state="lost", sv_id="MU01", simulated="false", instance="bad"}', values: 0x12 1x120}
      - {series: 'dfc_stream_alarm{alarm="unexpected", sv_id="MU01", simulated="false", instance="bad"}', values: _x12 1x120}
      - {series: 'dfc_stream_alarm{alarm="unexpected", sv_id="MU01", simulated="false", instance="blip"}', values: _x12 1 stale}
      - {series: 'dfc_stream_alarm{alarm="unexpected", sv_id="MU01", simulated="true", instance="other"}', values: _x12 1x120}
    promql_expr_test:
      - expr: *fired
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="DfcStreamUnexpected", instance="bad"}', value: 1}

  - name: streams that are missing, damaged or alarmed
    interval: 5s
    input_series:
      - {series: 'dfc_stream_absent{sv_id="MU09", instance="bad"}', values: 1x132}
      - {series: 'dfc_stream_absent{sv_id="MU09", instance="blip"}', values: 1x3 stale}
      - {series: 'dfc_stream_samples_lost_total{sv_id="MU01", simulated="false", instance="bad"}', values: 0x12 1+1x120}
      - {series: 'dfc_stream_samples_lost_total{sv_id="MU01", simulated="false", instance="blip"}', values: 0x12 80x120}
      - {series: 'dfc_stream_cycles_lost_total{sv_id="MU01", simulated="false", instance="bad"}', values: 0x12 1+1x120}
      - {series: 'dfc_stream_state{state="lost", sv_id="MU01", simulated="false", instance="bad"}', values: 0x132}
      - {series: 'dfc_stream_alarm{alarm="hold-over-budget", sv_id="MU01", simulated="false", instance="bad"}', values: _x12 1x120}
      - {series: 'dfc_stream_alarm{alarm="unusual-address", sv_id="MU01", simulated="false", instance="other"}', values: 1x132}
    promql_expr_test:
      - expr: *fired
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="DfcStreamAbsent", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcSamplesLost", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcDataLost", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcStreamAlarm", instance="bad"}', value: 1}

  - name: a common clock that is on its own, or incomplete, for longer than a slew or a restart takes
    interval: 5s
    input_series:
      - {series: 'dfc_common_clock_own{instance="bad"}', values: 0x12 1x120}
      - {series: 'dfc_common_clock_own{instance="blip"}', values: 0x12 1x3 0x120}
      - {series: 'dfc_common_clock_members{placed="false", instance="bad"}', values: 0x12 1x120}
      - {series: 'dfc_common_clock_members{placed="false", instance="blip"}', values: 0x12 1x1 0x120}
      - {series: 'dfc_common_clock_members{placed="true", instance="other"}', values: 4x132}
      - {series: 'dfc_common_clock_rides_through{instance="bad"}', values: 1x12 0x120}
      - {series: 'dfc_common_clock_rides_through{instance="blip"}', values: 1x12 0x3 1x120}
    promql_expr_test:
      - expr: *fired
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="DfcCommonClockOwn", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcCommonClockMemberUnplaced", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcCommonClockWouldNotRideThrough", instance="bad"}', value: 1}

  - name: a composed stream that a relay cannot use, or that has lost its reserve
    interval: 5s
    input_series:
      - {series: 'dfc_composed_alarm{alarm="part-flagged", published_sv_id="LINE1", instance="bad"}', values: _x12 1x120}
      - {series: 'dfc_composed_alarm{alarm="source-unfit", published_sv_id="LINE1", instance="bad"}', values: _x12 1x120}
      - {series: 'dfc_composed_alarm{alarm="part-flagged", published_sv_id="LINE1", instance="blip"}', values: _x12 1 stale _x119}
    promql_expr_test:
      - expr: *fired
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="DfcComposedUnusable", instance="bad"}', value: 1}
          - {labels: '{alertname="DfcComposedAlarm", instance="bad"}', value: 1}

  - name: a stream that is out of service raises nothing, and neither does a stream that has it as a reference
    interval: 5s
    input_series:
      - {series: 'dfc_stream_state{state="lost", sv_id="MU01", simulated="false", instance="bad"}', values: 1x132}
      - {series: 'dfc_stream_state{state="lost", sv_id="MU01", simulated="false", instance="excused"}', values: 1x132}
      - {series: 'dfc_stream_state{state="free-running", sv_id="MU01", simulated="false", instance="excused"}', values: 1x132}
      - {series: 'dfc_stream_samples_lost_total{sv_id="MU01", simulated="false", instance="excused"}', values: 1+1x132}
      - {series: 'dfc_voltage_reference_usable{state="out-of-service", reference="MU01", sv_id="MU02", simulated="false", instance="excused"}', values: 0x132}
      - {series: 'dfc_stream_out_of_service{sv_id="MU01", instance="excused"}', values: 1x132}
    promql_expr_test:
      - expr: *fired
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="DfcStreamLost", instance="bad"}', value: 1}

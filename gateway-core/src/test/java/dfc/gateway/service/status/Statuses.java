package dfc.gateway.service.status;

import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.ClaimBasis;
import dfc.gateway.engine.status.Discard;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.RateState;
import dfc.gateway.engine.status.ReferenceState;
import dfc.gateway.engine.status.Refusal;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.backend.BackendStatus;
import dfc.gateway.sv.port.Card;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Statuses for tests, with a different value in every field, so that a mix-up of two shows. */
public final class Statuses {
    public static final String MARKUP =
            "</script><img src=x onerror=\"document.title='owned'\">&amp;\\\n\u001b[2J\u00ff";
    public static final String SOURCE = "02-00-00-00-00-01";
    public static final long STAMP_NANOS = 1_800_000_000_000_000_000L;

    private Statuses() {}

    /** Every metric has a series in this one. */
    public static ServiceStatus example() {
        return service(ServiceStatus.Health.OK, List.of(holding(0, "MU01"), learning(1, MARKUP, SOURCE, true)));
    }

    public static ServiceStatus service(ServiceStatus.Health health, List<StreamStatus> streams) {
        return service(health, pipeline(STAMP_NANOS, streams));
    }

    public static ServiceStatus service(ServiceStatus.Health health, PipelineStatus pipeline) {
        LatencyHistogram latency = new LatencyHistogram();
        List.of(2_000L, 2_001L, 14_000L, 20_000_000L).forEach(latency::record);
        return new ServiceStatus(
                "1.2.3",
                health,
                pipeline,
                new BackendStatus("uart:/dev/ttyUSB1", "software", 250_000, 31, 32, 33, 34, 35, 36, "no answer"),
                new ServiceStatus.Ports("eth1", true, "eth2", false, 41, 42, 43),
                new ServiceStatus.Loop(51, 0.004, 52, latency.snapshot()),
                new ServiceStatus.Reloads(61, 62, true),
                InputCard.of(
                        "eth1",
                        new Card("igb", 1000, 50_000, false, Card.Stamps.NOT_ENABLED, "ethtool -C eth1 rx-usecs 0")),
                List.of(
                        new ServiceStatus.Lan("A", "input", "eth1", true, true),
                        new ServiceStatus.Lan("B", "input", "eth3", true, false)),
                new ServiceStatus.Processes(71, 0.072, 73));
    }

    public static PipelineStatus pipeline(long stampNanos, List<StreamStatus> streams) {
        return new PipelineStatus(
                stampNanos,
                1000,
                900,
                new TreeMap<>(Map.of("cut-short", 21L, "no-smpcnt", 0L)),
                new TreeMap<>(Map.of(Discard.NOT_SV, 22L, Discard.STREAM_LIMIT, 23L)),
                streams,
                List.of("MU09"),
                new PipelineStatus.Arrivals(100, 0.00005, 0.000000001));
    }

    public static StreamStatus holding(int number, String svId) {
        return shifted(number, svId, StreamState.HOLDOVER, 0.0002625, 0.00000075);
    }

    public static StreamStatus shifted(
            int number, String svId, StreamState state, double shiftSeconds, double uncertaintySeconds) {
        Map<StreamCounter, Long> counters = new EnumMap<>(StreamCounter.class);
        for (StreamCounter counter : StreamCounter.values()) {
            counters.put(counter, 101L + counter.ordinal());
        }
        Set<Alarm> alarms = EnumSet.of(Alarm.HOLD_OVER_BUDGET, Alarm.SVID_CONFLICT);
        return new StreamStatus(
                number,
                svId,
                SOURCE,
                "01-0C-CD-04-00-01",
                0x4001,
                false,
                4000,
                RateState.CONFIRMED,
                50,
                1,
                8,
                List.of(),
                Publication.AS_IT_CAME,
                "protection",
                "auto",
                state,
                Cause.MEASURED,
                Holdability.QUEUED,
                ClaimBasis.VOLTAGE,
                List.of(
                        new StreamStatus.Reference("MU02", ReferenceState.USABLE, 0.125),
                        new StreamStatus.Reference("MU03", ReferenceState.DEAD, Double.NaN)),
                0.000212,
                shiftSeconds,
                uncertaintySeconds,
                12.5,
                0.0011,
                0.000009,
                0.0032,
                0.003,
                0.0043,
                0.004,
                false,
                true,
                true,
                alarms,
                counters,
                2,
                null);
    }

    /** A stream of which next to nothing is known. */
    public static StreamStatus learning(int number, String svId, String source, boolean simulated) {
        double unknown = Double.NaN;
        return new StreamStatus(
                number,
                svId,
                source,
                "01-0C-CD-04-00-02",
                0x4002,
                simulated,
                0,
                RateState.UNKNOWN,
                0,
                1,
                8,
                List.of(),
                Publication.AS_IT_CAME,
                "metering",
                "trust",
                StreamState.LEARNING,
                Cause.FIRST_FRAME,
                Holdability.NOT_APPLICABLE,
                ClaimBasis.NONE,
                List.of(),
                0,
                unknown,
                unknown,
                unknown,
                unknown,
                unknown,
                unknown,
                0.003,
                unknown,
                0.003,
                true,
                false,
                false,
                EnumSet.of(Alarm.DATA_LOST, Alarm.UNEXPECTED),
                Map.of(),
                0,
                Refusal.of(2, simulated, 4, new Expectation(Expectation.ANY, 3)));
    }
}

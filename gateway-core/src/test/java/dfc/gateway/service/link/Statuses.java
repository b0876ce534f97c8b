package dfc.gateway.service.link;

import dfc.gateway.engine.settings.Expectation;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.engine.status.Alarm;
import dfc.gateway.engine.status.BaseSource;
import dfc.gateway.engine.status.BaseState;
import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.ClaimBasis;
import dfc.gateway.engine.status.CommonClockStatus;
import dfc.gateway.engine.status.ComposedStatus;
import dfc.gateway.engine.status.Discard;
import dfc.gateway.engine.status.Figure;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.engine.status.Holdability;
import dfc.gateway.engine.status.Membership;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.RateState;
import dfc.gateway.engine.status.ReferenceState;
import dfc.gateway.engine.status.SourceState;
import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.status.StreamState;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.sv.port.Card;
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
        GatewayFigures figures = new GatewayFigures();
        set(figures, GatewayFigure.FRAMES_RECEIVED, pipeline.framesReceived(), pipeline.framesPublished());
        set(figures, GatewayFigure.BACKEND_ROUND_TRIP_NANOS, 250_000, 31, 32, 33, 34, 35, 36);
        set(figures, GatewayFigure.KERNEL_DROPS, 41, 42, 43);
        set(figures, GatewayFigure.STALLS, 51, 4_000_000, 52);
        set(figures, GatewayFigure.RELOADS_SUCCEEDED, 61, 62, 1);
        set(figures, GatewayFigure.COLLECTIONS, 71, 72_000_000, 73, 1_799_999_000);
        ServiceStatus.Facts facts = new ServiceStatus.Facts(
                "1.2.3",
                health,
                new ServiceStatus.Ports("eth1", true, "eth2", false),
                new ServiceStatus.Backend("uart:/dev/ttyUSB1", "software", "no answer"),
                InputCard.of(
                        "eth1",
                        new Card("igb", 1000, 50_000, false, Card.Stamps.NOT_ENABLED, "ethtool -C eth1 rx-usecs 0")),
                List.of(
                        new ServiceStatus.Lan("A", "input", "eth1", true, true),
                        new ServiceStatus.Lan("B", "input", "eth3", true, false)));
        return new ServiceStatus(facts, pipeline, figures, latency.snapshot());
    }

    /** Sets this figure, and those that follow it in the catalogue. */
    private static void set(GatewayFigures figures, GatewayFigure first, long... values) {
        for (int i = 0; i < values.length; i++) {
            figures.set(GatewayFigure.values()[first.ordinal() + i], values[i]);
        }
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
                new PipelineStatus.Arrivals(100, 0.00005, 0.000000001),
                new CommonClockStatus(
                        BaseState.OWN, 1, "02-DF-C0-00-12-34-56-78", BaseSource.CRYSTAL, 0.000012, 3, 2, false, 81),
                List.of(composed()),
                List.of("MU08"));
    }

    /** A sum, and a first-of that has gone over to its spare. */
    public static ComposedStatus composed() {
        ComposedStatus.Term first = new ComposedStatus.Term(
                "MU07",
                "MU07: " + SourceState.GOOD.description(),
                true,
                List.of(new ComposedStatus.Source("MU07", SourceState.GOOD, true)));
        ComposedStatus.Term idle = new ComposedStatus.Term(
                null,
                "MU08: " + SourceState.OUT_OF_SERVICE.description(),
                false,
                List.of(new ComposedStatus.Source("MU08", SourceState.OUT_OF_SERVICE, false)));
        ComposedStatus.Term spare = new ComposedStatus.Term(
                "MU07",
                "MU09: " + SourceState.ABSENT.description(),
                false,
                List.of(
                        new ComposedStatus.Source("MU09", SourceState.ABSENT, false),
                        new ComposedStatus.Source("MU07", SourceState.GOOD, true)));
        Map<StreamCounter, Long> counters = new TreeMap<>();
        ComposedStatus.COUNTERS.forEach(counter -> counters.put(counter, 90L + counters.size()));
        return new ComposedStatus(
                "LINE1",
                0x4201,
                "01-0C-CD-04-02-01",
                4000,
                1,
                List.of("IA", "VA"),
                2,
                0.0009,
                0.0019,
                false,
                3,
                List.of(
                        new ComposedStatus.Part(0, 1, List.of(first, idle)),
                        new ComposedStatus.Part(1, 1, List.of(spare))),
                Set.of(Alarm.SOURCE_UNFIT),
                counters);
    }

    public static StreamStatus holding(int number, String svId) {
        return shifted(number, svId, StreamState.HOLDOVER, 0.0002625, 0.00000075);
    }

    public static StreamStatus shifted(
            int number, String svId, StreamState state, double shiftSeconds, double uncertaintySeconds) {
        return shifted(number, svId, state, shiftSeconds, uncertaintySeconds, -50_500);
    }

    public static StreamStatus member(String svId, double fromBaseNanos) {
        return shifted(1, svId, StreamState.HOLDOVER, -fromBaseNanos * 1e-9, 0.00000075, fromBaseNanos);
    }

    private static StreamStatus shifted(
            int number,
            String svId,
            StreamState state,
            double shiftSeconds,
            double uncertaintySeconds,
            double fromBaseNanos) {
        StreamFigures figures = figures(number, SOURCE, 1);
        for (StreamCounter counter : StreamCounter.values()) {
            figures.add(counter, 101L + counter.ordinal());
        }
        figures.raise(Alarm.HOLD_OVER_BUDGET, true);
        figures.raise(Alarm.SVID_CONFLICT, true);
        figures.set(Figure.RATE, 4000);
        figures.set(Figure.RATE_STATE, RateState.CONFIRMED.ordinal());
        figures.set(Figure.FREQUENCY, 50);
        figures.set(Figure.STATE, state.ordinal());
        figures.set(Figure.CAUSE, Cause.MEASURED.ordinal());
        figures.set(Figure.HOLDABILITY, Holdability.QUEUED.ordinal());
        figures.set(Figure.CLAIM_BASIS, ClaimBasis.VOLTAGE.ordinal());
        figures.set(0, ReferenceState.USABLE, 0.125);
        figures.set(1, ReferenceState.DEAD, Double.NaN);
        figures.set(Figure.MEMBERSHIP, Membership.MEASURED.ordinal());
        figures.set(Figure.FOLLOWED, true);
        figures.set(Figure.RIDES_THROUGH, true);
        figures.set(Figure.FROM_BASE_NANOS, fromBaseNanos);
        figures.set(Figure.DELAY_NANOS, 212_000);
        figures.set(Figure.SHIFT_NANOS, shiftSeconds * 1e9);
        figures.set(Figure.UNCERTAINTY_NANOS, uncertaintySeconds * 1e9);
        figures.set(Figure.DRIFT_PPM, 12.5);
        figures.set(Figure.LATENCY_NANOS, 1_100_000);
        figures.set(Figure.BLIND_STEP_NANOS, 9000);
        figures.set(Figure.HOLD_SECONDS, 0.0032);
        figures.set(Figure.AGE_SECONDS, 0.0043);
        figures.set(Figure.RELAY_WAIT_NANOS, 4_000_000);
        figures.set(Figure.SYNC_STATUS, true);
        figures.set(Figure.ACCELERATED, true);
        figures.set(Figure.SAMPLES_WAITING, 2);
        List<VoltageReference> references =
                List.of(VoltageReference.of("MU02", null), VoltageReference.of("MU03", null));
        return new StreamStatus(svId, figures, StreamSettings.DEFAULT.withVoltageReferences(references));
    }

    /** A stream of which next to nothing is known. */
    public static StreamStatus learning(int number, String svId, String source, boolean simulated) {
        StreamFigures figures = figures(number, source, 2);
        figures.set(Figure.SIMULATED, simulated);
        figures.set(Figure.DATA_LOST, true);
        figures.raise(Alarm.DATA_LOST, true);
        figures.raise(Alarm.UNEXPECTED, true);
        figures.add(StreamCounter.SAMPLES_UNEXPECTED, 1);

        return new StreamStatus(
                svId,
                figures,
                StreamSettings.DEFAULT.withProfile(Profile.METERING).withTiming(TimingMode.TRUST));
    }

    private static StreamFigures figures(int number, String source, int address) {
        StreamFigures figures = new StreamFigures();
        figures.begin();
        figures.set(Figure.NUMBER, number);
        figures.set(Figure.SOURCE, Long.parseLong(source.replace("-", ""), 16));
        figures.set(Figure.DESTINATION, 0x01_0C_CD_04_00_00L + address);
        figures.set(Figure.APP_ID, 0x4000 + address);
        figures.set(Figure.ASDUS, 1);
        figures.set(Figure.CHANNELS, 8);
        figures.set(Figure.HOLD_BUDGET_NANOS, 3_000_000);
        figures.set(Figure.RELAY_WAIT_NANOS, 3_000_000);
        figures.set(Figure.EXPECTED_SOURCE, Expectation.ANY);
        figures.set(Figure.EXPECTED_CONF_REV, 3);
        figures.set(Figure.REFUSED_CONF_REV, 4);
        return figures;
    }
}

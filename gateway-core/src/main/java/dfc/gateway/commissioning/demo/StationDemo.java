package dfc.gateway.commissioning.demo;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.commissioning.simulation.StationClock;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.settings.CommonClockSettings;
import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.VoltageReference;
import dfc.gateway.fpga.backend.SoftwareBackend;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** The station's clock dies and returns. A differential relay takes four units, once as they are and once from the gateway. */
public record StationDemo(DifferentialRelay without, DifferentialRelay with) {
    public static final double OUTAGE_SECONDS = 5;

    private static final double DIES_SECONDS = 2;
    private static final double MOST_PPM = 10;
    private static final double SPREAD_SECONDS = 1;
    private static final double SECONDS = 9;

    public static StationDemo run() {
        List<MergingUnit> units = BusbarDemo.units();
        new StationClock(units, DIES_SECONDS, DIES_SECONDS + OUTAGE_SECONDS, SPREAD_SECONDS, new SplittableRandom(1))
                .dies(MOST_PPM, 0);
        Bus bus = BusbarDemo.bus(units, SECONDS);
        StationDemo demo = new StationDemo(
                new DifferentialRelay(units, bus::seconds, 1), new DifferentialRelay(units, bus::seconds, 1));
        try (Pipeline pipeline = new Pipeline(settings(units), new SoftwareBackend(), demo.with)) {
            bus.deliverAll((frame, stampNanos) -> {
                demo.without.accept(frame, stampNanos);
                pipeline.accept(frame, stampNanos);
            });
        }
        demo.without.finish(SECONDS);
        demo.with.finish(SECONDS);
        return demo;
    }

    /** All are members of the common clock, and each has the first four others as its voltage references. */
    public static PipelineSettings settings(List<MergingUnit> units) {
        List<String> svIds = units.stream().map(MergingUnit::svId).toList();
        Map<String, StreamSettings> streams = new HashMap<>();
        for (String svId : svIds) {
            List<VoltageReference> others = svIds.stream()
                    .filter(other -> !other.equals(svId))
                    .limit(Limits.VOLTAGE_REFERENCES)
                    .map(other -> VoltageReference.of(other, null))
                    .toList();
            streams.put(svId, StreamSettings.DEFAULT.withVoltageReferences(others));
        }
        return PipelineSettings.DEFAULT
                .withStreams(StreamSettings.DEFAULT, streams)
                .withCommonClock(new CommonClockSettings(svIds, 1));
    }

    public boolean withinLimits() {
        return with.lapses() == 0 && with.misledSeconds() == 0;
    }
}

package dfc.gateway.service.monitor.report;

import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.commissioning.simulation.MergingUnit;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.fpga.backend.SoftwareBackend;
import java.util.Map;

/** Simulated units in front of the real pipeline, which runs only when the test lets time pass. */
final class Bench implements AutoCloseable {
    final Pipeline pipeline;
    private final Bus bus;
    private double seconds;

    Bench(long delayNanos, MergingUnit... units) {
        StreamSettings delayed = StreamSettings.DEFAULT.withDelay(delayNanos, Map.of());
        pipeline = new Pipeline(
                PipelineSettings.DEFAULT.withStreams(delayed, Map.of()),
                new SoftwareBackend(),
                (frame, stampNanos) -> {});
        bus = Bus.of(1e6, 1, units);
    }

    void pass(double more) {
        seconds += more;
        bus.deliverUntil(seconds, pipeline);
    }

    long nowNanos() {
        return Math.round(seconds * 1e9);
    }

    @Override
    public void close() {
        pipeline.close();
    }
}

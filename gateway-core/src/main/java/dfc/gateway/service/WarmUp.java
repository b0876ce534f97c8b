package dfc.gateway.service;

import dfc.gateway.configuration.Configuration;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.pipeline.Pipeline;
import dfc.gateway.simulation.Bus;
import dfc.gateway.simulation.MergingUnit;
import java.util.function.BooleanSupplier;

/** Runs simulated frames through a pipeline of its own, so that the JIT has done its work before the first real one. */
final class WarmUp {
    private WarmUp() {}

    static void run(Configuration configuration, BooleanSupplier cancelled) {
        try (Pipeline pipeline = new Pipeline(configuration.pipeline(), new SoftwareBackend(), (frame, stamp) -> {})) {
            Bus bus = Bus.of(20, 1, MergingUnit.named("A"), MergingUnit.named("B"));
            while (bus.poll(pipeline) != Bus.END && !cancelled.getAsBoolean()) {
                pipeline.poll();
            }
        }
    }
}

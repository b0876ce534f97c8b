package dfc.gateway.service.monitor;

import dfc.gateway.commissioning.demo.Scenario;
import dfc.gateway.commissioning.simulation.Bus;
import dfc.gateway.engine.pipeline.Pipeline;
import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.fpga.backend.SoftwareBackend;
import dfc.gateway.service.link.LatencyHistogram;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.service.monitor.http.Monitor;
import java.time.Instant;
import java.util.List;

/** The {@link Scenario} at the pace of the clock, behind the same routes as a live gateway. */
public final class LiveDemo {
    private static final long STEP_MILLIS = 10;

    // There is no wire here, so nothing is dropped and there is no latency to measure.
    private static final ServiceStatus.Ports PORTS = new ServiceStatus.Ports("simulator", true, "nowhere", true);
    private static final LatencyHistogram.Snapshot LATENCY = new LatencyHistogram().snapshot();

    private LiveDemo() {}

    /** Runs until the thread is interrupted or the program is stopped. */
    public static void serve(Scenario scenario, Monitor monitor, String version) throws InterruptedException {
        try (Backend backend = new SoftwareBackend();
                Pipeline pipeline = new Pipeline(scenario.settings(), backend, (frame, stampNanos) -> {})) {
            ServiceStatus.Facts facts = new ServiceStatus.Facts(
                    version, ServiceStatus.Health.OK, PORTS, ServiceStatus.Backend.SOFTWARE, null, List.of());
            pipeline.figures().set(GatewayFigure.START_SECONDS, Instant.now().getEpochSecond());
            monitor.watch(
                    () -> new ServiceStatus(facts, pipeline.status(), pipeline.figures(), LATENCY), pipeline::tap);
            Instant now = Instant.now();
            long startNanos = System.nanoTime() - now.getNano();
            Bus bus = scenario.bus(Double.POSITIVE_INFINITY, now.getEpochSecond());
            while (true) {
                bus.deliverUntil((System.nanoTime() - startNanos) / 1e9, pipeline);
                Thread.sleep(STEP_MILLIS);
            }
        }
    }
}

package dfc.gateway.service.frames;

import dfc.gateway.engine.status.GatewayFigure;
import dfc.gateway.engine.status.GatewayFigures;
import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.fpga.backend.BackendStatus;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;

/** Brings the figures that others count into the catalogue: the kernel's, the JVM's and the backend's. */
final class Readings {
    private final Interfaces interfaces;
    private final Backend backend;
    private final GatewayFigures figures;
    private final GarbageCollectorMXBean[] collectors =
            ManagementFactory.getGarbageCollectorMXBeans().toArray(GarbageCollectorMXBean[]::new);

    /** What had been counted when the gateway became ready; null until then. */
    private volatile @Nullable GatewayFigures before;

    Readings(Interfaces interfaces, Backend backend, GatewayFigures figures) {
        this.interfaces = interfaces;
        this.backend = backend;
        this.figures = figures;
        figures.set(
                GatewayFigure.START_SECONDS,
                ManagementFactory.getRuntimeMXBean().getStartTime() / 1000);
    }

    /** Drops and collections count from now on. */
    void start() {
        GatewayFigures now = new GatewayFigures();
        count(new GatewayFigures(), now);
        before = now;
    }

    /** For one thread at a time. It allocates nothing, unless an accelerator is in use. */
    void take() {
        GatewayFigures start = before;
        if (start != null) {
            count(start, figures);
        }
        BackendStatus status = backend.status();
        figures.set(GatewayFigure.BACKEND_ROUND_TRIP_NANOS, status.roundTripNanos());
        figures.set(GatewayFigure.BACKEND_COMPUTED, status.computedOnDevice());
        figures.set(GatewayFigure.BACKEND_FALLBACKS, status.fallbacks());
        figures.set(GatewayFigure.BACKEND_TIMEOUTS, status.timeouts());
        figures.set(GatewayFigure.BACKEND_MISMATCHES, status.mismatches());
        figures.set(GatewayFigure.BACKEND_FAILOVERS, status.failovers());
        figures.set(GatewayFigure.BACKEND_RETURNS, status.returns());
    }

    private void count(GatewayFigures since, GatewayFigures into) {
        long drops = 0;
        long failures = 0;
        long collections = 0;
        long collectionNanos = 0;
        for (int i = 0; i < interfaces.inputs.size(); i++) {
            drops += interfaces.inputs.get(i).drops();
        }
        for (int i = 0; i < interfaces.outputs.size(); i++) {
            failures += interfaces.outputs.get(i).sendFailures();
        }
        for (GarbageCollectorMXBean collector : collectors) {
            collections += collector.getCollectionCount();
            collectionNanos += collector.getCollectionTime() * 1_000_000;
        }
        into.set(GatewayFigure.KERNEL_DROPS, drops - since.get(GatewayFigure.KERNEL_DROPS));
        into.set(GatewayFigure.SEND_FAILURES, failures);
        into.set(GatewayFigure.COLLECTIONS, collections - since.get(GatewayFigure.COLLECTIONS));
        into.set(GatewayFigure.COLLECTION_NANOS, collectionNanos - since.get(GatewayFigure.COLLECTION_NANOS));
    }
}

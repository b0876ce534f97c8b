package dfc.gateway.service.monitor.scada;

import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.service.GooseSettings;
import dfc.gateway.sv.host.HostClock;
import dfc.gateway.sv.port.LiveOutput;
import dfc.gateway.sv.port.PortKind;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Publishes GOOSE from a thread and a socket of its own, so that it shares nothing with the frame path. */
public final class GoosePublisher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(GoosePublisher.class);

    private final GooseSettings settings;
    private final LiveOutput port;
    private CompletableFuture<Void> ended = CompletableFuture.completedFuture(null);
    private volatile boolean closed;

    /** Opens the interface, so that a wrong one shows before the warm-up. Nothing is sent yet. */
    public GoosePublisher(GooseSettings settings, PortKind kind) throws IOException {
        this(settings, kind.openOutput(Objects.requireNonNull(settings.networkInterface())));
    }

    GoosePublisher(GooseSettings settings, LiveOutput port) {
        this.settings = settings;
        this.port = port;
    }

    public void start(Supplier<PipelineStatus> source) {
        Reporting reporting = new Reporting(settings, source, port);
        ended = CompletableFuture.runAsync(() -> publish(reporting), task -> new Thread(task, "goose").start());
    }

    private void publish(Reporting reporting) {
        HostClock clock = new HostClock();
        boolean logged = false;
        while (!closed) {
            long waitMillis = Reporting.LOOK_MILLIS;
            try {
                long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
                waitMillis = reporting.turn(
                        new Reporting.Moment(millis, clock.nowNanos(), clock.synchronised()), port.address());
            } catch (RuntimeException e) {
                LOG.atLevel(logged ? Level.DEBUG : Level.ERROR)
                        .setCause(e)
                        .log("internal error in GOOSE, which goes on; further ones are not logged");
                logged = true;
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(waitMillis));
        }
    }

    @Override
    public void close() {
        closed = true;
        ended.join();
        port.close();
    }
}

package dfc.gateway.service.frames;

import dfc.gateway.fpga.backend.Backend;
import dfc.gateway.fpga.backend.Backends;
import dfc.gateway.service.Configuration;
import dfc.gateway.service.link.Signals;
import dfc.gateway.service.link.Stderr;
import dfc.gateway.sv.host.Host;
import dfc.gateway.sv.host.SystemdNotifier;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts the live gateway together, and runs it until SIGTERM or SIGINT. SIGHUP reloads the configuration. */
public final class Service {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);

    private final String version;
    private final Supplier<Configuration> source;
    private final AtomicBoolean reloading = new AtomicBoolean();
    private volatile boolean stopping;
    private @Nullable SystemdNotifier systemd;

    /** The source is asked at the start, and again at each reload. */
    public Service(String version, Supplier<Configuration> source) {
        this.version = version;
        this.source = source;
    }

    public void run() throws IOException, InterruptedException {
        Stderr.neverWait();
        Thread main = Thread.currentThread();
        // The launcher has had SIGHUP ignored until now. That loses nothing, since the file has not been read yet.
        Signals.onHangUp(() -> {
            reloading.set(true);
            LockSupport.unpark(main);
        });
        Configuration configuration = source.get();
        for (String signal : List.of("TERM", "INT")) {
            Signals.on(signal, () -> {
                stopping = true;
                LockSupport.unpark(main);
            });
        }
        // Everything that can be refused is opened first, so that a mistake shows at once.
        try (SystemdNotifier notifier = SystemdNotifier.fromEnvironment().orElse(null);
                Interfaces interfaces = Interfaces.open(configuration);
                Backend backend = Backends.open(configuration.backend(), configuration.backendOptions(false));
                FrameThread frames = new FrameThread(configuration, backend, interfaces)) {
            systemd = notifier;
            FrameLoop loop = frames.prepare();
            Supervisor supervisor =
                    new Supervisor(version, configuration, loop, backend, LoggerFactory.getLogger(Supervisor.class));
            try (MonitorKeeper monitor = new MonitorKeeper(configuration, supervisor)) {
                WarmUp.run(configuration, () -> stopping || monitor.refused());
                if (!stopping) {
                    serve(configuration, supervisor, frames, monitor, loop);
                }
                tell("STOPPING=1");
            }
        }
        LOG.info("stopped");
    }

    @SuppressWarnings("try") // the watchdog only has to run
    private void serve(
            Configuration configuration,
            Supervisor supervisor,
            FrameThread frames,
            MonitorKeeper monitor,
            FrameLoop loop)
            throws IOException, InterruptedException {
        String address = monitor.address();
        supervisor.round();
        frames.go();
        supervisor.ready();
        LOG.info(
                "dfc-gateway {} is ready: {} to {} on the {} port, status at http://{}/",
                version,
                Interfaces.names(loop.interfaces.inputs),
                Interfaces.names(loop.interfaces.outputs),
                configuration.port().resolved().label(),
                address);
        tell("READY=1");
        try (Watchdog watchdog = new Watchdog(loop, () -> tell("WATCHDOG=1"))) {
            giveWay();
            while (!stopping) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(Supervisor.ROUND_MILLIS));
                if (reloading.getAndSet(false)) {
                    supervisor.reload(source);
                } else {
                    supervisor.round();
                }
                monitor.review();
                if (frames.failure() != null) {
                    throw new IOException("the frame loop has ended: " + frames.failure());
                }
            }
        }
    }

    /** Makes the calling thread give way to the frames. */
    static void giveWay() {
        try {
            Host.deferThread();
        } catch (IOException e) {
            LOG.debug("the thread keeps its priority", e);
        }
    }

    private void tell(String state) {
        if (systemd != null) {
            systemd.send(state);
        }
    }
}

package dfc.gateway.service.monitor;

import dfc.gateway.engine.intake.Tap;
import dfc.gateway.service.link.Json;
import dfc.gateway.service.link.Questions;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.service.link.Signals;
import dfc.gateway.service.link.Stderr;
import dfc.gateway.service.monitor.http.Monitor;
import dfc.gateway.service.monitor.scada.GoosePublisher;
import io.netty.util.NetUtil;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The second process of {@code run}. It does all that makes garbage: HTTP, metrics, the log of changes and GOOSE. It asks
 * the first for its figures over standard output and input, and ends as soon as those are closed.
 */
public final class MonitorProcess {
    private static final Logger LOG = LoggerFactory.getLogger(MonitorProcess.class);
    private static final long ROUND_MILLIS = 50;
    private static final int ROUNDS_PER_CHANGES = 5;
    private static final int ROUNDS_PER_REVIEW = 20;

    private final Questions gateway =
            new Questions(new FileInputStream(FileDescriptor.in), new FileOutputStream(FileDescriptor.out));
    private final Journal journal = new Journal();
    private volatile @Nullable Tap tap;

    private MonitorProcess() {}

    public static void main(String[] arguments) throws InterruptedException {
        Stderr.neverWait();
        System.setOut(System.err);
        // These are for the first process, and a terminal sends them to both.
        Signals.on("HUP", () -> {});
        Signals.on("INT", () -> {});
        try {
            new MonitorProcess().run(Json.read(arguments[0], Questions.Settings.class));
        } catch (IOException e) {
            LOG.debug("the gateway has ended", e);
        } catch (RuntimeException | Error e) {
            LOG.error("internal error in the monitor", e);
        } finally {
            System.exit(1);
        }
    }

    private void run(Questions.Settings settings) throws IOException, InterruptedException {
        Monitor monitor;
        GoosePublisher goose;
        try {
            monitor = Monitor.listen(new InetSocketAddress(InetAddress.getByName(settings.host()), settings.port()));
            goose = settings.goose() == null ? null : new GoosePublisher(settings.goose(), settings.kind());
        } catch (IOException e) {
            gateway.report(false, String.valueOf(e.getMessage()));
            return;
        }
        gateway.report(true, NetUtil.toSocketAddressString(monitor.address()));
        monitor.watch(this::status, wanted -> tap = wanted);
        for (long round = 0; ; round++) {
            if (round % ROUNDS_PER_CHANGES == 0) {
                gateway.changes().forEach(journal::changed);
            }
            if (round % ROUNDS_PER_REVIEW == 0 || goose != null) {
                ServiceStatus status = status();
                journal.review(status);
                if (goose != null && !status.health().equals(ServiceStatus.Health.WARMING_UP)) {
                    goose.start(() -> status().pipeline());
                    goose = null;
                }
            }
            gateway.frames(tap);
            Thread.sleep(ROUND_MILLIS);
        }
    }

    private ServiceStatus status() {
        try {
            return gateway.status();
        } catch (IOException e) {
            // The gateway has ended, and nothing more may be said in its name.
            Runtime.getRuntime().halt(1);
            throw new UncheckedIOException(e);
        }
    }
}

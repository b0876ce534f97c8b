package dfc.gateway.service.monitor.http;

import dfc.gateway.engine.intake.Tap;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.service.monitor.report.LiveView;
import dfc.gateway.sv.host.Host;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves {@code /metrics}, {@code /health}, {@code /api/status} and the status page, on one thread of its own.
 *
 * <p>Call {@link #listen} first, so that a port in use is found at once, and {@link #watch} when there is a status.
 * In between, every route answers 503.
 */
public final class Monitor implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);

    private final Server server;
    private final InetSocketAddress address;
    // Both belong to the server's thread.
    private @Nullable Routes routes;
    private boolean faultLogged;

    private Monitor(Server server, InetSocketAddress wanted) throws IOException {
        this.server = server;
        address = server.listen(wanted, this::answer);
    }

    /** Binds the address; port 0 takes a free one. The exception's message is one line for the user. */
    public static Monitor listen(InetSocketAddress address) throws IOException {
        Server server = new Server();
        try {
            return new Monitor(server, address);
        } catch (IOException e) {
            server.close();
            throw e;
        }
    }

    public InetSocketAddress address() {
        return address;
    }

    /**
     * Starts to answer. Both arguments are called on the server's thread.
     *
     * @param status is asked once a second, and up to four times while there are requests
     * @param tap gets a tap for the pipeline while a page shows waveforms, and null afterwards
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own faults, and ends with the server.
    public void watch(Supplier<ServiceStatus> status, Consumer<@Nullable Tap> tap) {
        Routes ready = server.loop
                .submit(() -> routes = new Routes(status, new LiveView(tap), server.buffers, server.nowNanos()))
                .syncUninterruptibly()
                .getNow();
        server.loop.execute(Monitor::defer);
        server.loop.scheduleWithFixedDelay(() -> sample(ready), 1, 1, TimeUnit.SECONDS);
    }

    /** On a core that it shares with the frame thread, an answer would otherwise keep frames waiting for its time slice. */
    private static void defer() {
        try {
            Host.deferThread();
        } catch (IOException e) {
            LOG.debug("the HTTP thread keeps its priority", e);
        }
    }

    private void sample(Routes ready) {
        try {
            ready.sample(server.nowNanos());
        } catch (RuntimeException e) {
            logOnce(e);
        }
    }

    private Answer answer(String target) {
        if (routes == null) {
            return Answer.line(HttpResponseStatus.SERVICE_UNAVAILABLE, "warming up");
        }
        try {
            return routes.answer(target, server.nowNanos());
        } catch (RuntimeException e) {
            logOnce(e);
            return Answer.line(HttpResponseStatus.INTERNAL_SERVER_ERROR, "internal error; see the gateway's log");
        }
    }

    private void logOnce(RuntimeException fault) {
        if (!faultLogged) {
            faultLogged = true;
            LOG.error("internal error in monitoring; further ones are not logged", fault);
        }
    }

    @Override
    public void close() {
        server.close();
        if (routes != null) {
            routes.close();
            routes = null;
        }
    }
}

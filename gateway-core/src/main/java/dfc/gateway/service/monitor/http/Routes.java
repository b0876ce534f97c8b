package dfc.gateway.service.monitor.http;

import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.link.Json;
import dfc.gateway.service.link.ServiceStatus;
import dfc.gateway.service.monitor.metrics.Exposition;
import dfc.gateway.service.monitor.report.LiveView;
import dfc.gateway.service.monitor.report.Page;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufOutputStream;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What each path answers. Answers are kept for a moment, so more clients do not mean more work. Not thread-safe. */
final class Routes implements AutoCloseable {
    private static final String JSON = "application/json";
    private static final String STREAM_DETAIL = "/page/stream/";

    private final Supplier<ServiceStatus> source;
    private final ByteBufAllocator buffers;
    private final LiveView view;
    private final Exposition exposition = new Exposition();
    private final Map<String, ByteBuf> bodies = new HashMap<>();
    private ServiceStatus status;
    private long statusNanos;
    private @Nullable ByteBuf page;

    private interface Body {
        void write(OutputStream out) throws IOException;
    }

    Routes(Supplier<ServiceStatus> source, LiveView view, ByteBufAllocator buffers, long nowNanos) {
        this.source = source;
        this.view = view;
        this.buffers = buffers;
        status = source.get();
        statusNanos = nowNanos - HttpLimits.FRESH_NANOS;
        // Loads the classes of a scrape now, so that the first real one does not compete with frames for them.
        render(out -> exposition.write(status, out)).release();
    }

    Answer answer(String target, long nowNanos) {
        refresh(nowNanos);
        int query = target.indexOf('?');
        String path = query < 0 ? target : target.substring(0, query);
        return switch (path) {
            case "/" -> page();
            case "/health" ->
                Answer.line(
                        status.health().healthy() ? HttpResponseStatus.OK : HttpResponseStatus.SERVICE_UNAVAILABLE,
                        status.health().reason());
            case "/metrics" -> kept(path, Exposition.CONTENT_TYPE, out -> exposition.write(status, out));
            case "/api/status" -> kept(path, JSON, out -> Json.compact(status, out));
            default -> streamDetail(path, nowNanos);
        };
    }

    /** To be called once a second. */
    void sample(long nowNanos) {
        refresh(nowNanos);
        view.sample(status.pipeline(), nowNanos);
    }

    private Answer page() {
        if (page == null) {
            page = render(Page::writeLive);
        }
        return new Answer(HttpResponseStatus.OK, "text/html; charset=utf-8", page.retainedDuplicate());
    }

    private Answer streamDetail(String path, long nowNanos) {
        if (path.startsWith(STREAM_DETAIL)) {
            String number = path.substring(STREAM_DETAIL.length());
            for (StreamStatus stream : status.pipeline().streams()) {
                if (number.equals(Integer.toString(stream.number()))) {
                    return kept(path, JSON, out -> view.write(stream, nowNanos, out));
                }
            }
        }
        return Answer.line(HttpResponseStatus.NOT_FOUND, "no such page; try /, /api/status, /metrics or /health");
    }

    private void refresh(long nowNanos) {
        if (nowNanos - statusNanos >= HttpLimits.FRESH_NANOS) {
            status = source.get();
            statusNanos = nowNanos;
            forget();
        }
    }

    private Answer kept(String key, String contentType, Body body) {
        ByteBuf bytes = bodies.computeIfAbsent(key, absent -> render(body));
        return new Answer(HttpResponseStatus.OK, contentType, bytes.retainedDuplicate());
    }

    /** The bytes go into the pool, outside the heap, so they are no work for the collector. */
    private ByteBuf render(Body body) {
        ByteBuf bytes = buffers.directBuffer();
        try {
            body.write(new ByteBufOutputStream(bytes));
            return bytes.retain();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            bytes.release();
        }
    }

    private void forget() {
        bodies.values().forEach(ByteBuf::release);
        bodies.clear();
    }

    @Override
    public void close() {
        forget();
        if (page != null) {
            page.release();
        }
        exposition.close();
    }
}

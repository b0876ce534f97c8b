package dfc.gateway.http;

import dfc.gateway.metrics.Exposition;
import dfc.gateway.status.ServiceStatus;
import dfc.gateway.text.Json;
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

/** What each path answers. Answers are kept for a moment, so more clients do not mean more work. Not thread-safe. */
final class Routes implements AutoCloseable {
    private static final String JSON = "application/json";

    private final Supplier<ServiceStatus> source;
    private final ByteBufAllocator buffers;
    private final Exposition exposition = new Exposition();
    private final Map<String, ByteBuf> bodies = new HashMap<>();
    private ServiceStatus status;
    private long statusNanos;

    private interface Body {
        void write(OutputStream out) throws IOException;
    }

    Routes(Supplier<ServiceStatus> source, ByteBufAllocator buffers, long nowNanos) {
        this.source = source;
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
            case "/health" ->
                Answer.line(
                        status.health().healthy() ? HttpResponseStatus.OK : HttpResponseStatus.SERVICE_UNAVAILABLE,
                        status.health().reason());
            case "/metrics" -> kept(path, Exposition.CONTENT_TYPE, out -> exposition.write(status, out));
            case "/api/status" -> kept(path, JSON, out -> Json.compact(status, out));
            default ->
                Answer.line(HttpResponseStatus.NOT_FOUND, "no such page; try /, /api/status, /metrics or /health");
        };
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
        exposition.close();
    }
}

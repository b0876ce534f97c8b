package dfc.gateway.service.monitor.report;

import dfc.gateway.engine.intake.Tap;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.link.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the live page draws. The pipeline is tapped only while a page asks for waveforms. Not thread-safe. */
public final class LiveView {
    /** Streams whose waveforms can be watched at once. */
    static final int WATCHED_STREAMS = 4;

    private static final long UNWATCHED_NANOS = 3_000_000_000L;
    /** Longer than a trace takes to fill. */
    private static final long EXPOSURE_NANOS = 400_000_000;
    /** Narrower than the second between samples, so that their jitter does not merge two of them. */
    private static final double FIRST_POINT_SECONDS = 0.5;
    /** With this, a history reaches back 80 minutes. */
    private static final double WIDEST_POINT_SECONDS = 8;

    private final Consumer<@Nullable Tap> tap;
    private final Details details = new Details(() -> new ShiftHistory(FIRST_POINT_SECONDS, WIDEST_POINT_SECONDS));
    private final Map<Integer, Watch> watches = new HashMap<>();

    /** A probe that is being filled, and what the one before it showed. */
    private record Watch(
            Probe probe, long sinceNanos, @Nullable Waveforms latest) {}

    /** @param tap connects a tap to the pipeline, or with null removes it */
    public LiveView(Consumer<@Nullable Tap> tap) {
        this.tap = tap;
    }

    /** To be called once a second. */
    public void sample(PipelineStatus status, long nowNanos) {
        details.add(status);
        if (watches.values().removeIf(watch -> nowNanos - watch.sinceNanos > UNWATCHED_NANOS)) {
            connect();
        }
    }

    /** Writes a stream's history, and the waveforms that were recorded after it was last asked for, as JSON. */
    public void write(StreamStatus stream, long nowNanos, OutputStream out) throws IOException {
        Json.compact(details.of(stream.number(), waveforms(stream, nowNanos)), out);
    }

    private @Nullable Waveforms waveforms(StreamStatus stream, long nowNanos) {
        Watch watch = watches.get(stream.number());
        boolean fits = watch != null && watch.probe.fits(stream);
        if (watch != null && fits && nowNanos - watch.sinceNanos < EXPOSURE_NANOS) {
            return watch.latest;
        }
        Waveforms latest = watch != null && fits ? Waveforms.of(watch.probe) : null;
        if (Probe.suits(stream) && (watch != null || watches.size() < WATCHED_STREAMS)) {
            watches.put(stream.number(), new Watch(Probe.on(stream, false), nowNanos, latest));
            connect();
        }
        return latest;
    }

    private void connect() {
        details.record(watches.values().stream().map(Watch::probe));
        tap.accept(watches.isEmpty() ? null : details);
    }
}

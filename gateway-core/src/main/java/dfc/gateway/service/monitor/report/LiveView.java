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
    private final ShiftHistories histories = new ShiftHistories(FIRST_POINT_SECONDS, WIDEST_POINT_SECONDS);
    private final Map<Integer, Watch> watches = new HashMap<>();

    private static final class Watch {
        final Probe probe;
        long exposedNanos;

        @Nullable
        Waveforms latest;

        Watch(Probe probe, long nowNanos) {
            this.probe = probe;
            expose(nowNanos);
        }

        void expose(long nowNanos) {
            exposedNanos = nowNanos;
            probe.before().fillOnce();
            probe.after().fillOnce();
        }
    }

    /** @param tap connects a tap to the pipeline, or with null removes it */
    public LiveView(Consumer<@Nullable Tap> tap) {
        this.tap = tap;
    }

    /** To be called once a second. */
    public void sample(PipelineStatus status, long nowNanos) {
        histories.add(status);
        if (watches.values().removeIf(watch -> nowNanos - watch.exposedNanos > UNWATCHED_NANOS)) {
            connect();
        }
    }

    /** Writes a stream's history, and the waveforms that were recorded after it was last asked for, as JSON. */
    public void write(StreamStatus stream, long nowNanos, OutputStream out) throws IOException {
        Json.compact(new Detail(histories.of(stream.number()), waveforms(stream, nowNanos)), out);
    }

    private @Nullable Waveforms waveforms(StreamStatus stream, long nowNanos) {
        Watch watch = watches.get(stream.number());
        if (watch == null || !watch.probe.fits(stream)) {
            if (Probe.suits(stream) && (watch != null || watches.size() < WATCHED_STREAMS)) {
                watches.put(stream.number(), new Watch(Probe.on(stream), nowNanos));
                connect();
            }
            return null;
        }
        if (nowNanos - watch.exposedNanos >= EXPOSURE_NANOS) {
            watch.latest = Waveforms.of(watch.probe);
            watch.expose(nowNanos);
        }
        return watch.latest;
    }

    private void connect() {
        tap.accept(
                watches.isEmpty()
                        ? null
                        : new Probes(watches.values().stream()
                                .map(watch -> watch.probe)
                                .toList()));
    }
}

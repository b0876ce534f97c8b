package dfc.gateway.service.monitor.report;

import dfc.gateway.engine.intake.Tap;
import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.monitor.metrics.DetailedStreams;
import dfc.gateway.sv.codec.SvFrame;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the page draws of the streams, beyond their status. As the pipeline's tap, it hands each frame to its stream's probe. */
final class Details implements Tap {
    record Detail(
            ShiftHistory.@Nullable Points history, @Nullable Waveforms waveforms) {}

    private final Supplier<ShiftHistory> newHistory;
    private Map<Integer, ShiftHistory> histories = Map.of();
    private volatile Probe[] probes = {};

    Details(Supplier<ShiftHistory> newHistory) {
        this.newHistory = newHistory;
    }

    /** Adds a point to each detailed stream's history. A stream that has gone takes its history with it. */
    void add(PipelineStatus status) {
        Map<Integer, ShiftHistory> present = new HashMap<>();
        for (StreamStatus stream : DetailedStreams.of(status)) {
            ShiftHistory history = Objects.requireNonNullElseGet(histories.get(stream.number()), newHistory);
            history.add(status.stampNanos() / 1e9, stream);
            present.put(stream.number(), history);
        }
        histories = present;
    }

    Detail of(int stream, @Nullable Waveforms waveforms) {
        ShiftHistory history = histories.get(stream);
        return new Detail(history == null ? null : history.points(), waveforms);
    }

    void record(Stream<Probe> wanted) {
        probes = wanted.toArray(Probe[]::new);
    }

    @Override
    public void received(int stream, SvFrame frame, long stampNanos) {
        Probe probe = on(stream);
        if (probe != null) {
            probe.before().record(frame);
        }
    }

    @Override
    public void published(int stream, SvFrame frame, long stampNanos) {
        Probe probe = on(stream);
        if (probe != null && probe.keepsRate()) {
            probe.after().record(frame);
        }
    }

    @Override
    public boolean wants(int stream) {
        return on(stream) != null;
    }

    private @Nullable Probe on(int stream) {
        for (Probe probe : probes) {
            if (probe.stream() == stream) {
                return probe;
            }
        }
        return null;
    }
}

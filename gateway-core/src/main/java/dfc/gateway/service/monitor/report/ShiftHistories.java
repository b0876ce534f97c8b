package dfc.gateway.service.monitor.report;

import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.StreamStatus;
import dfc.gateway.service.monitor.metrics.DetailedStreams;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A history for each detailed stream. A stream that has gone takes its history with it. */
final class ShiftHistories {
    private final double widthSeconds;
    private final double widestSeconds;
    private Map<Integer, ShiftHistory> byNumber = Map.of();

    ShiftHistories(double widthSeconds, double widestSeconds) {
        this.widthSeconds = widthSeconds;
        this.widestSeconds = widestSeconds;
    }

    void add(PipelineStatus status) {
        Map<Integer, ShiftHistory> present = new HashMap<>();
        for (StreamStatus stream : DetailedStreams.of(status)) {
            ShiftHistory history = byNumber.get(stream.number());
            if (history == null) {
                history = new ShiftHistory(widthSeconds, widestSeconds);
            }
            history.add(status.stampNanos() / 1e9, stream);
            present.put(stream.number(), history);
        }
        byNumber = present;
    }

    ShiftHistory.@Nullable Points of(int stream) {
        ShiftHistory history = byNumber.get(stream);
        return history == null ? null : history.points();
    }
}

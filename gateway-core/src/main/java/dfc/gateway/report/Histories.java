package dfc.gateway.report;

import dfc.gateway.status.DetailedStreams;
import dfc.gateway.status.PipelineStatus;
import dfc.gateway.status.StreamStatus;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A history for each detailed stream. A stream that has gone takes its history with it. */
final class Histories {
    private final double widthSeconds;
    private final double widestSeconds;
    private Map<Integer, History> byNumber = Map.of();

    Histories(double widthSeconds, double widestSeconds) {
        this.widthSeconds = widthSeconds;
        this.widestSeconds = widestSeconds;
    }

    void add(PipelineStatus status) {
        Map<Integer, History> present = new HashMap<>();
        for (StreamStatus stream : DetailedStreams.of(status)) {
            History history = byNumber.get(stream.number());
            if (history == null) {
                history = new History(widthSeconds, widestSeconds);
            }
            history.add(status.stampNanos() / 1e9, stream);
            present.put(stream.number(), history);
        }
        byNumber = present;
    }

    History.@Nullable Points of(int stream) {
        History history = byNumber.get(stream);
        return history == null ? null : history.points();
    }
}

package dfc.gateway.service.monitor.metrics;

import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.engine.status.StreamStatus;
import java.util.Comparator;
import java.util.List;

/** Chooses the streams that get metrics and a history of their own, since each of them costs memory here and there. */
public final class DetailedStreams {
    public static final int LIMIT = 256;

    // A flood of new svIDs is younger than the streams in service, and its streams never learn a rate.
    private static final Comparator<StreamStatus> PRECEDENCE =
            Comparator.comparing((StreamStatus stream) -> stream.rate() == 0).thenComparingInt(StreamStatus::number);

    private DetailedStreams() {}

    public static List<StreamStatus> of(PipelineStatus status) {
        List<StreamStatus> all = status.streams();
        return all.size() <= LIMIT
                ? all
                : all.stream().sorted(PRECEDENCE).limit(LIMIT).toList();
    }
}

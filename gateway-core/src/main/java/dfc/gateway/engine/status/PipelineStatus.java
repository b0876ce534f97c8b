package dfc.gateway.engine.status;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The pipeline at one moment.
 *
 * @param stampNanos the last arrival stamp or tick, since 1970
 * @param malformed frames by the label of their fault, every fault listed
 * @param absentStreams configured svIDs that have not been seen
 * @param commonClock null if the configuration has none
 */
public record PipelineStatus(
        long stampNanos,
        long framesReceived,
        long framesPublished,
        Map<String, Long> malformed,
        Map<Discard, Long> discarded,
        List<StreamStatus> streams,
        List<String> absentStreams,
        Arrivals arrivals,
        @Nullable CommonClockStatus commonClock) {
    /**
     * What arrivals are judged by.
     *
     * @param linkMbps the speed of the slowest shared link: as stated, or else as assumed
     * @param stampGridSeconds all stamps so far lie on a grid of this step
     */
    public record Arrivals(int linkMbps, double interruptDelaySeconds, double stampGridSeconds) {}

    /** {@code named} has the svIDs that the configuration takes in by name */
    public static PipelineStatus of(GatewayFigures figures, List<StreamStatus> streams, List<String> named) {
        Set<String> absent = new TreeSet<>(named);
        streams.forEach(stream -> absent.remove(stream.svId()));
        return new PipelineStatus(
                figures.get(GatewayFigure.STAMP_NANOS),
                figures.get(GatewayFigure.FRAMES_RECEIVED),
                figures.get(GatewayFigure.FRAMES_PUBLISHED),
                figures.malformedByCause(),
                figures.discardedByCause(),
                streams.stream()
                        .sorted(Comparator.comparingInt(StreamStatus::number))
                        .toList(),
                List.copyOf(absent),
                new Arrivals(
                        (int) figures.get(GatewayFigure.LINK_MBPS),
                        figures.get(GatewayFigure.INTERRUPT_DELAY_NANOS) / 1e9,
                        figures.get(GatewayFigure.STAMP_GRID_NANOS) / 1e9),
                CommonClockStatus.of(figures, streams));
    }
}

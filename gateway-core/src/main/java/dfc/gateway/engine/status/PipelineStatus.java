package dfc.gateway.engine.status;

import dfc.gateway.engine.settings.PipelineSettings;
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
 * @param absentStreams configured svIDs that have not been seen, and are in service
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
        @Nullable CommonClockStatus commonClock,
        List<ComposedStatus> composed,
        List<String> outOfService) {
    /**
     * What arrivals are judged by.
     *
     * @param linkMbps the speed of the slowest shared link: as stated, or else as assumed
     * @param stampGridSeconds all stamps so far lie on a grid of this step
     */
    public record Arrivals(int linkMbps, double interruptDelaySeconds, double stampGridSeconds) {}

    public static PipelineStatus of(
            GatewayFigures figures,
            List<StreamStatus> streams,
            List<ComposedFigures> composed,
            PipelineSettings settings) {
        Set<String> absent = new TreeSet<>(settings.named());
        settings.outOfService().forEach(absent::remove);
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
                CommonClockStatus.of(figures, streams),
                composed(composed, streams, settings),
                settings.outOfService());
    }

    /** Just after a reload, the figures may still be those of other settings. Such a stream is left out for that moment. */
    private static List<ComposedStatus> composed(
            List<ComposedFigures> shown, List<StreamStatus> streams, PipelineSettings settings) {
        return settings.composed().stream()
                .flatMap(output -> shown.stream()
                        .filter(figures -> figures.svId.equals(output.svId())
                                && figures.sources() == output.sources().size())
                        .map(figures -> ComposedStatus.of(output, figures, streams)))
                .toList();
    }
}

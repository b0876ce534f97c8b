package dfc.gateway.settings;

import java.util.Map;

/**
 * Everything that decides what the pipeline makes of its input.
 *
 * @param clockErrorNanos how far the user says that the host's clock may be off, with {@link ClockSource#HOST}
 * @param frequency 50 or 60, or 0 to take it from each stream's rate
 * @param forwardOthers whether streams that {@code streams} does not name are published, as {@code defaults} says
 * @param streams by svID
 */
public record PipelineSettings(
        ClockSource clock,
        long clockErrorNanos,
        int frequency,
        boolean forwardOthers,
        StreamSettings defaults,
        Map<String, StreamSettings> streams) {

    public static final PipelineSettings DEFAULT =
            new PipelineSettings(ClockSource.STREAMS, 1_000, 0, true, StreamSettings.DEFAULT, Map.of());

    public PipelineSettings {
        streams = Map.copyOf(streams);
    }

    public PipelineSettings withClock(ClockSource source) {
        return new PipelineSettings(source, clockErrorNanos, frequency, forwardOthers, defaults, streams);
    }

    public PipelineSettings withStreams(StreamSettings others, Map<String, StreamSettings> named) {
        return new PipelineSettings(clock, clockErrorNanos, frequency, forwardOthers, others, named);
    }
}

package dfc.gateway.engine.settings;

import dfc.gateway.sv.codec.Identity;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides what the pipeline makes of its input.
 *
 * @param clockErrorNanos how far the user says that the host's clock may be off, with {@link ClockSource#HOST}
 * @param frequency 50 or 60, or 0 to take it from each stream's rate
 * @param forwardOthers whether streams that {@code streams} does not name are published, as {@code defaults} says
 * @param streams by svID
 * @param references svIDs of other streams, which are only listened to, as clocks for a holdover
 * @param composed each of their sources must be among {@code streams}
 */
@RecordBuilder
public record PipelineSettings(
        ClockSource clock,
        long clockErrorNanos,
        int frequency,
        boolean forwardOthers,
        StreamSettings defaults,
        Map<String, StreamSettings> streams,
        Set<String> references,
        InputPath path,
        PrpLan prpLan,
        CommonClockSettings commonClock,
        List<ComposedSettings> composed)
        implements PipelineSettingsBuilder.With {

    public static final PipelineSettings DEFAULT = PipelineSettingsBuilder.builder()
            .clock(ClockSource.STREAMS)
            .clockErrorNanos(1_000)
            .forwardOthers(true)
            .defaults(StreamSettings.DEFAULT)
            .streams(Map.of())
            .references(Set.of())
            .path(InputPath.UNKNOWN)
            .prpLan(PrpLan.NONE)
            .commonClock(CommonClockSettings.NONE)
            .composed(List.of())
            .build();

    private static final StreamSettings REFERENCE =
            StreamSettings.DEFAULT.withTiming(TimingMode.TRUST, Latency.ZERO).withPublished(false);

    public PipelineSettings {
        references = Set.copyOf(references);
        streams = Map.copyOf(streams);
        composed = List.copyOf(composed);
    }

    public PipelineSettings withStreams(StreamSettings others, Map<String, StreamSettings> named) {
        return withDefaults(others).withStreams(named);
    }

    /** Every svID that the configuration takes in by name. */
    public List<String> named() {
        return Stream.concat(streams.keySet().stream(), references.stream()).toList();
    }

    /** The settings of an svID that the configuration names, or null. */
    public @Nullable StreamSettings named(String svId) {
        return references.contains(svId) ? REFERENCE : streams.get(svId);
    }

    /** The settings of any svID. */
    public StreamSettings of(String svId) {
        return Objects.requireNonNullElse(named(svId), defaults);
    }

    /** Whether another stream is published under this svID, and the configuration knows of none that arrives so. */
    public boolean givesAway(String svId) {
        return named(svId) == null && identities().stream().anyMatch(as -> svId.equals(as.svId()));
    }

    /** Every publish-as, of streams and of composed streams. */
    public List<Identity> identities() {
        return Stream.concat(
                        streams.values().stream().map(StreamSettings::publishAs).filter(Objects::nonNull),
                        composed.stream().map(ComposedSettings::as))
                .toList();
    }

    /** The svIDs that are out of service, in order. */
    public List<String> outOfService() {
        return streams.keySet().stream()
                .filter(svId -> of(svId).outOfService())
                .sorted()
                .toList();
    }
}

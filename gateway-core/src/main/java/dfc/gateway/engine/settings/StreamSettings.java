package dfc.gateway.engine.settings;

import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.sv.codec.Identity;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one stream is corrected.
 *
 * @param delayNanos positive if the waveform lags
 * @param channelDelayNanos by channel, on top of {@code delayNanos}
 * @param rate samples per second, or 0 to learn it
 * @param bridge up to this many lost samples in a row go out good, if the residual test passes
 * @param delayCounter whether this unit's DRDY is wired to the accelerator's delay counter, for {@code mdc}
 * @param published false if it is only a source of composed streams, and a reference
 * @param outOfService whether it is no source, no reference and no cause of alarms
 * @param assumesLight whether channels were given by 9-2LE's names, so that the unit must have its eight
 */
@RecordBuilder
public record StreamSettings(
        long delayNanos,
        Map<Integer, Long> channelDelayNanos,
        Profile profile,
        TimingMode timing,
        Latency latency,
        int rate,
        int bridge,
        long holdBudgetNanos,
        boolean delayCounter,
        @Nullable Identity publishAs,
        List<String> channelNames,
        DatasetType dataset,
        List<VoltageReference> voltageReferences,
        long relayWaitNanos,
        Publication publication,
        Expectation expect,
        boolean published,
        boolean outOfService,
        boolean assumesLight)
        implements StreamSettingsBuilder.With {

    public static final StreamSettings DEFAULT = StreamSettingsBuilder.builder()
            .channelDelayNanos(Map.of())
            .profile(Profile.PROTECTION)
            .timing(TimingMode.AUTO)
            .latency(Latency.ZERO)
            .holdBudgetNanos(3_000_000)
            .channelNames(List.of())
            .dataset(DatasetType.AUTO)
            .voltageReferences(List.of())
            .relayWaitNanos(3_000_000)
            .publication(Publication.AS_IT_CAME)
            .expect(Expectation.NONE)
            .published(true)
            .build();

    public StreamSettings {
        channelDelayNanos = Map.copyOf(channelDelayNanos);
        channelNames = List.copyOf(channelNames);
        voltageReferences = List.copyOf(voltageReferences);
    }

    public StreamSettings withDelay(long nanos, Map<Integer, Long> byChannel) {
        return withDelayNanos(nanos).withChannelDelayNanos(byChannel);
    }

    public StreamSettings withTiming(TimingMode mode, Latency stated) {
        return withTiming(mode).withLatency(stated);
    }

    /** The whole delay of one channel. */
    public long delayNanos(int channel) {
        return delayNanos + channelDelayNanos.getOrDefault(channel, 0L);
    }

    /** The least of any channel, or less. */
    public long earliestDelayNanos() {
        return delayNanos + channelDelayNanos.values().stream().reduce(0L, Math::min);
    }
}

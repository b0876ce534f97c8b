package dfc.gateway.service.monitor.scada;

import dfc.gateway.engine.status.PipelineStatus;
import dfc.gateway.service.GooseSettings;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How late the unit in each place is against the base of the common clock, in microseconds. These values move all the time, so they
 * have a control block of their own, and never make the signals repeat.
 */
final class Distances extends GooseControlBlock<Float> {
    // A change goes out once it is larger than both.
    private static final float DEADBAND_MICROS = 1;
    private static final float DEADBAND_SHARE = 0.01f;

    private final List<String> streams;

    Distances(GooseSettings settings, GooseSettings.Block block) {
        super(settings, block);
        this.streams = settings.streams();
    }

    @Override
    List<Float> read(@Nullable PipelineStatus status) {
        List<Float> now = new ArrayList<>(Collections.nCopies(GooseSettings.PLACES, Float.NaN));
        for (int place = 0; status != null && place < streams.size(); place++) {
            now.set(
                    place,
                    Indications.publishers(streams.get(place), status).stream()
                            .map(stream -> (float) (stream.fromBaseSeconds() * 1e6))
                            .max(Comparator.comparing(Math::abs)) // NaN counts as the largest.
                            .orElse(Float.NaN));
        }
        boolean changed = values.isEmpty()
                || IntStream.range(0, now.size()).anyMatch(place -> differ(values.get(place), now.get(place)));
        return changed ? now : values;
    }

    private static boolean differ(float sent, float now) {
        return Float.isNaN(sent) != Float.isNaN(now)
                || Math.abs(now - sent) > Math.max(DEADBAND_MICROS, DEADBAND_SHARE * Math.abs(sent));
    }

    @Override
    ByteBuf encode(long source, long number, int timeAllowedToLiveMillis) {
        return encoder.encodeMeasured(source, stNum, changedUtcTime, values, number, timeAllowedToLiveMillis);
    }
}

package dfc.gateway.engine.correction;

import dfc.gateway.engine.settings.Publication;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.timing.StreamTiming;

/**
 * The longest that a stream's samples are held back, worked out from its settings.
 *
 * @param holdoverSeconds the same in a holdover, where the samples of late frames wait for a frame on time
 */
public record Hold(double usualSeconds, double holdoverSeconds) {
    /** For a unit of this rate, with one sample a frame. */
    public static Hold of(StreamSettings settings, int rate) {
        Publication to = settings.publication();
        long own = settings.channelDelayNanos().values().stream().reduce(0L, Math::max);
        boolean resampled = to.converts()
                || settings.delayNanos() != 0
                || !settings.channelDelayNanos().isEmpty();
        double samples = Math.floor((settings.delayNanos() + own) * 1e-9 * rate)
                + settings.profile().ahead()
                + (to.converts() ? AliasFilter.reach(rate, to.rate()) + 1 : 0);
        // A measured shift may carry the window past one more sample.
        return new Hold(
                resampled ? Math.max(0, samples) / rate : 0,
                Math.max(0, samples + 1 + StreamTiming.HELD_FRAMES) / rate);
    }
}

package dfc.gateway.engine.status;

import dfc.gateway.engine.settings.Publication;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One stream at one moment. A figure that is not known is NaN.
 *
 * @param number unique for the life of the pipeline
 * @param svId as on the wire, one character a byte: it may hold anything
 * @param source the publisher's MAC address, as 01-0C-CD-04-00-00
 * @param rate samples per second as last known, or 0 while it has never been
 * @param frequency nominal, in hertz
 * @param delaySeconds the configured delay
 * @param shiftSeconds the whole correction: the configured delay plus the measured part
 * @param uncertaintySeconds bound on the error of the measured part; 0 while the unit's own clock is trusted
 * @param driftPpm positive if the unit's clock runs slow
 * @param latencySeconds from sampling to arrival, by the host's clock
 * @param blindStepSeconds a step of the unit's clock smaller than this hides in the jitter for some milliseconds
 * @param holdSeconds the longest that the gateway held a sample back, over the last second or two
 * @param ageSeconds of the oldest sample of a frame as it leaves: that hold, the unit's latency and the wait for a whole frame
 * @param accelerated whether the stream has a place on the accelerator
 * @param samplesWaiting received, and held back for later ones
 * @param lastRefusal of the last frame that was not as expected, or null if there has been none
 */
public record StreamStatus(
        int number,
        String svId,
        String source,
        String destination,
        int appId,
        boolean simulated,
        int rate,
        RateState rateState,
        int frequency,
        int asdusPerFrame,
        int channels,
        List<String> channelNames,
        Publication publication,
        String profile,
        String timing,
        StreamState state,
        Cause cause,
        Holdability holdability,
        ClaimBasis claimBasis,
        List<Reference> voltageReferences,
        double delaySeconds,
        double shiftSeconds,
        double uncertaintySeconds,
        double driftPpm,
        double latencySeconds,
        double blindStepSeconds,
        double holdSeconds,
        double holdBudgetSeconds,
        double ageSeconds,
        double relayWaitSeconds,
        boolean dataLost,
        boolean syncStatus,
        boolean accelerated,
        Set<Alarm> alarms,
        Map<StreamCounter, Long> counters,
        long samplesWaiting,
        @Nullable Refusal lastRefusal) {
    /**
     * One of the stream's voltage references.
     *
     * @param angleDegrees by which the stream's corrected voltage leads it, after the line or transformer between them
     */
    public record Reference(String svId, ReferenceState state, double angleDegrees) {}

    /** An alarm in words, with this stream's values if it has any. */
    public String explain(Alarm alarm) {
        return alarm == Alarm.UNEXPECTED && lastRefusal != null ? lastRefusal.advice() : alarm.description();
    }

    public long count(StreamCounter counter) {
        return counters.getOrDefault(counter, 0L);
    }
}

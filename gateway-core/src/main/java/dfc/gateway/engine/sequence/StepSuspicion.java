package dfc.gateway.engine.sequence;

import org.jspecify.annotations.Nullable;

/** Decides at which samples of a stream a {@link StepWitness} is asked. It always is when the unit names another clock. */
public final class StepSuspicion {
    private @Nullable StepWitness witness;
    private boolean watched;
    private long dueStampNanos;
    private long unevenNanos;

    StepSuspicion() {}

    /**
     * Says whom to ask about the next frame.
     *
     * @param watches whether also to ask about a count that does not follow, and a frame that does not come when it is due
     */
    public void ask(StepWitness whom, boolean watches, long nextStampNanos, long toleranceNanos) {
        witness = whom;
        watched = watches;
        dueStampNanos = nextStampNanos;
        unevenNanos = toleranceNanos;
    }

    /** Whom to ask about this sample, or null. */
    @Nullable
    StepWitness witness(boolean foundClock, boolean countFollows, SequencedFrame frame) {
        boolean asks = foundClock
                || (watched && (!countFollows || Math.abs(frame.received.stampNanos - dueStampNanos) >= unevenNanos));
        return asks ? witness : null;
    }
}

package dfc.gateway.service;

/**
 * Decides when waiting frames are dropped. The backlog of one stall is worked off, since a meter still wants those
 * samples. A backlog that lasts is overload: then frames are dropped until the queue is short, so that the rest are in
 * time.
 */
final class Overload {
    private static final long BACKLOG_NANOS = 2_000_000;
    private static final long CAUGHT_UP_NANOS = 200_000;
    private static final long PATIENCE_NANOS = 500_000_000;
    private static final long CALM_NANOS = 100_000_000;

    private boolean behind;
    private long behindSinceNanos;
    private boolean overloaded;
    private long shedNanos;
    private boolean shedding;

    /** Takes in how long the latest frame has waited. */
    void waited(long ageNanos, long nowNanos) {
        if (ageNanos <= BACKLOG_NANOS) {
            behind = false;
            shedding = shedding && ageNanos > CAUGHT_UP_NANOS;
            overloaded = overloaded && Math.abs(nowNanos - shedNanos) < CALM_NANOS;
            return;
        }
        if (!behind) {
            behind = true;
            behindSinceNanos = nowNanos;
        }
        if (overloaded || nowNanos - behindSinceNanos > PATIENCE_NANOS) {
            overloaded = shedding = true;
            shedNanos = nowNanos;
        }
    }

    /** The queue is empty. */
    void idle() {
        behind = shedding = false;
    }

    boolean shedding() {
        return shedding;
    }
}

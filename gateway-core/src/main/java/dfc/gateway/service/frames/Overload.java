package dfc.gateway.service.frames;

/**
 * Decides when streams are shed, and when they are tried again. The backlog of a stall shrinks, and is worked off. One
 * that does not shrink is overload, and how fast it grows tells how much must go.
 */
final class Overload {
    private static final long BACKLOG_NANOS = 2_000_000;
    /** A stall falls within one interval, so it cannot pass for overload. */
    private static final long INTERVAL_NANOS = 5_000_000;

    private static final int INTERVALS = 6;
    /** A busy machine may gain on nothing for a while, and a shed stream is gone for a second. So the first waits for one of these. */
    private static final long LONG_WAIT_NANOS = 40_000_000;

    private static final int PATIENT_INTERVALS = 100;

    /** An interval in which the wait falls by less than this share of it has not gained on the backlog. */
    private static final double LEAST_GAIN = 0.05;
    /** So much more is shed than the overload calls for, so that the backlog goes too. */
    private static final double MARGIN = 0.15;

    private static final long FIRST_CALM_NANOS = 1_000_000_000;
    private static final long LONGEST_CALM_NANOS = 64 * FIRST_CALM_NANOS;

    private int intervals = -1;
    private long intervalNanos;
    private long intervalAgeNanos;
    /** Of the wait, in each of the latest intervals. */
    private final double[] growths = new double[INTERVALS];

    private boolean anyShed;
    private long calmSinceNanos;
    private long calmNanos = FIRST_CALM_NANOS;
    private int restored;

    /** Takes in how long the latest frame has waited, and returns the share of the streams to shed now, or 0. */
    double waited(long ageNanos, long nowNanos) {
        if (ageNanos <= BACKLOG_NANOS) {
            intervals = -1;
            return 0;
        }
        if (intervals >= 0 && Math.abs(nowNanos - intervalNanos) < INTERVAL_NANOS) {
            return 0;
        }
        double growth = (double) (ageNanos - intervalAgeNanos) / (nowNanos - intervalNanos);
        intervals = intervals < 0 || growth < -LEAST_GAIN ? 0 : intervals + 1;
        growths[intervals % INTERVALS] = growth;
        intervalNanos = nowNanos;
        intervalAgeNanos = ageNanos;
        double leastGrowth = growth;
        for (double earlier : growths) {
            leastGrowth = Math.min(leastGrowth, earlier);
        }
        boolean patient =
                !anyShed && intervals < PATIENT_INTERVALS && (ageNanos < LONG_WAIT_NANOS || leastGrowth < MARGIN);
        if (intervals < INTERVALS || patient) {
            return 0;
        }
        // If that came of a trial, the next waits longer.
        calmNanos = restored > 0 ? Math.min(2 * calmNanos, LONGEST_CALM_NANOS) : calmNanos;
        intervals = restored = 0;
        anyShed = true;
        calmSinceNanos = nowNanos;
        return Math.min(1, Math.max(0, leastGrowth) + MARGIN * (1 - leastGrowth));
    }

    /** How many streams to try again now, or 0. Each trial that goes well doubles the next. */
    int due(long nowNanos) {
        if (!anyShed
                || intervals >= 0
                || Math.abs(nowNanos - calmSinceNanos) < (restored > 0 ? FIRST_CALM_NANOS : calmNanos)) {
            return 0;
        }
        calmSinceNanos = nowNanos;
        restored = Math.max(1, 2 * restored);
        return restored;
    }

    /** No stream is shed any more. */
    void over() {
        anyShed = false;
        restored = 0;
        calmNanos = FIRST_CALM_NANOS;
    }
}

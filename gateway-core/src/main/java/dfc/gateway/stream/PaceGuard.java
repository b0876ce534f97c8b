package dfc.gateway.stream;

/**
 * Catches a unit that changes its rate and says nothing. The count can hide that only where it wraps or skips, so the
 * few frames after such a seam are watched, and held back while they come at another pace.
 */
final class PaceGuard {
    static final int WATCHED_FRAMES = 8;

    private static final int HALF = WATCHED_FRAMES / 2;
    /** Rates differ by more than this share. Past the upper share it is a stall or a burst. */
    private static final double LEAST_CHANGE = 0.03;

    private static final double MOST_CHANGE = 0.7;
    private static final int IDLE = -1;

    private double periodNanos;
    private long lastIndex;
    private double lastOffset;
    private double earlierOffset;

    private int frames = IDLE;
    private long seamIndex;
    private double seamOffset;
    private long halfIndex;
    private double halfOffset;
    private double lastPace;
    private long releasedIndex = Long.MAX_VALUE;

    void start(int rate, long index, long nowNanos) {
        periodNanos = 1e9 / rate;
        lastIndex = index;
        lastOffset = earlierOffset = nowNanos - index * periodNanos;
        frames = IDLE;
        releasedIndex = Long.MAX_VALUE;
    }

    /** Takes in a frame by its last sample, and tells whether the rate has changed. */
    boolean changed(long index, long nowNanos, boolean seam) {
        double offset = nowNanos - index * periodNanos;
        if (seam && frames == IDLE) {
            seamIndex = lastIndex;
            seamOffset = Math.min(lastOffset, earlierOffset);
            frames = 0;
            lastPace = 0;
            if (offset < seamOffset - (index - lastIndex) * periodNanos / 2) { // The count skipped, and time did not.
                seamIndex = index;
                seamOffset = offset;
            }
        }
        boolean changed = frames != IDLE && index != seamIndex && watch(index, offset);
        earlierOffset = lastOffset;
        lastOffset = offset;
        lastIndex = index;
        return changed;
    }

    private boolean watch(long index, double offset) {
        double pace = pace(seamIndex, seamOffset, index, offset);
        // One odd frame is jitter. But a long frame alone brings enough samples to spoil a window.
        boolean suspect = alike(pace, lastPace) || (pace != 0 && frames == 0 && index - lastIndex > 2);
        releasedIndex = suspect ? Math.min(releasedIndex, lastIndex) : Long.MAX_VALUE;
        lastPace = pace;
        if (++frames == HALF) {
            halfIndex = index;
            halfOffset = offset;
        }
        if (frames < WATCHED_FRAMES) {
            return false;
        }
        boolean held = releasedIndex <= halfIndex;
        frames = IDLE;
        releasedIndex = Long.MAX_VALUE;
        return held && alike(pace, pace(halfIndex, halfOffset, index, offset));
    }

    private double pace(long fromIndex, double fromOffset, long toIndex, double toOffset) {
        double share = (toOffset - fromOffset) / ((toIndex - fromIndex) * periodNanos);
        return Math.abs(share) >= LEAST_CHANGE && Math.abs(share) <= MOST_CHANGE ? share : 0;
    }

    private static boolean alike(double pace, double other) {
        return pace * other > 0;
    }

    long releasedIndex() {
        return releasedIndex;
    }
}

package dfc.gateway.engine.sequence;

/**
 * Follows each frame's arrival against its count. A unit can change its rate unseen only where its count wraps or
 * skips, so the frames after such a seam are held back for as long as they keep a pace that no slewed host explains.
 * Frames that come faster while they are still late are only catching up: a faster unit's would come ever earlier.
 */
final class PaceGuard {
    /** chrony slews a clock by 8.3 % unless it is told otherwise, and never by more than 10 %. */
    static final double FASTEST_SLEW = 0.11;
    /** Past this share it is a stall or a burst. */
    private static final double MOST_CHANGE = 0.7;
    /** A queue that grows or drains does not keep one pace for this long. */
    private static final int WATCHED_FRAMES = 24;
    /** So many frames in a row at no other pace end the watch. One may have been queued. */
    private static final int CALM_FRAMES = 2;
    /** Less than this many times the usual difference between two frames is jitter. */
    private static final double JITTERS = 3;

    private static final double JITTER_FRAMES = 64;
    /** The earliest arrival is that of the last two such spans, which outlast a publisher's bursts. */
    private static final long FLOOR_NANOS = 128_000_000;

    private static final long NOT_HELD = Long.MAX_VALUE;

    /** 0 until the first frame. Offsets are arrivals less the index's time at this period. */
    private double periodNanos;

    private long lastIndex;
    private double lastOffset;
    private double earlierOffset;
    private double jitterNanos;

    private double floor;
    private double earlierFloor;
    private long floorUntilNanos;
    /** The offset of a frame that is on time. Unlike the floor, it outlasts a backlog. */
    private double onTime;
    /** The last frame that was not late. */
    private long onTimeIndex;

    private int calmFrames = CALM_FRAMES;
    private int changedFrames;
    private long seamIndex;
    private double seamOffset;
    private double lastChange;
    private long releasedIndex = NOT_HELD;

    /** The next frame does not compare with the last. */
    void stop() {
        periodNanos = 0;
        calmFrames = CALM_FRAMES;
        releasedIndex = NOT_HELD;
    }

    /** Takes in a frame by its last sample, and tells whether the pace has changed at a seam. */
    boolean changed(int rate, long index, long nowNanos, boolean seam) {
        if (periodNanos == 0) {
            periodNanos = 1e9 / rate;
            lastIndex = index;
            onTime = floor = earlierFloor = earlierOffset = lastOffset = nowNanos - index * periodNanos;
        }
        double offset = nowNanos - index * periodNanos;
        noteLateness(index, offset, seam);
        if (seam && calmFrames == CALM_FRAMES) {
            beginWatch(index, offset);
        }
        if (calmFrames == CALM_FRAMES) {
            // Jitter rises as much as it falls. Only the rises count, twice, since a backlog falls for long.
            double rise = offset > lastOffset ? offset - lastOffset : 0;
            jitterNanos += (2 * (rise < periodNanos ? rise : periodNanos) - jitterNanos) * (1 / JITTER_FRAMES);
        } else if (catchesUp(offset)) {
            watchFrom(index, offset); // The watch goes on, for the frames may not stop gaining once they are on time.
        } else if (index != seamIndex) {
            watch(index, offset);
        }
        if (nowNanos >= floorUntilNanos) {
            floorUntilNanos = nowNanos + FLOOR_NANOS;
            earlierFloor = floor;
            floor = offset;
        }
        floor = offset < floor ? offset : floor;
        earlierOffset = lastOffset;
        lastOffset = offset;
        lastIndex = index;
        if (changedFrames < WATCHED_FRAMES) {
            return false;
        }
        changedFrames = 0;
        calmFrames = CALM_FRAMES;
        releasedIndex = NOT_HELD;
        return true;
    }

    /** What a frame loses right at a seam is no backlog, since the unit may have paused there to change its rate. */
    private void noteLateness(long index, double offset, boolean seam) {
        onTime += seam ? Math.max(0, offset - lastOffset) : 0;
        if (offset <= onTime) {
            onTime = offset;
            onTimeIndex = index;
        }
    }

    private void beginWatch(long index, double offset) {
        boolean countOutranTime = offset < lastOffset - (index - lastIndex) * periodNanos / 2;
        if (countOutranTime) {
            watchFrom(index, offset);
        } else {
            watchFrom(lastIndex + 1, Math.min(lastOffset, earlierOffset));
        }
    }

    private void watchFrom(long index, double offset) {
        seamIndex = index;
        seamOffset = offset;
        calmFrames = changedFrames = 0;
        lastChange = 0;
        releasedIndex = NOT_HELD;
    }

    /** Half a period allows for what the clocks have drifted since {@link #onTime} was last settled. */
    private boolean catchesUp(double offset) {
        return offset < seamOffset && offset > onTime + periodNanos / 2 && lateSince(seamIndex);
    }

    private void watch(long index, double offset) {
        double change = (offset - seamOffset) / ((index - seamIndex) * periodNanos);
        boolean other = Math.abs(offset - seamOffset) > JITTERS * jitterNanos
                && Math.abs(change) >= FASTEST_SLEW
                && Math.abs(change) <= MOST_CHANGE
                && (change * lastChange >= 0);
        // Samples are held back from the second odd frame on, or from the first if it alone would fill a window.
        if (other && (changedFrames > 0 || index - lastIndex > 2)) {
            releasedIndex = Math.min(releasedIndex, lastIndex);
        }
        lastChange = other ? change : lastChange;
        changedFrames += other ? 1 : 0;
        calmFrames = other ? 0 : calmFrames + 1;
        releasedIndex = calmFrames == CALM_FRAMES ? NOT_HELD : releasedIndex;
    }

    /** Whether every frame from this index on has come late. */
    boolean lateSince(long index) {
        return onTimeIndex < index;
    }

    /** The frames keep their pace. If they have been late for long, their path has changed, and they are on time. */
    void settled() {
        onTime = Math.max(onTime, Math.min(floor, earlierFloor));
    }

    /** By how many samples a frame that ends with this index would be earlier than the earliest of late. */
    double earlySamples(long index, long nowNanos) {
        return periodNanos == 0 ? 0 : (Math.min(floor, earlierFloor) - nowNanos) / periodNanos + index;
    }

    long releasedIndex() {
        return releasedIndex;
    }
}

package dfc.gateway.engine.timing.arrivals;

import dfc.gateway.engine.timing.measurement.DriftFilter;

/**
 * A stepped clock first looks like one late frame. So the samples of a late frame are not released until a frame on
 * time vouches for them, or until so many are late that they go out with nothing claimed.
 */
public final class Vouching {
    public static final int LATE_FRAMES = 10;

    private final ArrivalTrack track;
    private long vouchedIndex;
    private int lateFrames;
    private double lateSinceHostSeconds;
    private double lateSinceUnitSeconds;
    private double blindStepNanos;
    private double moveNanos;

    public Vouching(ArrivalTrack track) {
        this.track = track;
    }

    public void start(Arrival arrival) {
        vouchedIndex = arrival.index - arrival.samples;
        lateFrames = 0;
    }

    /** Takes in the arrival that the track has just seen. */
    public void observe(Arrival arrival) {
        double variance = track.filter.variance(track.unitSeconds());
        blindStepNanos = track.envelope.lateNanos() + DriftFilter.SIGMAS * Math.sqrt(variance);
        if (track.residualNanos() < 0 && -track.residualNanos() > track.scatter.outlierNanos(variance)) {
            track.doubt();
        }
        double move = track.residualNanos() < 0 ? track.residualNanos() : track.residualNanos() - arrival.waitNanos;
        moveNanos = lateFrames == 0 ? move : Math.min(moveNanos, move);
        if (track.residualNanos() - arrival.waitNanos <= blindStepNanos || !track.locked()) {
            lateFrames = 0;
        } else if (lateFrames++ == 0) {
            lateSinceHostSeconds = arrival.hostSeconds;
            lateSinceUnitSeconds = track.unitSeconds();
        } else if (lateFrames >= LATE_FRAMES) {
            // Frames that were held back come faster than any unit samples, and those of a stepped clock do not.
            if (arrival.hostSeconds - lateSinceHostSeconds >= (track.unitSeconds() - lateSinceUnitSeconds) / 2) {
                track.doubt();
            }
            lateFrames = 0;
        }
        if (lateFrames == 0 || track.doubtful()) {
            vouchedIndex = arrival.index;
        }
    }

    /** Whether the arrival just taken in came alone and on time, which proves that the clock had not stepped by then. */
    public boolean proves(Arrival arrival) {
        return arrival.waitNanos == 0 && Math.abs(track.residualNanos()) <= blindStepNanos;
    }

    /** The newest sample that need not wait. */
    public long vouchedIndex() {
        return vouchedIndex;
    }

    /** How far the latest frames that were all late, or the latest early one, have moved at least. */
    public double moveNanos() {
        return moveNanos;
    }

    /** A smaller step hides in the jitter for the first frames. */
    public double blindStepNanos() {
        return blindStepNanos;
    }
}

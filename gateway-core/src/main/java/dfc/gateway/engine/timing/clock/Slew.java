package dfc.gateway.engine.timing.clock;

import dfc.gateway.engine.settings.Limits;

/** The lateness that the correction applies. It follows an estimate smoothly, so that the waveform does not jump. */
public final class Slew {
    private static final double NANOS_PER_SECOND = 200_000;
    /** While it is too far off for a claim, it catches up at 0.1 %. */
    private static final double UNCLAIMED_NANOS_PER_SECOND = 1_000_000;
    /** While the drift is being found, slewing would only keep the output further from the truth. */
    private static final double YOUNG_SECONDS = 0.2;

    private double startSeconds;
    private double followedSeconds;
    private double nanos;
    private double drift;
    private double behindNanos;

    public void start(double unitSeconds) {
        startSeconds = followedSeconds = unitSeconds;
        nanos = drift = behindNanos = 0;
    }

    public void follow(double unitSeconds, double targetNanos, double driftNanosPerSecond) {
        double coasted = nanosAt(unitSeconds);
        double pace = behindNanos > Limits.CLAIM_NANOS ? UNCLAIMED_NANOS_PER_SECOND : NANOS_PER_SECOND;
        double reach = unitSeconds - startSeconds < YOUNG_SECONDS
                ? Double.POSITIVE_INFINITY
                : pace * (unitSeconds - followedSeconds);
        nanos = coasted + Math.max(-reach, Math.min(reach, targetNanos - coasted));
        behindNanos = Math.abs(targetNanos - nanos);
        drift = driftNanosPerSecond;
        followedSeconds = unitSeconds;
    }

    /** From now on it is told against a clock that was late by this much, and drifted so, at that time. */
    public void subtract(double unitSeconds, double lateNanos, double driftNanosPerSecond) {
        nanos -= lateNanos + driftNanosPerSecond * (followedSeconds - unitSeconds);
        drift -= driftNanosPerSecond;
    }

    /** The drift has to be found again. */
    public void unsettle(double unitSeconds) {
        startSeconds = unitSeconds;
    }

    public void freeze() {
        drift = 0;
    }

    public double nanosAt(double unitSeconds) {
        return nanos + drift * (unitSeconds - followedSeconds);
    }

    public double nanos() {
        return nanos;
    }

    /** How far it still is from the estimate. */
    public double behindNanos() {
        return behindNanos;
    }
}

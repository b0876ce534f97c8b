package dfc.gateway.engine.timing.arrivals;

/** One frame's arrival, as timing sees it. One instance is filled anew for every frame. */
public final class Arrival {
    public static final long SECOND_NANOS = 1_000_000_000;

    // The frame brought so many samples, of which the last has this running index and smpCnt.
    public int samples;
    public long index;
    public int smpCnt;

    /** 0 for LAN A, or if there is only one, and 1 for LAN B. */
    public int lan;

    /** By the host's clock. */
    public long stampNanos;

    /** By the same clock with its backward steps taken out. */
    public double hostSeconds;

    /** How long the frame may have waited behind others. Only with 0 is its arrival a measurement. */
    public double waitNanos;

    /** The stamps lie on a grid of this step. */
    public long gridNanos;

    public long interruptDelayNanos;

    /** As stated, for the modes with absolute time; NaN if the channel that carries it is invalid. */
    public double latencyNanos;

    /** The delay counter's latest DRDY edge within the second, or -1. */
    public long dataReadyNanos;

    /** How long after the instant that its smpCnt names the last sample arrived, give or take whole seconds. */
    public double offsetNanos(double periodNanos) {
        return Math.floorMod(stampNanos, SECOND_NANOS) - smpCnt * periodNanos;
    }

    /** smpCnt names no second, so offsets compare only within half a second either way. */
    public static double withinSecond(double nanos) {
        return Math.abs(nanos) < SECOND_NANOS / 2.0 ? nanos : nanos - SECOND_NANOS * Math.rint(nanos * 1e-9);
    }
}

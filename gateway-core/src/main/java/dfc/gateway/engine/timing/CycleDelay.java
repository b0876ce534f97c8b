package dfc.gateway.engine.timing;

import dfc.gateway.engine.timing.arrivals.Arrival;

/** The paper's delay counter in software. */
public final class CycleDelay {
    /** One clock of the paper's counter, at 100 MHz. */
    private static final long TICK_NANOS = 10;

    private CycleDelay() {}

    /**
     * The time from the instant that a sample was due until it was ready, which is read to the clock tick.
     *
     * @param readyNanos since any whole second
     */
    public static double nanos(int smpCnt, int rate, long readyNanos) {
        long ticks = Math.floorMod(readyNanos, Arrival.SECOND_NANOS) / TICK_NANOS;
        return Arrival.withinSecond(ticks * TICK_NANOS - smpCnt * 1e9 / rate);
    }
}

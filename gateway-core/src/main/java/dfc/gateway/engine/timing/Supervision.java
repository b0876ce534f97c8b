package dfc.gateway.engine.timing;

import dfc.gateway.engine.status.StreamCounter;
import dfc.gateway.engine.status.StreamFigures;
import dfc.gateway.engine.timing.arrivals.Arrival;

/** The paper's Data Lost, and the half of its Sync Status that counts the cycles in a second. */
final class Supervision {
    private static final long NEVER = -1;

    private final StreamFigures figures;
    private int rate;
    private long cycleNanos = Arrival.SECOND_NANOS / 50;
    private long arrivalNanos = NEVER;
    private int count;
    private long dataLostUntilNanos;
    private long wrapNanos = NEVER;
    private boolean secondHolds = true;

    Supervision(StreamFigures figures) {
        this.figures = figures;
    }

    void start(int newRate, int frequency) {
        rate = newRate;
        cycleNanos = Arrival.SECOND_NANOS / frequency;
        wrapNanos = NEVER;
        count = 0;
    }

    /** New samples came, up to this count. */
    void arrived(int smpCnt, long nowNanos) {
        if (arrivalNanos != NEVER && nowNanos - arrivalNanos > cycleNanos) {
            cyclesLost((nowNanos - arrivalNanos) / cycleNanos, nowNanos);
        }
        if (smpCnt < count && rate != 0) {
            // A whole number of seconds must have passed since the count last wrapped, to the cycle.
            long zeroNanos = nowNanos - smpCnt * Arrival.SECOND_NANOS / rate;
            long excess = Math.floorMod(zeroNanos - wrapNanos + cycleNanos, Arrival.SECOND_NANOS) - cycleNanos;
            secondHolds = wrapNanos == NEVER || Math.abs(excess) < cycleNanos;
            wrapNanos = zeroNanos;
        }
        arrivalNanos = nowNanos;
        count = smpCnt;
    }

    /** Data Lost stays up for a second, so that a scrape or a poll cannot miss it. */
    void cyclesLost(long cycles, long nowNanos) {
        figures.add(StreamCounter.CYCLES_LOST, cycles);
        dataLostUntilNanos = nowNanos + Arrival.SECOND_NANOS;
    }

    long silentNanos(long nowNanos) {
        return nowNanos - arrivalNanos;
    }

    boolean dataLost(long nowNanos) {
        return nowNanos < dataLostUntilNanos || silentNanos(nowNanos) > cycleNanos;
    }

    boolean secondHolds() {
        return secondHolds;
    }
}

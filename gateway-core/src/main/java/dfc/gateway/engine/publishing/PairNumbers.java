package dfc.gateway.engine.publishing;

import dfc.gateway.engine.timing.arrivals.Arrival;

/**
 * Numbers a stream's frames as the other half of a pair does. A stream begins with the other half's numbers or, if that is
 * not heard, with its frames' count since 1970, for which the host's clock chooses the second. From then on the numbers
 * follow smpCnt and never go back, since a receiver would drop frames for 400 ms. Of two halves that differ, the one behind
 * jumps ahead.
 */
final class PairNumbers {
    static final int NONE = -1;

    private static final long SECOND_NANOS = 1_000_000_000;
    private static final int HALF = 1 << 15;

    /** Two hosts that are each within this of the samples cannot choose different seconds. */
    private static final long SURE_NANOS = 350_000_000;

    /** PRP's EntryForgetTime. */
    private static final long FORGOTTEN_NANOS = 400_000_000;

    /** A step of the host's clock costs a stream no more than this. */
    private static final long STEP_NANOS = 50_000_000;

    private long doubtedNanos = Long.MIN_VALUE;
    private long lastNanos;
    private int lastCount;
    private int last = NONE;

    /**
     * The number of the next frame.
     *
     * @param twins the other half's number for it, or {@link #NONE}
     * @param lanB it gives way if neither half is ahead
     */
    int next(Counting counting, int smpCnt, long stampNanos, long nowNanos, int twins, boolean lanB) {
        int frames = Math.floorMod(smpCnt - lastCount, counting.modulus) / counting.asdus;
        int byHost = byHost(counting, smpCnt, stampNanos);
        int anew = twins != NONE ? twins : byHost;
        // If smpCnt has hardly moved, a pause may have been a step of the host's clock, and the receiver remembers.
        boolean stepped = (long) frames * counting.asdus * SECOND_NANOS / counting.rate < STEP_NANOS
                && ((anew - last) & 0xFFFF) >= HALF;
        if (last != NONE && (frames == 1 || stepped || nowNanos - lastNanos < FORGOTTEN_NANOS)) {
            last = (last + (frames == 0 || frames >= HALF ? 1 : frames)) & 0xFFFF;
            last = twins != NONE && ((twins - last) & 0xFFFF) < HALF + (lanB ? 1 : 0) ? twins : last;
        } else {
            last = anew;
        }
        lastCount = smpCnt;
        lastNanos = nowNanos;
        boolean doubted = counting.modulus == counting.rate
                ? last != byHost
                        || Math.abs(Arrival.withinSecond(
                                        (double) (wrapNanos(counting, smpCnt, stampNanos) % SECOND_NANOS)))
                                > SURE_NANOS
                : counting.modulus < counting.rate && twins != last;
        doubtedNanos = doubted ? nowNanos : doubtedNanos;
        return last;
    }

    private static int byHost(Counting counting, int smpCnt, long stampNanos) {
        long period = counting.modulus * SECOND_NANOS / counting.rate;
        long wraps = Math.floorDiv(wrapNanos(counting, smpCnt, stampNanos) + period / 2, period);
        return (int) ((wraps * counting.modulus + smpCnt) / counting.asdus) & 0xFFFF;
    }

    /** When smpCnt was last 0, by the host's clock. */
    private static long wrapNanos(Counting counting, int smpCnt, long stampNanos) {
        return stampNanos - smpCnt * SECOND_NANOS / counting.rate;
    }

    boolean inDoubt(long nowNanos) {
        return nowNanos - SECOND_NANOS < doubtedNanos;
    }
}

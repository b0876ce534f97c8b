package dfc.gateway.engine.publishing;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.timing.arrivals.Arrival;

/**
 * Numbers a stream's frames as the other half of a pair does. A stream begins with the other half's numbers or, if that is
 * not heard, with its frames' count since 1970, for which the host's clock chooses the second. From then on the numbers
 * follow smpCnt and do not go back, since a receiver would drop frames for 400 ms. Of two halves that differ, the one behind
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

    private static final int STEP_TICKS = 20;

    /** A half that stays behind for this long cannot follow. Going back to it is then better than doubling every sample. */
    private static final long PATIENCE_NANOS = 2 * Limits.WAIT_NANOS;

    private long ticks;
    private long togetherNanos;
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
        // If smpCnt has hardly moved, a pause in which no time was seen to pass was a step of the host's clock.
        boolean stepped = twins == NONE
                && ticks < STEP_TICKS
                && (frames == 1
                        || (counting.nanos(frames * counting.asdus) < STEP_NANOS
                                && ((byHost - last) & 0xFFFF) >= HALF));
        if (last != NONE && (stepped || nowNanos - lastNanos < FORGOTTEN_NANOS)) {
            last = (last + (frames == 0 || frames >= HALF ? 1 : frames)) & 0xFFFF;
            follow(twins, lanB, nowNanos);
        } else {
            last = twins != NONE ? twins : byHost;
            togetherNanos = nowNanos;
        }
        ticks = 0;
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

    private void follow(int twins, boolean lanB, long nowNanos) {
        boolean ahead = ((twins - last) & 0xFFFF) < HALF + (lanB ? 1 : 0);
        if (twins == NONE || ahead || nowNanos - togetherNanos > PATIENCE_NANOS) {
            last = twins == NONE ? last : twins;
            togetherNanos = nowNanos;
        }
    }

    /** Called every 10 ms. */
    void tick() {
        ticks++;
    }

    private static int byHost(Counting counting, int smpCnt, long stampNanos) {
        long period = counting.nanos(counting.modulus);
        long wraps = Math.floorDiv(wrapNanos(counting, smpCnt, stampNanos) + period / 2, period);
        return (int) ((wraps * counting.modulus + smpCnt) / counting.asdus) & 0xFFFF;
    }

    /** When smpCnt was last 0, by the host's clock. */
    private static long wrapNanos(Counting counting, int smpCnt, long stampNanos) {
        return stampNanos - counting.nanos(smpCnt);
    }

    boolean inDoubt(long nowNanos) {
        return nowNanos - SECOND_NANOS < doubtedNanos;
    }
}

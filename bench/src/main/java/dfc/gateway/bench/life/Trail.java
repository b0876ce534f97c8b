package dfc.gateway.bench.life;

import dfc.gateway.sv.codec.Asdu;
import java.util.Arrays;

/** What one pair of IB and IC showed in each slot of a life: under which clock, how late, and whether all was good. Allocates nothing. */
final class Trail {
    /** In place of a clock: no good sample came, or they named several. */
    static final long NOTHING = -1;

    static final long SEVERAL = -2;

    /** Each slot is noted under so many clocks, so that a change of clock within it blurs nothing. */
    static final int CLOCKS = 4;

    private final long[] clocks;
    private final float[] earliest;
    private final float[] latest;
    private final float[] excess;
    private final boolean[] broken;
    private final double hertz;
    private int lastCount = -2;
    private int lastSlot;

    Trail(int slots, double hertz) {
        this.hertz = hertz;
        clocks = new long[CLOCKS * slots];
        earliest = new float[clocks.length];
        latest = new float[clocks.length];
        excess = new float[clocks.length];
        broken = new boolean[slots];
        Arrays.fill(clocks, NOTHING);
        Arrays.fill(earliest, Float.POSITIVE_INFINITY);
        Arrays.fill(latest, Float.NEGATIVE_INFINITY);
    }

    /** A number for a sample's clock, which is 0 for none. */
    static long clock(Asdu asdu, boolean named) {
        return asdu.smpSynch() == 1 && named ? (asdu.gmIdentity() << Byte.SIZE | 1) & Long.MAX_VALUE : asdu.smpSynch();
    }

    /** Takes in a good sample. */
    void note(int slot, int smpCnt, int rate, long clock) {
        for (int gap = lastSlot; (smpCnt != (lastCount + 1) % rate || slot > lastSlot + 50) && gap <= slot; gap++) {
            broken[gap] = true;
        }
        lastCount = smpCnt;
        lastSlot = slot;
        clocks[place(slot, clock)] = clock;
    }

    private int place(int slot, long clock) {
        int at = CLOCKS * slot;
        while (at < CLOCKS * (slot + 1) - 1 && clocks[at] != NOTHING && clocks[at] != clock) {
            at++;
        }
        return at;
    }

    /** Holds the space vector of that sample against the true one. */
    void measure(int slot, long clock, int b, int c, double trueB, double trueC) {
        double re = -(trueB + trueC);
        double im = (trueB - trueC) / Math.sqrt(3);
        double seenRe = -((double) b + c);
        double seenIm = ((double) b - c) / Math.sqrt(3);
        float late = (float) (Math.atan2(seenIm * re - seenRe * im, seenRe * re + seenIm * im) / (2 * Math.PI * hertz));
        int at = place(slot, clock);
        earliest[at] = Math.min(earliest[at], late);
        latest[at] = Math.max(latest[at], late);
        excess[at] = Math.max(excess[at], (float)
                Math.abs(Math.sqrt((seenRe * seenRe + seenIm * seenIm) / (re * re + im * im)) - 1));
    }

    /** The slot's clocks, in the order in which they came. */
    long clock(int slot, int which) {
        return clocks[CLOCKS * slot + which];
    }

    /** The one clock under which every sample of these slots came good, or else {@link #NOTHING} or {@link #SEVERAL}. */
    long steadyClock(int first, int last) {
        for (int slot = first; slot <= last; slot++) {
            if (broken[slot] || clock(slot, 0) == NOTHING) {
                return NOTHING;
            }
            if (clock(slot, 0) != clock(first, 0) || clock(slot, 1) != NOTHING) {
                return SEVERAL;
            }
        }
        return clock(first, 0);
    }

    boolean bears(long clock, int first, int last) {
        for (int at = CLOCKS * first; at < CLOCKS * (last + 1); at++) {
            if (clocks[at] == clock) {
                return true;
            }
        }
        return false;
    }

    /** Widens {@code span} to all that was measured under this clock in these slots. */
    void cover(long clock, int first, int last, double[] span) {
        for (int at = CLOCKS * first; at < CLOCKS * (last + 1); at++) {
            if (clocks[at] == clock) {
                span[0] = Math.min(span[0], earliest[at]);
                span[1] = Math.max(span[1], latest[at]);
            }
        }
    }

    /** By what share a sample's size was wrong at most, under this clock. */
    double excess(int slot, long clock) {
        return excess[place(slot, clock)];
    }
}

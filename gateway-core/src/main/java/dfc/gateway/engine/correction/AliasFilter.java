package dfc.gateway.engine.correction;

import dfc.gateway.fpga.datapath.Datapath;
import dfc.gateway.fpga.datapath.History;
import java.util.Arrays;

/**
 * Removes what a lower rate would fold below 1 kHz. It is a Kaiser-windowed sinc in integers. Its taps are symmetric and
 * each result keeps the index of the middle one, so it shifts no phase; and they sum to one, so a constant stays exact.
 */
final class AliasFilter {
    private static final int PROTECTED_HERTZ = 1000;
    /** Just above the 13th harmonic of 60 Hz. */
    private static final int PASSED_HERTZ = 800;
    /** 60 dB are promised. Kaiser's formulas are estimates, and the same figure bounds the ripple on harmonics. */
    private static final double DECIBELS = 68;

    private static final int TAP_BITS = 24;

    private final SampleHistory samples;
    /** From the middle outwards. */
    private final long[] taps;

    private final History filtered;
    private final int mask;
    // By place in the ring and channel: the index whose result stands there, and whether that passed 32 bits.
    private final long[] indices;
    private final boolean[] saturated;

    AliasFilter(SampleHistory samples, int unitRate, int rate) {
        this.samples = samples;
        this.taps = taps(unitRate, rate);
        this.filtered = new History(samples.channels(), samples.capacity());
        this.mask = samples.capacity() - 1;
        this.indices = new long[samples.capacity() * samples.channels()];
        this.saturated = new boolean[indices.length];
        forget();
    }

    /** The samples have changed, so every result must be worked out again. */
    void forget() {
        Arrays.fill(indices, Long.MIN_VALUE);
    }

    /** How many samples it reads on either side: none, if the unit's rate cannot carry anything that would fold. */
    static int reach(int unitRate, int rate) {
        int stoppedHertz = rate - PROTECTED_HERTZ;
        if (2 * stoppedHertz >= unitRate) {
            return 0;
        }
        double transition = 2 * Math.PI * (stoppedHertz - PASSED_HERTZ) / unitRate;
        return (int) Math.ceil((DECIBELS - 7.95) / (2.285 * transition) / 2);
    }

    /** In StrictMath, so that two gateways on different machines have the same taps. */
    private static long[] taps(int unitRate, int rate) {
        int reach = reach(unitRate, rate);
        double cutoff = Math.PI * (rate - PROTECTED_HERTZ + PASSED_HERTZ) / unitRate;
        double beta = 0.1102 * (DECIBELS - 8.7);
        double[] exact = new double[reach + 1];
        double sum = 0;
        for (int k = 0; k <= reach; k++) {
            double outwards = (double) k / reach;
            double sinc = k == 0 ? cutoff : StrictMath.sin(cutoff * k) / k;
            exact[k] = sinc * bessel(beta * Math.sqrt(1 - outwards * outwards));
            sum += k == 0 ? exact[k] : 2 * exact[k];
        }
        long[] taps = new long[reach + 1];
        taps[0] = 1L << TAP_BITS;
        for (int k = 1; k <= reach; k++) {
            taps[k] = Math.round(exact[k] / sum * (1 << TAP_BITS));
            taps[0] -= 2 * taps[k];
        }
        return taps;
    }

    /** The modified Bessel function of order 0. */
    private static double bessel(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-15; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }

    History history() {
        return filtered;
    }

    /**
     * Puts a channel's results from {@code first} to {@code last} in place, and tells whether all are within 32 bits.
     * The samples that they read must be settled, since each is worked out only once.
     */
    boolean fill(int channel, long first, long last) {
        boolean within = true;
        for (long index = first; index <= last; index++) {
            int at = ((int) index & mask) * samples.channels() + channel;
            if (indices[at] != index) {
                long sum = taps[0] * samples.value(index, channel) + (1L << (TAP_BITS - 1));
                for (int k = 1; k < taps.length; k++) {
                    sum += taps[k] * ((long) samples.value(index - k, channel) + samples.value(index + k, channel));
                }
                filtered.set(index, channel, Datapath.value(sum >> TAP_BITS));
                saturated[at] = Datapath.overflowed(sum >> TAP_BITS);
                indices[at] = index;
            }
            within &= !saturated[at];
        }
        return within;
    }
}

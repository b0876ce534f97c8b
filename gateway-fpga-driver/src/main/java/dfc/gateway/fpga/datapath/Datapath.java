package dfc.gateway.fpga.datapath;

import java.util.Objects;

/**
 * Interpolates a run of adjacent channels of one history: steps 5 and 6 of docs/datapath.md.
 *
 * <p>A result is a {@code long} to be read only through {@link #value} and {@link #overflowed}.
 */
public final class Datapath {
    /** A fraction of a sample is an unsigned number of this many bits. */
    public static final int FRACTION_BITS = 24;

    private final History history;
    private final int firstChannel;
    private final int channelCount;
    private final int behind;
    private final int weightBits;
    private final Weights weights;

    public Datapath(History history, int firstChannel, int channelCount, Profile profile) {
        Objects.checkFromIndexSize(firstChannel, channelCount, history.channels());
        this.history = history;
        this.firstChannel = firstChannel;
        this.channelCount = channelCount;
        this.behind = profile.behind();
        this.weightBits = profile.weightBits();
        this.weights = new Weights(profile);
    }

    /** The result, saturated to 32 bits. */
    public static int value(long result) {
        return (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, result));
    }

    public static boolean overflowed(long result) {
        return result != (int) result;
    }

    /** Whether two results have the same value and flag. */
    public static boolean same(long result, long other) {
        return value(result) == value(other) && overflowed(result) == overflowed(other);
    }

    /**
     * Computes the values at {@code index + fraction}, one sample later, and so on, {@code count} in all. Sample s of
     * channel c goes to {@code results[offset + s * history.channels() + c]}.
     */
    public void interpolate(long index, int fraction, int count, long[] results, int offset) {
        long[] w = weights.at(fraction);
        int stride = history.channels();
        for (int s = 0; s < count; s++) {
            int from = history.rowStart(index + s - behind) + firstChannel;
            int to = offset + s * stride + firstChannel;
            for (int c = 0; c < channelCount; c++) {
                long sum = 0;
                for (int k = 0; k < w.length; k++) {
                    sum += w[k] * history.samples()[from + c + k * stride];
                }
                results[to + c] = round(sum, weightBits);
            }
        }
    }

    /** Drops the low bits, rounding to nearest and halves upward. */
    static long round(long value, int bits) {
        return (value + (1L << (bits - 1))) >> bits;
    }
}

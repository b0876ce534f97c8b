package dfc.gateway.fpga.datapath;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The multiply-accumulate for many samples of all channels at once, in loops that C2 turns into vector instructions.
 *
 * <p>Three things are as they are for that reason alone, and each is worth a factor of two or more. The samples are
 * widened first, because JDK 17 vectorises no loop that mixes int and long. The sums lie in a byte array, which cannot
 * alias the samples. And a pass takes two taps, because with three the loop is too long to be unrolled.
 */
final class BlockSum {
    /** With fewer results, starting the loops costs more than they save. */
    static final int MIN_RESULTS = 32;

    static final int MAX_RESULTS = 256;

    private static final VarHandle SUM = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private final History history;
    private final Profile profile;
    private final long[] window;
    private final byte[] sums = new byte[MAX_RESULTS * Long.BYTES];

    /** The history has at most {@link #MAX_RESULTS} channels. Every profile has an even number of taps. */
    BlockSum(History history, Profile profile) {
        this.history = history;
        this.profile = profile;
        this.window = new long[MAX_RESULTS + (profile.taps() - 1) * history.channels()];
    }

    /** Computes {@code count} samples, the first of whose windows starts at sample {@code first}. */
    void compute(long first, long[] weights, int count, long[] results, int offset) {
        int stride = history.channels();
        int rowsAtOnce = MAX_RESULTS / stride;
        // With 12 bits the outermost weights round to zero.
        int skipped = 0;
        while (weights[skipped] == 0 && weights[weights.length - 1 - skipped] == 0) {
            skipped++;
        }
        int taps = weights.length - 2 * skipped;
        long half = 1L << (profile.weightBits() - 1);
        for (int done = 0; done < count; done += rowsAtOnce) {
            int rows = Math.min(rowsAtOnce, count - done);
            int length = rows * stride;
            history.widen(first + done + skipped, rows + taps - 1, window);
            start(sums, window, 0, weights[skipped], stride, weights[skipped + 1], half, length);
            for (int k = 2; k < taps; k += 2) {
                add(sums, window, k * stride, weights[skipped + k], (k + 1) * stride, weights[skipped + k + 1], length);
            }
            finish(sums, profile.weightBits(), results, offset + done * stride, length);
        }
    }

    private static void start(byte[] sums, long[] y, int at0, long w0, int at1, long w1, long half, int length) {
        for (int j = 0; j < length; j++) {
            SUM.set(sums, j * Long.BYTES, half + w0 * y[j + at0] + w1 * y[j + at1]);
        }
    }

    private static void add(byte[] sums, long[] y, int at0, long w0, int at1, long w1, int length) {
        for (int j = 0; j < length; j++) {
            SUM.set(sums, j * Long.BYTES, (long) SUM.get(sums, j * Long.BYTES) + w0 * y[j + at0] + w1 * y[j + at1]);
        }
    }

    private static void finish(byte[] sums, int bits, long[] results, int offset, int length) {
        for (int j = 0; j < length; j++) {
            results[offset + j] = (long) SUM.get(sums, j * Long.BYTES) >> bits;
        }
    }
}

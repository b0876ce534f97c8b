package dfc.gateway.fpga.datapath;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The multiply-accumulate for many samples of all channels at once, in loops that C2 turns into vector instructions.
 *
 * <p>Three things are as they are for that reason alone, and each is worth a factor of two or more. The samples are
 * widened first, because JDK 17 vectorises no loop that mixes int and long. They lie in a byte array, which cannot
 * alias the sums. And a pass takes two taps, because with three the loop is too long to be unrolled. Measure any change
 * after the callers have been compiled too: a loop that is vectorised alone may not be once it is inlined.
 */
final class BlockSum {
    /** With fewer results, starting the loops costs more than they save. */
    static final int MIN_RESULTS = 32;

    static final int MAX_RESULTS = 256;

    private static final VarHandle WIDE = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private final History history;
    private final Profile profile;
    private final byte[] window;

    /** The history has at most {@link #MAX_RESULTS} channels. Every profile has an even number of taps. */
    BlockSum(History history, Profile profile) {
        this.history = history;
        this.profile = profile;
        this.window = new byte[(MAX_RESULTS + (profile.taps() - 1) * history.channels()) * Long.BYTES];
    }

    /** Computes {@code count} samples, the first of whose windows starts at sample {@code first}. */
    void compute(long first, long[] w, int count, long[] results, int offset) {
        int channels = history.channels();
        int row = channels * Long.BYTES;
        int rowsAtOnce = MAX_RESULTS / channels;
        // With 12 bits the outermost weights round to zero.
        int skipped = 0;
        while (w[skipped] == 0 && w[w.length - 1 - skipped] == 0) {
            skipped++;
        }
        int taps = w.length - 2 * skipped;
        long half = 1L << (profile.weightBits() - 1);
        for (int done = 0; done < count; done += rowsAtOnce) {
            int rows = Math.min(rowsAtOnce, count - done);
            int to = offset + done * channels;
            int length = rows * channels;
            widen(first + done + skipped, (rows + taps - 1) * channels);
            start(results, to, length, window, row, w[skipped], w[skipped + 1], half);
            for (int k = 2; k < taps; k += 2) {
                add(results, to, length, window, k * row, (k + 1) * row, w[skipped + k], w[skipped + k + 1]);
            }
            shift(results, to, length, profile.weightBits());
        }
    }

    /** Copies this many values from the history to the window, round the ring's end if need be. */
    private void widen(long first, int values) {
        int from = history.rowStart(first);
        for (int to = 0; to < values; from = 0) {
            int length = Math.min(values - to, history.ringEnd() - from);
            widen(history.samples(), from, window, to * Long.BYTES, length);
            to += length;
        }
    }

    private static void widen(int[] samples, int from, byte[] y, int at, int length) {
        for (int j = 0; j < length; j++) {
            WIDE.set(y, j * Long.BYTES + at, (long) samples[from + j]);
        }
    }

    private static void start(long[] sums, int to, int length, byte[] y, int at1, long w0, long w1, long half) {
        for (int j = 0; j < length; j++) {
            sums[to + j] =
                    half + w0 * (long) WIDE.get(y, j * Long.BYTES) + w1 * (long) WIDE.get(y, j * Long.BYTES + at1);
        }
    }

    private static void add(long[] sums, int to, int length, byte[] y, int at0, int at1, long w0, long w1) {
        for (int j = 0; j < length; j++) {
            sums[to + j] +=
                    w0 * (long) WIDE.get(y, j * Long.BYTES + at0) + w1 * (long) WIDE.get(y, j * Long.BYTES + at1);
        }
    }

    private static void shift(long[] sums, int to, int length, int bits) {
        for (int j = 0; j < length; j++) {
            sums[to + j] >>= bits;
        }
    }
}

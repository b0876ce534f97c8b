package dfc.gateway.engine.sequence;

import dfc.gateway.engine.settings.DatasetType;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Quality;

/**
 * Recognises datasets that have the size of INT32 and quality pairs and are something else. The wire does not say, and
 * a dead channel shows nothing, so it watches every sample. None that is suspect shares a window with another.
 */
final class DatasetCheck {
    /** No quality flag lies above these bits. */
    private static final int QUALITY_BITS = 0x3FFF;
    /** Read as an integer, every FLOAT32 from 1e-19 to 1e19 lies outside this range, which in 9-2LE is 537 kA. */
    private static final int LARGE = 1 << 29;
    /** What x86 gives for a FLOAT32 that is not a number. It is no sign of an integer. */
    private static final int NOT_A_NUMBER = 0xFFC0_0000;
    /** Half a cycle at the highest common rate, within which an integer sine passes through small values. */
    private static final int FLOAT_SAMPLES = 160;
    /** A change of quality scores two, and a sample without one takes one off. Only a measurement gets this far. */
    private static final int MEASUREMENT_SCORE = 64;

    private final long[] last;
    private final int[] floats;
    private final int[] scores;
    private DatasetType stated = DatasetType.AUTO;
    private boolean found;
    private boolean unusual;
    private boolean watching;
    private boolean suspect;

    DatasetCheck(int channels) {
        last = new long[channels];

        floats = new int[channels];
        scores = new int[channels];
    }

    void state(DatasetType type) {
        stated = type;
    }

    boolean foreign() {
        return last.length == 0 || (stated == DatasetType.AUTO ? found : stated != DatasetType.INT32);
    }

    /** Copies a sample's pairs out of its frame, and returns their hash. One pass serves all, since every sample takes it. */
    long read(Asdu asdu, long[] pairs, int at) {
        long hash = 0;
        int bits = 0;
        for (int c = 0; c < last.length; c++) {
            long pair = asdu.pair(c);
            pairs[at + c] = pair;
            hash = Long.rotateLeft(hash, Byte.SIZE + 1) + pair;
            bits |= (int) (pair ^ last[c]) | beyond((int) (pair >> Integer.SIZE));
        }
        unusual = bits != 0;
        return hash;
    }

    /** Whether the sample that was last read has the quality words of the last that was taken in, and no large value. */
    boolean usual() {
        return !unusual;
    }

    /** Takes in the sample that was last read, and tells whether it, or the one before, is suspect. */
    boolean breaks(long[] pairs, int at) {
        if (found || stated != DatasetType.AUTO || !(unusual || watching)) {
            System.arraycopy(pairs, at, last, 0, last.length);
            return false;
        }
        boolean before = suspect;
        suspect = watching = false;
        for (int c = 0; c < last.length; c++) {
            check(c, (int) (pairs[at + c] >> Integer.SIZE), (int) pairs[at + c]);
            found |= floats[c] >= FLOAT_SAMPLES || scores[c] >= MEASUREMENT_SCORE;
            watching |= suspect || floats[c] > 0 || scores[c] > 0;
        }
        return suspect || before;
    }

    private void check(int c, int value, int quality) {
        int before = (int) (last[c] >> Integer.SIZE);
        int changed = quality ^ (int) last[c];
        scores[c] = changed != 0 ? scores[c] + 2 : Math.max(0, scores[c] - 1);
        suspect |= (changed & ~QUALITY_BITS) != 0;
        boolean valid = !Quality.isInvalid(quality);
        last[c] = (long) (valid ? value : before) << Integer.SIZE | Integer.toUnsignedLong(quality);
        if (!valid || value == 0) {
            return;
        }
        // No measurement leaps there, but a converter that clips does, to either end. The lower end is also -0.0.
        boolean leaps = before == 0 || (Math.abs((long) value - before) > LARGE && value != Integer.MIN_VALUE);
        if (beyond(value) == 0 && value != NOT_A_NUMBER) {
            floats[c] = 0;
        } else if (floats[c] > 0 || (leaps && value != Integer.MAX_VALUE)) {
            floats[c]++;
            suspect = true;
        }
    }

    /** 0 unless the value is large. */
    private static int beyond(int value) {
        return (value + LARGE) & -(2 * LARGE);
    }
}

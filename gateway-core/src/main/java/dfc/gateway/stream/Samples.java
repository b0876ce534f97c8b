package dfc.gateway.stream;

import dfc.gateway.fpga.datapath.History;
import dfc.gateway.sv.codec.Asdu;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.UtcTime;

/**
 * A stream's latest samples, evenly spaced, by running index. A sample that was lost or is invalid is a <em>hole</em>
 * in its channel until {@link GapBridge} settles it; only settled samples may be interpolated.
 */
final class Samples {
    // What became of a hole stands in the top bits of its quality word, which the standard does not use.
    static final int LOST = 1 << 31;
    static final int FILL = 7 << 28;
    /** Filled, and the residual test passed. */
    static final int BRIDGED = 1 << 28;
    /** The same, and the user lets it go out good. */
    static final int PARDONED = 2 << 28;
    /** Filled, and the residual test failed. */
    static final int SUSPECT = 3 << 28;
    /** Could not be filled. */
    static final int VOID = 4 << 28;

    static final int WIRE_BITS = ~(LOST | FILL);

    private final int channels;
    private final int stride;
    private final int capacity;
    private final History values;
    private final int[] quality;
    private final long[] refrTm;

    private long start;
    private long head = -1;
    private long settled = -1;
    private long lastHole = -1;
    /** From this index on, no sample is a hole or differs in quality from the newest. */
    private long calmFrom;

    /** With no channels, for a foreign dataset, only the samples' presence is kept. */
    Samples(int channels, int capacity, boolean hasRefrTm) {
        this.channels = channels;
        this.stride = Math.max(1, channels);
        this.capacity = capacity;
        this.values = new History(stride, capacity);
        this.quality = new int[capacity * stride];
        this.refrTm = new long[hasRefrTm ? capacity : 0];
    }

    static boolean hole(int quality) {
        return quality < 0 || Quality.isInvalid(quality);
    }

    /** The sample with this index comes next, and nothing before it may share a window with it. */
    void startAt(long index) {
        start = calmFrom = index;
        head = settled = index - 1;
    }

    void append(Asdu asdu) {
        int before = row(head);
        int row = row(++head);
        int differences = 0;
        int oddValidity = 0;
        for (int c = 0; c < channels; c++) {
            long pair = asdu.pair(c);
            int word = (int) pair & WIRE_BITS;
            values.set(head, c, (int) (pair >> Integer.SIZE));
            quality[row + c] = word;
            differences |= word ^ quality[before + c];
            oddValidity |= word ^ (word >> 1); // Validity 1 and 2 are invalid.
        }
        if ((oddValidity & 1) != 0) {
            lastHole = head;
            calmFrom = head + 1;
        } else if (differences != 0) {
            calmFrom = head;
        }
        noteRest(head, asdu);
    }

    private void noteRest(long index, Asdu asdu) {
        if (channels == 0) {
            quality[row(index)] = 0;
        }
        if (refrTm.length > 0) {
            refrTm[(int) index & (capacity - 1)] = asdu.refrTm();
        }
    }

    /** Leaves a hole in every channel, with the flags of the sample before it. */
    void appendLost() {
        long before = head++;
        for (int c = 0; c < stride; c++) {
            values.set(head, c, values.get(before, c));
            quality[row(head) + c] = LOST | (quality(before, c) & WIRE_BITS);
        }
        lastHole = head;
        calmFrom = head + 1;
    }

    /** Puts a sample that was overtaken in its place, unless something has been made of its hole already. */
    boolean fillLate(long index, Asdu asdu) {
        for (int c = 0; c < channels; c++) {
            if ((quality(index, c) & FILL) != 0) {
                return false;
            }
        }
        for (int c = 0; c < channels; c++) {
            values.set(index, c, asdu.value(c));
            quality[row(index) + c] = asdu.quality(c) & WIRE_BITS;
        }
        noteRest(index, asdu);
        return true;
    }

    boolean repeats(long index, Asdu asdu) {
        for (int c = 0; c < channels; c++) {
            if (!hole(quality(index, c)) && values.get(index, c) != asdu.value(c)) {
                return false;
            }
        }
        return true;
    }

    void fill(long index, int channel, int value, int how) {
        values.set(index, channel, value);
        quality[row(index) + channel] |= how;
    }

    void settle(long through) {
        settled = through;
    }

    /** The refrTm that belongs to that label: the unit's own, or the newest one moved by the samples between. */
    long refrTm(long index, int rate) {
        if (holds(index) && !lost(index)) {
            return refrTm[(int) index & (capacity - 1)];
        }
        long newest = refrTm[(int) head & (capacity - 1)];
        if (newest == refrTm[(int) oldest() & (capacity - 1)]) {
            return newest;
        }
        long moved = UtcTime.epochNanos(newest) + Math.round((index - head) * 1e9 / rate);
        return UtcTime.of(moved, UtcTime.timeQuality(newest));
    }

    boolean hasRefrTm() {
        return refrTm.length > 0;
    }

    int value(long index, int channel) {
        return values.get(index, channel);
    }

    /** With the marks of this class. */
    int quality(long index, int channel) {
        return quality[row(index) + channel];
    }

    boolean lost(long index) {
        return quality[row(index)] < 0;
    }

    boolean holds(long index) {
        return index <= head && index >= oldest();
    }

    long oldest() {
        return Math.max(start, head - capacity + 1);
    }

    long start() {
        return start;
    }

    long head() {
        return head;
    }

    long settled() {
        return settled;
    }

    long lastHole() {
        return lastHole;
    }

    long calmFrom() {
        return calmFrom;
    }

    int channels() {
        return channels;
    }

    int capacity() {
        return capacity;
    }

    History history() {
        return values;
    }

    private int row(long index) {
        return ((int) index & (capacity - 1)) * stride;
    }
}

package dfc.gateway.fpga.datapath;

/** One stream's latest samples: a ring addressed by a sample index, which may be negative. */
public final class History {
    /** The first rows stand again after the last, so that no window wraps. */
    private static final int MIRRORED_ROWS = Profile.MAX_TAPS - 1;

    private final int channels;
    private final int capacity;
    private final int[] samples;

    /** The capacity is in samples per channel: a power of two, and at least {@link Profile#MAX_TAPS}. */
    public History(int channels, int capacity) {
        if (channels < 1 || capacity < Profile.MAX_TAPS || Integer.bitCount(capacity) != 1) {
            throw new IllegalArgumentException("no history has " + channels + " channels of " + capacity + " samples");
        }
        this.channels = channels;
        this.capacity = capacity;
        this.samples = new int[(capacity + MIRRORED_ROWS) * channels];
    }

    public void set(long index, int channel, int value) {
        int at = rowStart(index) + channel;
        samples[at] = value;
        if (at < MIRRORED_ROWS * channels) {
            samples[at + capacity * channels] = value;
        }
    }

    /** Sets every channel of a sample, each to the high half of a word. */
    public void setAll(long index, long[] words, int from) {
        int row = rowStart(index);
        for (int c = 0; c < channels; c++) {
            samples[row + c] = (int) (words[from + c] >> Integer.SIZE);
        }
        if (row < MIRRORED_ROWS * channels) {
            System.arraycopy(samples, row, samples, row + capacity * channels, channels);
        }
    }

    public int get(long index, int channel) {
        return samples[rowStart(index) + channel];
    }

    public int channels() {
        return channels;
    }

    /** Row after row, each with all channels. A whole window follows any {@link #rowStart}. */
    int[] samples() {
        return samples;
    }

    /** Where in {@link #samples} the mirrored rows begin. */
    int ringEnd() {
        return capacity * channels;
    }

    int rowStart(long index) {
        return ((int) index & (capacity - 1)) * channels;
    }
}

package dfc.gateway.engine.correction;

import dfc.gateway.engine.sequence.Layout;
import dfc.gateway.engine.sequence.SampleRate;
import dfc.gateway.engine.settings.StreamSettings;
import dfc.gateway.engine.settings.TimingMode;
import dfc.gateway.engine.timing.StreamTiming;
import dfc.gateway.fpga.datapath.History;
import dfc.gateway.sv.codec.Quality;
import dfc.gateway.sv.codec.UtcTime;

/**
 * A stream's latest samples, evenly spaced, by running index. A sample that was lost or is invalid is a <em>hole</em>
 * in its channel until {@link GapBridge} settles it; only settled samples may be interpolated. After a <em>step</em>
 * of the unit's clock the spacing is uneven, and none may be until {@link StepBridge} has settled that.
 */
final class SampleHistory {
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

    /** A window, and the samples before a gap that bridging reads. */
    private static final int WINDOW_SAMPLES = 64;
    /** Three cycles at the highest common rate: the one that is held, the next, and a delay of one more. */
    private static final int MDC_SAMPLES = 3 * 308;

    private final Layout layout;
    private final int channels;
    private final int stride;
    private final int capacity;
    private final History values;
    private final int[] quality;
    /** The quality of the samples from {@link #usualFrom} on. It stands once, so that a healthy stream touches less memory. */
    private final int[] usual;

    private final long[] refrTm;

    private long start;
    private long head = -1;
    private long settled = -1;
    private long usualFrom;
    private long lastHole = -1;
    private long step;
    private double lateBeforeStep = Double.NaN;
    private long claimableFrom = Long.MIN_VALUE;

    /** With no channels, for a foreign dataset, only the samples' presence is kept. */
    SampleHistory(Layout layout, int capacity) {
        this.layout = layout;
        this.channels = layout.channels();
        this.stride = Math.max(1, channels);
        this.capacity = capacity;
        this.values = new History(stride, capacity);
        this.quality = new int[capacity * stride];
        this.usual = new int[stride];
        this.refrTm = new long[layout.hasRefrTm() ? capacity : 0];
    }

    /** Room for what a stream with these settings needs, and so many more. A negative delay may have to wait for the first wrap. */
    static int capacity(int asdus, StreamSettings settings, int extra) {
        long earliest = 0;
        long latest = 0;
        if (!settings.channelDelayNanos().isEmpty()) {
            for (long nanos : settings.channelDelayNanos().values()) {
                earliest = Math.min(earliest, nanos);
                latest = Math.max(latest, nanos);
            }
        }
        long spanNanos = latest - earliest - Math.min(0, settings.delayNanos());
        int spread = (int) (spanNanos * 1e-9 * Math.max(settings.rate(), SampleRate.HIGHEST_COMMON));
        int held = settings.timing() == TimingMode.MDC ? MDC_SAMPLES : 0;
        int needed = WINDOW_SAMPLES + spread + held + (StreamTiming.HELD_FRAMES + 2) * asdus + extra;
        return Integer.highestOneBit(needed - 1) << 1;
    }

    /** This history, or a larger one with the same samples. */
    SampleHistory withRoomFor(int needed) {
        if (needed <= capacity) {
            return this;
        }
        SampleHistory larger = new SampleHistory(layout, needed);
        for (long index = oldest(); index <= head; index++) {
            for (int c = 0; c < stride; c++) {
                larger.values.set(index, c, value(index, c));
                larger.quality[larger.row(index) + c] = quality(index, c);
            }
            larger.noteRefrTm(index, refrTm.length > 0 ? refrTm[(int) index & (capacity - 1)] : 0);
        }
        System.arraycopy(usual, 0, larger.usual, 0, stride);
        larger.start = oldest();
        larger.head = head;
        larger.settled = settled;
        larger.usualFrom = usualFrom;
        larger.lastHole = lastHole;
        larger.step = step;
        larger.lateBeforeStep = lateBeforeStep;
        larger.claimableFrom = claimableFrom;
        return larger;
    }

    static boolean hole(int quality) {
        return quality < 0 || Quality.isInvalid(quality);
    }

    /** The sample with this index comes next, and nothing before it may share a window with it. */
    void startAt(long index) {
        start = usualFrom = index;
        head = settled = index - 1;
        lateBeforeStep = Double.NaN;
    }

    /**
     * The next sample begins another grid, against which those so far were taken late by this part of a sample.
     *
     * @param claimed whether the holdover vouched for that
     */
    void stepNext(double late, boolean claimed) {
        step = head + 1;
        lateBeforeStep = late;
        claimableFrom = claimed ? claimableFrom : step;
    }

    /** The samples from this one on are evenly spaced again, and the older ones are given up. */
    void settleStep(long from) {
        start = from;
        settled = Math.max(settled, from - 1);
        lateBeforeStep = Double.NaN;
    }

    /** There was no step after all. */
    void dismissStep() {
        step = 0;
        lateBeforeStep = Double.NaN;
    }

    boolean uneven() {
        return !Double.isNaN(lateBeforeStep);
    }

    /** The first sample after the latest step. */
    long step() {
        return step;
    }

    double lateBeforeStep() {
        return lateBeforeStep;
    }

    /** That has been measured more closely. */
    void lateBeforeStep(double late) {
        lateBeforeStep = late;
    }

    /** Output that reads an older sample may claim no clock. */
    long claimableFrom() {
        return claimableFrom;
    }

    /** @param sameQuality whether every quality word is known to be that of the sample appended before */
    void append(long[] pairs, int at, long time, boolean sameQuality) {
        long index = head + 1;
        if (channels > 0) {
            values.setAll(index, pairs, at);
        }
        int differences = 0;
        for (int c = sameQuality && usualFrom <= head ? channels : 0; c < channels; c++) {
            differences |= ((int) pairs[at + c] & WIRE_BITS) ^ usual[c];
        }
        if (differences != 0) {
            appendUnusual(pairs, at);
        }
        head = index;
        noteRefrTm(index, time);
    }

    /** Quality that is valid becomes the usual one. */
    private void appendUnusual(long[] pairs, int at) {
        spellOutUsual();
        boolean holes = false;
        for (int c = 0; c < channels; c++) {
            quality[row(head + 1) + c] = (int) pairs[at + c] & WIRE_BITS;
            holes |= Quality.isInvalid((int) pairs[at + c]);
        }
        if (holes) {
            lastHole = head + 1;
        } else {
            System.arraycopy(quality, row(head + 1), usual, 0, channels);
        }
        usualFrom = holes ? head + 2 : head + 1;
    }

    private void spellOutUsual() {
        for (long index = Math.max(usualFrom, oldest()); index <= head; index++) {
            System.arraycopy(usual, 0, quality, row(index), stride);
        }
    }

    private void noteRefrTm(long index, long time) {
        if (refrTm.length > 0) {
            refrTm[(int) index & (capacity - 1)] = time;
        }
    }

    /** Leaves a hole in every channel, with the flags of the sample before it. */
    void appendLost() {
        spellOutUsual();
        for (int c = 0; c < stride; c++) {
            values.set(head + 1, c, values.get(head, c));
            quality[row(head + 1) + c] = LOST | (holds(head) ? quality(head, c) & WIRE_BITS : 0);
        }
        lastHole = ++head;
        usualFrom = head + 1;
    }

    /** Puts a sample that was overtaken in its place, unless something has been made of its hole already. */
    boolean fillLate(long index, long[] pairs, int at, long time) {
        if (index <= settled || !holds(index) || !lost(index)) {
            return false;
        }
        for (int c = 0; c < channels; c++) {
            if ((quality(index, c) & FILL) != 0) {
                return false;
            }
        }

        for (int c = 0; c < channels; c++) {
            values.set(index, c, (int) (pairs[at + c] >> Integer.SIZE));
            quality[row(index) + c] = (int) pairs[at + c] & WIRE_BITS;
        }
        noteRefrTm(index, time);
        return true;
    }

    /** How many samples have come from this index on. */
    long receivedFrom(long first) {
        long from = Math.max(first, oldest());
        long received = Math.max(0, head + 1 - from);
        for (long index = from; index <= lastHole; index++) {
            received -= lost(index) ? 1 : 0;
        }
        return received;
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
        if (holds(index) && !lost(index) && index >= step) {
            return refrTm[(int) index & (capacity - 1)];
        }
        long newest = refrTm[(int) head & (capacity - 1)];
        if (newest == refrTm[(int) Math.max(oldest(), step) & (capacity - 1)]) {
            return newest;
        }
        long moved = UtcTime.epochNanos(newest) + Math.round((index - head) * 1e9 / rate);
        return UtcTime.of(moved, UtcTime.timeQuality(newest));
    }

    int value(long index, int channel) {
        return values.get(index, channel);
    }

    /** With the marks of this class. */
    int quality(long index, int channel) {
        return index >= usualFrom ? usual[channel] : quality[row(index) + channel];
    }

    void copyUsual(int firstChannel, int endChannel, int[] target, int offset) {
        System.arraycopy(usual, firstChannel, target, offset + firstChannel, endChannel - firstChannel);
    }

    boolean lost(long index) {
        return quality(index, 0) < 0;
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

    /** From this index on, no sample is a hole or differs in quality from the newest. */
    long usualFrom() {
        return usualFrom;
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

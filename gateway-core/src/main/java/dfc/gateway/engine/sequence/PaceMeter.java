package dfc.gateway.engine.sequence;

/**
 * Holds a stretch of frames against the pace of a rate. Queues and bursts only add delay, so it goes by the earliest
 * arrival in each quarter of the stretch: their slope is the pace, and their distance from a line its scatter.
 */
final class PaceMeter {
    /** A pace says nothing of a rate that is further off, or if it scatters by more. */
    static final double TOLERANCE = 0.005;
    /** All that a host's clock is off by, unless it is being slewed. Only scatter excuses more. */
    static final double CLOCK_TOLERANCE = 0.0005;

    private static final int FRAMES = 512;
    private static final int LEAST_FRAMES = 8;
    private static final int QUARTERS = 4;
    /** Deciding at set counts, and not at set times, makes a replay start at the same sample as the recording. */
    private static final int STRIDE_SAMPLES = 128;

    private static final int SHORTEST_MICROS = 21_000;
    private static final int LONGEST_MICROS = 45_000;

    /** Pairs of samples and microseconds since the stretch's first frame. */
    private final int[] seen = new int[2 * FRAMES];

    private final int[] earliest = new int[QUARTERS];
    private int frames;
    private long stretchIndex;
    private long stretchNanos;
    private int dueSamples;
    private int dueMicros;

    private long firstIndex = -1;
    private long firstNanos;
    private long lastIndex;
    private long lastNanos;

    // Against the rate that was last asked about, as shares.
    private double slope;
    private double scatter;

    static boolean near(double rate, int other, double tolerance) {
        return Math.abs(rate - other) <= tolerance * other;
    }

    /** The frames so far say nothing of those to come. */
    void restart() {
        firstIndex = -1;
        frames = 0;
    }

    void nextStretch() {
        frames = 0;
    }

    /** Adds a frame by the index of its last sample, and tells whether it is time to ask about the pace. */
    boolean add(long index, long nowNanos) {
        if (frames == 0 || frames == FRAMES || nowNanos - stretchNanos > Integer.MAX_VALUE) {
            frames = 0;
            stretchIndex = index;
            stretchNanos = nowNanos;
            dueSamples = STRIDE_SAMPLES;
            dueMicros = LONGEST_MICROS;
            firstNanos = firstIndex < 0 ? nowNanos : firstNanos;
            firstIndex = firstIndex < 0 ? index : firstIndex;
        }
        int samples = (int) (index - stretchIndex);
        int micros = (int) (nowNanos - stretchNanos) / 1000;
        seen[2 * frames] = samples;
        seen[2 * frames++ + 1] = micros;
        if (frames < LEAST_FRAMES || (samples < dueSamples && micros < dueMicros)) {
            return false;
        }
        lastIndex = index;
        lastNanos = nowNanos;
        dueSamples = (samples / STRIDE_SAMPLES + 1) * STRIDE_SAMPLES;
        dueMicros = micros + LONGEST_MICROS;
        return micros >= SHORTEST_MICROS;
    }

    /** Whether the frames keep this rate's pace, so closely that no rate beside it would do as well. */
    boolean fits(int rate) {
        return rate > 0 && change(rate) == 0 && Math.abs(slope) <= CLOCK_TOLERANCE + 2 * scatter;
    }

    /** Whether they have kept it since the restart, however they scatter. */
    boolean fitsOnAverage(int rate) {
        return near((lastIndex - firstIndex) * 1e9 / elapsedNanos(), rate, TOLERANCE);
    }

    /** By what share frames come slower than at this rate: 0 within the tolerance, and NaN if that is not clear. */
    double change(int rate) {
        double periodMicros = 1e6 / rate;
        for (int quarter = 0; quarter < QUARTERS; quarter++) {
            double least = Double.POSITIVE_INFINITY;
            for (int i = quarter * frames / QUARTERS; i < (quarter + 1) * frames / QUARTERS; i++) {
                double offset = seen[2 * i + 1] - seen[2 * i] * periodMicros;
                earliest[quarter] = offset < least ? 2 * i : earliest[quarter];
                least = offset < least ? offset : least;
            }
        }
        int first = earliest[0];
        int last = earliest[QUARTERS - 1];
        double pace = (double) (seen[last + 1] - seen[first + 1]) / (seen[last] - seen[first]);
        double bend = 0;
        for (int at : earliest) {
            bend = Math.max(bend, Math.abs(seen[at + 1] - seen[first + 1] - (seen[at] - seen[first]) * pace));
        }
        slope = pace / periodMicros - 1;
        scatter = bend / ((seen[last] - seen[first]) * periodMicros);
        if (Math.abs(slope) + scatter <= TOLERANCE) {
            return 0;
        }
        return scatter <= TOLERANCE && Math.abs(slope) > 2 * TOLERANCE ? slope : Double.NaN;
    }

    long stretchFromIndex() {
        return stretchIndex;
    }

    long stretchFromNanos() {
        return stretchNanos;
    }

    /** From the restart until it was last time to ask. */
    long elapsedNanos() {
        return lastNanos - firstNanos;
    }
}

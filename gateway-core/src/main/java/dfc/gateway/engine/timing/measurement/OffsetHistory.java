package dfc.gateway.engine.timing.measurement;

import org.jspecify.annotations.Nullable;

/**
 * The last ten minutes of an offset of a synchronised stream, four points a second. A unit keeps smpSynch for a
 * while after its clock has gone, and only this shows how far it has slid against the others meanwhile.
 */
public final class OffsetHistory {
    /** How long it remembers. */
    public static final double SECONDS = 600;

    private static final double SLOT_SECONDS = 0.25;
    private static final int SLOTS = (int) (SECONDS / SLOT_SECONDS);
    private static final double LEAST_NOISE_NANOS = 100;
    /** A point rests on at least so many measurements. */
    private static final int LEAST_BLOCKS = 6;

    private static final int NONE = Integer.MIN_VALUE;
    /** No crystal that has lost its clock stays within the noise for this long: half a minute. */
    private static final int STEADY_SLOTS = 120;

    /** A crystal's drift does not fall by this factor. */
    private static final double FASTER = 3;

    /** Where a slide began. */
    public static final class Origin {
        /** How far the two streams have moved apart since. */
        public double slidNanos;
        /** The same, up to the newest point that they share. */
        public double seenNanos;
        /** How far they had moved before they were last steady. That may be latency or not. */
        public double earlierNanos;

        /** Whether they were seen to be steady for half a minute before, so that no earlier slide can have been missed. */
        public boolean settled;

        public long slot;
    }

    /** Nanoseconds, which may overflow: only differences count. */
    private final int[] points = new int[SLOTS];

    private long first;
    private long last = -1;
    private long open = -1;
    private double sum;
    private int blocks;

    /** The variance of one point, from that of the measurements, which are not quite independent. */
    public static double pointVariance(double variance, double intervalSeconds) {
        return 2 * variance * intervalSeconds / SLOT_SECONDS;
    }

    /** Two points with this variance do not differ by more, unless the offset has moved. */
    public static double noiseNanos(double pointVariance) {
        return LEAST_NOISE_NANOS + DriftFilter.SIGMAS * Math.sqrt(2 * pointVariance);
    }

    public void clear() {
        first = 0;
        last = -1;
        sum = blocks = 0;
    }

    /** Lets time pass, and tells whether a slot has ended. Histories that are compared must go by the same clock. */
    public boolean advance(double seconds) {
        long slot = (long) (seconds / SLOT_SECONDS);
        if (slot == open) {
            return false;
        }
        if (blocks >= LEAST_BLOCKS) {
            for (long skipped = Math.max(last + 1, open - SLOTS); last >= 0 && skipped < open; skipped++) {
                points[(int) (skipped % SLOTS)] = NONE;
            }
            points[(int) (open % SLOTS)] = (int) Math.round(sum / blocks) | 1;
            first = last < 0 ? open : Math.max(first, open - SLOTS + 1);
            while (points[(int) (first % SLOTS)] == NONE) {
                first++;
            }
            last = open;
        }
        open = slot;
        sum = 0;
        blocks = 0;
        return true;
    }

    /** Takes in a measurement. All streams refer theirs to the middle of the slot. */
    public void add(double seconds, double offsetNanos, double driftNanosPerSecond) {
        sum += offsetNanos - driftNanosPerSecond * (seconds - (open + 0.5) * SLOT_SECONDS);
        blocks++;
    }

    /** Whether it has two points at least. */
    public boolean learned() {
        return last > first;
    }

    /** The point of a slot that has one, if the offset never overflows. */
    public double nanosAt(long slot) {
        return points[(int) (slot % SLOTS)];
    }

    /** The oldest slot. It always has a point. */
    public long first() {
        return first;
    }

    /**
     * Finds the latest stretch in which this stream was steady against another, or with null against the host.
     *
     * @param apartNanos this stream's offset less the other's, now
     * @param noiseNanos a change within this is none
     * @return false if they share no two points, or have been sliding apart from the first on. In the latter case the origin is filled in.
     */
    public boolean findOrigin(@Nullable OffsetHistory other, double apartNanos, double noiseNanos, Origin origin) {
        origin.seenNanos = 0;
        int now = (int) Math.round(apartNanos);
        long from = other == null ? first : Math.max(first, other.first);
        long until = other == null ? last : Math.min(last, other.last);
        while (from < until && Double.isNaN(apart(other, from, now))) {
            from++;
        }
        while (from < until && Double.isNaN(apart(other, until, now))) {
            until--;
        }
        if (from >= until) {
            return false;
        }
        from = afterHiddenStep(other, from, until, now, noiseNanos);
        long start = until - STEADY_SLOTS;
        while (start > from
                && !(Math.abs(apart(other, start + STEADY_SLOTS, now) - apart(other, start, now)) <= noiseNanos / 2)) {
            start--;
        }
        start = Math.max(start, from);
        double level = apart(other, start, now);
        long steady = start;
        for (long slot = start; slot <= until && !(Math.abs(apart(other, slot, now) - level) > noiseNanos); slot++) {
            steady = Double.isNaN(apart(other, slot, now)) ? steady : slot;
        }
        origin.slot = start;
        origin.settled = start > from;
        origin.slidNanos = -mean(other, start, (start + steady + 1) / 2, now);
        origin.seenNanos = apart(other, until, now) + origin.slidNanos;
        origin.earlierNanos = Math.max(0, Math.abs(apart(other, from, now) - level) - noiseNanos);
        // A short stretch stays within the noise even during a slide. So the first stretch counts as steady
        // only if, at the pace of the later slide, it would have moved by over twice the noise.
        double slid = Math.abs(origin.seenNanos);
        return slid <= 2 * noiseNanos || origin.settled || slid * (steady - start) > 2 * noiseNanos * (until - steady);
    }

    /**
     * A path may change while a stream is blind. So if the two moved much faster across a hole in their histories than they
     * have since, that was no slide, and only what follows the hole counts.
     */
    private long afterHiddenStep(@Nullable OffsetHistory other, long from, long until, int now, double noiseNanos) {
        double last = apart(other, until, now);
        if (Math.abs(last - apart(other, from, now)) <= 2 * noiseNanos) {
            return from;
        }
        long after = until;
        for (long slot = until - 1; slot >= from; slot--) {
            double jump = Math.abs(apart(other, after, now) - apart(other, slot, now));
            double since = Math.abs(last - apart(other, after, now)) + noiseNanos;
            if (after - slot > 1 && (jump - 2 * noiseNanos) * (until - after) > FASTER * since * (after - slot)) {
                return after;
            }
            after = Double.isNaN(jump) ? after : slot;
        }
        return from;
    }

    private double mean(@Nullable OffsetHistory other, long from, long until, int now) {
        double total = 0;
        int count = 0;
        for (long slot = from; slot <= Math.min(until, from + LEAST_BLOCKS); slot++) {
            double apart = apart(other, slot, now);
            total += Double.isNaN(apart) ? 0 : apart;
            count += Double.isNaN(apart) ? 0 : 1;
        }
        return total / count;
    }

    /** How much further apart the two were than now, or NaN. */
    private double apart(@Nullable OffsetHistory other, long slot, int now) {
        int own = points[(int) (slot % SLOTS)];
        int others = other == null ? 0 : other.points[(int) (slot % SLOTS)];
        return own == NONE || others == NONE ? Double.NaN : own - others - now;
    }
}

package dfc.gateway.engine.status;

/** The highest value of the last second or two, so that a scrape cannot miss it. It is NaN until there has been one. */
public final class RecentPeak {
    private static final long SPAN_NANOS = 1_000_000_000;

    private double peak = Double.NaN;
    private double earlierPeak;
    private long untilNanos;

    /** A negative value counts as 0. */
    public void add(double value) {
        if (!(value <= peak)) {
            peak = Math.max(0, value);
        }
    }

    public void tick(long nowNanos) {
        if (nowNanos >= untilNanos && !Double.isNaN(peak)) {
            untilNanos = nowNanos + SPAN_NANOS;
            earlierPeak = peak;
            peak = 0;
        }
    }

    public double get() {
        return Math.max(peak, earlierPeak);
    }
}

package dfc.gateway.sv.codec;

/** The time stamp of IEC 61850, as in refrTm: 32 bits of seconds since 1970, 24 of a binary fraction, and 8 of quality. */
public final class UtcTime {
    private static final long SECOND_NANOS = 1_000_000_000;
    private static final int FRACTION_BITS = 24;
    private static final long FRACTION_MASK = (1L << FRACTION_BITS) - 1;

    private UtcTime() {}

    /** Rounds to the stamp's resolution of 60 ns. */
    public static long of(long epochNanos, int timeQuality) {
        long fraction = ((Math.floorMod(epochNanos, SECOND_NANOS) << FRACTION_BITS) + SECOND_NANOS / 2) / SECOND_NANOS;
        long ticks = (Math.floorDiv(epochNanos, SECOND_NANOS) << FRACTION_BITS) + fraction;
        return ticks << Byte.SIZE | (timeQuality & 0xFF);
    }

    public static long epochNanos(long utcTime) {
        long fraction = (utcTime >>> Byte.SIZE) & FRACTION_MASK;
        long nanos = (fraction * SECOND_NANOS + (1L << (FRACTION_BITS - 1))) >> FRACTION_BITS;
        return (utcTime >>> Integer.SIZE) * SECOND_NANOS + nanos;
    }

    public static int timeQuality(long utcTime) {
        return (int) (utcTime & 0xFF);
    }
}

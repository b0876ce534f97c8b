package dfc.gateway.engine.sequence;

/** How far each LAN of PRP has brought a stream. A sample that the faster has passed over may still come over the slower. */
final class LanProgress {
    /** A LAN that has been silent for longer is not waited for. */
    private static final long ALIVE_NANOS = 5_000_000;

    private final long[] indices = {-1, -1};
    private final long[] heardNanos = new long[2];

    void delivered(int lan, long index, long nowNanos) {
        indices[lan] = Math.max(indices[lan], index);
        heardNanos[lan] = nowNanos;
    }

    boolean both() {
        return (indices[0] | indices[1]) >= 0;
    }

    /** Whether the other LAN is alive, and it alone has brought the newest sample. */
    boolean behind(int lan, long newest, long nowNanos) {
        return indices[lan] < newest && indices[1 - lan] == newest && nowNanos - heardNanos[1 - lan] < ALIVE_NANOS;
    }

    /** The sample up to which nothing more is to be expected over the other LAN than this. */
    long completeIndex(int lan, int rate, int asdus, long nowNanos) {
        long own = indices[lan];
        long other = indices[1 - lan];
        boolean awaited = other >= 0
                && nowNanos - heardNanos[1 - lan] < ALIVE_NANOS
                && Math.abs(own - other) <= SequencedFrame.skewSamples(rate, asdus);
        return awaited ? Math.min(own, other) : Math.max(own, other);
    }
}

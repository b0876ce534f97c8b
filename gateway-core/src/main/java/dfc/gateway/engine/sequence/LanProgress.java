package dfc.gateway.engine.sequence;

/** How far each LAN of PRP has brought a stream. A sample that the faster has passed over may still come over the slower. */
public final class LanProgress {
    /** A LAN that has been silent for longer is not waited for. */
    private static final long ALIVE_NANOS = 5_000_000;

    /** One that has brought nothing for this long is new, or back from a failure. */
    private static final long AWAY_NANOS = 100_000_000;

    /** Where a LAN stands against the other, as its next frame comes. */
    enum Standing {
        /** It has brought the newest sample, or the other is silent. */
        LEADING,
        /** What does not fit is a copy of something that the other has shown already. */
        BEHIND,
        /** It is still bringing what the unit sent before its count jumped. */
        BEHIND_A_JUMP,
        /** It has been away, and may be the faster LAN: so its frame may be far ahead of the newest. */
        BACK
    }

    // For LAN A and for LAN B: its newest sample, and when that came.
    private long indexA = -1;
    private long indexB = -1;
    private long heardNanosA;
    private long heardNanosB;

    /** Tells whether that is the newest sample over this LAN. */
    boolean delivered(int lan, long index, long nowNanos) {
        if (index <= index(lan)) {
            return false;
        }
        if (lan == 0) {
            indexA = index;
            heardNanosA = nowNanos;
        } else {
            indexB = index;
            heardNanosB = nowNanos;
        }
        return true;
    }

    private long index(int lan) {
        return lan == 0 ? indexA : indexB;
    }

    private long silentNanos(int lan, long nowNanos) {
        return index(lan) < 0 ? Long.MAX_VALUE : nowNanos - (lan == 0 ? heardNanosA : heardNanosB);
    }

    boolean both() {
        return (indexA | indexB) >= 0;
    }

    /** For how long one LAN has been silent while the other was not. */
    public long oneLanNanos() {
        return both() ? Math.abs(heardNanosA - heardNanosB) : 0;
    }

    /** @param start the index at which the count last began */
    Standing standing(int lan, long start, long nowNanos) {
        if (index(lan) >= index(1 - lan) || silentNanos(1 - lan, nowNanos) >= ALIVE_NANOS) {
            return Standing.LEADING;
        }
        if (silentNanos(lan, nowNanos) > AWAY_NANOS) {
            return Standing.BACK;
        }
        return index(lan) < start ? Standing.BEHIND_A_JUMP : Standing.BEHIND;
    }

    /** The sample up to which nothing more is to be expected, now that a frame has come over this LAN. */
    long completeIndex(int lan, int rate, int asdus, long nowNanos) {
        boolean awaited = silentNanos(1 - lan, nowNanos) < ALIVE_NANOS
                && Math.abs(indexA - indexB) <= SequencedFrame.skewSamples(rate, asdus);
        return awaited ? Math.min(indexA, indexB) : Math.max(indexA, indexB);
    }
}

package dfc.gateway.engine.intake;

/** Chooses the streams that are given up in overload: first those that the configuration does not name, then references, and of each kind the youngest. */
public final class Shedding {
    private Shedding() {}

    /** Sheds this share of the streams that are carried, or at least one, but never the last. */
    public static void shed(StreamTable streams, double share, long nowNanos) {
        int carried = 0;
        for (SvStream stream = streams.after(null); stream != null; stream = streams.after(stream)) {
            carried += stream.accepted && !stream.shed && stream.alive(nowNanos) ? 1 : 0;
        }
        for (int left = Math.min(carried - 1, (int) Math.ceil(share * carried)); left > 0; left--) {
            turn(streams, true, nowNanos);
        }
    }

    /** Takes back so many, the most wanted first, and tells whether there were any. */
    public static boolean restore(StreamTable streams, int count, long nowNanos) {
        int restored = 0;
        while (restored < count && turn(streams, false, nowNanos)) {
            restored++;
        }
        return restored > 0;
    }

    private static boolean turn(StreamTable streams, boolean shed, long nowNanos) {
        SvStream chosen = null;
        for (SvStream stream = streams.after(null); stream != null; stream = streams.after(stream)) {
            if (stream.accepted
                    && stream.shed != shed
                    && stream.alive(nowNanos)
                    && (chosen == null || (rank(stream) > rank(chosen)) == shed)) {
                chosen = stream;
            }
        }
        if (chosen != null) {
            chosen.shed = shed;
        }
        return chosen != null;
    }

    private static long rank(SvStream stream) {
        long kind = stream.configured && !stream.reference ? 0 : stream.reference || stream.needed ? 1 : 2;
        return stream.number + (kind << Integer.SIZE);
    }
}

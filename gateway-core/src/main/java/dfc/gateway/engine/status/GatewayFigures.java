package dfc.gateway.engine.status;

import dfc.gateway.sv.codec.Verdict;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;

/** The values of the {@link GatewayFigure}s, and the frames that belong to no stream. Each has one writer, and any thread may read. */
public final class GatewayFigures {
    private static final int MALFORMED_AT = GatewayFigure.values().length;
    private static final int DISCARDED_AT = MALFORMED_AT + Verdict.values().length;

    private final AtomicLongArray words = new AtomicLongArray(DISCARDED_AT + Discard.values().length);

    public void set(GatewayFigure figure, long value) {
        words.setRelease(figure.ordinal(), value);
    }

    /** A reader that reads a figure first then sees all that its writer did before. */
    public long get(GatewayFigure figure) {
        return words.getAcquire(figure.ordinal());
    }

    public void count(GatewayFigure figure) {
        count(figure.ordinal());
    }

    /** The one figure that any thread may count. */
    public void internalError() {
        words.incrementAndGet(GatewayFigure.INTERNAL_ERRORS.ordinal());
    }

    public void malformed(Verdict verdict) {
        count(MALFORMED_AT + verdict.ordinal());
    }

    public void discarded(Discard why) {
        count(DISCARDED_AT + why.ordinal());
    }

    private void count(int word) {
        words.setRelease(word, words.getPlain(word) + 1);
    }

    /** Fills the copy in the catalogue's order, and returns it. */
    public GatewayFigures copyTo(GatewayFigures copy) {
        for (int i = 0; i < words.length(); i++) {
            copy.words.setPlain(i, words.getAcquire(i));
        }
        return copy;
    }

    /** Allocates nothing. */
    public void write(DataOutput out) throws IOException {
        for (int i = 0; i < words.length(); i++) {
            out.writeLong(words.getAcquire(i));
        }
    }

    public static GatewayFigures read(DataInput in) throws IOException {
        GatewayFigures figures = new GatewayFigures();
        for (int i = 0; i < figures.words.length(); i++) {
            figures.words.setPlain(i, in.readLong());
        }
        return figures;
    }

    public Map<String, Long> malformedByCause() {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (Verdict verdict : Verdict.values()) {
            if (verdict.malformed()) {
                counts.put(verdict.label(), words.getAcquire(MALFORMED_AT + verdict.ordinal()));
            }
        }
        return counts;
    }

    public Map<Discard, Long> discardedByCause() {
        Map<Discard, Long> counts = new EnumMap<>(Discard.class);
        for (Discard why : Discard.values()) {
            counts.put(why, words.getAcquire(DISCARDED_AT + why.ordinal()));
        }
        return counts;
    }
}

package dfc.gateway.engine.status;

import dfc.gateway.engine.settings.Limits;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One stream's counters, figures and alarms. The frame thread writes its own copy and now and then publishes it whole,
 * under a sequence lock. So it never waits, and a reader gets the figures of one moment without entering a stage.
 */
public final class StreamFigures {
    private static final int FIGURES_AT = StreamCounter.values().length;
    private static final int REFERENCES_AT = FIGURES_AT + Figure.values().length;
    private static final int ALARMS_AT = REFERENCES_AT + 2 * Limits.VOLTAGE_REFERENCES;

    private final long[] own = new long[ALARMS_AT + 1];
    private final long[] shared = new long[own.length];
    /** Odd while the shared copy is being written. */
    private final AtomicLong version = new AtomicLong();

    public void add(StreamCounter counter, long amount) {
        own[counter.ordinal()] += amount;
    }

    public long get(StreamCounter counter) {
        return own[counter.ordinal()];
    }

    public void set(Figure figure, double value) {
        own[FIGURES_AT + figure.ordinal()] = Double.doubleToRawLongBits(value);
    }

    public void set(Figure figure, boolean flag) {
        set(figure, flag ? 1 : 0);
    }

    public double get(Figure figure) {
        return Double.longBitsToDouble(own[FIGURES_AT + figure.ordinal()]);
    }

    /** Of the stream's voltage reference with this number. */
    public void set(int reference, ReferenceState state, double angleDegrees) {
        own[REFERENCES_AT + 2 * reference] = state.ordinal();
        own[REFERENCES_AT + 2 * reference + 1] = Double.doubleToRawLongBits(angleDegrees);
    }

    public StreamStatus.Reference get(int reference, String svId) {
        ReferenceState state = ReferenceState.values()[(int) own[REFERENCES_AT + 2 * reference]];
        double degrees = Double.longBitsToDouble(own[REFERENCES_AT + 2 * reference + 1]);
        return new StreamStatus.Reference(
                svId,
                state,
                state == ReferenceState.ABSENT || state == ReferenceState.OUT_OF_SERVICE ? Double.NaN : degrees);
    }

    /** Begins a report, in which nothing is measured and no alarm stands until a stage says so. */
    public void begin() {
        clearAlarms();
        for (Figure figure : Figure.MEASURED) {
            set(figure, Double.NaN);
        }
    }

    public void clearAlarms() {
        own[ALARMS_AT] = 0;
    }

    /** An alarm stands if any stage raises it. */
    public void raise(Alarm alarm, boolean condition) {
        own[ALARMS_AT] |= condition ? 1L << alarm.ordinal() : 0;
    }

    public boolean raised(Alarm alarm) {
        return (own[ALARMS_AT] & (1L << alarm.ordinal())) != 0;
    }

    public Set<Alarm> alarms() {
        Set<Alarm> alarms = EnumSet.allOf(Alarm.class);
        alarms.removeIf(alarm -> !raised(alarm));
        return alarms;
    }

    public void publish() {
        version.setOpaque(version.getPlain() + 1);
        VarHandle.storeStoreFence();
        System.arraycopy(own, 0, shared, 0, own.length);
        version.setRelease(version.getPlain() + 1);
    }

    /** Allocates nothing. */
    public void write(DataOutput out) throws IOException {
        for (long word : own) {
            out.writeLong(word);
        }
    }

    public static StreamFigures read(DataInput in) throws IOException {
        StreamFigures figures = new StreamFigures();
        for (int i = 0; i < figures.own.length; i++) {
            figures.own[i] = in.readLong();
        }
        return figures;
    }

    /** For any thread: fills a copy with what was last published, and returns it. */
    public StreamFigures published(StreamFigures copy) {
        while (true) {
            long before = version.getAcquire();
            System.arraycopy(shared, 0, copy.own, 0, shared.length);
            VarHandle.loadLoadFence();
            if (before % 2 == 0 && before == version.getOpaque()) {
                return copy;
            }
            Thread.onSpinWait();
        }
    }
}

package dfc.gateway.engine.timing;

import dfc.gateway.engine.status.Cause;
import dfc.gateway.engine.status.StateChange;
import dfc.gateway.engine.status.StreamState;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Carries changes of state from the frame thread to one reader. When it is full, new ones are only counted. */
final class ChangeLog {
    private static final int CAPACITY = 2048;

    private final long[] stamps = new long[CAPACITY];
    private final int[] numbers = new int[CAPACITY];
    private final String[] svIds = new String[CAPACITY];
    private final boolean[] simulated = new boolean[CAPACITY];
    private final StreamState[] from = new StreamState[CAPACITY];
    private final StreamState[] to = new StreamState[CAPACITY];
    private final Cause[] causes = new Cause[CAPACITY];
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong read = new AtomicLong();

    void add(
            long stampNanos,
            int number,
            String svId,
            boolean ofTestSet,
            StreamState before,
            StreamState after,
            Cause cause) {
        long next = written.getPlain();
        if (next - read.getAcquire() < CAPACITY) {
            int slot = (int) next & (CAPACITY - 1);
            stamps[slot] = stampNanos;
            numbers[slot] = number;
            svIds[slot] = svId;
            simulated[slot] = ofTestSet;
            from[slot] = before;
            to[slot] = after;
            causes[slot] = cause;
            written.setRelease(next + 1);
        }
    }

    synchronized void drain(Consumer<StateChange> reader) {
        for (long next = read.getPlain(); next < written.getAcquire(); next++) {
            int slot = (int) next & (CAPACITY - 1);
            StateChange change = new StateChange(
                    stamps[slot], numbers[slot], svIds[slot], simulated[slot], from[slot], to[slot], causes[slot]);
            read.setRelease(next + 1);
            reader.accept(change);
        }
    }
}

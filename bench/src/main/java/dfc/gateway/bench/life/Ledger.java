package dfc.gateway.bench.life;

import java.util.stream.IntStream;

/** One unit's life in slots of 10 ms of true time, by the arrival of its frames. Noting a mark allocates nothing. */
final class Ledger {
    static final double SLOT_SECONDS = 0.01;

    private final char[] slots;

    Ledger(double seconds) {
        slots = new char[(int) (seconds / SLOT_SECONDS) + 1];
    }

    int slot(double seconds) {
        return (int) Math.max(0, Math.min(slots.length - 1, seconds / SLOT_SECONDS));
    }

    int size() {
        return slots.length;
    }

    void note(Mark mark, double seconds) {
        slots[slot(seconds)] |= (char) (1 << mark.ordinal());
    }

    void note(Mark mark, double from, double until) {
        for (int slot = slot(from); slot <= slot(until); slot++) {
            slots[slot] |= (char) (1 << mark.ordinal());
        }
    }

    boolean has(Mark mark, int slot) {
        return (slots[slot] & 1 << mark.ordinal()) != 0;
    }

    /** The first slot from this second on that has any of the marks, or {@link #size} if there is none. */
    int next(int marks, double from) {
        int slot = slot(from);
        while (slot < slots.length && (slots[slot] & marks) == 0) {
            slot++;
        }
        return slot;
    }

    boolean all(Mark mark, double from, double until) {
        return IntStream.rangeClosed(slot(from), slot(until)).allMatch(slot -> has(mark, slot));
    }

    boolean any(int marks, double from, double until) {
        for (int slot = slot(from); slot <= slot(until); slot++) {
            if ((slots[slot] & marks) != 0) {
                return true;
            }
        }
        return false;
    }
}

package dfc.gateway.fpga.link;

/** Reads the delay counter's word of a STATUS answer. */
public final class CounterReading {
    /** Stands for an instant where there is none to trust. */
    public static final long NO_EDGE = -1;

    private static final long SECOND_NANOS = 1_000_000_000;
    private static final int SYNC_STATUS = 1 << 31;
    private static final int DATA_LOST = 1 << 30;
    private static final int EDGE_VALID = 1 << 29;
    private static final int TICK_BITS = 23;
    private static final int CHECKPOINT_MASK = 63;

    private CounterReading() {}

    public static boolean syncStatus(int word) {
        return (word & SYNC_STATUS) != 0;
    }

    public static boolean dataLost(int word) {
        return (word & DATA_LOST) != 0;
    }

    /** The latest DRDY edge in nanoseconds after 1PPS, with the crystal's error taken out, or {@link #NO_EDGE}. */
    public static long edgeNanos(int word, int secondTicks, int clockHertz, int mainsHertz) {
        if (!syncStatus(word) || dataLost(word) || (word & EDGE_VALID) == 0 || secondTicks <= 0) {
            return NO_EDGE;
        }
        long checkpoint = word >> TICK_BITS & CHECKPOINT_MASK;
        long checkpointTicks = (checkpoint * clockHertz + mainsHertz - 1) / mainsHertz;
        long ticks = checkpointTicks + (word & ((1 << TICK_BITS) - 1));
        return (ticks * SECOND_NANOS + secondTicks / 2) / secondTicks % SECOND_NANOS;
    }
}

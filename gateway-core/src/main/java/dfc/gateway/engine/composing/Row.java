package dfc.gateway.engine.composing;

import dfc.gateway.engine.timing.measurement.ClockName;

/** One sample of a {@link Source}. Times are by the {@link Composer}'s clock. */
final class Row {
    /** Where its values begin among the source's. */
    final int at;

    final ClockName clock = new ClockName();
    long gmIdentity;

    /** False for a sample that the correction could not make. */
    boolean present;

    /** Whether any channel is not good, or has the test bit. */
    boolean marked;

    long readyNanos;
    long stampNanos;

    /** When it was taken, as far as its arrival tells. */
    long instantNanos;

    Row(int at) {
        this.at = at;
    }
}

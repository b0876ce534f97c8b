package dfc.gateway.service.monitor.http;

/** Hands out turns at a steady rate, first come first served, after a burst that need not wait. */
final class Pace {
    private final long intervalNanos;
    private final long burstNanos;
    private long lastTurnNanos;

    Pace(int perSecond, int burst, long nowNanos) {
        intervalNanos = 1_000_000_000L / perSecond;
        burstNanos = burst * intervalNanos;
        lastTurnNanos = nowNanos - burstNanos;
    }

    /** Takes the next turn, and returns how long it is until then. */
    long waitNanos(long nowNanos) {
        long wait = Math.max(lastTurnNanos - nowNanos, -burstNanos) + intervalNanos;
        lastTurnNanos = nowNanos + wait;
        return Math.max(wait, 0);
    }
}

package dfc.gateway.service.frames;

import dfc.gateway.sv.host.HostClock;

/**
 * The frame loop's clock: the host's. Asking the C library is dear, so that is done once a millisecond, and the JVM's
 * steady clock counts on from there. The warm-up sets its own to simulated time, and so runs the very same code.
 */
final class LoopClock {
    private final HostClock host = new HostClock();
    private long askedMillis;
    private long steadyToHostNanos;
    private long aheadNanos;

    long nowNanos() {
        // This shows a step of the host's clock at once. It is read first, so it also shows a stall between the others.
        long millis = System.currentTimeMillis();
        long steadyNanos = System.nanoTime();
        if (millis != askedMillis) {
            askedMillis = millis;
            steadyToHostNanos = host.nowNanos() - steadyNanos;
        }
        return steadyNanos + steadyToHostNanos + aheadNanos;
    }

    void set(long nanos) {
        aheadNanos += nanos - nowNanos();
    }
}

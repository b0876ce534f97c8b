package dfc.gateway.service.frames;

import dfc.gateway.sv.host.HostClock;

/** The frame loop's clock: the host's. The warm-up sets its own to simulated time, and so runs the very same code. */
final class LoopClock {
    private final HostClock host = new HostClock();
    private long aheadNanos;

    long nowNanos() {
        return host.nowNanos() + aheadNanos;
    }

    void set(long nanos) {
        aheadNanos = nanos - host.nowNanos();
    }
}

package dfc.gateway.engine.timing;

import dfc.gateway.engine.status.ClaimBasis;

/** What a mode tells the status, beside its state and shift. A figure that the mode does not know stays NaN. */
final class Readings {
    ClaimBasis basis = ClaimBasis.NONE;
    double driftPpm;
    double latencyNanos;

    /** Whether that latency was measured against a host that knows the time. */
    boolean latencyIsAbsolute;

    double blindStepNanos;
    boolean clocksDisagree;
    boolean otherClock;

    void clear() {
        basis = ClaimBasis.ARRIVALS;
        driftPpm = latencyNanos = blindStepNanos = Double.NaN;
        latencyIsAbsolute = clocksDisagree = otherClock = false;
    }
}

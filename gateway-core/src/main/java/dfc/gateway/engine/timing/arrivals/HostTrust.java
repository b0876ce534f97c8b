package dfc.gateway.engine.timing.arrivals;

/** What the user and the kernel say of the host's clock. Each {@link Lan} checks it against its own arrival times. */
public final class HostTrust {
    /** Whether holdovers go by this clock. */
    public boolean wanted;

    public double errorNanos;
    /** Any thread may set this. It stays true for a capture file, where there is no kernel to ask. */
    public volatile boolean kernelSynchronised = true;
}

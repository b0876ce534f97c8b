package dfc.gateway.engine.timing.arrivals;

/** What the user and the kernel say of the host's clock. Each {@link Lan} holds that against its arrivals. */
public final class HostTrust {
    /** Whether holdovers go by this clock. */
    public boolean wanted;

    public double errorNanos;
    /** Any thread may set this. A recording has only the user's word. */
    public volatile boolean kernelSynchronised = true;
}

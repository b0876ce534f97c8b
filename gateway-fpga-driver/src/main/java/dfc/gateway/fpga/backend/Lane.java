package dfc.gateway.fpga.backend;

/** A run of adjacent channels of one stream that share a delay. */
public interface Lane extends AutoCloseable {
    /**
     * Asks for the values at {@code index + fraction}, one sample later, and so on, {@code count} in all. Sample s of
     * channel c goes to {@code results[offset + s * history.channels() + c]}, by the time that {@link
     * Backend#completed()} counts this submit. The history may be overwritten as soon as this returns.
     */
    void submit(long index, int fraction, int count, long[] results, int offset);

    /** Whether the lane has a place on a device: false beyond its capacity or the link's bandwidth. Any thread. */
    boolean accelerated();

    /** Gives the lane's place up. Submits already made still complete. */
    @Override
    void close();
}

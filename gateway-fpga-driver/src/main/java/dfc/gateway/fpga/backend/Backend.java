package dfc.gateway.fpga.backend;

import dfc.gateway.fpga.datapath.History;
import dfc.gateway.fpga.datapath.Profile;
import dfc.gateway.fpga.link.CounterReading;

/**
 * Runs the datapath. Every backend gives the same bits.
 *
 * <p>One thread, the frame thread, uses a backend and its lanes; only {@link #status()} and {@link Lane#accelerated()}
 * are for others too. Apart from {@link #open}, nothing allocates, locks or logs, and live nothing blocks.
 */
public interface Backend extends AutoCloseable {
    /** What {@link #dataReadyNanos()} gives when there is no instant to trust. */
    long NO_EDGE = CounterReading.NO_EDGE;

    /** Opens a lane for adjacent channels that share a delay, at {@code rate} samples a second. */
    Lane open(History history, int firstChannel, int channelCount, Profile profile, int rate);

    /** How many submits all lanes have made. */
    long submitted();

    /** Polls, and tells how many submits are complete, in order, with their results in place. */
    long completed();

    /** Completes every submit now: live by software, and in waiting mode by waiting for the device. */
    void drain();

    /** Whether a submit is always complete when it returns. */
    boolean synchronous();

    /**
     * The instant of the latest DRDY edge, in nanoseconds after the 1PPS edge before it, from the device's delay
     * counter. {@link #NO_EDGE} with no counter, no edge, Data Lost set or Sync Status clear.
     */
    long dataReadyNanos();

    BackendStatus status();

    @Override
    void close();
}

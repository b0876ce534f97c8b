package dfc.gateway.fpga.backend;

import dfc.gateway.fpga.backend.BackendOptions.Load;
import dfc.gateway.fpga.link.Address;
import dfc.gateway.fpga.link.Protocol;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** Shares out the device's channels and the link's bandwidth, first come, first served. */
final class Capacity {
    static final int NO_PLACE = -1;

    /** The rest is for escaped bytes, heartbeats and windows sent again. */
    private static final int USABLE_PERCENT = 95;

    private final Address address;
    private final int deviceChannels;
    private final long usableBaud;
    private final BitSet taken = new BitSet();
    private long usedBaud;
    private int lanesWithoutPlace;
    private volatile String shortage = "";

    /** A job on a file goes at the link's pace, so only a live link has a limit. */
    Capacity(Address address, int deviceChannels, boolean live) {
        this.address = address;
        this.deviceChannels = deviceChannels;
        this.usableBaud = live ? (long) address.baud() * USABLE_PERCENT / 100 : Long.MAX_VALUE;
    }

    /** Refuses a link that cannot carry those of the streams that the device has channels for. */
    void requireBandwidthFor(List<Load> streams) throws IOException {
        StringJoiner terms = new StringJoiner(" + ");
        int channels = 0;
        long needed = 0;
        for (Load stream : streams) {
            if (stream.channels() <= Math.min(Protocol.MAX_CHANNELS, deviceChannels - channels)) {
                channels += stream.channels();
                needed += baud(stream);
                terms.add(stream.rate() + " Hz x " + Protocol.bytesPerSample(stream.channels()) + " bytes");
            }
        }
        if (needed > usableBaud) {
            throw new IOException("the link is too slow: the streams need " + terms + " = " + speed(needed)
                    + " each way, and " + limit() + "; use " + (address.serial() ? "a higher baud rate, " : "")
                    + "fewer streams or the software backend");
        }
    }

    /** Gives the first of the lane's channels on the device, or {@link #NO_PLACE}. */
    int take(Load lane) {
        int first = freeRun(lane.channels());
        if (first != NO_PLACE && usedBaud + baud(lane) <= usableBaud) {
            taken.set(first, first + lane.channels());
            usedBaud += baud(lane);
            return first;
        }
        lanesWithoutPlace++;
        shortage = "some streams run in software: "
                + (first == NO_PLACE
                        ? "the device has no room for " + lane.channels() + " more channels, with "
                                + taken.cardinality() + " of " + deviceChannels + " in use and at most "
                                + Protocol.MAX_CHANNELS + " to a stream"
                        : "the link would need " + speed(usedBaud + baud(lane)) + ", and " + limit());
        return NO_PLACE;
    }

    /** Undoes a {@link #take}, whatever it gave. */
    void release(Load lane, int first) {
        if (first != NO_PLACE) {
            taken.clear(first, first + lane.channels());
            usedBaud -= baud(lane);
        } else if (--lanesWithoutPlace == 0) {
            shortage = "";
        }
    }

    /** Why some lanes have no place, or empty. Any thread. */
    String shortage() {
        return shortage;
    }

    private int freeRun(int channels) {
        for (int first = 0; channels <= Protocol.MAX_CHANNELS && first + channels <= deviceChannels; first++) {
            int next = taken.nextSetBit(first);
            if (next < 0 || next >= first + channels) {
                return first;
            }
        }
        return NO_PLACE;
    }

    /** At worst each sample is a request of its own. */
    private static long baud(Load load) {
        return (long) load.rate() * Protocol.bytesPerSample(load.channels()) * Address.BITS_PER_BYTE;
    }

    private String limit() {
        return USABLE_PERCENT + " % of " + speed(address.baud()) + " is " + speed(usableBaud);
    }

    private String speed(long baud) {
        return address.serial()
                ? String.format(Locale.ROOT, "%.2f Mbaud", baud / 1e6)
                : String.format(Locale.ROOT, "%.2f MB/s", baud / 1e6 / Address.BITS_PER_BYTE);
    }
}

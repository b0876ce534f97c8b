package dfc.gateway.sv.capture;

import io.netty.buffer.ByteBuf;
import java.io.IOException;

/** The records of one file format. */
interface Records {
    long SECOND_NANOS = 1_000_000_000;
    /** Classic pcap has 32 bits for the seconds, and we hold pcapng to the same. */
    long LAST_SECOND = 0xFFFF_FFFFL;

    /** Reads one record, and tells the listener if it holds a frame. */
    void next(Listener listener) throws IOException;

    /** Takes a frame as it stands in the file. */
    @FunctionalInterface
    interface Listener {
        void frame(ByteBuf frame, long stampNanos, int linkType, long originalBytes);
    }
}

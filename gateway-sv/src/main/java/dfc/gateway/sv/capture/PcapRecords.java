package dfc.gateway.sv.capture;

import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.nio.ByteOrder;

/** Classic pcap, in either byte order, with microseconds or nanoseconds. */
final class PcapRecords implements Records {
    static final int MAGIC_NANOS = 0xA1B23C4D;
    private static final int RECORD_HEADER_BYTES = 16;

    private static final int MAGIC_MICROS = 0xA1B2C3D4;
    private static final int FILE_HEADER_BYTES = 24;
    private static final int LINK_TYPE_AT = 20;
    /** The bits above say whether frames keep their check sequence, which the decoder ignores anyway. */
    private static final int LINK_TYPE_MASK = 0xFFFF;

    private static final int FRACTION_AT = 4;
    private static final int CAPTURED_AT = 8;
    private static final int ORIGINAL_AT = 12;

    private final Window window;
    private final long tickNanos;
    private final int linkType;

    PcapRecords(Window window) throws IOException {
        this.window = window;
        window.require(FILE_HEADER_BYTES);
        if (!isMagic(window.i32(0))) {
            window.order(ByteOrder.LITTLE_ENDIAN);
        }
        tickNanos = window.i32(0) == MAGIC_NANOS ? 1 : 1000;
        linkType = window.i32(LINK_TYPE_AT) & LINK_TYPE_MASK;
        window.skip(FILE_HEADER_BYTES);
    }

    static boolean beginsWith(int firstWord) {
        return isMagic(firstWord) || isMagic(Integer.reverseBytes(firstWord));
    }

    private static boolean isMagic(int word) {
        return word == MAGIC_MICROS || word == MAGIC_NANOS;
    }

    @Override
    public void next(Listener listener) throws IOException {
        window.require(RECORD_HEADER_BYTES);
        long captured = window.u32(CAPTURED_AT);
        window.require(RECORD_HEADER_BYTES + captured);
        long stampNanos = window.u32(0) * SECOND_NANOS + window.u32(FRACTION_AT) * tickNanos;
        long original = window.u32(ORIGINAL_AT);
        ByteBuf frame = window.frame(RECORD_HEADER_BYTES, (int) captured);
        window.skip(RECORD_HEADER_BYTES + captured);
        listener.frame(frame, stampNanos, linkType, original);
    }
}

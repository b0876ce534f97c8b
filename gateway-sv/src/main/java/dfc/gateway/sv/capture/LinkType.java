package dfc.gateway.sv.capture;

import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.codec.RecommendedRange;
import io.netty.buffer.ByteBuf;

/** The link layers that can hold SV, by their numbers in capture files. */
final class LinkType {
    static final int ETHERNET = 1;
    /** What {@code tcpdump -i any} writes. It keeps the source address, and not the destination. */
    static final int COOKED = 113;

    static final int COOKED_V2 = 276;

    static final long COOKED_DESTINATION = RecommendedRange.SV.firstAddress();

    private static final int COOKED_BYTES = 16;
    private static final int COOKED_SOURCE_AT = 6;
    private static final int COOKED_TYPE_AT = 14;
    private static final int COOKED_V2_BYTES = 20;
    private static final int COOKED_V2_SOURCE_AT = 12;

    private LinkType() {}

    /** Writes an Ethernet header over the end of a cooked one. A frame too short to have one becomes empty. */
    static void uncook(ByteBuf frame, int linkType) {
        boolean first = linkType == COOKED;
        int headerBytes = first ? COOKED_BYTES : COOKED_V2_BYTES;
        int start = frame.readerIndex();
        if (frame.readableBytes() < headerBytes) {
            frame.writerIndex(start);
            return;
        }
        long source = frame.getLong(start + (first ? COOKED_SOURCE_AT : COOKED_V2_SOURCE_AT)) >>> Short.SIZE;
        int type = frame.getUnsignedShort(first ? start + COOKED_TYPE_AT : start);
        int at = start + headerBytes - Ethernet.HEADER_BYTES;
        frame.setLong(at, COOKED_DESTINATION << Short.SIZE);
        frame.setLong(at + Ethernet.ADDRESS_BYTES, source << Short.SIZE | type);
        frame.readerIndex(at);
    }
}

package dfc.gateway.engine.publishing;

import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;

/**
 * Tells the other half of a pair how many preferred sources a composed stream passes over. Its samples do not show that, and a
 * relay must not get those of a main and of a spare unit by turns. It travels as a {@link HandoverFrame} does.
 */
final class ChoiceFrame {
    private static final int MARK = HandoverFrame.MARK + 2;
    private static final int BODY_BYTES = 17;

    /** Up to the shortest frame of Ethernet. */
    private static final int PADDING_BYTES = 31;

    long pairAddress;
    boolean lanB;
    int passedOver;

    /** {@code copy} is a frame of the stream. */
    ByteBuf write(ByteBuf out, SvFrame copy, long source) {
        HandoverFrame.head(out, copy, source)
                .writeInt(MARK)
                .writeBoolean(lanB)
                .writeLong(pairAddress)
                .writeShort(passedOver);
        return out.writeZero(PADDING_BYTES);
    }

    /** Tells whether the frame is one. */
    boolean read(ByteBuf frame) {
        if (frame.readableBytes() < Ethernet.TYPE_AT + Ethernet.VLAN_TAG_BYTES + BODY_BYTES) {
            return false;
        }
        int start = frame.readerIndex();
        boolean ours =
                HandoverFrame.skipHead(frame).readUnsignedShort() == HandoverFrame.TYPE && frame.readInt() == MARK;
        if (ours) {
            lanB = frame.readBoolean();
            pairAddress = frame.readLong();
            passedOver = frame.readUnsignedShort();
        }
        frame.readerIndex(start);
        return ours;
    }
}

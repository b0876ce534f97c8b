package dfc.gateway.engine.publishing;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.timing.Handover;
import dfc.gateway.engine.timing.common.Adoption;
import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.codec.Prp;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;

/** A {@link Handover} on the wire. It has its stream's destination and VLAN, and so gets wherever the copy does. */
final class HandoverFrame {
    /** IEEE 802's Local Experimental EtherType 1. */
    static final int TYPE = 0x88B5;

    /** "DFC" and the format's version. Halves of different releases must understand each other. */
    static final int MARK = 0x44_46_43_01;

    /** That of a member of the common clock, which has more fields. A half that does not know them must not take it for the other kind. */
    private static final int MEMBER_MARK = MARK + 1;

    private static final int BODY_BYTES = 67;
    private static final int MEMBER_BYTES = 9;
    private static final double LARGEST_NANOS = 1e15;
    private static final double FASTEST_NANOS_PER_SECOND = 1e6;

    final Handover handover = new Handover();

    // Whose holdover it is, and which half tells of it.
    long pairAddress;
    long unitAddress;
    boolean lanB;

    /** Writes all up to the EtherType, and that. */
    static ByteBuf head(ByteBuf out, SvFrame copy, long source) {
        out.clear().writeShort((int) (copy.destination() >>> Integer.SIZE)).writeInt((int) copy.destination());
        Prp.setSource(out.writeZero(Ethernet.ADDRESS_BYTES), source);
        if (copy.vlanTci() >= 0) {
            out.writeShort(Ethernet.TYPE_VLAN).writeShort(copy.vlanTci());
        }
        return out.writeShort(TYPE);
    }

    /** Moves on to the EtherType. */
    static ByteBuf skipHead(ByteBuf frame) {
        boolean tagged = frame.getUnsignedShort(frame.readerIndex() + Ethernet.TYPE_AT) == Ethernet.TYPE_VLAN;
        return frame.skipBytes(Ethernet.TYPE_AT + (tagged ? Ethernet.VLAN_TAG_BYTES : 0));
    }

    /** {@code copy} is a frame of the stream. */
    ByteBuf write(ByteBuf out, SvFrame copy, long source) {
        Adoption.Word common = handover.common;
        head(out, copy, source)
                .writeInt(handover.member ? MEMBER_MARK : MARK)
                .writeBoolean(lanB)
                .writeLong(pairAddress)
                .writeLong(unitAddress)
                .writeShort(handover.smpCnt)
                .writeByte(handover.clock.smpSynch)
                .writeByte(handover.clock.timeQuality)
                .writeLong(handover.clock.gmIdentity)
                .writeDouble(handover.lateNanos)
                .writeDouble(handover.driftNanosPerSecond)
                .writeDouble(handover.sigmaNanos)
                .writeDouble(handover.boundNanos);
        return handover.member ? out.writeBoolean(common.keeper).writeDouble(common.keepersLateNanos) : out;
    }

    /** Tells whether the frame is one, and a sound one. */
    boolean read(ByteBuf frame) {
        int start = frame.readerIndex();
        if (frame.readableBytes() < Ethernet.TYPE_AT + BODY_BYTES) {
            return false;
        }
        int bytes = skipHead(frame).readableBytes();
        int mark = bytes >= BODY_BYTES && frame.readUnsignedShort() == TYPE ? frame.readInt() : 0;
        handover.member = mark == MEMBER_MARK && bytes >= BODY_BYTES + MEMBER_BYTES;
        boolean ours = mark == MARK || handover.member;
        if (ours) {
            lanB = frame.readBoolean();
            pairAddress = frame.readLong();
            unitAddress = frame.readLong();
            handover.smpCnt = frame.readUnsignedShort();
            handover.clock.smpSynch = frame.readUnsignedByte();
            handover.clock.timeQuality = frame.readUnsignedByte();
            handover.clock.gmIdentity = frame.readLong();
            handover.lateNanos = frame.readDouble();
            handover.driftNanosPerSecond = frame.readDouble();
            handover.sigmaNanos = frame.readDouble();
            handover.boundNanos = frame.readDouble();
            handover.common.keeper = handover.member && frame.readBoolean();
            handover.common.keepersLateNanos = handover.member ? frame.readDouble() : 0;
            handover.common.fromLanA = !lanB;
        }
        frame.readerIndex(start);
        return ours
                && handover.clock.smpSynch != 0
                && Math.abs(handover.common.keepersLateNanos) < LARGEST_NANOS
                && Math.abs(handover.lateNanos) < LARGEST_NANOS
                && Math.abs(handover.driftNanosPerSecond) < FASTEST_NANOS_PER_SECOND
                && Math.min(handover.sigmaNanos, handover.boundNanos) >= 0
                && handover.sigmaNanos + handover.boundNanos <= Limits.CLAIM_NANOS;
    }
}

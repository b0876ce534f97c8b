package dfc.gateway.engine.publishing;

import dfc.gateway.engine.settings.Limits;
import dfc.gateway.engine.timing.Handover;
import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.codec.Prp;
import dfc.gateway.sv.codec.SvFrame;
import io.netty.buffer.ByteBuf;

/** A {@link Handover} on the wire. It has its stream's destination and VLAN, and so gets wherever the copy does. */
final class HandoverFrame {
    /** IEEE 802's Local Experimental EtherType 1. */
    private static final int TYPE = 0x88B5;

    /** "DFC" and the format's version. Halves of different releases must understand each other. */
    private static final int MARK = 0x44_46_43_01;

    private static final int BODY_BYTES = 67;
    private static final double LARGEST_NANOS = 1e15;
    private static final double FASTEST_NANOS_PER_SECOND = 1e6;

    final Handover handover = new Handover();

    // Whose holdover it is, and which half tells of it.
    long pairAddress;
    long unitAddress;
    boolean lanB;

    /** {@code copy} is a frame of the stream. */
    ByteBuf write(ByteBuf out, SvFrame copy, long source) {
        out.clear().writeShort((int) (copy.destination() >>> Integer.SIZE)).writeInt((int) copy.destination());
        Prp.setSource(out.writeZero(Ethernet.ADDRESS_BYTES), source);
        if (copy.vlanTci() >= 0) {
            out.writeShort(Ethernet.TYPE_VLAN).writeShort(copy.vlanTci());
        }
        return out.writeShort(TYPE)
                .writeInt(MARK)
                .writeBoolean(lanB)
                .writeLong(pairAddress)
                .writeLong(unitAddress)
                .writeShort(handover.smpCnt)
                .writeByte(handover.smpSynch)
                .writeByte(handover.timeQuality)
                .writeLong(handover.gmIdentity)
                .writeDouble(handover.lateNanos)
                .writeDouble(handover.driftNanosPerSecond)
                .writeDouble(handover.sigmaNanos)
                .writeDouble(handover.boundNanos);
    }

    /** Tells whether the frame is one, and a sound one. */
    boolean read(ByteBuf frame) {
        int start = frame.readerIndex();
        if (frame.readableBytes() < Ethernet.TYPE_AT + BODY_BYTES) {
            return false;
        }
        boolean tagged = frame.getUnsignedShort(start + Ethernet.TYPE_AT) == Ethernet.TYPE_VLAN;
        frame.skipBytes(Ethernet.TYPE_AT + (tagged ? Ethernet.VLAN_TAG_BYTES : 0));
        boolean ours =
                frame.readableBytes() >= BODY_BYTES && frame.readUnsignedShort() == TYPE && frame.readInt() == MARK;
        if (ours) {
            lanB = frame.readBoolean();
            pairAddress = frame.readLong();
            unitAddress = frame.readLong();
            handover.smpCnt = frame.readUnsignedShort();
            handover.smpSynch = frame.readUnsignedByte();
            handover.timeQuality = frame.readUnsignedByte();
            handover.gmIdentity = frame.readLong();
            handover.lateNanos = frame.readDouble();
            handover.driftNanosPerSecond = frame.readDouble();
            handover.sigmaNanos = frame.readDouble();
            handover.boundNanos = frame.readDouble();
        }
        frame.readerIndex(start);
        return ours
                && handover.smpSynch != 0
                && Math.abs(handover.lateNanos) < LARGEST_NANOS
                && Math.abs(handover.driftNanosPerSecond) < FASTEST_NANOS_PER_SECOND
                && Math.min(handover.sigmaNanos, handover.boundNanos) >= 0
                && handover.sigmaNanos + handover.boundNanos <= Limits.CLAIM_NANOS;
    }
}

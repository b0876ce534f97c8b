package dfc.gateway.sv.codec;

import dfc.gateway.sv.FrameBuffers;
import io.netty.buffer.ByteBuf;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;

/**
 * Builds SV frames from scratch, for the simulator and for tests. Left alone it makes a 9-2LE frame: tagged, one ASDU, eight
 * channels of good zeros, globally synchronised. It allocates, so encode once, wrap the result in an {@link SvFrame}, and change
 * each sample through the setters of {@link Asdu}.
 */
public final class SvEncoder {
    private static final int GLOBAL_SYNCH = 2;
    private static final int PRP_LAN_A = 0xA;
    private static final int PRP_LAN_B = 0xB;
    /** In an HSR tag and a PRP trailer alike, the lane stands above twelve bits of size. */
    private static final int LANE_SHIFT = 12;

    private enum Redundancy {
        NONE,
        PRP,
        HSR
    }

    /** The contents of the ASDU's fields but smpCnt, in the order of their tags. */
    private final Map<Integer, byte[]> fields = new TreeMap<>();

    private long destination = RecommendedRange.SV.firstAddress();
    private long source = 0x02_00_00_00_00_01L;
    private int vlanTci = Ethernet.vlanTci(4, 0);
    private int appId = RecommendedRange.SV.firstAppId();
    private boolean simulated;
    private int asdus = 1;
    private int smpCnt;
    private int smpCntBytes = Asdu.SMP_CNT_BYTES;
    private boolean longLengths;
    private Redundancy redundancy = Redundancy.NONE;
    private boolean secondLane;
    private int sequence;

    public SvEncoder(String svId) {
        text(Tags.SV_ID, svId).confRev(1).smpSynch(GLOBAL_SYNCH).channels(8);
    }

    public SvEncoder destination(long address) {
        destination = address;
        return this;
    }

    public SvEncoder source(long address) {
        source = address;
        return this;
    }

    /** -1 for no tag. */
    public SvEncoder vlanTci(int tci) {
        vlanTci = tci;
        return this;
    }

    public SvEncoder appId(int value) {
        appId = value;
        return this;
    }

    public SvEncoder simulated(boolean value) {
        simulated = value;
        return this;
    }

    public SvEncoder asdus(int count) {
        asdus = count;
        return this;
    }

    public SvEncoder channels(int count) {
        return data(new byte[count * Asdu.PAIR_BYTES]);
    }

    /** The data of every ASDU, which need not be pairs of INT32 and quality. */
    public SvEncoder data(byte[] content) {
        return field(Tags.DATA, content);
    }

    public SvEncoder datSet(String name) {
        return text(Tags.DAT_SET, name);
    }

    /** Of the first ASDU; the others count on from it. */
    public SvEncoder smpCnt(int first) {
        smpCnt = first;
        return this;
    }

    /** The size of smpCnt, to imitate a unit that does not use two bytes; 0 leaves the field out. */
    public SvEncoder smpCntBytes(int size) {
        smpCntBytes = size;
        return this;
    }

    public SvEncoder confRev(long value) {
        return number(Tags.CONF_REV, Integer.BYTES, value);
    }

    /** See {@link UtcTime}. */
    public SvEncoder refrTm(long utcTime) {
        return number(Tags.REFR_TM, Long.BYTES, utcTime);
    }

    public SvEncoder smpSynch(int value) {
        return number(Tags.SMP_SYNCH, 1, value);
    }

    public SvEncoder smpRate(int value) {
        return number(Tags.SMP_RATE, Short.BYTES, value);
    }

    public SvEncoder smpMod(int value) {
        return number(Tags.SMP_MOD, Short.BYTES, value);
    }

    public SvEncoder gmIdentity(long value) {
        return number(Tags.GM_IDENTITY, Long.BYTES, value);
    }

    /** Any ASDU field but smpCnt by its BER tag, known or not. */
    public SvEncoder field(int tag, byte[] content) {
        fields.put(tag, content.clone());
        return this;
    }

    /** Leaves out the ASDU field with this BER tag. */
    public SvEncoder without(int tag) {
        fields.remove(tag);
        return this;
    }

    /** Writes every length in the long form, even where the short one would do. */
    public SvEncoder longLengths(boolean value) {
        longLengths = value;
        return this;
    }

    /** Adds a PRP trailer. */
    public SvEncoder prp(int sequenceNumber, boolean lanB) {
        return redundancy(Redundancy.PRP, sequenceNumber, lanB);
    }

    /** Adds an HSR tag. */
    public SvEncoder hsr(int sequenceNumber, boolean portB) {
        return redundancy(Redundancy.HSR, sequenceNumber, portB);
    }

    /** A new buffer that holds the frame. */
    public ByteBuf encode() {
        BerBuilder frame = builder().link(destination, source, vlanTci);
        byte[] payload =
                builder().payload(Ethernet.TYPE_SV, appId, simulated, pdu()).toBytes();
        int padding = Math.max(0, Ethernet.MIN_FRAME_BYTES - frame.size() - payload.length);
        // Both protocols count what follows the first EtherType, their own six bytes included.
        int lsduBytes = (payload.length + padding - Short.BYTES + Ethernet.HSR_TAG_BYTES) % (1 << LANE_SHIFT);
        if (redundancy == Redundancy.HSR) {
            frame.raw(Short.BYTES, Ethernet.TYPE_HSR)
                    .raw(Short.BYTES, (secondLane ? 1 : 0) << LANE_SHIFT | lsduBytes)
                    .raw(Short.BYTES, sequence);
        }
        frame.raw(payload).raw(new byte[padding]);
        if (redundancy == Redundancy.PRP) {
            frame.raw(Short.BYTES, sequence)
                    .raw(Short.BYTES, (secondLane ? PRP_LAN_B : PRP_LAN_A) << LANE_SHIFT | lsduBytes)
                    .raw(Short.BYTES, Ethernet.PRP_SUFFIX);
        }
        return FrameBuffers.copyOf(frame.toBytes());
    }

    private byte[] pdu() {
        BerBuilder all = builder();
        for (int i = 0; i < asdus; i++) {
            Map<Integer, byte[]> numbered = new TreeMap<>(fields);
            if (smpCntBytes > 0) {
                numbered.put(
                        Tags.SMP_CNT,
                        builder().raw(smpCntBytes, (long) smpCnt + i).toBytes());
            }
            BerBuilder asdu = builder();
            numbered.forEach(asdu::element);
            all.element(Tags.ASDU, asdu.toBytes());
        }
        BerBuilder content = builder().number(Tags.NO_ASDU, 1, asdus).element(Tags.ASDU_SEQUENCE, all.toBytes());
        return builder().element(Tags.SAV_PDU, content.toBytes()).toBytes();
    }

    private SvEncoder redundancy(Redundancy protocol, int sequenceNumber, boolean second) {
        redundancy = protocol;
        sequence = sequenceNumber;
        secondLane = second;
        return this;
    }

    private SvEncoder text(int tag, String value) {
        return field(tag, value.getBytes(StandardCharsets.ISO_8859_1));
    }

    private SvEncoder number(int tag, int size, long value) {
        return field(tag, builder().raw(size, value).toBytes());
    }

    private BerBuilder builder() {
        return new BerBuilder(longLengths);
    }
}

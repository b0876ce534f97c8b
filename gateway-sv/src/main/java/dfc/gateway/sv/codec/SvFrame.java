package dfc.gateway.sv.codec;

import dfc.gateway.sv.FrameBuffers;
import io.netty.buffer.ByteBuf;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A reusable view on one SV frame. Its accessors hold after {@link #wrap} has said OK, for as long as the buffer keeps the
 * frame. Once it has seen a frame with as many ASDUs, it allocates nothing, except where a method returns text or an array.
 */
public final class SvFrame {
    public static final int MAX_ASDUS = 32;
    public static final int MAX_SVID_BYTES = 129;

    /** APPID, Length and two reserved words. Length counts from APPID. */
    static final int HEADER_BYTES = 8;

    static final int LENGTH_AT = 2;
    static final int RESERVED_AT = 4;
    static final int SIMULATED = 0x8000;

    /** Of both reserved words: the bits that are left to IEC 62351-6, and are 0 without it. */
    private static final long SECURITY_BITS = 0x0FFF_FFFF;

    private static final int NONE = -1;
    private static final int MAX_VLAN_TAGS = 2;

    /** The same as {@code asdus[0]}. Most frames have only one ASDU, and the field saves them a load from the array. */
    private final Asdu firstAsdu = new Asdu();

    private Asdu[] asdus = {firstAsdu};
    private int asduCount;
    private int streamCount;
    private boolean settable;
    private boolean prpTrailer;
    private boolean lanB;

    // Positions in the array, in the order of the wire.
    private byte[] bytes = {};
    private int start;
    private int vlanTciAt;
    private int hsrTagAt;
    private int headerAt;
    private int end;
    private int limit;

    private @Nullable FixedBytes fixed;

    /** Decodes the frame between the indices of a buffer from {@link FrameBuffers}. No content makes it throw. */
    public Verdict wrap(ByteBuf frame) {
        int offset = frame.arrayOffset();
        return parse(
                frame.array(),
                offset + frame.readerIndex(),
                offset + frame.writerIndex(),
                FrameBuffers.MAX_FRAME_BYTES);
    }

    /** Prepares {@link #wrapAgain} for frames like the one that it wraps. Allocates only for a larger frame than before. */
    public void remember() {
        fixed = fixed == null ? new FixedBytes() : fixed;
        fixed.clear(streamCount == 1 && settable ? limit - start : NONE);
        int from = start;
        for (int i = 0; streamCount == 1 && i < asduCount; i++) {
            from = asdus[i].noteFixed(fixed, start, from);
        }
        fixed.add(bytes, start, from, streamCount == 1 ? end : from);
    }

    /**
     * Wraps a frame without decoding it, if it is like the remembered one in all but smpCnt, refrTm, the data and the trailer.
     * Otherwise it changes nothing, and says false. A call of {@link #wrap} forgets the remembered frame.
     */
    public boolean wrapAgain(ByteBuf frame) {
        byte[] array = frame.array();
        int from = frame.arrayOffset() + frame.readerIndex();
        if (fixed == null || !fixed.match(array, from, frame.readableBytes())) {
            return false;
        }
        if (array != bytes || from != start) {
            takeOver(this, array, from - start);
        }
        readTrailer();
        return true;
    }

    /** A MAC address in the low 48 bits. */
    public long destination() {
        return BigEndian.get64(bytes, start) >>> Short.SIZE;
    }

    public long source() {
        return BigEndian.get64(bytes, start + Ethernet.ADDRESS_BYTES) >>> Short.SIZE;
    }

    /** The control word of the VLAN tag, the inner one if there are two; -1 if there is none. See {@link Ethernet}. */
    public int vlanTci() {
        return vlanTciAt == NONE ? -1 : BigEndian.get16(bytes, vlanTciAt);
    }

    public boolean hasHsrTag() {
        return hsrTagAt != NONE;
    }

    public boolean hasPrpTrailer() {
        return prpTrailer;
    }

    /** Whether it has a PRP trailer, and that names LAN B. */
    public boolean cameOverLanB() {
        return prpTrailer && lanB;
    }

    public int appId() {
        return BigEndian.get16(bytes, headerAt);
    }

    public boolean simulated() {
        return (BigEndian.get16(bytes, headerAt + RESERVED_AT) & SIMULATED) != 0;
    }

    /** Whether the header's reserved words are in use, as they are when a frame is signed under IEC 62351-6. */
    public boolean markedSecure() {
        return (BigEndian.get64(bytes, headerAt) & SECURITY_BITS) != 0;
    }

    public int asduCount() {
        return asduCount;
    }

    /**
     * How many svIDs a legal frame holds: 1 after OK, and 0 after any fault. A frame with several is legal too, and can be
     * read and copied, though {@link #wrap} says MIXED_ASDUS so that nobody takes it for one stream's.
     */
    public int streamCount() {
        return streamCount;
    }

    /** Makes {@code view} show only the ASDUs of one svID, for reading, and returns it. They count in the frame's order. */
    public SvFrame selectStream(int stream, SvFrame view) {
        Objects.checkIndex(stream, streamCount);
        int first = -1;
        for (int found = -1; found < stream; found += firstOfStream(first) == first ? 1 : 0) {
            first++;
        }
        view.takeOver(this, bytes, 0);
        view.forget();
        view.streamCount = 1;
        view.asduCount = 0;
        for (int i = first; i < asduCount; i++) {
            if (asdus[i].hasSvIdOf(asdus[first])) {
                view.asdus[view.asduCount++].takeOver(asdus[i], bytes, 0);
            }
        }
        return view;
    }

    public Asdu asdu(int index) {
        return Objects.checkIndex(index, asduCount) == 0 ? firstAsdu : asdus[index];
    }

    /** The same as {@code Arrays.hashCode(svIdBytes())}. */
    public int svIdHash() {
        return asdus[0].svIdHash();
    }

    public boolean svIdEquals(byte[] svId) {
        return asdus[0].svIdEquals(svId, 0, svId.length);
    }

    public byte[] svIdBytes() {
        return asdus[0].svIdBytes();
    }

    /** One character a byte. It may hold anything: see {@link WireText}. */
    public String svId() {
        return new String(svIdBytes(), StandardCharsets.ISO_8859_1);
    }

    /**
     * Writes the frame at the start of another buffer, ready to be changed and republished: without HSR tag, PRP trailer or
     * stray padding, and at least 60 bytes long. The rest is copied byte for byte, unless it is relabelled or the setters need
     * room: smpCnt then gets two bytes, and smpSynch one, even if it was absent.
     *
     * @param out grows if it must; its indices are set around the copy
     * @param view another SvFrame, which wraps the copy afterwards
     */
    public void copyTo(ByteBuf out, @Nullable Relabel relabel, SvFrame view) {
        if (relabel == null && settable && hsrTagAt == NONE) {
            int length = end - start;
            byte[] target = prepare(out, length);
            int at = out.arrayOffset();
            System.arraycopy(bytes, start, target, at, length);
            view.takeOver(this, target, at - start);
            view.prpTrailer = false;
            view.limit = at + out.writerIndex();
            view.forget();
        } else {
            Reencoder.write(this, relabel, out);
            int at = out.arrayOffset();
            // A longer svID may take the copy past the limit that holds for input.
            view.parse(out.array(), at, at + out.writerIndex(), Integer.MAX_VALUE);
        }
    }

    /** Makes {@code out} as long as a frame of {@code length} bytes with its padding, and returns its array. */
    static byte[] prepare(ByteBuf out, int length) {
        int padded = Math.max(length, Ethernet.MIN_FRAME_BYTES);
        if (out.capacity() < padded) {
            out.capacity(padded);
        }
        out.setIndex(0, padded);
        byte[] target = out.array();
        if (length < padded) {
            Arrays.fill(target, out.arrayOffset() + length, out.arrayOffset() + padded, (byte) 0);
        }
        return target;
    }

    private void takeOver(SvFrame original, byte[] copy, int shift) {
        bytes = copy;
        start = original.start + shift;
        vlanTciAt = original.vlanTciAt == NONE ? NONE : original.vlanTciAt + shift;
        hsrTagAt = original.hsrTagAt == NONE ? NONE : original.hsrTagAt + shift;
        headerAt = original.headerAt + shift;
        end = original.end + shift;
        limit = original.limit + shift;
        settable = true;
        prpTrailer = original.prpTrailer;
        asduCount = original.asduCount;
        streamCount = original.streamCount;
        for (int i = 0; i < asduCount; i++) {
            slot(i).takeOver(original.asdus[i], copy, shift);
        }
    }

    private void forget() {
        if (fixed != null) {
            fixed.clear(NONE);
        }
    }

    private Asdu slot(int index) {
        if (index == asdus.length) {
            asdus = Arrays.copyOf(asdus, index + 1);
            asdus[index] = new Asdu();
        }
        return asdus[index];
    }

    private Verdict parse(byte[] frame, int from, int to, int maxBytes) {
        forget();
        bytes = frame;
        start = from;
        limit = to;
        asduCount = streamCount = 0;
        if (!findHeader()) {
            return Verdict.NOT_SV;
        }
        if (limit - from > maxBytes) {
            return Verdict.TOO_LARGE;
        }
        int pduAt = headerAt + HEADER_BYTES;
        if (pduAt >= limit) {
            return Verdict.CUT_SHORT;
        }
        if (Ber.tag(frame, pduAt) != Tags.SAV_PDU) {
            return Verdict.BAD_STRUCTURE;
        }
        end = headerAt + BigEndian.get16(frame, headerAt + LENGTH_AT);
        long pdu = Ber.content(frame, pduAt, limit);
        if (pdu == Ber.BROKEN || Ber.end(pdu) != end) {
            return lengthFault(pdu);
        }
        readTrailer();
        return parsePdu(Ber.start(pdu));
    }

    private void readTrailer() {
        prpTrailer = limit - end >= Ethernet.PRP_TRAILER_BYTES
                && BigEndian.get16(bytes, limit - Short.BYTES) == Ethernet.PRP_SUFFIX;
        lanB = prpTrailer && Prp.saysLanB(BigEndian.get16(bytes, limit - Integer.BYTES));
    }

    private Verdict lengthFault(long pdu) {
        if (pdu == Ber.BROKEN) {
            // Where both lengths point past the frame's end, believe them. One alone is a lie.
            return end > limit ? Verdict.CUT_SHORT : Verdict.BAD_LENGTH;
        }
        // A signature follows the savPdu.
        return Ber.end(pdu) < end && end <= limit && markedSecure() ? Verdict.SIGNED : Verdict.BAD_LENGTH;
    }

    /** Steps over VLAN and HSR tags, and says whether SV follows. */
    private boolean findHeader() {
        vlanTciAt = NONE;
        hsrTagAt = NONE;
        int vlanTags = 0;
        for (int at = start + Ethernet.TYPE_AT; at + Short.BYTES <= limit; ) {
            int type = BigEndian.get16(bytes, at);
            if (type == Ethernet.TYPE_SV) {
                headerAt = at + Short.BYTES;
                return true;
            } else if ((type == Ethernet.TYPE_VLAN || type == Ethernet.TYPE_OUTER_VLAN) && vlanTags < MAX_VLAN_TAGS) {
                vlanTags++;
                vlanTciAt = at + Short.BYTES;
                at += Ethernet.VLAN_TAG_BYTES;
            } else if (type == Ethernet.TYPE_HSR && hsrTagAt == NONE) {
                hsrTagAt = at;
                at += Ethernet.HSR_TAG_BYTES;
            } else {
                return false;
            }
        }
        return false;
    }

    private Verdict parsePdu(int from) {
        long declared = NONE;
        long sequence = Ber.BROKEN;
        for (int at = from; at < end; ) {
            long content = Ber.content(bytes, at, end);
            if (content == Ber.BROKEN) {
                return Verdict.BAD_LENGTH;
            }
            int tag = Ber.tag(bytes, at);
            at = Ber.end(content);
            if (tag == Tags.NO_ASDU) {
                int size = at - Ber.start(content);
                if (declared != NONE || size > Integer.BYTES) {
                    return Verdict.BAD_ASDU_COUNT;
                }
                declared = BigEndian.get(bytes, Ber.start(content), size);
            } else if (tag == Tags.ASDU_SEQUENCE) {
                if (sequence != Ber.BROKEN) {
                    return Verdict.BAD_STRUCTURE;
                }
                sequence = content;
            }
        }
        return sequence == Ber.BROKEN
                ? Verdict.BAD_STRUCTURE
                : parseAsdus(Ber.start(sequence), Ber.end(sequence), declared);
    }

    private Verdict parseAsdus(int from, int to, long declared) {
        int count = 0;
        int streams = 0;
        settable = true;
        for (int at = from; at < to; count++) {
            long content = Ber.content(bytes, at, to);
            if (content == Ber.BROKEN) {
                return Verdict.BAD_LENGTH;
            }
            if (Ber.tag(bytes, at) != Tags.ASDU) {
                return Verdict.BAD_STRUCTURE;
            }
            if (count == MAX_ASDUS) {
                return Verdict.TOO_MANY_ASDUS;
            }
            at = Ber.end(content);
            Asdu asdu = slot(count);
            Verdict verdict = asdu.parse(bytes, Ber.start(content), at);
            if (verdict != Verdict.OK) {
                return verdict;
            }
            int first = firstOfStream(count);
            if (asdu.dataLength() != asdus[first].dataLength()) {
                return Verdict.MIXED_ASDUS;
            }
            streams += first == count ? 1 : 0;
            settable &= asdu.settable();
        }
        if (count == 0 || count != declared) {
            return Verdict.BAD_ASDU_COUNT;
        }
        asduCount = count;
        streamCount = streams;
        return streams == 1 ? Verdict.OK : Verdict.MIXED_ASDUS;
    }

    /** The first ASDU that has this one's svID. */
    private int firstOfStream(int asdu) {
        int first = 0;
        while (first < asdu && !asdus[first].hasSvIdOf(asdus[asdu])) {
            first++;
        }
        return first;
    }

    boolean settable() {
        return settable;
    }

    byte[] bytes() {
        return bytes;
    }

    int start() {
        return start;
    }

    int hsrTagAt() {
        return hsrTagAt;
    }

    int headerAt() {
        return headerAt;
    }

    int end() {
        return end;
    }
}

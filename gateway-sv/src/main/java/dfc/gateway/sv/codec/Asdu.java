package dfc.gateway.sv.codec;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One sample of every channel: a view on its frame's bytes, valid for as long as the {@link SvFrame} that gave it. */
public final class Asdu {
    static final int SMP_CNT_BYTES = 2;
    static final int PAIR_BYTES = 8;

    /** Offsets count from {@link #start}, so that they hold in a copy. No content begins there: a header comes first. */
    private static final int ABSENT = 0;
    /** Four bytes, and the zero that BER puts before a high bit. */
    private static final int MAX_NUMBER_BYTES = 5;

    private static final long MAX_8 = 0xFF;
    private static final long MAX_16 = 0xFFFF;
    private static final long MAX_32 = 0xFFFF_FFFFL;

    private byte[] bytes = {};
    private int start;
    private int length;
    private int svIdAt;
    private int svIdLength;
    private int smpCntAt;
    private int smpCntLength;
    private int smpSynchAt;
    private int smpSynchLength;
    private int refrTmAt;
    private int gmIdentityAt;
    private int dataAt;
    private int dataLength;
    private long confRev;
    private int smpRate;
    private int smpMod;

    Asdu() {}

    public int smpCnt() {
        // A longer field has only zeros before its last two bytes.
        int last = start + smpCntAt + smpCntLength - 1;
        return smpCntLength == 1 ? bytes[last] & 0xFF : BigEndian.get16(bytes, last - 1);
    }

    /** 0 if absent. */
    public long confRev() {
        return confRev;
    }

    /** 0 none or absent, 1 local, 2 global, 5 to 254 a named local clock. */
    public int smpSynch() {
        return smpSynchAt == ABSENT ? 0 : bytes[start + smpSynchAt + smpSynchLength - 1] & 0xFF;
    }

    /** -1 if absent. */
    public int smpRate() {
        return smpRate;
    }

    /** -1 if absent, 0 samples per period, 1 samples per second, 2 seconds per sample. */
    public int smpMod() {
        return smpMod;
    }

    public boolean hasRefrTm() {
        return refrTmAt != ABSENT;
    }

    /** The eight bytes as they stand, for {@link UtcTime}; 0 if absent. */
    public long refrTm() {
        return hasRefrTm() ? BigEndian.get64(bytes, start + refrTmAt) : 0;
    }

    public boolean hasGmIdentity() {
        return gmIdentityAt != ABSENT;
    }

    /** 0 if absent. */
    public long gmIdentity() {
        return hasGmIdentity() ? BigEndian.get64(bytes, start + gmIdentityAt) : 0;
    }

    /** In Latin-1, or null if absent. Allocates. */
    public @Nullable String datSet() {
        for (int at = start; at < end(); ) {
            long content = Ber.content(bytes, at, end());
            if (Ber.tag(bytes, at) == Tags.DAT_SET) {
                int from = Ber.start(content);
                return new String(bytes, from, Ber.end(content) - from, StandardCharsets.ISO_8859_1);
            }
            at = Ber.end(content);
        }
        return null;
    }

    public int dataLength() {
        return dataLength;
    }

    /** 0 if the data are not pairs of INT32 and quality. */
    public int channels() {
        return dataLength % PAIR_BYTES == 0 ? dataLength / PAIR_BYTES : 0;
    }

    public int value(int channel) {
        return (int) (pair(channel) >> Integer.SIZE);
    }

    /** See {@link Quality}. */
    public int quality(int channel) {
        return (int) pair(channel);
    }

    /** The value in the high half and the quality in the low. */
    public long pair(int channel) {
        return BigEndian.get64(bytes, pairAt(channel));
    }

    /** Works on any frame that {@link SvFrame#copyTo} wrote, and on any other whose smpCnt has two bytes. */
    public void setSmpCnt(int smpCnt) {
        if (smpCntLength != SMP_CNT_BYTES) {
            throw new IllegalStateException("smpCnt does not have two bytes; change a copy of the frame");
        }
        BigEndian.set16(bytes, start + smpCntAt, smpCnt);
    }

    /** Works on any frame that {@link SvFrame#copyTo} wrote, and on any other whose smpSynch has one byte. */
    public void setSmpSynch(int smpSynch) {
        if (smpSynchLength != 1) {
            throw new IllegalStateException("smpSynch does not have one byte; change a copy of the frame");
        }
        bytes[start + smpSynchAt] = (byte) smpSynch;
    }

    /** Does nothing if the ASDU has no refrTm. */
    public void setRefrTm(long refrTm) {
        if (hasRefrTm()) {
            BigEndian.set64(bytes, start + refrTmAt, refrTm);
        }
    }

    /** Does nothing if the ASDU has no gmIdentity. */
    public void setGmIdentity(long gmIdentity) {
        if (hasGmIdentity()) {
            BigEndian.set64(bytes, start + gmIdentityAt, gmIdentity);
        }
    }

    public void setPair(int channel, int value, int quality) {
        BigEndian.set64(bytes, pairAt(channel), (long) value << Integer.SIZE | Integer.toUnsignedLong(quality));
    }

    private int pairAt(int channel) {
        return start + dataAt + Objects.checkIndex(channel, dataLength / PAIR_BYTES) * PAIR_BYTES;
    }

    /** Reads the fields between {@code from} and {@code to}, in any order. Unknown ones are stepped over. */
    Verdict parse(byte[] frame, int from, int to) {
        bytes = frame;
        start = from;
        length = to - from;
        svIdAt = smpCntAt = smpSynchAt = refrTmAt = gmIdentityAt = dataAt = ABSENT;
        smpSynchLength = 0;
        confRev = 0;
        smpRate = smpMod = -1;
        int seen = 0;
        for (int at = from; at < to; ) {
            long content = Ber.content(frame, at, to);
            if (content == Ber.BROKEN) {
                return Verdict.BAD_LENGTH;
            }
            int tag = Ber.tag(frame, at);
            at = Ber.end(content);
            if (tag >= Tags.SV_ID && tag <= Tags.GM_IDENTITY) {
                // A field that stands twice could mean one thing to us and another to a relay.
                int bit = 1 << (tag - Tags.SV_ID);
                if ((seen & bit) != 0 || !take(tag, Ber.start(content) - from, at - Ber.start(content))) {
                    return faultOf(tag);
                }
                seen |= bit;
            } else if (tag < Tags.SV_ID) {
                // No field has such a tag. Samples read as one when the length of the data is too short.
                return Verdict.BAD_STRUCTURE;
            }
        }
        if (svIdAt == ABSENT) {
            return Verdict.NO_SVID;
        }
        if (smpCntAt == ABSENT) {
            return Verdict.NO_SMPCNT;
        }
        if (dataAt == ABSENT) {
            return Verdict.NO_DATA;
        }
        return svIdLength > SvFrame.MAX_SVID_BYTES ? Verdict.SVID_TOO_LONG : Verdict.OK;
    }

    private Verdict faultOf(int tag) {
        return tag == Tags.SMP_CNT && number(smpCntAt, smpCntLength, MAX_32) > MAX_16
                ? Verdict.SMPCNT_TOO_LARGE
                : Verdict.BAD_FIELD;
    }

    /** Notes one field, and says whether it is sound. */
    private boolean take(int tag, int at, int size) {
        switch (tag) {
            case Tags.SV_ID -> {
                svIdAt = at;
                svIdLength = size;
                return true;
            }
            case Tags.SMP_CNT -> {
                smpCntAt = at;
                smpCntLength = size;
                return size == SMP_CNT_BYTES || number(at, size, MAX_16) >= 0;
            }
            case Tags.CONF_REV -> {
                confRev = number(at, size, MAX_32);
                return confRev >= 0;
            }
            case Tags.REFR_TM -> {
                refrTmAt = at;
                return size == Long.BYTES;
            }
            case Tags.SMP_SYNCH -> {
                smpSynchAt = at;
                smpSynchLength = size;
                return size == 1 || number(at, size, MAX_8) >= 0;
            }
            case Tags.SMP_RATE -> {
                smpRate = (int) number(at, size, Integer.MAX_VALUE);
                return smpRate >= 0;
            }
            case Tags.DATA -> {
                dataAt = at;
                dataLength = size;
                return true;
            }
            case Tags.SMP_MOD -> {
                smpMod = (int) number(at, size, MAX_16);
                return smpMod >= 0;
            }
            case Tags.GM_IDENTITY -> {
                gmIdentityAt = at;
                return size == Long.BYTES;
            }
            default -> {
                return true;
            }
        }
    }

    /** An unsigned field, or -1 if it is empty or too large. */
    private long number(int at, int size, long max) {
        if (size == 0 || size > MAX_NUMBER_BYTES) {
            return -1;
        }
        long value = size == Integer.BYTES
                ? (long) BigEndian.get16(bytes, start + at) << Short.SIZE
                        | BigEndian.get16(bytes, start + at + Short.BYTES)
                : BigEndian.get(bytes, start + at, size);
        return value <= max ? value : -1;
    }

    /** Becomes the view of a byte-for-byte copy of {@code original}, which lies {@code shift} further on in {@code frame}. */
    void takeOver(Asdu original, byte[] frame, int shift) {
        bytes = frame;
        start = original.start + shift;
        length = original.length;
        svIdAt = original.svIdAt;
        svIdLength = original.svIdLength;
        smpCntAt = original.smpCntAt;
        smpCntLength = original.smpCntLength;
        smpSynchAt = original.smpSynchAt;
        smpSynchLength = original.smpSynchLength;
        refrTmAt = original.refrTmAt;
        gmIdentityAt = original.gmIdentityAt;
        dataAt = original.dataAt;
        dataLength = original.dataLength;
        confRev = original.confRev;
        smpRate = original.smpRate;
        smpMod = original.smpMod;
    }

    /** Notes all from {@code from} to the last of its fields that change with each sample, and returns where that ends. */
    int noteFixed(FixedBytes fixed, int frameStart, int from) {
        int next = from;
        for (int at = 1; at < length; at++) {
            int size = at == smpCntAt ? smpCntLength : at == refrTmAt ? Long.BYTES : at == dataAt ? dataLength : 0;
            if (size > 0) {
                fixed.add(bytes, frameStart, next, start + at);
                next = start + at + size;
            }
        }
        return next;
    }

    /** Whether the setters work in place. */
    boolean settable() {
        return smpCntLength == SMP_CNT_BYTES && smpSynchLength == 1;
    }

    boolean hasSmpSynch() {
        return smpSynchAt != ABSENT;
    }

    boolean hasSvIdOf(Asdu other) {
        return svIdEquals(other.bytes, other.start + other.svIdAt, other.svIdLength);
    }

    boolean svIdEquals(byte[] other, int from, int size) {
        return Arrays.equals(bytes, start + svIdAt, start + svIdAt + svIdLength, other, from, from + size);
    }

    int svIdHash() {
        int hash = 1;
        for (int i = 0; i < svIdLength; i++) {
            hash = 31 * hash + bytes[start + svIdAt + i];
        }
        return hash;
    }

    byte[] svIdBytes() {
        return Arrays.copyOfRange(bytes, start + svIdAt, start + svIdAt + svIdLength);
    }

    int start() {
        return start;
    }

    int end() {
        return start + length;
    }
}

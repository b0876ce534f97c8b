package dfc.gateway.sv.codec;

import dfc.gateway.sv.FrameBuffers;
import io.netty.buffer.ByteBuf;
import java.math.BigInteger;
import java.util.List;

/**
 * Builds the GOOSE frames of one control block. Its dataset is single-point statuses, each as stVal and q, or measured values, each as
 * mag.f and q. It allocates, so it is not for the frame path.
 *
 * @param vlanTci -1 for no tag
 */
public record GooseEncoder(
        long destination, int vlanTci, int appId, String gocbRef, String datSet, String goId, long confRev) {
    private static final int GOOSE_PDU = 0x61;
    private static final int GOCB_REF = 0x80;
    private static final int TIME_ALLOWED_TO_LIVE = 0x81;
    private static final int DAT_SET = 0x82;
    private static final int GO_ID = 0x83;
    private static final int TIME = 0x84;
    private static final int ST_NUM = 0x85;
    private static final int SQ_NUM = 0x86;
    private static final int SIMULATION = 0x87;
    private static final int CONF_REV = 0x88;
    private static final int NDS_COM = 0x89;
    private static final int NUM_DAT_SET_ENTRIES = 0x8A;
    private static final int ALL_DATA = 0xAB;

    private static final int BOOLEAN = 0x83;
    private static final int BIT_STRING = 0x84;
    private static final int FLOATING_POINT = 0x87;
    /** A FLOAT32 follows a byte that gives the width of its exponent. */
    private static final long EXPONENT_WIDTH = 8L << Integer.SIZE;

    /** Thirteen bits in two bytes, after a byte that counts the three unused ones. */
    private static final int GOOD = 0x03_0000;

    private static final int INVALID = 0x03_4000;
    private static final int QUALITY_BYTES = 3;

    /** A single-point status with its validity. */
    public enum Point {
        OFF,
        ON,
        /** Sent as false, with an invalid quality. */
        INVALID;

        public static Point of(boolean value) {
            return value ? ON : OFF;
        }
    }

    /**
     * What a subscriber is told until the next change.
     *
     * @param time when it changed; see {@link UtcTime}
     */
    public record State(long stNum, long time, List<Point> points) {}

    public ByteBuf encode(long source, State state, long sqNum, int timeAllowedToLiveMillis) {
        BerBuilder data = new BerBuilder(false);
        for (Point point : state.points()) {
            data.number(BOOLEAN, 1, point == Point.ON ? 1 : 0)
                    .number(BIT_STRING, QUALITY_BYTES, point == Point.INVALID ? INVALID : GOOD);
        }
        return frame(
                source,
                state.stNum(),
                state.time(),
                sqNum,
                timeAllowedToLiveMillis,
                state.points().size(),
                data);
    }

    /** The same for measured values. NaN is sent as zero, with an invalid quality. */
    public ByteBuf encodeMeasured(
            long source, long stNum, long time, List<Float> values, long sqNum, int timeAllowedToLiveMillis) {
        BerBuilder data = new BerBuilder(false);
        for (float value : values) {
            long bits = Float.isNaN(value) ? 0 : Integer.toUnsignedLong(Float.floatToIntBits(value));
            data.number(FLOATING_POINT, 1 + Float.BYTES, EXPONENT_WIDTH | bits)
                    .number(BIT_STRING, QUALITY_BYTES, Float.isNaN(value) ? INVALID : GOOD);
        }
        return frame(source, stNum, time, sqNum, timeAllowedToLiveMillis, values.size(), data);
    }

    private ByteBuf frame(
            long source, long stNum, long time, long sqNum, int timeAllowedToLiveMillis, int objects, BerBuilder data) {
        BerBuilder content = new BerBuilder(false)
                .text(GOCB_REF, gocbRef)
                .element(TIME_ALLOWED_TO_LIVE, integer(timeAllowedToLiveMillis))
                .text(DAT_SET, datSet)
                .text(GO_ID, goId)
                .number(TIME, Long.BYTES, time)
                .element(ST_NUM, integer(stNum))
                .element(SQ_NUM, integer(sqNum))
                .number(SIMULATION, 1, 0)
                .element(CONF_REV, integer(confRev))
                .number(NDS_COM, 1, 0)
                .element(NUM_DAT_SET_ENTRIES, integer(2L * objects))
                .element(ALL_DATA, data.toBytes());
        byte[] pdu = new BerBuilder(false).element(GOOSE_PDU, content.toBytes()).toBytes();
        return FrameBuffers.copyOf(new BerBuilder(false)
                .link(destination, source, vlanTci)
                .payload(Ethernet.TYPE_GOOSE, appId, false, pdu)
                .toBytes());
    }

    /** Unlike SV, GOOSE writes numbers as BER does: signed, in the fewest bytes. */
    private static byte[] integer(long value) {
        return BigInteger.valueOf(value).toByteArray();
    }
}

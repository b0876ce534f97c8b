package dfc.gateway.sv.capture;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** pcapng: any number of sections, each with its own byte order and its own interfaces. Other blocks are stepped over. */
final class PcapngRecords implements Records {
    static final int SECTION = 0x0A0D0D0A;
    static final int INTERFACE = 1;
    static final int PACKET = 6;
    static final int BYTE_ORDER_MAGIC = 0x1A2B3C4D;
    static final int OPTION_RESOLUTION = 9;
    /** Type, length, interface, two halves of the stamp, and two lengths. */
    static final int PACKET_HEADER_BYTES = 28;

    private static final int OLD_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int OPTION_END = 0;
    private static final int OPTION_OFFSET = 14;
    private static final int BINARY_RESOLUTION = 0x80;
    private static final int MAX_INTERFACES = 4096;

    private static final int LENGTH_AT = 4;
    private static final int BODY_AT = 8;
    private static final int EMPTY_BLOCK_BYTES = 12;
    private static final int INTERFACE_OPTIONS_AT = 16;
    private static final int STAMP_HIGH_AT = 12;
    private static final int STAMP_LOW_AT = 16;
    private static final int CAPTURED_AT = 20;
    private static final int ORIGINAL_AT = 24;

    private record Interface(int linkType, long ticksPerSecond, long offsetSeconds) {
        long stampNanos(long ticks) throws Damage {
            long seconds = ticks / ticksPerSecond;
            if (ticks < 0 || seconds + offsetSeconds < 0 || seconds + offsetSeconds > LAST_SECOND) {
                throw new Damage("a time stamp is not between the years 1970 and 2106");
            }
            // A double is exact here down to nanosecond ticks, and finer ones are cut anyway.
            long nanos = (long)
                    ((double) (ticks - seconds * ticksPerSecond) * ((double) SECOND_NANOS / (double) ticksPerSecond));
            return (seconds + offsetSeconds) * SECOND_NANOS + nanos;
        }
    }

    private final Window window;
    private final List<Interface> interfaces = new ArrayList<>();

    PcapngRecords(Window window) {
        this.window = window;
    }

    static int padded(int bytes) {
        return (bytes + Integer.BYTES - 1) & -Integer.BYTES;
    }

    @Override
    public void next(Listener listener) throws IOException {
        window.require(EMPTY_BLOCK_BYTES);
        int type = window.i32(0);
        if (type == SECTION) {
            beginSection();
        }
        long length = window.u32(LENGTH_AT);
        if (length < EMPTY_BLOCK_BYTES || length % Integer.BYTES != 0) {
            throw new Damage("a block claims " + length + " bytes");
        }
        switch (type) {
            case INTERFACE -> addInterface(load(length, INTERFACE_OPTIONS_AT));
            case PACKET, OLD_PACKET -> deliver(type, load(length, PACKET_HEADER_BYTES), listener);
            case SIMPLE_PACKET -> throw new Damage("a frame has no time stamp");
            default -> {}
        }
        window.skip(length);
    }

    private void beginSection() throws Damage {
        window.order(ByteOrder.BIG_ENDIAN);
        if (window.i32(BODY_AT) != BYTE_ORDER_MAGIC) {
            window.order(ByteOrder.LITTLE_ENDIAN);
        }
        if (window.i32(BODY_AT) != BYTE_ORDER_MAGIC) {
            throw new Damage("a section does not state its byte order");
        }
        interfaces.clear();
    }

    /** Makes the whole block readable, and returns where its body ends. */
    private int load(long length, int headerBytes) throws IOException {
        window.require(length);
        int end = (int) length - Integer.BYTES;
        if (end < headerBytes || window.u32(end) != length) {
            throw new Damage("a block does not end where its length says");
        }
        return end;
    }

    private void addInterface(int end) throws Damage {
        if (interfaces.size() == MAX_INTERFACES) {
            throw new Damage("a section has more than " + MAX_INTERFACES + " interfaces");
        }
        long ticksPerSecond = 1_000_000;
        long offsetSeconds = 0;
        for (int at = INTERFACE_OPTIONS_AT; at < end && window.u16(at) != OPTION_END; ) {
            int code = window.u16(at);
            int size = window.u16(at + Short.BYTES);
            int valueAt = at + Integer.BYTES;
            at = valueAt + padded(size);
            if (at > end) {
                throw new Damage("an option runs past its block");
            }
            if (code == OPTION_RESOLUTION && size == 1) {
                ticksPerSecond = ticksPerSecond(window.u8(valueAt));
            } else if (code == OPTION_OFFSET && size == Long.BYTES) {
                offsetSeconds = window.i64(valueAt);
            }
        }
        interfaces.add(new Interface(window.u16(BODY_AT), ticksPerSecond, offsetSeconds));
    }

    private static long ticksPerSecond(int resolution) throws Damage {
        BigInteger base = resolution < BINARY_RESOLUTION ? BigInteger.TEN : BigInteger.TWO;
        BigInteger ticks = base.pow(resolution % BINARY_RESOLUTION);
        if (ticks.bitLength() >= Long.SIZE) {
            throw new Damage("an interface's time stamps are too fine to hold a second");
        }
        return ticks.longValue();
    }

    private void deliver(int type, int end, Listener listener) throws Damage {
        long number = type == PACKET ? window.u32(BODY_AT) : window.u16(BODY_AT);
        if (number >= interfaces.size()) {
            throw new Damage("a frame names interface " + number + ", which the file does not describe");
        }
        long captured = window.u32(CAPTURED_AT);
        if (captured > end - PACKET_HEADER_BYTES) {
            throw new Damage("a frame runs past its block");
        }
        Interface source = interfaces.get((int) number);
        long stampNanos = source.stampNanos(window.u32(STAMP_HIGH_AT) << Integer.SIZE | window.u32(STAMP_LOW_AT));
        listener.frame(
                window.frame(PACKET_HEADER_BYTES, (int) captured),
                stampNanos,
                source.linkType(),
                window.u32(ORIGINAL_AT));
    }
}

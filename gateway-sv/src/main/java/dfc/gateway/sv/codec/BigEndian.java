package dfc.gateway.sv.codec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Words in a frame's array: one bounds check and one load each, where a ByteBuf also checks its reference count. */
final class BigEndian {
    private static final VarHandle CHAR = MethodHandles.byteArrayViewVarHandle(char[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private BigEndian() {}

    static int get16(byte[] bytes, int at) {
        return (char) CHAR.get(bytes, at);
    }

    static long get64(byte[] bytes, int at) {
        return (long) LONG.get(bytes, at);
    }

    static void set16(byte[] bytes, int at, int value) {
        CHAR.set(bytes, at, (char) value);
    }

    static void set64(byte[] bytes, int at, long value) {
        LONG.set(bytes, at, value);
    }

    /** An unsigned number of up to seven bytes. */
    static long get(byte[] bytes, int at, int length) {
        long value = 0;
        for (int i = 0; i < length; i++) {
            value = value << Byte.SIZE | (bytes[at + i] & 0xFF);
        }
        return value;
    }

    /** Writes the low {@code length} bytes of a number, and returns the position after them. */
    static int put(byte[] bytes, int at, int length, long value) {
        for (int i = 0; i < length; i++) {
            bytes[at + i] = (byte) (value >>> (Byte.SIZE * (length - 1 - i)));
        }
        return at + length;
    }
}

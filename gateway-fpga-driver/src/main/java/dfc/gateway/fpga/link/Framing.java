package dfc.gateway.fpga.link;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;

/** Packets of words to SLIP frames with a CRC-32, and back. */
final class Framing {
    static final byte END = (byte) 0xC0;

    /** The CRC and END. */
    static final int OVERHEAD_BYTES = 5;

    static final int INCOMPLETE = 0;
    static final int DAMAGED = -1;

    private static final byte ESC = (byte) 0xDB;
    private static final byte ESC_END = (byte) 0xDC;
    private static final byte ESC_ESC = (byte) 0xDD;

    private final CRC32 crc = new CRC32();
    private final ByteBuffer leaving = plainBuffer();
    private final ByteBuffer arriving = plainBuffer();
    private boolean escaped;

    /** A byte longer than any frame, so that an overlong one is never a whole number of words. */
    private static ByteBuffer plainBuffer() {
        return ByteBuffer.allocate((Protocol.MAX_PACKET_WORDS + 1) * Integer.BYTES + 1)
                .order(ByteOrder.LITTLE_ENDIAN);
    }

    void encode(int[] packet, int words, ByteBuffer line) {
        leaving.clear();
        for (int i = 0; i < words; i++) {
            leaving.putInt(packet[i]);
        }
        leaving.putInt(checksum(leaving, words)).flip();
        while (leaving.hasRemaining()) {
            byte plain = leaving.get();
            if (plain == END || plain == ESC) {
                line.put(ESC).put(plain == END ? ESC_END : ESC_ESC);
            } else {
                line.put(plain);
            }
        }
        line.put(END);
    }

    /** Takes bytes up to the end of a frame. Gives its length in words, {@link #INCOMPLETE} or {@link #DAMAGED}. */
    int decode(ByteBuffer line, int[] packet) {
        while (line.hasRemaining()) {
            byte next = line.get();
            if (next != END && next != ESC && arriving.hasRemaining()) {
                arriving.put(!escaped ? next : next == ESC_END ? END : ESC);
            }
            escaped = next == ESC;
            if (next == END && arriving.position() > 0) {
                int words = unpack(packet);
                arriving.clear();
                return words;
            }
        }
        return INCOMPLETE;
    }

    private int unpack(int[] packet) {
        int words = arriving.position() / Integer.BYTES - 1;
        if (words < 1
                || arriving.position() % Integer.BYTES != 0
                || arriving.getInt(words * Integer.BYTES) != checksum(arriving, words)) {
            return DAMAGED;
        }
        for (int i = 0; i < words; i++) {
            packet[i] = arriving.getInt(i * Integer.BYTES);
        }
        return words;
    }

    private int checksum(ByteBuffer plain, int words) {
        crc.reset();
        crc.update(plain.array(), plain.arrayOffset(), words * Integer.BYTES);
        return (int) crc.getValue();
    }
}

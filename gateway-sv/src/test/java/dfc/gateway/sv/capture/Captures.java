package dfc.gateway.sv.capture;

import dfc.gateway.sv.FrameSource;
import dfc.gateway.sv.codec.SvEncoder;
import io.netty.buffer.ByteBufUtil;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;

/** Small captures in the forms that our own writer never makes. */
public final class Captures {
    static final int SECOND = 1_800_000_000;
    static final byte[] FRAME = ByteBufUtil.getBytes(new SvEncoder("MU1").encode());

    record Frame(long stampNanos, String hex) {
        Frame(long stampNanos, byte[] bytes) {
            this(stampNanos, HexFormat.of().formatHex(bytes));
        }
    }

    private Captures() {}

    /** Each holds {@link #FRAME} once, a quarter past {@link #SECOND}. */
    public static Map<String, byte[]> forms() throws IOException {
        Map<String, byte[]> forms = new LinkedHashMap<>();
        for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
            forms.put("micros-" + order, pcap(order, 0xA1B2C3D4, 1, 250_000, FRAME));
            forms.put("nanos-" + order, pcap(order, 0xA1B23C4D, 1, 250_000_000, FRAME));
            forms.put("pcapng-" + order, pcapng(order, 6));
            forms.put("old-packet-block-" + order, pcapng(order, 2));
        }
        byte[] source = HexFormat.of().parseHex("0200000000010000");
        byte[] cooked =
                join(HexFormat.of().parseHex("000200010006"), source, Arrays.copyOfRange(FRAME, 12, FRAME.length));
        byte[] cookedV2 = join(
                HexFormat.of().parseHex("810000000000000300010206"),
                source,
                Arrays.copyOfRange(FRAME, 14, FRAME.length));
        forms.put("cooked", pcap(ByteOrder.LITTLE_ENDIAN, 0xA1B2C3D4, 113, 250_000, cooked));
        forms.put("cooked-v2", pcap(ByteOrder.LITTLE_ENDIAN, 0xA1B2C3D4, 276, 250_000, cookedV2));
        byte[] plain = pcapng(ByteOrder.LITTLE_ENDIAN, 6);
        forms.put(
                "gzip-in-two-members",
                join(gzip(Arrays.copyOf(plain, 50)), gzip(Arrays.copyOfRange(plain, 50, plain.length))));
        return forms;
    }

    static byte[] pcap(ByteOrder order, int magic, int linkType, int fraction, byte[] frame) {
        ByteBuffer file = ByteBuffer.allocate(40 + frame.length).order(order);
        file.putInt(magic)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(65_535)
                .putInt(linkType);
        return file.putInt(SECOND)
                .putInt(fraction)
                .putInt(frame.length)
                .putInt(frame.length)
                .put(frame)
                .array();
    }

    /** The frame is on the second of two interfaces, which counts 2^-20 s from an offset; a foreign block stands between. */
    static byte[] pcapng(ByteOrder order, int packetType) {
        ByteBuffer section = body(order)
                .putInt(0x1A2B3C4D)
                .putShort((short) 1)
                .putShort((short) 0)
                .putLong(-1);
        ByteBuffer first = body(order).putShort((short) 101).putShort((short) 0).putInt(0);
        ByteBuffer second = body(order).putShort((short) 1).putShort((short) 0).putInt(0);
        second.putShort((short) 2).putShort((short) 3).put(new byte[] {'e', 't', 'h', 0});
        second.putShort((short) 9).putShort((short) 1).put(new byte[] {(byte) (0x80 | 20), 0, 0, 0});
        second.putShort((short) 14).putShort((short) 8).putLong(SECOND - 5000).putInt(0);
        long ticks = (5000L << 20) + (1 << 18);
        ByteBuffer packet = packetType == 6
                ? body(order).putInt(1)
                : body(order).putShort((short) 1).putShort((short) 0);
        packet.putInt((int) (ticks >> 32))
                .putInt((int) ticks)
                .putInt(FRAME.length)
                .putInt(FRAME.length)
                .put(FRAME);
        return join(
                block(0x0A0D0D0A, section),
                block(1, first),
                block(1, second),
                block(0x777, body(order).putLong(7)),
                block(packetType, packet));
    }

    static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            out.write(plain);
        }
        return bytes.toByteArray();
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(bytes::writeBytes);
        return bytes.toByteArray();
    }

    static List<Frame> read(CaptureReader reader) throws IOException {
        List<Frame> frames = new ArrayList<>();
        int polled = 0;
        while (polled != FrameSource.END) {
            polled = reader.poll((frame, stamp) -> frames.add(new Frame(stamp, ByteBufUtil.hexDump(frame))));
        }
        return frames;
    }

    private static ByteBuffer body(ByteOrder order) {
        return ByteBuffer.allocate(256).order(order);
    }

    private static byte[] block(int type, ByteBuffer body) {
        int length = 12 + (body.position() + 3) / 4 * 4;
        return ByteBuffer.allocate(length)
                .order(body.order())
                .putInt(type)
                .putInt(length)
                .put(body.flip())
                .putInt(length - 4, length)
                .array();
    }
}

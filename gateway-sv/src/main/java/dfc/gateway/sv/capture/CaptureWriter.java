package dfc.gateway.sv.capture;

import dfc.gateway.sv.FrameSink;
import io.netty.buffer.ByteBuf;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;

/**
 * Writes Ethernet frames with nanosecond stamps: as pcapng if the name ends in {@code .pcapng}, else as classic pcap, and gzipped
 * if {@code .gz} follows. The file appears only on {@link #commit}, as a {@link PendingFile} does.
 */
public final class CaptureWriter implements FrameSink, Closeable {
    private static final int SNAP_BYTES = 1 << 18;
    /** A record's header, padding and closing length, at most. */
    private static final int RECORD_OVERHEAD_BYTES = 36;

    private static final int SECTION_BYTES = 28;
    private static final int INTERFACE_BYTES = 32;
    private static final int NANOSECOND_DIGITS = 9;
    private static final long LAST_STAMP_NANOS = (Records.LAST_SECOND + 1) * Records.SECOND_NANOS - 1;

    private final PendingFile file;
    private final OutputStream out;
    private final boolean pcapng;
    private final ByteBuffer buffer =
            ByteBuffer.allocate(SNAP_BYTES + RECORD_OVERHEAD_BYTES).order(ByteOrder.LITTLE_ENDIAN);

    private CaptureWriter(PendingFile file, String name) throws IOException {
        this.file = file;
        out = name.endsWith(".gz") ? new GZIPOutputStream(file.stream(), SNAP_BYTES) : file.stream();
        pcapng = name.endsWith(".pcapng") || name.endsWith(".pcapng.gz");
        if (pcapng) {
            putPcapngHeader();
        } else {
            buffer.putInt(PcapRecords.MAGIC_NANOS).putShort((short) 2).putShort((short) 4);
            buffer.putLong(0).putInt(SNAP_BYTES).putInt(LinkType.ETHERNET);
        }
    }

    /** Every IOException of a writer has one whole line for the user as its message. */
    public static CaptureWriter create(Path path) throws IOException {
        PendingFile file = PendingFile.create(path);
        try {
            return new CaptureWriter(file, path.toString().toLowerCase(Locale.ROOT));
        } catch (IOException e) {
            file.close();
            throw file.explain(e);
        }
    }

    /**
     * Adds a frame. A stamp that pcap cannot hold becomes the nearest that it can.
     *
     * @throws UncheckedIOException as soon as the disk is full, so that a long job stops
     */
    @Override
    public void accept(ByteBuf frame, long stampNanos) {
        int original = frame.readableBytes();
        int captured = Math.min(original, SNAP_BYTES);
        long stamp = Math.max(0, Math.min(stampNanos, LAST_STAMP_NANOS));
        if (buffer.remaining() < captured + RECORD_OVERHEAD_BYTES) {
            try {
                flush();
            } catch (IOException e) {
                IOException line = file.explain(e);
                throw new UncheckedIOException(line.getMessage(), line);
            }
        }
        int blockBytes = PcapngRecords.PACKET_HEADER_BYTES + PcapngRecords.padded(captured) + Integer.BYTES;
        if (pcapng) {
            buffer.putInt(PcapngRecords.PACKET).putInt(blockBytes).putInt(0);
            buffer.putInt((int) (stamp >>> Integer.SIZE)).putInt((int) stamp);
        } else {
            buffer.putInt((int) (stamp / Records.SECOND_NANOS)).putInt((int) (stamp % Records.SECOND_NANOS));
        }
        buffer.putInt(captured)
                .putInt(original)
                .put(frame.array(), frame.arrayOffset() + frame.readerIndex(), captured);
        if (pcapng) {
            for (int i = captured; i < PcapngRecords.padded(captured); i++) {
                buffer.put((byte) 0);
            }
            buffer.putInt(blockBytes);
        }
    }

    /** Finishes the file, and moves it into place. */
    public void commit() throws IOException {
        try {
            flush();
            out.close();
        } catch (IOException e) {
            throw file.explain(e);
        }
        file.commit();
    }

    /** Leaves nothing behind unless the file was committed. */
    @Override
    public void close() throws IOException {
        file.close();
    }

    private void putPcapngHeader() {
        // Version 1.0, and a section of unknown length.
        buffer.putInt(PcapngRecords.SECTION).putInt(SECTION_BYTES).putInt(PcapngRecords.BYTE_ORDER_MAGIC);
        buffer.putShort((short) 1).putShort((short) 0).putLong(-1).putInt(SECTION_BYTES);
        // One interface, with one option and the end of options.
        buffer.putInt(PcapngRecords.INTERFACE)
                .putInt(INTERFACE_BYTES)
                .putInt(LinkType.ETHERNET)
                .putInt(SNAP_BYTES);
        buffer.putShort((short) PcapngRecords.OPTION_RESOLUTION)
                .putShort((short) 1)
                .putInt(NANOSECOND_DIGITS);
        buffer.putInt(0).putInt(INTERFACE_BYTES);
    }

    private void flush() throws IOException {
        out.write(buffer.array(), 0, buffer.position());
        buffer.clear();
    }
}

package dfc.gateway.service.link;

import dfc.gateway.engine.intake.Tap;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.codec.SvFrame;
import dfc.gateway.sv.codec.Verdict;
import io.netty.buffer.ByteBuf;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Carries the frames of the streams that a page is showing from the frame thread to one reader. When it is full, new ones are left out. */
final class TapRing implements Tap {
    private static final int STREAMS = 4;

    private static final int BYTES = 1 << 20;
    /** The stream's number, whether the frame was published, and its length. */
    private static final int HEADER_BYTES = 2 * Integer.BYTES;

    private final byte[] ring = new byte[BYTES];
    private final ByteBuf copy = FrameBuffers.allocate(HEADER_BYTES + FrameBuffers.MAX_FRAME_BYTES);
    private final byte[] header = new byte[HEADER_BYTES];
    private final ByteBuffer headerFields = ByteBuffer.wrap(header);
    private final SvFrame view = new SvFrame();
    private final AtomicIntegerArray watched = new AtomicIntegerArray(STREAMS);
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong read = new AtomicLong();

    /** Names the streams to watch, for {@link #watch}. */
    static void choose(List<Integer> streams, DataOutput out) throws IOException {
        for (int i = 0; i < STREAMS; i++) {
            out.writeInt(i < streams.size() ? streams.get(i) : 0); // 0 is no stream's number
        }
    }

    /** Tells whether any stream was named. */
    boolean watch(DataInput in) throws IOException {
        for (int i = 0; i < STREAMS; i++) {
            watched.set(i, in.readInt());
        }
        return watched.get(0) != 0;
    }

    @Override
    public void received(int stream, SvFrame frame, long stampNanos) {
        add(stream, frame, 1);
    }

    @Override
    public void published(int stream, SvFrame frame, long stampNanos) {
        add(stream, frame, -1);
    }

    private void add(int stream, SvFrame frame, int side) {
        boolean wanted = false;
        for (int i = 0; i < STREAMS; i++) {
            wanted |= watched.getOpaque(i) == stream;
        }
        if (!wanted) {
            return;
        }
        frame.copyTo(copy, null, view);
        long at = written.getPlain();
        int length = copy.readableBytes();
        if (at + HEADER_BYTES + length - read.getAcquire() <= BYTES) {
            headerFields.putInt(0, side * stream).putInt(Integer.BYTES, length);
            put(at, header, HEADER_BYTES);
            put(at + HEADER_BYTES, copy.array(), length);
            written.setRelease(at + HEADER_BYTES + length);
        }
    }

    private void put(long position, byte[] bytes, int length) {
        int at = (int) (position % BYTES);
        int first = Math.min(length, BYTES - at);
        System.arraycopy(bytes, 0, ring, at, first);
        System.arraycopy(bytes, first, ring, 0, length - first);
    }

    /** Writes all that it holds, and then a 0. */
    void drain(DataOutput out) throws IOException {
        long end = written.getAcquire();
        int at = (int) (read.getPlain() % BYTES);
        int length = (int) (end - read.getPlain());
        int first = Math.min(length, BYTES - at);
        out.write(ring, at, first);
        out.write(ring, 0, length - first);
        out.writeInt(0);
        read.setRelease(end);
    }

    /** Gives what {@link #drain} wrote to a tap. */
    static void replay(DataInput in, @Nullable Tap tap) throws IOException {
        ByteBuf bytes = FrameBuffers.allocate();
        SvFrame frame = new SvFrame();
        for (int stream = in.readInt(); stream != 0; stream = in.readInt()) {
            int length = in.readInt();
            in.readFully(bytes.clear().ensureWritable(length).array(), 0, length);
            if (tap == null || frame.wrap(bytes.writerIndex(length)) != Verdict.OK) {
                continue;
            }
            if (stream > 0) {
                tap.received(stream, frame, 0);
            } else {
                tap.published(-stream, frame, 0);
            }
        }
    }
}

package dfc.gateway.engine.publishing;

import dfc.gateway.sv.FrameBuffers;
import io.netty.buffer.ByteBuf;

/** One stream's frames, in order, while they wait to hear what the other half of the pair claims. */
final class ParkedFrames {
    /** The frame's length, its stamp, and until when it may wait. */
    private static final int HEADER_BYTES = Integer.BYTES + 2 * Long.BYTES;

    private static final int ROOM_BYTES = HEADER_BYTES + FrameBuffers.MAX_FRAME_BYTES;

    private final ByteBuf frames = FrameBuffers.allocate(2 * ROOM_BYTES);

    /** There must be room. */
    void add(ByteBuf frame, long stampNanos, long untilNanos) {
        frames.discardReadBytes()
                .writeInt(frame.readableBytes())
                .writeLong(stampNanos)
                .writeLong(untilNanos);
        frames.writeBytes(frame, frame.readerIndex(), frame.readableBytes());
    }

    boolean isEmpty() {
        return !frames.isReadable();
    }

    /** Whether the first must go, to leave room for another. */
    boolean full() {
        return frames.readableBytes() > ROOM_BYTES;
    }

    /** Of the first frame, like the next three. */
    long stampNanos() {
        return frames.getLong(frames.readerIndex() + Integer.BYTES);
    }

    long untilNanos() {
        return frames.getLong(frames.readerIndex() + Integer.BYTES + Long.BYTES);
    }

    ByteBuf copyTo(ByteBuf copy) {
        return copy.clear()
                .writeBytes(frames, frames.readerIndex() + HEADER_BYTES, frames.getInt(frames.readerIndex()));
    }

    void remove() {
        frames.skipBytes(HEADER_BYTES + frames.getInt(frames.readerIndex()));
    }
}

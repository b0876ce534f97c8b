package dfc.gateway.sv.capture;

import dfc.gateway.sv.FrameBuffers;
import io.netty.buffer.ByteBuf;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The next bytes of a stream, in one buffer that frames are delivered from in place. Offsets count from the next unread byte. */
final class Window {
    /** The longest record: four times what Wireshark takes for a frame. */
    private static final int MAX_BYTES = 1 << 20;
    /** Small enough to stay in the processor's cache. */
    private static final int READ_BYTES = 1 << 16;

    private final InputStream in;
    private final ByteBuf buffer = FrameBuffers.allocate(READ_BYTES);
    private ByteBuffer words = ByteBuffer.wrap(buffer.array());
    private int position;
    private int limit;

    Window(InputStream in) {
        this.in = in;
    }

    void order(ByteOrder order) {
        words.order(order);
    }

    boolean atEnd() throws IOException {
        return position == limit && !fill(1);
    }

    /**
     * Makes the next {@code count} bytes readable.
     *
     * @throws EOFException if the stream ends first
     */
    void require(long count) throws IOException {
        if (count <= limit - position) {
            return;
        }
        if (count > MAX_BYTES) {
            throw new Damage("a record claims " + count + " bytes, and the limit is " + MAX_BYTES);
        }
        if (!fill((int) count)) {
            throw new EOFException();
        }
    }

    /** Steps over any number of bytes. Those that were readable stay in place until the next call that reads. */
    void skip(long count) throws IOException {
        long left = count;
        while (left > limit - position) {
            left -= limit - position;
            position = limit;
            require(1);
        }
        position += (int) left;
    }

    int u8(int offset) {
        return Byte.toUnsignedInt(words.get(position + offset));
    }

    int u16(int offset) {
        return words.getChar(position + offset);
    }

    int i32(int offset) {
        return words.getInt(position + offset);
    }

    long u32(int offset) {
        return Integer.toUnsignedLong(i32(offset));
    }

    long i64(int offset) {
        return words.getLong(position + offset);
    }

    /** The one buffer, with its indices set around these bytes. */
    ByteBuf frame(int offset, int length) {
        return buffer.setIndex(position + offset, position + offset + length);
    }

    private boolean fill(int count) throws IOException {
        if (count > buffer.capacity()) {
            words = ByteBuffer.wrap(buffer.capacity(MAX_BYTES).array()).order(words.order());
        }
        byte[] bytes = words.array();
        System.arraycopy(bytes, position, bytes, 0, limit - position);
        limit -= position;
        position = 0;
        while (limit < count) {
            int read = in.read(bytes, limit, Math.max(count, READ_BYTES) - limit);
            if (read < 0) {
                return false;
            }
            limit += read;
        }
        return true;
    }
}

package dfc.gateway.sv;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.buffer.UnpooledHeapByteBuf;

/**
 * Makes every buffer that holds a frame. They are all of one class, so that calls on them are inlined, and on the heap, so
 * that the codec reads their array without Unsafe and nobody has to release them.
 */
public final class FrameBuffers {
    /** The longest frame that is taken for SV: a jumbo frame. */
    public static final int MAX_FRAME_BYTES = 9216;

    private static final int USUAL_FRAME_BYTES = 192;

    private FrameBuffers() {}

    /** An empty buffer, which grows to the frames that it is given. */
    public static ByteBuf allocate() {
        return allocate(USUAL_FRAME_BYTES);
    }

    public static ByteBuf allocate(int capacityBytes) {
        return new UnpooledHeapByteBuf(UnpooledByteBufAllocator.DEFAULT, capacityBytes, Integer.MAX_VALUE);
    }

    public static ByteBuf copyOf(byte[] frame) {
        return allocate(frame.length).writeBytes(frame);
    }
}

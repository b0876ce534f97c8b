package dfc.gateway.sv;

import io.netty.buffer.ByteBuf;

/** Takes Ethernet frames, one at a time, on the caller's thread. */
@FunctionalInterface
public interface FrameSink {
    /**
     * Takes one frame.
     *
     * @param frame a buffer from {@link FrameBuffers}, holding the frame from readerIndex to writerIndex. It is valid only
     *     during the call; the callee neither retains nor releases it, and leaves its indices alone.
     * @param stampNanos since 1970
     */
    void accept(ByteBuf frame, long stampNanos);
}

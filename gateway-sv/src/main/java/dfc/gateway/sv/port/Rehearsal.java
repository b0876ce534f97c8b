package dfc.gateway.sv.port;

import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.host.Libc;
import dfc.gateway.sv.host.NativeBlock;
import io.netty.buffer.ByteBuf;
import java.io.IOException;

/**
 * A ring input and output that touch no interface, so that the JIT can compile the whole frame path, system calls
 * included, before the first real frame. Frames given to this come out of the input. The output writes to a socket pair.
 */
public final class Rehearsal implements FrameSink, AutoCloseable {
    private static final int SLOTS = 256;

    private final NativeBlock scratch = new NativeBlock(FrameBuffers.MAX_FRAME_BYTES);
    private final RingInput input = new RingInput(new Link("rehearsal"));
    private final RingOutput output = new RingOutput(new Link("rehearsal"));
    private final int sending;
    private final int receiving;
    private final NativeBlock ring = new NativeBlock(SLOTS * RingInput.SLOT_BYTES);
    private final ByteBuf sent = FrameBuffers.allocate(FrameBuffers.MAX_FRAME_BYTES);
    private int slot;

    public Rehearsal() throws IOException {
        if (Libc.socketpair(Libc.AF_UNIX, Libc.SOCK_DGRAM | Libc.SOCK_CLOEXEC, 0, scratch.address()) != 0) {
            throw new IOException("cannot open a socket pair: " + Libc.lastError());
        }
        sending = scratch.bytes().getInt(0);
        receiving = scratch.bytes().getInt(Integer.BYTES);
        input.rehearse(ring.bytes(), receiving);
        output.rehearse(sending);
    }

    public LiveInput input() {
        return input;
    }

    public LiveOutput output() {
        return output;
    }

    /** Does what the kernel does for a frame that arrives. The input must be polled before 256 are waiting. */
    @Override
    public void accept(ByteBuf frame, long stampNanos) {
        RingInput.deposit(ring.bytes(), slot++ % SLOTS * RingInput.SLOT_BYTES, frame, stampNanos);
    }

    /** Throws away what the output has sent, and tells how many frames that was. */
    public int drain() {
        return drain((frame, stampNanos) -> {}, 0);
    }

    /** The same, but gives each frame to a sink, with this stamp. */
    public int drain(FrameSink sink, long stampNanos) {
        for (int frames = 0; ; frames++) {
            int length = (int) Libc.recv(receiving, scratch.address(), scratch.size(), Libc.MSG_DONTWAIT);
            if (length <= 0) {
                return frames;
            }
            scratch.bytes().get(0, sent.array(), 0, length);
            sink.accept(sent.setIndex(0, length), stampNanos);
        }
    }

    @Override
    public void close() {
        Libc.close(sending);
        Libc.close(receiving);
        ring.close();
    }
}

package dfc.gateway.sv.port;

import dfc.gateway.sv.FrameSink;
import io.netty.buffer.ByteBuf;
import java.util.concurrent.atomic.AtomicLong;

/** Sends each frame at once, whatever its stamp. It never blocks or throws: a frame that cannot be sent is counted. */
public abstract class LiveOutput extends LivePort implements FrameSink {
    private final AtomicLong failures = new AtomicLong();

    LiveOutput(Link link) {
        super(link, "output");
    }

    @Override
    public final void accept(ByteBuf frame, long stampNanos) {
        if (!send(frame.array(), frame.arrayOffset() + frame.readerIndex(), frame.readableBytes())) {
            failures.incrementAndGet();
        }
    }

    /** Frames that the kernel refused: the link was down, its queue was full, or they were longer than its MTU. */
    public final long sendFailures() {
        return failures.get();
    }

    /** The interface's own MAC address; 0 on other systems than Linux. */
    public final long address() {
        return link.address();
    }

    abstract boolean send(byte[] bytes, int start, int length);
}

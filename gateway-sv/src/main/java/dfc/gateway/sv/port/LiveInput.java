package dfc.gateway.sv.port;

import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.FrameSource;

/**
 * The SV frames that arrive at an interface, VLAN tag included, with the kernel's stamps. What this machine sends on it is never
 * among them. While the link is down it is merely idle.
 */
public abstract class LiveInput extends LivePort implements FrameSource {
    static final int IDLE_MILLIS = 10;
    static final int BATCH_FRAMES = 64;

    LiveInput(Link link) {
        super(link, "input");
    }

    /** Waits up to 10 ms for a frame. */
    @Override
    public final int poll(FrameSink sink) {
        return poll(sink, true);
    }

    /** Unless {@code wait}, returns at once if nothing is ready: for a loop that spins. Each call may choose anew. */
    public abstract int poll(FrameSink sink, boolean wait);

    /** Frames that the kernel had no room for, because they were not polled in time. */
    public abstract long drops();
}

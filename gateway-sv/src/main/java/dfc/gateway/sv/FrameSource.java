package dfc.gateway.sv;

import java.io.Closeable;
import java.io.IOException;

/** Gives Ethernet frames to the one thread that polls it. */
public interface FrameSource extends Closeable {
    /** What {@link #poll} returns at the end of a file. */
    int END = -1;

    /**
     * Delivers a bounded batch of the frames that are ready.
     *
     * @return how many; 0 after an idle timeout; {@link #END} at the end of a file
     * @throws IOException whose message is one whole line for the user
     */
    int poll(FrameSink sink) throws IOException;
}

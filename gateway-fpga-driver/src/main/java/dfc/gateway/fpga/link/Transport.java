package dfc.gateway.fpga.link;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Carries the link's bytes. Buffers are on the heap, and neither call waits for the device. */
interface Transport extends AutoCloseable {
    /** Sends as much of what remains in the buffer as there is room for. */
    void write(ByteBuffer bytes) throws IOException;

    /** Adds to the buffer what has come. */
    void read(ByteBuffer bytes) throws IOException;

    @Override
    void close();
}

package dfc.gateway.sv.port;

import dfc.gateway.sv.host.Libc;
import dfc.gateway.sv.host.NativeBlock;
import java.io.IOException;

/**
 * Sends on an AF_PACKET socket, with one system call a frame. It does not set PACKET_QDISC_BYPASS: that would hide our frames
 * from a capture on this interface, and drop a burst that the queue would have held.
 */
final class RingOutput extends LiveOutput {
    private static final int SO_SNDBUF = 7;
    private static final int QUEUE_BYTES = 1 << 21;
    private static final int MAX_BYTES = 1 << 16;
    private static final int RECEIVE_NOTHING = 0;

    private final PacketSocket socket;
    private final NativeBlock frame = new NativeBlock(MAX_BYTES);

    RingOutput(Link link) {
        super(link);
        socket = new PacketSocket(link);
    }

    @Override
    boolean send(byte[] bytes, int start, int length) {
        if (length > MAX_BYTES) {
            return false;
        }
        frame.bytes().put(0, bytes, start, length);
        return Libc.send(socket.descriptor(), frame.address(), length, Libc.MSG_DONTWAIT) == length;
    }

    /** Sends on another socket, which stays the caller's. */
    void rehearse(int descriptor) {
        socket.borrow(descriptor);
    }

    @Override
    void acquire() throws IOException {
        socket.open("send");
        // Room for a burst; the kernel may cap it.
        socket.set(PacketSocket.SOL_SOCKET, SO_SNDBUF, QUEUE_BYTES);
    }

    @Override
    void attach() throws IOException {
        if (!socket.bound()) {
            socket.bind(RECEIVE_NOTHING);
        }
    }

    @Override
    void release() {
        socket.close();
    }
}

package dfc.gateway.deploy;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.jna.Function;
import dfc.gateway.testing.Machine;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** Stands where systemd would, at the far end of NOTIFY_SOCKET. The JDK has no Unix datagram sockets, hence libc. */
final class NotifySocket implements AutoCloseable {
    private static final short AF_UNIX = 1;
    private static final int SOCK_DGRAM = 2;
    private static final int MSG_DONTWAIT = 0x40;

    private final int socket = libc("socket", (int) AF_UNIX, SOCK_DGRAM, 0);
    private final byte[] message = new byte[4096];
    private int length;

    NotifySocket(Path file) {
        byte[] name = file.toString().getBytes(StandardCharsets.UTF_8);
        byte[] address = ByteBuffer.allocate(Short.BYTES + name.length + 1)
                .order(ByteOrder.nativeOrder())
                .putShort(AF_UNIX)
                .put(name)
                .array();
        assertEquals(0, libc("bind", socket, address, address.length), "bind " + file);
    }

    /** Waits for the next message. */
    String next() {
        Machine.await("a message on the notify socket", this::receive);
        return new String(message, 0, length, StandardCharsets.UTF_8);
    }

    void discardWaiting() {
        while (receive()) {
            length = 0;
        }
    }

    private boolean receive() {
        length = libc("recv", socket, message, (long) message.length, MSG_DONTWAIT);
        return length >= 0;
    }

    @Override
    public void close() {
        libc("close", socket);
    }

    private static int libc(String name, Object... arguments) {
        return Function.getFunction("c", name).invokeInt(arguments);
    }
}

package dfc.gateway.sv.port;

import dfc.gateway.sv.host.Libc;
import dfc.gateway.sv.host.NativeBlock;
import java.io.IOException;

/** An AF_PACKET socket. It outlives its interface, and is bound to the next one of that name while frames are being moved. */
final class PacketSocket {
    static final int SOL_SOCKET = 1;
    static final int SOL_PACKET = 263;

    private static final int AF_PACKET = 17;
    private static final int SOCK_RAW = 3;
    // A struct sockaddr_ll.
    private static final int ADDRESS_BYTES = 20;
    private static final int INDEX_AT = 4;

    private final Link link;
    private final NativeBlock address = new NativeBlock(ADDRESS_BYTES + Integer.BYTES);
    private int descriptor = -1;

    PacketSocket(Link link) {
        this.link = link;
    }

    /** The socket receives nothing until it is bound to a protocol. */
    void open(String action) throws IOException {
        descriptor = Libc.socket(AF_PACKET, SOCK_RAW | Libc.SOCK_CLOEXEC, 0);
        if (descriptor < 0 && Libc.errno() == Libc.EPERM) {
            throw link.notPermitted(action);
        }
        check(descriptor, "open a packet socket");
    }

    void borrow(int other) {
        descriptor = other;
    }

    int descriptor() {
        return descriptor;
    }

    /** Asks the kernel, which forgets the index when the interface goes, even if another then gets the same. */
    boolean bound() {
        address.bytes().putInt(ADDRESS_BYTES, ADDRESS_BYTES);
        return Libc.getsockname(descriptor, address.address(), address.address() + ADDRESS_BYTES) == 0
                && address.bytes().getInt(INDEX_AT) == link.index();
    }

    void bind(int etherType) throws IOException {
        address.bytes().clear().putShort((short) AF_PACKET);
        address.bytes()
                .put((byte) (etherType >>> Byte.SIZE))
                .put((byte) etherType)
                .putInt(link.index());
        check(Libc.bind(descriptor, address.address(), ADDRESS_BYTES), "bind a packet socket");
    }

    /** Sets an option that is one or more ints, and returns the call's result. */
    int set(int level, int option, int... words) {
        try (NativeBlock value = new NativeBlock(words.length * Integer.BYTES)) {
            value.bytes().asIntBuffer().put(words);
            return set(level, option, value);
        }
    }

    int set(int level, int option, NativeBlock value) {
        return Libc.setsockopt(descriptor, level, option, value.address(), value.size());
    }

    /** Reads an option into all but the last four bytes of the block, which hold its length. */
    boolean get(int level, int option, NativeBlock value) {
        int length = value.size() - Integer.BYTES;
        value.bytes().putInt(length, length);
        return Libc.getsockopt(descriptor, level, option, value.address(), value.address() + length) == 0;
    }

    void check(long result, String action) throws IOException {
        if (result == -1) {
            throw link.failure("cannot " + action + ": " + Libc.lastError() + "; try --port pcap");
        }
    }

    void close() {
        if (descriptor >= 0) {
            Libc.close(descriptor);
            descriptor = -1;
        }
    }
}

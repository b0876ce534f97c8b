package dfc.gateway.sv.port;

import com.sun.jna.Pointer;
import dfc.gateway.sv.FrameBuffers;
import dfc.gateway.sv.FrameSink;
import dfc.gateway.sv.codec.Ethernet;
import dfc.gateway.sv.host.HostClock;
import dfc.gateway.sv.host.Libc;
import dfc.gateway.sv.host.NativeBlock;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * Reads frames from a TPACKET_V2 ring that the kernel shares with us; V3 hands over whole blocks, which adds delay. A frame costs
 * one system call if we slept for it, and none if we spun.
 */
final class RingInput extends LiveInput {
    /** 213 ms of sixteen streams at 4800 frames a second. */
    private static final int SLOTS = 16_384;
    /** Holds eight ASDUs of 9-2LE. A longer frame waits in the socket's queue, so that the ring stays at 16 MB. */
    static final int SLOT_BYTES = 1024;

    private static final int RING_BYTES = SLOTS * SLOT_BYTES;
    private static final int BLOCK_BYTES = 1 << 16;

    private static final int SO_ERROR = 4;
    private static final int SO_RCVBUF = 8;
    private static final int SO_ATTACH_FILTER = 26;
    private static final int PACKET_ADD_MEMBERSHIP = 1;
    private static final int PACKET_RX_RING = 5;
    private static final int PACKET_STATISTICS = 6;
    private static final int PACKET_COPY_THRESH = 7;
    private static final int PACKET_VERSION = 10;
    private static final int PACKET_TIMESTAMP = 17;
    private static final int PACKET_IGNORE_OUTGOING = 23;
    private static final int PACKET_MR_PROMISC = 1;
    private static final int SOF_TIMESTAMPING_RAW_HARDWARE = 0x40;
    private static final int TPACKET_V2 = 1;
    /** Only a socket for every protocol is told the VLAN tag. */
    private static final int ETH_P_ALL = 3;

    private static final int PROT_READ_WRITE = 3;
    private static final int MAP_SHARED = 1;

    // A struct tpacket2_hdr, at the start of each slot.
    private static final VarHandle STATUS = MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());
    private static final int LENGTH_AT = 4;
    private static final int CAPTURED_AT = 8;
    private static final int MAC_AT = 12;
    private static final int SECONDS_AT = 16;
    private static final int NANOS_AT = 20;
    private static final int VLAN_TCI_AT = 24;
    private static final int VLAN_TYPE_AT = 26;
    private static final int STATUS_KERNEL = 0;
    private static final int STATUS_USER = 0x1;
    private static final int STATUS_QUEUED = 0x2;
    private static final int STATUS_VLAN = 0x10;
    private static final int STATUS_CARD_STAMP = 1 << 31;

    /** Where {@link #deposit} puts a frame: after the header and the address, as the kernel does. */
    private static final int FRAME_AT = 66;

    private static final long SECOND_NANOS = 1_000_000_000;

    private final PacketSocket socket;
    private final CardClock cardClock;
    private final StampChoice choice;
    private final Readiness readiness = new Readiness();
    private final NativeBlock pendingError = new NativeBlock(2 * Integer.BYTES);
    private final NativeBlock statistics = new NativeBlock(3 * Integer.BYTES);
    /** One byte more than the limit, so that the decoder sees a longer frame for what it is. */
    private final NativeBlock queued = new NativeBlock(FrameBuffers.MAX_FRAME_BYTES + 1);

    private final ByteBuf frame = FrameBuffers.allocate(Ethernet.VLAN_TAG_BYTES + queued.size());
    private final AtomicLong drops = new AtomicLong();

    private ByteBuffer ring = ByteBuffer.allocate(0);
    private long ringAddress;
    private int slotAt;
    private boolean inHand;
    private long stampNanos;
    private boolean stampedByCard;

    RingInput(Link link) {
        this(link, new HostClock()::nowNanos);
    }

    RingInput(Link link, LongSupplier hostNanos) {
        super(link);
        socket = new PacketSocket(link);
        cardClock = new CardClock(hostNanos);
        choice = new StampChoice(this::cardStampsEveryFrame, cardClock::astray, this::requestStamps);
    }

    @Override
    public int poll(FrameSink sink, long waitNanos) {
        if (waitNanos > 0
                && (status() & STATUS_USER) == 0
                && readiness.await(socket.descriptor(), waitNanos)
                && readiness.sawError()) {
            clearError();
        }
        int delivered = 0;
        for (; delivered < BATCH_FRAMES && fetch(); delivered++) {
            deliver(sink);
        }
        return delivered;
    }

    /** Takes the next frame in hand, unless one is already, and tells whether there is one. */
    boolean fetch() {
        while (!inHand) {
            int status = status();
            if ((status & STATUS_USER) == 0) {
                cardClock.caughtUp();
                return false;
            }
            stampNanos = Integer.toUnsignedLong(ring.getInt(slotAt + SECONDS_AT)) * SECOND_NANOS
                    + ring.getInt(slotAt + NANOS_AT);
            stampedByCard = false;
            if ((status & STATUS_CARD_STAMP) != 0) {
                stampNanos = cardClock.toHostNanos(stampNanos);
                stampedByCard = cardClock.trusted();
            }
            inHand = copyFrame(status);
            STATUS.setRelease(ring, slotAt, STATUS_KERNEL);
            slotAt = (slotAt + SLOT_BYTES) & (ring.capacity() - 1);
            if (!inHand) {
                drops.incrementAndGet();
            }
        }
        return true;
    }

    /** Of the frame in hand. */
    long stampNanos() {
        return stampNanos;
    }

    void deliver(FrameSink sink) {
        inHand = false;
        sink.accept(frame, stampNanos);
    }

    int descriptor() {
        return socket.descriptor();
    }

    @Override
    public long drops() {
        return drops.get();
    }

    @Override
    public boolean stampedByCard() {
        return stampedByCard;
    }

    @Override
    Card.Stamps stamps() {
        return choice.stamps();
    }

    /** Changes only this socket. Whether the card stamps at all is device-wide, and left to ptp4l. */
    boolean requestStamps(boolean hardware) {
        return socket.set(PacketSocket.SOL_PACKET, PACKET_TIMESTAMP, hardware ? SOF_TIMESTAMPING_RAW_HARDWARE : 0) == 0;
    }

    private int status() {
        return (int) STATUS.getAcquire(ring, slotAt);
    }

    /** The interface went down, which the watcher reports. */
    void clearError() {
        socket.get(PacketSocket.SOL_SOCKET, SO_ERROR, pendingError);
    }

    /** Copies the slot's frame out with its VLAN tag put back, unless the kernel had no room for all of it. */
    private boolean copyFrame(int status) {
        byte[] bytes = frame.array();
        int start = Ethernet.VLAN_TAG_BYTES;
        int length = ring.getInt(slotAt + CAPTURED_AT);
        if ((status & STATUS_QUEUED) != 0) {
            length = receiveQueued();
            if (length < 0) {
                return false;
            }
            queued.bytes().get(0, bytes, start, length);
        } else if (length == ring.getInt(slotAt + LENGTH_AT)) {
            ring.get(slotAt + ring.getChar(slotAt + MAC_AT), bytes, start, length);
        } else {
            return false;
        }
        int end = start + length;
        if ((status & STATUS_VLAN) != 0) {
            System.arraycopy(bytes, start, bytes, 0, Ethernet.TYPE_AT);
            frame.setInt(
                    Ethernet.TYPE_AT,
                    ring.getChar(slotAt + VLAN_TYPE_AT) << Short.SIZE | ring.getChar(slotAt + VLAN_TCI_AT));
            start = 0;
        }
        frame.setIndex(start, end);
        return true;
    }

    private int receiveQueued() {
        long length = Libc.recv(socket.descriptor(), queued.address(), queued.size(), Libc.MSG_DONTWAIT);
        // A pending error comes before the frame. Left in the queue, that frame would be taken for the next one.
        return (int)
                (length >= 0
                        ? length
                        : Libc.recv(socket.descriptor(), queued.address(), queued.size(), Libc.MSG_DONTWAIT));
    }

    /** Reads a ring that {@link #deposit} fills, and waits on another descriptor. Its size is a power of two. */
    void rehearse(ByteBuffer rehearsed, int descriptor) {
        ring = rehearsed;
        socket.borrow(descriptor);
    }

    /** Fills a slot as the kernel would, with the VLAN tag moved into its header. */
    static void deposit(ByteBuffer ring, int slotAt, ByteBuf frame, long stampNanos) {
        int start = frame.readerIndex();
        boolean tagged = frame.getUnsignedShort(start + Ethernet.TYPE_AT) == Ethernet.TYPE_VLAN;
        int rest = start + Ethernet.TYPE_AT + (tagged ? Ethernet.VLAN_TAG_BYTES : 0);
        int length = Math.min(Ethernet.TYPE_AT + frame.writerIndex() - rest, SLOT_BYTES - FRAME_AT);
        ring.putInt(slotAt + LENGTH_AT, length)
                .putInt(slotAt + CAPTURED_AT, length)
                .putChar(slotAt + MAC_AT, (char) FRAME_AT)
                .putInt(slotAt + SECONDS_AT, (int) (stampNanos / SECOND_NANOS))
                .putInt(slotAt + NANOS_AT, (int) (stampNanos % SECOND_NANOS))
                .putChar(slotAt + VLAN_TYPE_AT, frame.getChar(start + Ethernet.TYPE_AT))
                .putChar(slotAt + VLAN_TCI_AT, frame.getChar(start + Ethernet.TYPE_AT + Short.BYTES))
                .put(slotAt + FRAME_AT, frame.array(), start, Ethernet.TYPE_AT)
                .put(slotAt + FRAME_AT + Ethernet.TYPE_AT, frame.array(), rest, length - Ethernet.TYPE_AT);
        STATUS.setRelease(ring, slotAt, tagged ? STATUS_USER | STATUS_VLAN : STATUS_USER);
    }

    @Override
    void acquire() throws IOException {
        socket.open("capture");
        try (NativeBlock program = SvFilter.program();
                NativeBlock filter = new NativeBlock(2 * Long.BYTES)) {
            filter.bytes().putShort(0, (short) (program.size() / SvFilter.INSTRUCTION_BYTES));
            filter.bytes().putLong(Long.BYTES, program.address());
            socket.check(socket.set(PacketSocket.SOL_SOCKET, SO_ATTACH_FILTER, filter), "set a filter");
        }
        // These two only save time and frames, so a kernel may refuse or cap them.
        socket.set(PacketSocket.SOL_PACKET, PACKET_IGNORE_OUTGOING, 1);
        socket.set(PacketSocket.SOL_SOCKET, SO_RCVBUF, RING_BYTES);

        socket.check(socket.set(PacketSocket.SOL_PACKET, PACKET_VERSION, TPACKET_V2), "choose the ring's format");
        socket.check(socket.set(PacketSocket.SOL_PACKET, PACKET_COPY_THRESH, 1), "ask for long frames");
        socket.check(
                socket.set(
                        PacketSocket.SOL_PACKET,
                        PACKET_RX_RING,
                        BLOCK_BYTES,
                        RING_BYTES / BLOCK_BYTES,
                        SLOT_BYTES,
                        SLOTS),
                "make the receive ring");
        long mapped = Libc.mmap(0, RING_BYTES, PROT_READ_WRITE, MAP_SHARED, socket.descriptor(), 0);
        socket.check(mapped, "map the receive ring");
        ringAddress = mapped;
        ring = new Pointer(mapped).getByteBuffer(0, RING_BYTES).order(ByteOrder.nativeOrder());
    }

    @Override
    void attach() throws IOException {
        if (socket.bound()) {
            return;
        }
        try (NativeBlock membership = new NativeBlock(2 * Long.BYTES)) {
            membership.bytes().putInt(link.index()).putShort((short) PACKET_MR_PROMISC);
            socket.check(
                    socket.set(PacketSocket.SOL_PACKET, PACKET_ADD_MEMBERSHIP, membership), "enter promiscuous mode");
        }
        socket.bind(ETH_P_ALL);
    }

    @Override
    void tend() {
        choice.look();
        // Reading resets the kernel's counters: of frames, and then of drops.
        if (socket.get(PacketSocket.SOL_PACKET, PACKET_STATISTICS, statistics)) {
            drops.addAndGet(Integer.toUnsignedLong(statistics.bytes().getInt(Integer.BYTES)));
        }
    }

    @Override
    void release() {
        // A poll after this throws, rather than reading memory that is gone.
        ring = ByteBuffer.allocate(0);
        if (ringAddress != 0) {
            Libc.munmap(ringAddress, RING_BYTES);
        }
        socket.close();
    }
}

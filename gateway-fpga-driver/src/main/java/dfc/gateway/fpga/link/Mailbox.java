package dfc.gateway.fpga.link;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/** The two rings in XDMA's user BAR, mapped with mmap because {@code FileChannel.map} wants a file with a size. */
final class Mailbox implements Transport {
    private static final int BAR_BYTES = 0x4000;
    private static final int IDENTITY = 0x00;
    private static final int VERSION = 0x04;
    private static final int REQUESTS_TAKEN = 0x08;
    private static final int ANSWERS_PUT = 0x0C;
    private static final int REQUESTS_PUT = 0x10;
    private static final int ANSWERS_TAKEN = 0x14;
    private static final int REQUESTS = 0x1000;
    private static final int ANSWERS = 0x2000;
    private static final int RING_WORDS = 1024;
    private static final int COUNTER_MASK = 0xFFFF;

    /** Each access is one aligned 32-bit load or store, in program order. */
    private static final VarHandle WORD = MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    /** The C library's calls, with Linux's constants. */
    interface Posix extends Library {
        int READ_WRITE_CLOSE_ON_EXEC = 0x80002;
        int LOCK_EXCLUSIVE_AT_ONCE = 6;
        int PROT_READ_WRITE = 3;
        int MAP_SHARED = 1;

        int open(String path, int flags) throws LastErrorException;

        int flock(int descriptor, int operation);

        Pointer mmap(@Nullable Pointer at, NativeLong length, int access, int flags, int descriptor, NativeLong offset);

        int munmap(Pointer at, NativeLong length);

        int close(int descriptor);
    }

    private final Posix posix;
    private final int descriptor;
    private final Pointer mapping;
    private final ByteBuffer bar;
    private int requestsPut;
    private int requestsTaken;
    private int answersTaken;

    Mailbox(Address address) throws IOException {
        if (!Platform.isLinux()) {
            throw new IOException("the PCIe backend needs Linux; use uart: or software");
        }
        // Past a file's end, a mapping faults.
        if (Files.isRegularFile(address.device()) && Files.size(address.device()) < BAR_BYTES) {
            throw notABar();
        }
        posix = Native.load(Platform.C_LIBRARY_NAME, Posix.class);
        try {
            descriptor = posix.open(address.device().toString(), Posix.READ_WRITE_CLOSE_ON_EXEC);
        } catch (LastErrorException e) {
            throw Files.isDirectory(address.device()) ? notABar() : address.denied();
        }
        if (posix.flock(descriptor, Posix.LOCK_EXCLUSIVE_AT_ONCE) != 0) {
            posix.close(descriptor);
            throw Address.inUse();
        }
        mapping = posix.mmap(
                null, new NativeLong(BAR_BYTES), Posix.PROT_READ_WRITE, Posix.MAP_SHARED, descriptor, new NativeLong());
        if (Pointer.nativeValue(mapping) == -1) {
            posix.close(descriptor);
            throw notABar();
        }
        bar = mapping.getByteBuffer(0, BAR_BYTES);
        try {
            // Nothing is written to a BAR that is not ours.
            Protocol.checkIdentity(load(IDENTITY), load(VERSION));
        } catch (IOException e) {
            close();
            throw e;
        }
        takeOver();
    }

    private static IOException notABar() {
        return new IOException("cannot map 16 KiB of it; name XDMA's user BAR, such as /dev/xdma0_user");
    }

    /** Goes on from wherever an earlier host, or a reset, left the counters. */
    private void takeOver() {
        requestsTaken = load(REQUESTS_TAKEN);
        requestsPut = load(REQUESTS_PUT);
        if (distance(requestsTaken, requestsPut) > RING_WORDS) {
            requestsPut = requestsTaken;
        }
        answersTaken = load(ANSWERS_PUT);
        store(REQUESTS_PUT, requestsPut);
        store(ANSWERS_TAKEN, answersTaken);
    }

    @Override
    public void write(ByteBuffer bytes) throws IOException {
        // A read crosses the bus and back, so the device is asked only when the ring seems full.
        if (distance(requestsTaken, requestsPut) + bytes.remaining() / Integer.BYTES >= RING_WORDS) {
            requestsTaken = load(REQUESTS_TAKEN);
            checkedDistance(requestsTaken, requestsPut);
        }
        while (bytes.hasRemaining() && distance(requestsTaken, requestsPut) < RING_WORDS) {
            int word = 0;
            for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
                // What remains always ends with a whole frame, after which END is harmless.
                word |= ((bytes.hasRemaining() ? bytes.get() : Framing.END) & 0xFF) << shift;
            }
            store(REQUESTS + offset(requestsPut++), word);
        }
        store(REQUESTS_PUT, requestsPut & COUNTER_MASK);
    }

    @Override
    public void read(ByteBuffer bytes) throws IOException {
        int put = load(ANSWERS_PUT);
        if (put == -1) {
            // PCIe reads all ones from a device that is not there.
            throw Fault.GONE.exception();
        }
        int words = Math.min(checkedDistance(answersTaken, put), bytes.remaining() / Integer.BYTES);
        for (int i = 0; i < words; i++) {
            bytes.putInt(Integer.reverseBytes(load(ANSWERS + offset(answersTaken++))));
        }
        if (words > 0) {
            store(ANSWERS_TAKEN, answersTaken & COUNTER_MASK);
        }
    }

    private static int distance(int taken, int put) {
        return (put - taken) & COUNTER_MASK;
    }

    private static int checkedDistance(int taken, int put) throws IOException {
        if (distance(taken, put) > RING_WORDS) {
            throw Fault.RESET.exception();
        }
        return distance(taken, put);
    }

    private static int offset(int counter) {
        return (counter & (RING_WORDS - 1)) * Integer.BYTES;
    }

    private int load(int offset) {
        return (int) WORD.getAcquire(bar, offset);
    }

    private void store(int offset, int word) {
        WORD.setRelease(bar, offset, word);
    }

    @Override
    public void close() {
        posix.munmap(mapping, new NativeLong(BAR_BYTES));
        posix.close(descriptor);
    }
}

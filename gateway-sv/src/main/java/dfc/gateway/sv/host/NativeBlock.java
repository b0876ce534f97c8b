package dfc.gateway.sv.host;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Zeroed memory for a C structure. The collector frees it, so keep it in a field or in a try-with-resources during a call. */
public final class NativeBlock implements AutoCloseable {
    private final ByteBuffer bytes;
    private final long address;

    public NativeBlock(int size) {
        bytes = ByteBuffer.allocateDirect(size).order(ByteOrder.nativeOrder());
        address = Pointer.nativeValue(Native.getDirectBufferPointer(bytes));
    }

    /** In the machine's byte order. */
    public ByteBuffer bytes() {
        return bytes;
    }

    public long address() {
        return address;
    }

    public int size() {
        return bytes.capacity();
    }

    @Override
    @SuppressWarnings("ReachabilityFenceUsage") // try-with-resources calls this from its finally block
    public void close() {
        Reference.reachabilityFence(bytes);
    }
}

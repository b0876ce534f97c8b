package dfc.gateway.sv.port;

import dfc.gateway.sv.host.Libc;
import dfc.gateway.sv.host.NativeBlock;

/** Waits for frames on a descriptor, with ppoll(2) and without allocating. */
final class Readiness {
    private static final short POLLIN = 1;
    private static final short POLLERR = 8;
    private static final int RESULT_AT = 6;

    private final NativeBlock request = new NativeBlock(2 * Long.BYTES);
    private final NativeBlock timeout = new NativeBlock(2 * Long.BYTES);

    /** Says whether a frame or an error is there. */
    boolean await(int descriptor, long timeoutNanos) {
        request.bytes().putInt(0, descriptor).putShort(Integer.BYTES, POLLIN);
        return poll(1, timeoutNanos);
    }

    /** The same for either of two. */
    boolean await(int one, int other, long timeoutNanos) {
        request.bytes().putInt(0, one).putShort(Integer.BYTES, POLLIN);
        request.bytes().putInt(Long.BYTES, other).putShort(Long.BYTES + Integer.BYTES, POLLIN);
        return poll(2, timeoutNanos);
    }

    private boolean poll(int descriptors, long timeoutNanos) {
        timeout.bytes().putLong(0, 0).putLong(Long.BYTES, Math.max(0, Math.min(timeoutNanos, LiveInput.IDLE_NANOS)));
        return Libc.ppoll(request.address(), descriptors, timeout.address(), 0) > 0;
    }

    /** Whether the last wait found an error, which ends every further wait until it is read. */
    boolean sawError() {
        return ((request.bytes().getShort(RESULT_AT) | request.bytes().getShort(Long.BYTES + RESULT_AT)) & POLLERR)
                != 0;
    }
}

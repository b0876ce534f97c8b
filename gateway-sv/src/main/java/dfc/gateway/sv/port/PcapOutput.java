package dfc.gateway.sv.port;

import java.io.IOException;
import java.util.Arrays;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;

/** Sends through libpcap. */
final class PcapOutput extends LiveOutput {
    /** libpcap has no handle that only sends, so this one gets the least buffer, and a filter that nothing passes. */
    private static final String RECEIVE_NOTHING = "less 1";

    private static final int SNAP_BYTES = 64;
    private static final int BUFFER_BYTES = 1 << 16;

    private final PcapSession session;

    PcapOutput(Link link) {
        super(link);
        session = new PcapSession(link, "send");
    }

    @Override
    boolean send(byte[] bytes, int start, int length) {
        PcapHandle handle = session.handle();
        if (handle == null) {
            return false;
        }
        try {
            handle.sendPacket(Arrays.copyOfRange(bytes, start, start + length));
            return true;
        } catch (NotOpenException e) {
            // The watcher has just put a new handle in its place.
            return !handle.equals(session.handle()) && send(bytes, start, length);
        } catch (PcapNativeException e) {
            session.fail(handle);
            return false;
        }
    }

    @Override
    void acquire() throws IOException {
        session.acquire();
    }

    @Override
    void attach() throws IOException {
        if (session.stale()) {
            session.reopen(
                    new PcapHandle.Builder(name())
                            .snaplen(SNAP_BYTES)
                            .bufferSize(BUFFER_BYTES)
                            .immediateMode(true),
                    RECEIVE_NOTHING);
        }
    }

    @Override
    void tend() {
        // A handle that has seen its interface down keeps an error for its next frame.
        if (!link.enabled()) {
            session.close();
        }
    }

    @Override
    void release() {
        session.close();
    }
}

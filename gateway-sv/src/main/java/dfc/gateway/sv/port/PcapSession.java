package dfc.gateway.sv.port;

import com.sun.jna.Function;
import dfc.gateway.sv.host.Host;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pcap4j.core.BpfProgram.BpfCompileMode;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.PcapNetworkInterface;
import org.pcap4j.core.Pcaps;
import org.pcap4j.packet.namednumber.DataLinkType;

/**
 * A libpcap handle that is opened anew when its interface has changed or it has failed. The watcher's thread replaces it while
 * another thread uses it, which pcap4j's own lock makes safe: the user then gets a NotOpenException.
 */
final class PcapSession {
    private static final int PCAP_ERROR_NO_SUCH_DEVICE = -5;
    private static final int PCAP_ERROR_PERM_DENIED = -8;

    private final Link link;
    private final String action;
    private volatile @Nullable PcapHandle handle;
    private volatile @Nullable PcapHandle failed;
    private volatile int descriptor = -1;
    private int index;
    private int mtu;

    PcapSession(Link link, String action) {
        this.link = link;
        this.action = action;
    }

    /** Loads libpcap. On Linux it also asks for a packet socket, since libpcap will not open an interface that is down. */
    void acquire() throws IOException {
        try {
            Pcaps.libVersion();
        } catch (LinkageError e) {
            throw link.failure(
                    "--port pcap cannot load libpcap; install it (Debian: apt install libpcap0.8), or on Linux use --port ring");
        }
        if (Host.isLinux()) {
            PacketSocket probe = new PacketSocket(link);
            probe.open(action);
            probe.close();
        }
    }

    @Nullable
    PcapHandle handle() {
        return handle;
    }

    /** What can be polled for the handle's frames, on Linux. */
    int descriptor() {
        return descriptor;
    }

    void fail(PcapHandle which) {
        failed = which;
    }

    boolean stale() {
        PcapHandle current = handle;
        return current == null || current.equals(failed) || index != link.index() || mtu != link.mtu();
    }

    /** The new handle does not block. */
    void reopen(PcapHandle.Builder builder, String filter) throws IOException {
        PcapHandle fresh = null;
        try {
            fresh = builder.build();
            if (!fresh.getDlt().equals(DataLinkType.EN10MB)) {
                fresh.close();
                throw link.failure("not an Ethernet interface");
            }
            fresh.setFilter(filter, BpfCompileMode.OPTIMIZE);
            fresh.setBlockingMode(PcapHandle.BlockingMode.NONBLOCKING);
            if (Host.isLinux()) {
                descriptor = descriptorOf(fresh);
            }
        } catch (PcapNativeException | NotOpenException | ReflectiveOperationException e) {
            if (fresh != null) {
                fresh.close();
            }
            throw explain(e);
        }
        index = link.index();
        mtu = link.mtu();
        replace(fresh);
    }

    void close() {
        replace(null);
    }

    /** pcap4j has no method for this, and keeps the pcap_t to itself. */
    private static int descriptorOf(PcapHandle handle) throws ReflectiveOperationException {
        Field pcap = PcapHandle.class.getDeclaredField("handle");
        pcap.setAccessible(true);
        return Function.getFunction("pcap", "pcap_get_selectable_fd").invokeInt(new Object[] {pcap.get(handle)});
    }

    private void replace(@Nullable PcapHandle fresh) {
        PcapHandle old = handle;
        handle = fresh;
        if (old != null) {
            old.close();
        }
    }

    private IOException explain(Exception error) {
        Integer code = error instanceof PcapNativeException pcap ? pcap.getReturnCode() : null;
        if (code != null && code == PCAP_ERROR_PERM_DENIED) {
            return link.notPermitted(action);
        }
        if (code != null && code == PCAP_ERROR_NO_SUCH_DEVICE) {
            return link.failure("no such interface; " + known());
        }
        return link.failure("libpcap cannot " + action + ": " + error.getMessage());
    }

    private static String known() {
        try {
            return Pcaps.findAllDevs().stream()
                    .map(PcapNetworkInterface::getName)
                    .collect(Collectors.joining(", ", "libpcap knows ", ""));
        } catch (PcapNativeException e) {
            return "\"tcpdump -D\" lists them";
        }
    }
}
